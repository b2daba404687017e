"""Splitting run-together Bulgarian words with the lexicon."""

import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

import spacy_bgtag
from spacy_bgtag.components.tokenizer import LexiconSplitter
from spacy_bgtag.evaluation.segmentation import score_segmentation


@pytest.fixture(scope="module")
def split(nlp):
    splitter = LexiconSplitter(nlp)

    def run(text):
        doc = nlp.make_doc(text)
        words, spaces = splitter([t.text for t in doc], [bool(t.whitespace_) for t in doc])
        assert "".join(word + " " * gap for word, gap in zip(words, spaces, strict=True)) == text
        return words

    return run


@pytest.mark.parametrize(
    "expected",
    [
        "# добро утро",
        "# Честита Пролет",
        "# море _ и _ слънце",
        "# планина",
        "децата играят на двора",
        "МНОГО ХУБАВО ВРЕМЕ",
        "Купихме 12 книги през 2019 г. от Варна .",
        "това е най-високата сграда",
        "срещнах 40-годишен мъж",
        "той работи с Linux всеки ден",
        "голя\u0301ма къ\u0301ща",
        "хуба\u00adва книга",
        "гoлямa къщa",
        "вчера видях Зюмбюлев в парка",
    ],
)
def test_splits(split, expected):
    assert split(expected.replace(" ", "")) == expected.split()


@pytest.mark.parametrize(
    "word",
    [
        *("затова", "напред", "НАПРЕД", "по-нататък", "синьо-зелен", "Зюмбюлев", "блогърката"),
        *("COVID-19", "#hello", "@добърден", "https://example.com/добърден", "12,5", "ЕООД"),
    ],
)
def test_leaves_alone(split, word):
    assert split(word) == [word]


@given(st.lists(st.sampled_from([*"#-._ 1aİЯѝ\u0301\u00ad\n😀", "вода", "има", "г", "по-"])))
def test_only_splits(split, parts):
    assert all(split("".join(parts)))


def test_follows_the_pipelines_lexicon():
    nlp = spacy.blank("bg")
    splitter = LexiconSplitter(nlp)
    assert splitter(["бързакнига"], [True]) == (["бърза", "книга"], [False, True])
    nlp.add_pipe("bgtag_lexicon").add_entry("бързакнига", "Ncfsi")
    assert splitter(["бързакнига", "имамбързакнига"], [True, False])[0] == [
        *("бързакнига", "имам", "бързакнига")
    ]


@pytest.mark.slow
def test_the_tokenizer_option_is_off_by_default_and_is_saved(nlp, tmp_path):
    text = "#доброутро  децатаиграят."
    assert [token.text for token in nlp(text)] == ["#доброутро", " ", "децатаиграят", "."]
    splitting = spacy_bgtag.load(config={"nlp.tokenizer.split_words": True})
    assert splitting(text)[-2].lemma_ == "играя"
    splitting.to_disk(tmp_path)
    for other in (splitting, spacy.load(tmp_path), pickle.loads(pickle.dumps(splitting))):
        doc = other(text)
        assert [token.text for token in doc] == ["#", "добро", "утро", " ", "децата", "играят", "."]
        assert doc.text == text


def test_command(bgtag):
    long_line = " ".join(["децата", "играят", "навън"] * 13_000)
    text = "Децатаиграят,нали?\n\n  #доброутро\tвън\n" + long_line.replace(" ", "")
    *lines, last = bgtag("segment", "--model", "lexicon", stdin=text).stdout.splitlines()
    assert lines == ["Децата играят , нали ?", "", "  # добро утро\tвън"]
    assert last.split(" ") == long_line.split()


def test_tag_splits_words_on_request(bgtag):
    output = bgtag("tag", "--split-words", stdin="децатаиграят").stdout
    rows = [row.split("\t") for row in output.splitlines() if row[:1].isdigit()]
    assert [(row[1], row[-1]) for row in rows] == [("децата", "SpaceAfter=No"), ("играят", "_")]


def test_dev_sentences_without_spaces(split, data):
    blocks = (data / "ud" / "bg_btb-ud-dev.conllu").read_text("utf-8").strip().split("\n\n")
    rows = [[row.split("\t")[1] for row in block.split("\n") if row[0] != "#"] for block in blocks]
    found = [" ".join(split("".join(row).replace(" ", ""))) for row in rows]
    assert score_segmentation(map(" ".join, rows), found)["token"]["f"] >= 0.95
