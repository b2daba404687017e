"""The benchmark page matches the stored results, and the ablation varies what it claims to."""

import html
import importlib

import pytest
from spacy.util import load_model_from_config

from tests.conftest import ROOT
from tests.evaluation.test_report import sentences


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "benchmarks")
    return importlib.import_module


def test_the_page_and_its_plot_match_the_stored_results(script):
    page, plot = script("page"), script("plot")
    results, ablation = page.stored()
    hint = "run python benchmarks/page.py"
    assert page.PAGE.read_text("utf-8") == page.markdown(results, ablation), hint
    assert page.PLOT.exists() is bool(results["rounds"]), hint
    if results["rounds"]:
        stored = html.unescape(page.PLOT.read_text("utf-8"))
        assert plot.describe(*page.plotted(results)) in stored, hint


def test_timings_reach_the_table_and_the_plot(script):
    page, plot = script("page"), script("plot")
    results, ablation = page.stored()
    speeds = {"spacy-bgtag": 9000, "spaCy": 400, "UDPipe 1": 600}
    for name, found in results["systems"].items():
        sizes = {"load_seconds": 0.5, "loaded_megabytes": 10, "used_megabytes": 20}
        found["cost"] = sizes | {"speed": speeds.get(name, 20_000), "speed_range": [1, 2]}
    text = page.markdown(results | {"rounds": 3}, ablation)
    assert "| spacy-bgtag | 9,000 | 1 to 2 | 15.0 | 0.50 | 10 | 20 |" in text
    assert "(benchmarks.svg)" in text
    assert b"at 9000 words/s" in plot.draw(*page.plotted(results))


def test_published_figures_are_marked_and_stand_only_beside_the_test_split(script):
    page = script("page")
    results = page.stored()[0]
    assert (
        "| *UDPipe 2 with multilingual BERT, published"
        in page.summary(results | {"split": "test"})["gold_table"]
    )
    assert "UDPipe 2" not in str(page.summary(results | {"split": "dev"}))
    assert page.plotted(results | {"split": "dev"})[1] == {}


def test_every_published_setting_has_been_measured(script):
    published = script("records").load(ROOT / "benchmarks" / "published.json")["ablation"]
    assert set(published) <= set(script("page").stored()[1]["rows"])


def test_each_model_of_the_ablation_builds_from_the_project_config(script, tmp_path):
    ablation = script("ablation")
    lexicons = {row.model.lexicon: tmp_path / row.model.lexicon for row in ablation.ROWS}
    setup = ablation.Setup(ROOT / "configs" / "bg.cfg", 1, 0, tmp_path, lexicons, [])
    for model in {row.model for row in ablation.ROWS}:
        nlp = load_model_from_config(ablation.derive_config(setup, model), auto_fill=True)
        settings = nlp.get_pipe("bgtag_tagger").cfg
        assert (settings["search"], settings["beam"]) == (model.search, model.beam)
        assert (settings["rule_features"], settings["rule_constraints"]) == model.rules
        assert nlp.has_pipe("bgtag_rules") is any(model.rules)
        lexicon = nlp.config["initialize"]["components"]["bgtag_lexicon"]["path"]
        assert lexicon == str(lexicons[model.lexicon])


def test_the_most_frequent_tag_baseline_does_not_look_at_the_gold_tags(script):
    baseline = script("baselines").MostFrequentTag(sentences("Си/P си/V си/P да/T"))
    gold = sentences("си/V Да/I нов/A")
    (tagged,) = baseline.tag(gold, unseen=lambda form: f"<{form}>")
    assert [row[4] for row in tagged.words] == ["P", "T", "<нов>"]
    assert gold == sentences("си/V Да/I нов/A")
