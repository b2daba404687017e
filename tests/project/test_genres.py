"""The genre sample is whole, and its scorer counts what it says."""

import gzip
import importlib

import pytest
import spacy

from spacy_bgtag import BulTreeBank
from tests.conftest import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module


@pytest.mark.parametrize(
    ("form", "edit", "lemma"),
    [
        ("Варна", "0,0+", "Варна"),
        ("Котките", "L0,3+а", "котка"),
        ("Най-новите", "L4,3+", "нов"),
        ("него", "0,4+аз", "аз"),
    ],
)
def test_an_edit_makes_the_lemma_from_the_form(script, form, edit, lemma):
    assert script("genre_labels").apply_edit(form, edit) == lemma


def test_every_sampled_line_has_labels_with_valid_tags(script):
    labels = script("genre_labels")
    rows = labels.rows(labels.LABELS)
    assert len(rows) >= 4000
    assert {tuple(row[:2]) for row in rows} == {tuple(row[:2]) for row in labels.rows(labels.LINES)}
    assert {row[4] for row in rows} <= set(BulTreeBank().tags)


def test_the_lines_are_those_drawn_and_the_labels_cover_them(script, data):
    labels = script("genre_labels")
    drawn = [list(map(str, row)) for row in script("genre_sample").draw(data)]
    assert drawn == labels.rows(labels.LINES)
    for lines in labels.read_sample(data).values():
        for text, found in lines:
            assert "".join(text[start:end] for start, end, *_ in found) == "".join(text.split())
            assert all(label.lemma for label in found)


def test_another_text_is_refused(script, tmp_path):
    (tmp_path / "genres").mkdir()
    for names in script("genre_sample").GENRES.values():
        for name in names:
            (tmp_path / "genres" / f"{name}.txt.gz").write_bytes(gzip.compress(b"Other text.\n"))
    with pytest.raises(SystemExit, match=r"txt\.gz:\d+: this is not the line"):
        script("genre_labels").read_sample(tmp_path)


def test_a_token_that_the_tokenizer_misses_is_wrong_in_every_measure(script):
    labels = script("genre_labels")
    nlp = spacy.blank("xx")
    nlp.add_pipe("attribute_ruler").add([[{}]], {"TAG": "Ncfsi", "LEMMA": "а"})
    gold = [(0, 1, "Ncfsi", "а"), (2, 3, "Ncmsi", "а"), (4, 5, "R", "в"), (6, 9, "Ncfsi", "а")]
    line = labels.Line("а б в г д", [labels.Label(*label) for label in gold])
    scores = script("genres").score(nlp, [line])
    found = {name: scores[name]["percent"] for name in ("tokens", "xpos", "letter", "lemmas")}
    assert found == {"tokens": 75, "xpos": 25, "letter": 50, "lemmas": 50}
