"""How a transformer's scores join the tagger's. A stand-in gives them, so no PyTorch is needed."""

import pickle
import subprocess
import sys

import numpy as np
import pytest
import spacy

from spacy_bgtag import BgtagError, load
from spacy_bgtag.components.transformer_tagger import FACTORY, TransformerTagger
from spacy_bgtag.pipeline import add_transformer
from spacy_bgtag.serializable import BUNDLED_PIPELINE
from spacy_bgtag.tagger.labels import Labels
from spacy_bgtag.tagset import Label
from spacy_bgtag.transformer.adapter import label_map

OPEN = TransformerTagger.open


class Insistent:
    """Is sure that a word is a masculine surname if it starts with Ж, and is unsure of the rest."""

    def __init__(self, labels):
        self.surname, self.calls = labels.by_tag["Npmsi"][0], []

    def best_labels(self, words, candidates, lengths, count):
        self.calls.append((words, lengths))
        labels = np.tile(np.arange(count, dtype=np.int32) + self.surname, (len(words), 1))
        scores = np.full(labels.shape, -80, np.float32)
        scores[[word.startswith("Ж") for word in words], 0] = 0
        return labels, scores


@pytest.fixture(autouse=True)
def stand_in(monkeypatch):
    def open_stand_in(self):
        self._predictor = self._predictor or Insistent(self.adapter.labels)
        return self._predictor

    monkeypatch.setattr(TransformerTagger, "open", open_stand_in)


TEXT = "Видях Жълтата къща."


def test_the_scores_decide_the_tag_and_the_confidence(nlp):
    assert nlp(TEXT)[1].tag_ != "Npmsi"
    token = load("accurate")(TEXT)[1]
    assert (token.tag_, token.pos_, token._.bg_alternatives) == ("Npmsi", "PROPN", ("Npmsi",))
    assert token._.bg_confidence > 0.9


def test_without_weight_the_transformer_changes_no_tag(nlp):
    config = {"components": {"bgtag_tagger": {"transformer_weight": 0, "tagger_weight": 1}}}
    doc = load("accurate", config=config)(TEXT)
    assert [token.tag_ for token in doc] == [token.tag_ for token in nlp(TEXT)]


def test_entries_and_given_tags_bind_it():
    accurate = load("accurate", config={"components.bgtag_tagger.keep_tags": True})
    doc = accurate.make_doc(TEXT)
    doc[1].tag_ = "Afsd"
    assert accurate(doc)[1].tag_ == "Afsd"
    accurate.get_pipe("bgtag_lexicon").add_entry("Жълтата", "Npfsd")
    assert accurate(TEXT)[1].tag_ == "Npfsd"


def test_a_batch_is_read_at_once_without_its_white_space():
    accurate = load("accurate")
    docs = list(accurate.pipe(["Ела  тук. Жълтата спи.", "", " \n", "Ето\nЖълтата"]))
    ((words, lengths),) = accurate.get_pipe("bgtag_tagger").open().calls
    assert words == ["Ела", "тук", ".", "Жълтата", "спи", ".", "Ето", "Жълтата"]
    assert lengths[:2] == [3, 3] and sum(lengths) == 8
    assert [token.text for doc in docs for token in doc if token.tag_ == "Npmsi"] == ["Жълтата"] * 2


@pytest.mark.slow
def test_it_survives_a_folder_and_a_pickle(tmp_path):
    accurate = load(BUNDLED_PIPELINE, config={"components.bgtag_tagger.factory": FACTORY})
    accurate.to_disk(tmp_path)
    assert (tmp_path / "bgtag_tagger" / "adapter.zip").exists()
    copy = pickle.loads(pickle.dumps(accurate))
    assert copy.get_pipe("bgtag_tagger")._predictor is None
    assert spacy.load(tmp_path)(TEXT)[1].tag_ == copy(TEXT)[1].tag_ == "Npmsi"


def test_it_joins_a_pipeline_of_the_users(own_nlp):
    add_transformer(own_nlp)
    assert own_nlp(TEXT)[1].tag_ == "Npmsi"
    with pytest.raises(BgtagError, match="has no bgtag_tagger"):
        add_transformer(load("rules"))


@pytest.mark.parametrize("setting", [{"precision": "int8"}, {"tagger_weight": -1}])
def test_bad_settings_are_named(setting):
    with pytest.raises(BgtagError, match=next(iter(setting))):
        spacy.blank("bg").add_pipe("bgtag_transformer_tagger", config=setting)


def test_a_missing_extra_gets_one_line(bgtag, monkeypatch):
    monkeypatch.setattr(TransformerTagger, "open", OPEN)
    monkeypatch.delitem(sys.modules, "spacy_bgtag.transformer.predictor", raising=False)
    monkeypatch.setitem(sys.modules, "torch", None)
    result = bgtag("tag", "--model", "accurate", stdin=TEXT)
    assert (result.returncode, result.stdout) == (1, "")
    assert result.stderr.count("\n") == 1 and "'transformer' extra" in result.stderr


@pytest.mark.slow
def test_the_default_profile_works_where_pytorch_cannot_be_imported():
    program = (
        "import sys; sys.modules.update(torch=None, transformers=None, peft=None); "
        "import spacy_bgtag.cli; print(spacy_bgtag.load()('Да.')[1].tag_)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "punct\n"


def test_labels_map_one_to_one():
    verb, adjective, noun = (Label("V", upos, "") for upos in ("VERB", "ADJ", "NOUN"))
    source = Labels(
        [verb, adjective, Label("N", "NOUN", ""), Label("N", "X", ""), Label(*"I__")], 5
    )
    target = Labels([Label("N", "PROPN", ""), noun, adjective], 3)
    assert label_map(source, target).tolist() == [-1, 2, 0, -1, -1]
