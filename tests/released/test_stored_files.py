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


@pytest.mark.parametrize("load", [spacy.load, spacy_bgtag.load])
def test_a_pipeline(load, tmp_path):
    nlp = load(FOLDER / "pipeline")
    assert annotation(nlp(TEXT)) == EXPECTED["annotation"]
    nlp.to_disk(tmp_path)
    assert annotation(load(tmp_path)(TEXT)) == EXPECTED["annotation"]


def test_the_bytes_of_a_component():
    nlp = spacy.blank("xx")
    nlp.add_pipe("bgtag_lexicon").from_bytes((FOLDER / "lexicon.bin").read_bytes())
    assert [token._.bg_candidates for token in nlp("zebra runs")] == [("NN",), ("VBZ", "NNS")]


def test_documents_with_their_extensions():
    (doc,) = DocBin().from_disk(FOLDER / "docs.spacy").get_docs(spacy.blank("xx").vocab)
    assert annotation(doc) == EXPECTED["annotation"]
    assert annotation(spacy.load(FOLDER / "pipeline")(doc)) == EXPECTED["annotation"]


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


def test_a_journal(tmp_path):
    write_input(tmp_path / "in")
    tagged = shutil.copytree(FOLDER / "tagged", tmp_path / "out")
    journal = Journal(tagged, json.loads((tagged / FILE_NAME).read_bytes())["job"])
    source, target = tmp_path / "in" / "story.txt", tagged / "story.conllu"
    assert journal.has(journal.entry(source, target))
    os.utime(source)
    assert not journal.has(journal.entry(source, target))
