"""Checks on the public corpora. They use train and dev; test is for the benchmark."""

import json
import random

import pytest

from spacy_bgtag import BulTreeBank
from spacy_bgtag.formats import conllu
from spacy_bgtag.formats.files import read_lines
from tests.cli.test_commands import column, ud_tool
from tests.cli.test_evaluate import assert_agrees_with_udeval


@pytest.mark.slow
def test_the_tagset_covers_the_treebank_and_mostly_predicts_its_ud_columns(data):
    tagset = BulTreeBank()
    train = conllu.read_conllu(data / "ud" / "bg_btb-ud-train.conllu")
    rows = [row for sentence in train for row in sentence.words]
    assert {row[conllu.XPOS] for row in rows} - set(tagset.tags) == {"V", "Unknown"}
    agreeing = sum(
        tagset.to_ud(row[conllu.XPOS], row[conllu.FORM])
        == (row[conllu.UPOS], conllu.value(row, conllu.FEATS))
        for row in rows
        if tagset.is_valid(row[conllu.XPOS])
    )
    assert agreeing / len(rows) > 0.98


@pytest.mark.slow
def test_accuracy_on_dev_holds(bgtag, data):
    run = bgtag("evaluate", data / "ud" / "bg_btb-ud-dev.conllu", "--raw", "--json")
    scores = json.loads(run.stdout)
    floors = {"tokens": 99.85, "sentences": 94.2, "xpos": 96.8, "upos": 98.5, "features": 97.3}
    for name, floor in (floors | {"lemmas": 97.5}).items():
        assert scores[name] >= floor, name


@pytest.mark.slow
@pytest.mark.parametrize("raw", [False, True])
def test_scores_agree_with_udeval(bgtag, data, raw):
    assert_agrees_with_udeval(bgtag, data / "ud" / "bg_btb-ud-dev.conllu", raw)


@pytest.mark.slow
def test_planted_annotation_errors_are_found(bgtag, data, tmp_path):
    sentences = list(conllu.read_conllu(data / "ud" / "bg_btb-ud-dev.conllu"))[:400]
    words = [(n, row) for n, sentence in enumerate(sentences, 1) for row in sentence.words]
    rng, planted = random.Random(0), set()
    for number, row in rng.sample(words, 150):
        # A slip stays within the word class.
        tags = {other[conllu.XPOS] for _, other in words} - {row[conllu.XPOS]}
        if similar := sorted(tag for tag in tags if tag[0] == row[conllu.XPOS][0]):
            row[conllu.XPOS] = rng.choice(similar)
            planted.add((str(number), int(row[conllu.ID])))
    text = "".join(conllu.Sentence([], sentence.rows).to_text() for sentence in sentences)
    (tmp_path / "gold.conllu").write_text(text, "utf-8")
    run = bgtag("evaluate", tmp_path / "gold.conllu", "--json", "--top", 2 * len(planted))
    listed = {(w["sentence"], w["word"]) for w in json.loads(run.stdout)["suspects"]["words"]}
    assert len(planted & listed) > 0.8 * len(planted) > 50
    assert len(planted & listed) > 0.5 * len(listed)


@pytest.mark.slow
def test_real_news_comes_out_whole_and_valid(bgtag, data, tmp_path):
    source, output = data / "raw" / "news-ntrex.txt.gz", tmp_path / "out.conllu"
    assert bgtag("tag", source, "-o", output).returncode == 0
    check = ud_tool("udvalidate", "--lang", "bg", "--level", "1", output)
    assert check.returncode == 0, check.stderr
    forms = column(output.read_text("utf-8"), "form")
    assert "".join(map("".join, forms)) == "".join("".join(read_lines(source)).split())
