"""The bundled pipeline, and its components inside spaCy."""

import subprocess
import sys

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

import spacy_bgtag
from spacy_bgtag import BgtagError

TEXT = "Тя купи два дивана."
TAGS = ["Ppe-os3f", "Vpptf-o3s", "Mcmpi", "Ncmt", "punct"]
FACTORIES = ["bgtag_senter", "bgtag_lexicon", "bgtag_tagger", "bgtag_lemmatizer"]


def blank_with(*factories):
    nlp = spacy.blank("bg")
    for factory in factories:
        nlp.add_pipe(factory)
    return nlp


def tags(doc):
    return [token.tag_ for token in doc]


def test_tags_a_sentence(nlp):
    doc = nlp(TEXT)
    assert tags(doc) == TAGS
    assert [token.pos_ for token in doc] == ["PRON", "VERB", "NUM", "NOUN", "PUNCT"]
    assert [token.lemma_ for token in doc] == ["аз", "купя", "два", "диван", "."]
    assert str(doc[3].morph) == "Gender=Masc|Number=Count"
    assert doc[3]._.bg_known
    assert doc[3]._.bg_candidates == ("Ncmt",)
    assert "Ncmsh" in doc[3]._.bg_trace[0].removed


def test_context_decides(nlp):
    assert nlp("Тя седна на дивана.")[3].tag_ == "Ncmsh"
    assert nlp("Тя иска да купи диван.")[3].tag_ == "Vpptf-r3s"


@pytest.mark.parametrize("model", ["default", "rules"])
def test_a_prefix_gives_the_degree(model):
    doc = spacy_bgtag.load(model)("Видях най-новите, по–отдалечените и старите къщи.")
    assert [doc[i].morph.get("Degree") for i in (1, 3, 5, 6)] == [["Sup"], ["Cmp"], ["Pos"], []]


def test_treebank_lemmas():
    nlp = spacy_bgtag.load(config={"components.bgtag_lemmatizer.style": "treebank"})
    assert [token.lemma_ for token in nlp("Той се роди в Свищов")][2:] == [
        "родя-(се)",
        "в",
        "свищов",
    ]


@pytest.mark.slow
def test_factories_are_entry_points():
    script = (
        f"import spacy; nlp = spacy.blank('bg'); [nlp.add_pipe(name) for name in {FACTORIES}];"
        f"print(*[token.tag_ for token in nlp({TEXT!a})], spacy.explain('Dm'))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert run.stdout == " ".join(TAGS) + " adverb, of manner\n"


def test_the_tagger_alone_uses_the_bundled_lexicon():
    assert tags(blank_with("bgtag_tagger")(TEXT)) == TAGS


def test_initialize_without_tagged_examples_keeps_the_bundled_data():
    nlp = blank_with(*FACTORIES)
    nlp.initialize()
    assert tags(nlp(TEXT)) == TAGS


def test_the_lemmatizer_alone_works_on_tagged_documents():
    nlp = blank_with("bgtag_lemmatizer")
    doc = nlp(Doc(nlp.vocab, words=["дивана", "котките"], tags=["Ncmt", ""]))
    assert [token.lemma_ for token in doc] == ["диван", "котка"]


@pytest.mark.parametrize(
    ("factories", "advice"),
    [
        (["bgtag_lemmatizer"], r"add_pipe\('bgtag_tagger', before='bgtag_lemmatizer'\)"),
        (["bgtag_lexicon", "bgtag_lemmatizer", "bgtag_tagger"], "bgtag_lemmatizer needs tags"),
        (["bgtag_tagger", "bgtag_lexicon"], r"add_pipe\('bgtag_lexicon', before='bgtag_tagger'\)"),
    ],
)
def test_a_misassembled_pipeline_says_what_to_add(factories, advice):
    with pytest.raises(BgtagError, match=advice):
        blank_with(*factories)(TEXT)


@pytest.mark.parametrize(
    ("factory", "config", "message"),
    [
        ("bgtag_tagger", {"search": "random"}, "guided or left-to-right"),
        ("bgtag_tagger", {"beam": 0}, "beam is from 1 to 8"),
        ("bgtag_tagger", {"model": {"width": 20}}, "multiple of 16"),
        ("bgtag_tagger", {"model": {"templates": ["colour[0]"]}}, "one of form"),
        ("bgtag_tagger", {"model": {"templates": ["tag[0]"]}}, "is what is to be found"),
        ("bgtag_lemmatizer", {"style": "fancy"}, "plain or treebank"),
    ],
)
def test_bad_settings_are_refused(factory, config, message):
    with pytest.raises(BgtagError, match=message):
        spacy.blank("bg").add_pipe(factory, config=config)


def test_the_lexicon_assigns_unambiguous_words_on_request():
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_lexicon", config={"assign_unambiguous": True})
    doc = nlp("два дивана в къщата")
    assert (doc[3].tag_, doc[3].pos_, doc[3].lemma_) == ("Ncfsd", "NOUN", "къща")
    assert doc[1].tag_ == ""


@given(st.lists(st.one_of(st.text(max_size=20), st.text("аиЖ .\n-„1", max_size=20)), max_size=4))
def test_any_text_is_kept_and_fully_annotated_alone_or_in_a_batch(nlp, texts):
    for text, doc in zip(texts, nlp.pipe(texts), strict=True):
        assert doc.text == text
        assert all(token.tag_ and token.pos_ and token.lemma_ for token in doc)
        assert tags(doc) == tags(nlp(text))


def test_an_endless_sentence_is_tagged(nlp):
    assert set(tags(nlp("голямата къща и " * 4000))) == {"Afsd", "Ncfsi", "Cp"}


def test_every_component_scores_itself(nlp):
    gold = {
        "words": ["Той", "се", "роди", "в", "Свищов", "."],
        "spaces": [True, True, True, True, False, False],
        "tags": ["Ppe-os3m", "Ppxta", "Vpptf-o3s", "R", "Npmsi", "I"],
        "pos": ["PRON", "PRON", "VERB", "ADP", "NOUN", "INTJ"],
        "lemmas": ["аз", "се", "родя-(се)", "в", "свищов", "точка"],
        "sent_starts": [True, *[False] * 5],
    }
    scores = nlp.evaluate([Example.from_dict(nlp.make_doc("Той се роди в Свищов."), gold)])
    expected = {"token_f": 1, "sents_f": 1, "pos_acc": 4 / 6}
    expected |= dict.fromkeys(("candidate_recall", "tag_acc", "lemma_acc"), 5 / 6)
    assert {name: scores[name] for name in expected} == pytest.approx(expected)
