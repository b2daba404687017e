"""What every component does as spaCy's own do."""

import gc
import pickle
import weakref
from importlib.metadata import version

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example

import spacy_bgtag
from spacy_bgtag import BgtagError

TEXT = "Купихме два стола."
CHANGE = "CHANGE Ncmt TO Ncmsh ;"
FACTORIES = ["senter", "lexicon", "rules", "clusters", "tagger", "corrector", "lemmatizer"]


def blank(*names, **config):
    nlp = spacy.blank("bg")
    for name in names:
        nlp.add_pipe(f"bgtag_{name}", config=config.get(name, {}))
    return nlp


def sourced(source, names=None):
    nlp = spacy.blank("bg")
    for name in names or source.pipe_names:
        nlp.add_pipe(name, source=source)
    return nlp


@spacy.registry.scorers("tests.counting_scorer.v1")
def make_counting_scorer():
    return lambda examples, **_: {"examples": len(list(examples))}


@pytest.mark.parametrize("name", FACTORIES)
def test_the_scorer_is_a_setting(name):
    nlp = blank(name, **{name: {"scorer": {"@scorers": "tests.counting_scorer.v1"}}})
    example = Example(nlp.make_doc(TEXT), nlp.make_doc(TEXT))
    assert nlp.pipeline[0][1].score([example]) == {"examples": 1}
    assert blank(name, **{name: {"scorer": None}}).pipeline[0][1].score([example]) == {}


@pytest.mark.parametrize("overwrite", [True, False])
@pytest.mark.parametrize("tagger", ["tagger", "rules"])
def test_overwrite(tagger, overwrite):
    config = {name: {"overwrite": overwrite} for name in ("senter", tagger, "lemmatizer")}
    config[tagger] |= {"pick_tags": True} if tagger == "rules" else {}
    nlp = blank("senter", "lexicon", tagger, "lemmatizer", **config)
    doc = nlp.make_doc("Тя чете книга.")
    doc[0].tag_, doc[1].pos_, doc[2].lemma_, doc[2].is_sent_start = "I", "X", "том", True
    doc = nlp(doc)
    kept = [doc[0].tag_ == "I", doc[1].pos_ == "X", doc[2].lemma_ == "том", doc[2].is_sent_start]
    assert kept == [not overwrite] * 4
    assert all(token.tag_ and token.pos_ and token.lemma_ for token in doc)


def test_a_setting_in_cfg_takes_effect_or_is_refused():
    nlp = blank("tagger", "lemmatizer")
    nlp.get_pipe("bgtag_lemmatizer").cfg["style"] = "treebank"
    assert nlp("Живее в София")[2].lemma_ == "софия"
    nlp.get_pipe("bgtag_tagger").cfg["beam"] = 0
    with pytest.raises(BgtagError, match="beam is from"):
        nlp(TEXT)


def test_extensions_refuse_values(nlp):
    token = nlp(TEXT)[0]
    for name in filter(lambda name: name.startswith("bg_"), dir(token._)):
        with pytest.raises(BgtagError, match=f"{name} is read-only"):
            token._.set(name, None)


def test_sourced_components_work_together_and_leave_their_source_alone(own_nlp, tmp_path):
    names, mine = own_nlp.pipe_names, sourced(own_nlp)
    mine.get_pipe("bgtag_rules").add_rules(CHANGE)
    mine.get_pipe("bgtag_lexicon").add_entry("купихме", "Vpptf-o1p", "закупя")
    assert own_nlp.pipe_names == mine.pipe_names == names
    mine.to_disk(tmp_path)
    for nlp in (mine, spacy.load(tmp_path), pickle.loads(pickle.dumps(mine))):
        assert (nlp(TEXT)[0].lemma_, nlp(TEXT)[2].tag_) == ("закупя", "Ncmsh")


