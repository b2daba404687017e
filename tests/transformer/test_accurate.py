"""The accurate profile with the real base model, which is downloaded if need be."""

import os
import subprocess
import sys
from importlib.util import find_spec

import pytest

from spacy_bgtag import load
from spacy_bgtag.components.rules import rules_of
from tests.jobs.test_dask import client  # noqa: F401

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not find_spec("peft"), reason="needs the extra 'transformer'"),
]

TEXT = "Затвори вратата, моля те! Тя затвори прозореца и купи два дивана."
TAGS = "Vpptz--2s Ncfsd punct Vpitf-r1s Ppetas2 punct Ppe-os3f Vpptf-o3s Ncmsh Cp Vpptf-o3s Mcmpi Ncmt punct"  # noqa: E501


def tags(doc):
    return " ".join(token.tag_ for token in doc)


@pytest.fixture(scope="module")
def accurate():
    return load("accurate")


def test_it_tags_and_lemmatizes(accurate):
    doc = accurate(TEXT)
    assert tags(doc) == tags(next(iter(accurate.pipe([TEXT, "Да."])))) == TAGS
    assert (doc[-2].lemma_, doc[-2].pos_) == ("диван", "NOUN")
    assert 0.9 < doc[-2]._.bg_confidence <= 1


def test_the_transformer_alone_tags_well_in_full_precision():
    settings = {"tagger_weight": 0, "transformer_weight": 1, "precision": "float32"}
    alone = load(
        "accurate", config={"components": {"bgtag_tagger": settings}}, exclude="bgtag_rules"
    )
    assert tags(alone(TEXT)) == TAGS


def test_a_sentence_longer_than_the_base_models_window_is_tagged_whole(accurate):
    clause = "тя затвори прозореца и купи два дивана, "
    doc = accurate(clause * 80)
    assert len(list(doc.sents)) == 1
    assert tags(doc[-16:-8]) == tags(doc[8:16]) == tags(accurate(clause * 2)[:8])


def test_the_users_rules_bind_and_are_traced():
    own = load("accurate")
    rules_of(own).add_rules('ASSIGN:mine Ncmsh IF (0 "<дивана>") ;')
    token = own(TEXT)[-2]
    assert token.tag_ == "Ncmsh" and "mine" in [step.rule for step in token._.bg_trace]


def run(*arguments, **environment):
    command = [sys.executable, "-m", "spacy_bgtag", "tag", "--model", "accurate", *arguments]
    settings = {"capture_output": True, "encoding": "utf-8", "timeout": 600}
    return subprocess.run(command, env=os.environ | environment, input="", **settings)


def test_processes_and_dask_give_the_same_tags(accurate, tmp_path, client):  # noqa: F811
    for name in "ab":
        (tmp_path / f"{name}.txt").write_text(TEXT, "utf-8")
    # With several threads in the parent, a forked worker could hang.
    for options in (["-j", "2"], ["--scheduler", client.scheduler.address]):
        result = run(tmp_path, *options, OMP_NUM_THREADS="2")
        rows = [line.split("\t") for line in result.stdout.splitlines() if line[:1].isdigit()]
        assert (result.stderr, " ".join(row[4] for row in rows)) == ("", f"{TAGS} {TAGS}")


def test_offline_with_an_empty_cache_it_says_what_to_do(tmp_path):
    result = run(HF_HUB_OFFLINE="1", HF_HUB_CACHE=str(tmp_path), BGTAG_BASE_MODEL="")
    assert result.returncode == 1
    assert result.stderr.count("\n") == 1 and "set BGTAG_BASE_MODEL" in result.stderr
