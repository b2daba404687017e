"""Confidence, alternatives, and tags that are fixed in advance."""

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

import spacy_bgtag
from spacy_bgtag import BgtagError

WORDS = [
    "тя",
    "го",
    "купи",
    "говори",
    "два",
    "града",
    "на",
    "си",
    "се",
    "добро",
    "бързо",
    ",",
    ".",
    "Иван",
    "зумбира",
    "12",
]
SENTENCES = st.lists(st.sampled_from(WORDS), min_size=1, max_size=12).map(" ".join)


def tagger_with(**settings):
    return spacy_bgtag.load(config={"components": {"bgtag_tagger": settings}})


@pytest.fixture(scope="module")
def keeping():
    return tagger_with(keep_tags=True)


@pytest.fixture(scope="module")
def strict():
    return tagger_with(alternatives_factor=2.0)


@given(SENTENCES)
def test_the_chosen_tag_leads_its_alternatives(nlp, text):
    for token in nlp(text):
        alternatives = token._.bg_alternatives
        assert alternatives[0] == token.tag_
        assert len(set(alternatives)) == len(alternatives) <= 8
        assert 0 < token._.bg_confidence <= 1


@given(SENTENCES)
def test_a_smaller_factor_only_shortens_the_alternatives(nlp, strict, text):
    for wide, narrow in zip(nlp(text), strict(text), strict=True):
        kept = narrow._.bg_alternatives
        assert wide._.bg_alternatives[: len(kept)] == kept
        assert wide._.bg_confidence == narrow._.bg_confidence


def test_real_ambiguity_shows(nlp):
    doc = nlp("Видях го вчера.")
    assert {"Ppetas3m", "Ppetas3n"} <= set(doc[1]._.bg_alternatives)
    assert doc[1]._.bg_confidence < 0.99
    assert (doc[3]._.bg_confidence, doc[3]._.bg_alternatives) == (1, ("punct",))


def test_a_higher_temperature_lowers_confidence_and_is_stored():
    def confidence(temperature):
        spacy.util.fix_random_seed(0)
        nlp = spacy.blank("xx")
        nlp.add_pipe("bgtag_lexicon")
        nlp.add_pipe("bgtag_tagger", config={"model": {"temperature": temperature}})
        docs = [Doc(nlp.vocab, ["x"], tags=[tag]) for tag in "AAAB" * 20]
        examples = [Example(Doc(nlp.vocab, ["x"]), doc) for doc in docs]
        nlp.initialize(lambda: examples)
        nlp.update(examples)
        copy = spacy.blank("xx")
        for name in nlp.pipe_names:
            copy.add_pipe(name)
        return copy.from_bytes(nlp.to_bytes())("x")[0]._.bg_confidence

    assert confidence(3.0) < confidence(1.0)
    with pytest.raises(BgtagError, match="temperature"):
        confidence(0.0)


@given(SENTENCES, st.data())
def test_given_tags_stay(keeping, text, data):
    doc = keeping.make_doc(text)
    place = data.draw(st.integers(0, len(doc) - 1))
    doc[place].tag_ = tag = data.draw(st.sampled_from(["Ncfsi", "Dm", "Vpptf-r3s", "mine"]))
    doc = keeping(doc)
    assert (doc[place].tag_, doc[place]._.bg_alternatives) == (tag, (tag,))
    assert all(token.tag for token in doc)


def test_a_given_tag_keeps_its_features_or_gets_its_usual_ones(keeping):
    doc = keeping.make_doc("нови книги")
    doc[0].tag_, doc[0].pos_, doc[1].tag_ = "A-pi", "X", "Ncmpi"
    doc[0].set_morph("Foreign=Yes")
    first, second = keeping(doc)
    assert (first.pos_, str(first.morph)) == ("X", "Foreign=Yes")
    assert (second.pos_, second.morph.get("Gender")) == ("NOUN", ["Masc"])


def test_a_given_tag_informs_its_neighbour(keeping):
    def first_tag(given_tag):
        doc = keeping.make_doc("Видях бързо зумбро")
        doc[2].tag_ = given_tag
        return keeping(doc)[1].tag_

    assert (first_tag("Ncnsi"), first_tag("Dm")) == ("Ansi", "Dm")


def test_tags_are_replaced_unless_asked(nlp):
    doc = nlp.make_doc("нови книги")
    doc[1].tag_ = "Dm"
    assert nlp(doc)[1].tag_ == "Ncfpi"


def test_haste_changes_only_the_confidence_of_nearly_sure_words():
    text = "Детето чете нова книга, а котката спи на топлия перваз до прозореца."
    careful, hasty = (tagger_with(haste=haste)(text) for haste in (0.0, 2.0))
    assert [token.tag_ for token in careful] == [token.tag_ for token in hasty]
    gaps = [abs(a._.bg_confidence - b._.bg_confidence) for a, b in zip(careful, hasty, strict=True)]
    assert 0 < max(gaps) < 0.1
    with pytest.raises(BgtagError, match="haste is from 0 to 5"):
        tagger_with(haste=-1.0)
