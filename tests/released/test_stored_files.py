"""Files that release 0.1.0 stored, in each format, give what they gave then."""

import json
import os
import shutil

import pytest
import spacy
from spacy.tokens import DocBin

import spacy_bgtag
from spacy_bgtag.jobs.journal import FILE_NAME, Journal
from spacy_bgtag.segmenter import WordModel
from tests.released.store import FOLDER, TEXT, UNSPACED, annotation, write_input

EXPECTED = json.loads((FOLDER / "expected.json").read_bytes())


def assert_as_released(doc):
    """A confidence is an estimate, and the search has since come to spend less on sure words."""
    for row, expected in zip(annotation(doc), EXPECTED["annotation"], strict=True):
        assert row == [*expected[:-2], pytest.approx(expected[-2], abs=0.01), expected[-1]]


@pytest.mark.parametrize("load", [spacy.load, spacy_bgtag.load])
def test_a_pipeline(load, tmp_path):
    nlp = load(FOLDER / "pipeline")
    assert_as_released(nlp(TEXT))
    nlp.to_disk(tmp_path)
    assert_as_released(load(tmp_path)(TEXT))


def test_the_bytes_of_a_component():
    nlp = spacy.blank("xx")
    nlp.add_pipe("bgtag_lexicon").from_bytes((FOLDER / "lexicon.bin").read_bytes())
    assert [token._.bg_candidates for token in nlp("zebra runs")] == [("NN",), ("VBZ", "NNS")]


def test_documents_with_their_extensions():
    (doc,) = DocBin().from_disk(FOLDER / "docs.spacy").get_docs(spacy.blank("xx").vocab)
    assert annotation(doc) == EXPECTED["annotation"]
    assert_as_released(spacy.load(FOLDER / "pipeline")(doc))


def test_a_lexicon(bgtag):
    run = bgtag("lexicon", "lookup", "horses", "runs", "--lexicon", FOLDER / "lexicon")
    assert run.stdout == EXPECTED["lookup"]


def test_clusters_and_their_neighbours(bgtag):
    run = bgtag("clusters", "show", "dog", "--model", FOLDER / "classes")
    assert run.stdout == EXPECTED["show"]


def test_a_segmenter():
    path = FOLDER / "segmenter.zip"
    assert WordModel.from_disk(path).segment(UNSPACED) == EXPECTED["segment"]
    tokenizer = {"@tokenizers": "spacy_bgtag.Segmenter.v1", "path": str(path)}
    doc = spacy.blank("xx", config={"nlp": {"tokenizer": tokenizer}})(UNSPACED)
    assert [token.text for token in doc] == EXPECTED["segment"].split()


def test_a_journal_tells_its_outputs_from_the_users_files(bgtag, tmp_path):
    write_input(tmp_path / "in")
    tagged = shutil.copytree(FOLDER / "tagged", tmp_path / "out")
    os.utime(tagged / FILE_NAME)
    assert Journal(tagged, "another job").wrote(tagged / "story.conllu")
    run = bgtag("tag", tmp_path / "in", "-o", tagged, "--model", FOLDER / "pipeline")
    assert run.returncode == 0, run.stderr
    assert "\tzebra\tquagga\tNOUN\tNN\t" in (tagged / "story.conllu").read_text("utf-8")
