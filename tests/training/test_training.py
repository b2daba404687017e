"""Training, on a treebank that has nothing to do with Bulgarian."""

import itertools
import random
import subprocess
import sys

import pytest
import spacy
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import fix_random_seed, load_config

from spacy_bgtag import BgtagError, Tagset
from spacy_bgtag.tagger import DEFAULT_TEMPLATES
from spacy_bgtag.tagger.labels import Labels
from spacy_bgtag.tagset import Label
from tests.conftest import ROOT
from tests.toy_treebank import read_examples


def train(examples_of, epochs=3, seed=0, **config):
    fix_random_seed(seed)
    nlp = spacy.blank("en")
    nlp.add_pipe("bgtag_senter")
    nlp.add_pipe("bgtag_lexicon")
    nlp.add_pipe("bgtag_tagger", config=config)
    nlp.add_pipe("bgtag_lemmatizer", config={"style": "treebank"})
    examples = examples_of(nlp)
    nlp.initialize(lambda: examples)
    losses = [nlp.update(examples, drop=0.2)["bgtag_tagger"] for _ in range(epochs)]
    return nlp, losses


@pytest.fixture
def toy_train(toy):
    return lambda nlp: read_examples(nlp, toy / "train.conllu")


@pytest.mark.parametrize(
    ("search", "beam"), list(itertools.product(["guided", "left-to-right"], [1, 3]))
)
def test_learns_another_language(toy, toy_train, search, beam):
    nlp, losses = train(toy_train, search=search, beam=beam)
    assert losses[-1] < losses[0] / 2
    scores = nlp.evaluate(read_examples(nlp, toy / "dev.conllu"))
    assert scores["candidates_per_token"] > 1.1
    for name in ("tag_acc", "pos_acc", "morph_acc", "lemma_acc", "sents_f"):
        assert scores[name] > 0.98, name


def test_templates_decide_what_can_be_learned(toy, toy_train):
    nlp, _ = train(toy_train, model={"templates": ["form[0]"]})
    assert nlp.evaluate(read_examples(nlp, toy / "dev.conllu"))["tag_acc"] < 0.93


def chain_examples(nlp):
    """Only the last word tells the tag of the words before it."""
    docs = [
        Doc(nlp.vocab, words=["x"] * size + [last], tags=[last.upper()] * (size + 1))
        for size in range(1, 7)
        for last in "ab"
    ]
    return [Example(nlp.make_doc(doc.text), doc) for doc in docs * 5]


@pytest.mark.parametrize(("search", "solves"), [("guided", True), ("left-to-right", False)])
def test_guided_search_carries_evidence_from_the_right(search, solves):
    templates = ["form[0]", "tag[-1]", "tag[1]"]
    nlp, _ = train(chain_examples, 20, search=search, model={"templates": templates})
    found = [{token.tag_ for token in nlp("x " * 9 + last)} for last in "ab"]
    assert (found == [{"A"}, {"B"}]) is solves


def test_a_beam_finds_a_likelier_sequence_than_greedy_search():
    def examples_of(nlp):
        # After A the next tag is anyone's guess, so B Y is the likeliest pair though A is likelier.
        pairs = [("A", tag) for tag in "PQRSTU"] + [("B", "Y")] * 4
        docs = [
            Doc(nlp.vocab, words=["x", "y", f"w{number}"], tags=[*pair, "W"])
            for number, pair in enumerate(random.Random(0).sample(pairs * 20, 200))
        ]
        return [Example(nlp.make_doc(doc.text), doc) for doc in docs]

    model = {"templates": ["form[0]", "tag[-1]"]}
    firsts = []
    for beam in (1, 3):
        nlp, _ = train(examples_of, 10, search="left-to-right", beam=beam, model=model)
        firsts.append(nlp("x y")[0].tag_)
    assert firsts == ["A", "B"]


def test_the_lexicon_is_a_soft_constraint():
    def examples_of(nlp):
        # `a` and `b` decide the next tag. Words in -y are only ever seen after `a`.
        words = [first + last for first in "cdefg" for last in "mnopq"]
        rows = [("a", word + "x") for word in words] + [("b", word + "x") for word in words]
        rows += [("a", word + "y") for word in words]
        rows = [row for row in rows for _ in range(15)]
        docs = [Doc(nlp.vocab, words=row, tags=["F", row[0].upper()]) for row in rows]
        return [Example(nlp.make_doc(doc.text), doc) for doc in docs]

    nlp, _ = train(examples_of, 5, model={"templates": ["form[-1]"]})
    token = nlp("b cmy")[1]
    assert (token._.bg_candidates, token.tag_) == (("A",), "B")


