"""`configs/treebank.cfg`, by the steps of docs/other-languages.md, on a toy Spanish."""

import json
import subprocess
import sys

import pytest
import spacy
from spacy.cli.convert import convert
from spacy.cli.train import train

from spacy_bgtag import Tagset
from tests.cli.test_evaluate import assert_agrees_with_udeval
from tests.conftest import ROOT
from tests.toy_spanish import write_spanish

CONFIG = ROOT / "configs" / "treebank.cfg"


def prepare(folder, with_xpos=True):
    for name, size, seed in (("train", 400, 1), ("dev", 80, 2)):
        write_spanish(folder / f"{name}.conllu", size, seed, with_xpos)
    convert(folder, folder, file_type="spacy", n_sents=10, converter="conllu")
    return {f"paths.{name}": str(folder / f"{name}.spacy") for name in ("train", "dev")}


@pytest.fixture(scope="module")
def spanish(tmp_path_factory):
    folder = tmp_path_factory.mktemp("spanish")
    options = [f"--{name}={value}" for name, value in prepare(folder).items()]
    command = [sys.executable, "-m", "spacy", "train", CONFIG, "-o", folder, "--nlp.lang", "es"]
    subprocess.run([*command, *options], check=True)
    return folder


@pytest.mark.slow
def test_nothing_in_the_model_is_bulgarian(spanish):
    nlp = spacy.load(spanish / "model-last")
    lexicon = nlp.get_pipe("bgtag_lexicon").lexicon
    assert (nlp.lang, type(nlp.tokenizer)) == ("es", spacy.tokenizer.Tokenizer)
    assert (type(lexicon.tagset), len(lexicon.dictionary)) == (Tagset, 0)
    assert "bgtag_rules" not in nlp.pipe_names
    assert all(tag.islower() for tag in nlp.get_pipe("bgtag_tagger").labels)


@pytest.mark.slow
def test_context_settles_homographs_and_endings_settle_new_words(spanish):
    nlp = spacy.load(spanish / "model-last")
    first, second = nlp("La cocina la cocina. Los zozomientos zuzutizan las zizaduras.").sents
    assert [(token.tag_, token.pos_, token.lemma_) for token in first[:4]] == [
        ("dafs", "DET", "el"),
        ("ncfs", "NOUN", "cocina"),
        ("pp3fs", "PRON", "él"),
        ("vm3s", "VERB", "cocinar"),
    ]
    assert [(token.tag_, token.lemma_) for token in second if not token._.bg_known] == [
        ("ncmp", "zozomiento"),
        ("vm3p", "zuzutizar"),
        ("ncfp", "zizadura"),
    ]
    assert str(second[1].morph) == "Gender=Masc|Number=Plur"


@pytest.mark.slow
@pytest.mark.parametrize("raw", [False, True])
def test_scores_are_high_and_agree_with_udeval(bgtag, spanish, raw):
    gold, model = spanish / "dev.conllu", spanish / "model-last"
    found = assert_agrees_with_udeval(bgtag, gold, raw, "--model", model)
    # From raw text, `del` and `al` stay whole.
    assert min(found[name] for name in ("xpos", "upos", "features", "lemmas")) > (95 if raw else 98)
    assert found.get("sentences", 100) > 98
    assert found["groups"]["unknown"]["words"] > 30
    assert found["groups"]["unknown"]["tags"] > 95
    assert "tagsets" not in found


@pytest.mark.slow
def test_a_treebank_without_xpos_and_a_lexicon_built_in_advance(bgtag, tmp_path):
    paths = prepare(tmp_path, with_xpos=False)
    (tmp_path / "words.tsv").write_text("azul\tADJ\tazul\n", "utf-8")
    sources = ("--treebank", tmp_path / "train.conllu", "--tagged", tmp_path / "words.tsv")
    assert bgtag("lexicon", "build", *sources, "-o", tmp_path / "lexicon").returncode == 0
    overrides = {"paths.lexicon": str(tmp_path / "lexicon"), "training.max_epochs": 5}
    train(CONFIG, tmp_path, overrides=paths | overrides)
    model = tmp_path / "model-last"
    assert spacy.load(model)("El gato azul mira la mesa.")[2].pos_ == "ADJ"
    run = bgtag("evaluate", tmp_path / "dev.conllu", "--model", model, "--json")
    found = json.loads(run.stdout.splitlines()[-1])
    assert found["tagset"] == "upos"
    assert min(found["upos"], found["features"], found["lemmas"]) > 95