def test_a_source_keeps_its_entries_when_its_components_meet_another_lexicon():
    source, mine = blank("lexicon", "tagger", "lemmatizer"), blank("lexicon")
    for nlp, lemma in ((source, "трон"), (mine, "табуретка")):
        nlp.get_pipe("bgtag_lexicon").add_entry("стола", "Ncmt", lemma)
    for name in ("bgtag_tagger", "bgtag_lemmatizer"):
        mine.add_pipe(name, source=source)
    assert [nlp(TEXT)[2].lemma_ for nlp in (source, mine)] == ["трон", "табуретка"]


def test_components_do_not_keep_their_pipeline():
    source = blank(*FACTORIES)
    mine, alive = sourced(source), weakref.ref(source)
    del source
    gc.collect()
    assert alive() is None
    assert mine(TEXT)[2].tag_ == "Ncmt"


def test_the_vocabulary_and_the_collector_are_left_alone(monkeypatch):
    monkeypatch.delattr(gc, "disable")
    tokenizer = {"@tokenizers": "spacy_bgtag.Tokenizer.v1"}
    nlp = spacy.blank("bg")
    getters = dict(nlp.vocab.lex_attr_getters)
    nlp.tokenizer = spacy.registry.resolve({"made": tokenizer})["made"](nlp)
    for name in FACTORIES:
        nlp.add_pipe(f"bgtag_{name}")
    assert next(nlp.pipe([TEXT]))[2].tag_ == "Ncmt"
    assert nlp.vocab.lex_attr_getters == getters


def test_only_the_rules_that_ran_correct_the_tagger():
    nlp = blank("lexicon", "rules", "tagger")
    nlp.add_pipe("bgtag_rules", "mine", before="bgtag_tagger", config={"grammar": False})
    nlp.get_pipe("mine").add_rules(CHANGE)
    assert nlp(TEXT)[2].tag_ == "Ncmsh"
    for name in ("mine", "bgtag_corrector"):
        assert nlp(TEXT, disable=[name])[2].tag_ == "Ncmt"


def test_change_rules_correct_one_of_spacys_taggers():
    nlp = blank("lexicon", "rules")
    nlp.add_pipe("tagger").add_label("Ncmt")
    nlp.initialize(lambda: [Example(nlp.make_doc("а"), nlp.make_doc("а"))])
    nlp.get_pipe("bgtag_rules").add_rules(CHANGE)
    assert nlp(TEXT)[2].tag_ == "Ncmsh"
    nlp.remove_pipe("bgtag_corrector")
    with pytest.raises(BgtagError, match=r"add_pipe\('bgtag_corrector', after='tagger'\)"):
        nlp(TEXT)


def test_an_attribute_ruler_changes_the_tag_that_the_lemma_follows():
    nlp = blank("tagger", "lemmatizer")
    ruler = nlp.add_pipe("attribute_ruler", before="bgtag_lemmatizer")
    ruler.add([[{"LOWER": "купи"}]], {"TAG": "Ncfpi"})
    token = nlp("Тя купи хляб.")[1]
    assert [token.lemma_] == nlp.get_pipe("bgtag_lemmatizer").lemmatize(token) == ["купа"]


def test_an_error_handler_gets_the_one_document_that_failed():
    nlp, failed = blank("lemmatizer"), []
    nlp.set_error_handler(lambda name, pipe, docs, error: failed.extend(docs))
    docs = [Doc(nlp.vocab, ["стола"], tags=tags) for tags in (["Ncmt"], None, ["Ncmt"])]
    assert list(nlp.pipe(docs)) == [docs[0], docs[2]]
    assert failed == [docs[1]]


def test_predict_changes_nothing_until_set_annotations(nlp):
    tagger, docs = nlp.get_pipe("bgtag_tagger"), [nlp.make_doc(TEXT), nlp.make_doc("")]
    predictions = tagger.predict(docs)
    assert not docs[0].has_annotation("TAG")
    tagger.set_annotations(docs, predictions)
    assert docs[0][2].tag_ == "Ncmt" and docs[0][2]._.bg_confidence > 0.5
    assert tagger.add_label("Ncmt") == 0
    with pytest.raises(BgtagError, match="cannot add 'NEW'"):
        tagger.add_label("NEW")


def test_the_version():
    assert spacy_bgtag.__version__ == version("spacy-bgtag")