@pytest.mark.parametrize(("template", "solves"), [("form[topic]", True), ("form[-2]", False)])
def test_the_second_pass_reads_a_far_word(template, solves):
    """A pronoun's tag follows a noun at any distance, unless a preposition governs that noun."""

    def examples_of(nlp):
        docs = [
            Doc(
                nlp.vocab,
                words=[noun, *["far"] * gap, "of", other, "far", "far", "it"],
                tags=["N", *["X"] * gap, "P", "N", "X", "X", noun.upper()],
                pos=["NOUN", *["PART"] * gap, "ADP", "NOUN", "PART", "PART", "PRON"],
            )
            for noun, other, gap in itertools.product(("he", "she"), ("he", "she"), range(2, 12))
        ]
        return [Example(Doc(nlp.vocab, [token.text for token in doc]), doc) for doc in docs]

    nlp, _ = train(examples_of, epochs=15, model={"templates": ["form[0]", template]})
    assert (nlp.evaluate(examples_of(nlp))["tag_acc"] == 1) == solves


def test_a_word_whose_features_were_left_out_teaches_no_reading():
    gold = [Label("N", "NOUN", "Number=Sing")] * 9 + [Label("N", "NOUN", "")]
    labels = Labels.collect(gold, Tagset())
    assert labels.all == gold[:1]
    assert labels.index(gold[-1]) == 0


def test_training_is_seeded(toy_train):
    weights = [
        train(toy_train, 1, seed)[0].get_pipe("bgtag_tagger").to_bytes() for seed in (0, 0, 1)
    ]
    assert weights[0] == weights[1] != weights[2]


def test_a_trained_pipeline_is_stored_whole(toy, toy_train, tmp_path):
    nlp, _ = train(toy_train, 1, model={"width": 32})
    nlp.to_disk(tmp_path)
    text = read_examples(nlp, toy / "dev.conllu")[0].text
    assert spacy.load(tmp_path)(text).to_json() == nlp(text).to_json()
    with pytest.raises(BgtagError, match="needs a lexicon"):
        spacy.load(tmp_path, exclude=["bgtag_lexicon"])(text)
    nlp.get_pipe("bgtag_lexicon").add_entry("dog", "NEW")
    with pytest.raises(BgtagError, match="'NEW', which this tagger was not trained on"):
        nlp("dog")


def test_training_without_a_lexicon_says_what_to_add(toy_train):
    nlp = spacy.blank("en")
    nlp.add_pipe("bgtag_tagger")
    with pytest.raises(BgtagError, match=r"add_pipe\('bgtag_lexicon'"):
        nlp.initialize(lambda: toy_train(nlp))


def test_the_bundled_tagger_can_be_fine_tuned(own_nlp):
    text = "Тя седна на дивана ."
    gold = {"tags": ["Ppe-os3f", "Vppif-o3s", "R", "Ncmt", ""]}
    own_nlp.remove_pipe("bgtag_rules")  # a binding rule knows better
    assert own_nlp(text)[3].tag_ == "Ncmsh"
    for _ in range(30):
        own_nlp.update([Example.from_dict(own_nlp.make_doc(text), gold)])
    assert own_nlp(text)[3].tag_ == "Ncmt"


@pytest.mark.slow
def test_spacy_train_with_the_project_config(toy, tmp_path):
    def spacy_cli(*arguments):
        subprocess.run([sys.executable, "-m", "spacy", *map(str, arguments)], check=True)

    spacy_cli("convert", toy, tmp_path, "-c", "conllu", "-n", "10")
    spacy_cli(
        *("train", ROOT / "configs" / "bg.cfg", "-o", tmp_path, "--nlp.lang", "en"),
        *("--paths.train", tmp_path / "train.spacy", "--paths.dev", tmp_path / "dev.spacy"),
    )
    doc = spacy.load(tmp_path / "model-last")("The cook cooks the runs .")
    assert [token.tag_ for token in doc] == ["DT", "NN", "VBZ", "DT", "NNS", "."]


def test_the_project_config_spells_out_the_defaults():
    config = load_config(ROOT / "configs" / "bg.cfg")["components"]["bgtag_tagger"]
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_tagger")
    defaults = nlp.config["components"]["bgtag_tagger"]
    defaults["model"]["templates"] = list(DEFAULT_TEMPLATES)
    assert config == defaults
