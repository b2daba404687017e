"""`bgtag rules`"""

import json

import pytest

from spacy_bgtag.rules.book import GRAMMAR_FILE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """In gold.conllu the count form comes after `на`, against the grammar and the model."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "entries.tsv").write_text("стола\tNcmsh\nстола\tNcmt\nна\tR\n", "utf-8")
    sentence = "1\tна\t_\t_\tR\t_\t_\t_\t_\t_\n2\tстола\t_\t_\t{}\t_\t_\t_\t_\t_\n\n"
    (tmp_path / "gold.conllu").write_text(sentence.format("Ncmt") * 4, "utf-8")
    return tmp_path


def test_trace(bgtag):
    lines = bgtag(
        "rules", "trace", "на стола", "--lexicon", "entries.tsv", "--model", "rules"
    ).stdout
    assert " ".join(lines.split()).startswith(
        "на R R стола Ncmsh Ncmsh Ncmt count-needs-numeral removed Ncmt # Without a numeral"
    )


@pytest.mark.parametrize(
    ("text", "code", "message"),
    [
        (
            "SELECT Ncmt IF (-1 R) ;\nEXAMPLE на стола/Ncmt\nCOUNTEREXAMPLE стола/Ncmsh",
            0,
            "ples: 2",
        ),
        ("CHANGE Ncmsh TO Ncmt IF (-1 R) ;\nEXAMPLE на стола/Ncmt", 0, "failed: 0"),
        ("SELECT:a Ncmt IF (1 R) ;\nEXAMPLE на стола/Ncmt", 1, "line 2: a: the rule did not fire"),
        ("SELECT Ncmsh ;\nEXAMPLE на стола/Ncmt", 1, "removed Ncmt from 'стола'"),
        ("SELECT Ncmt ;\nCOUNTEREXAMPLE стола/Ncmsh", 1, "the rule fired on 'стола'"),
        ("SELECT Ncfsi ;\nEXAMPLE стола/Ncfsi", 1, "the lexicon does not offer Ncfsi"),
        ("SELECT Ncmt", 1, "bgtag: my.rules, line 1, column 12: expected ;"),
    ],
)
def test_examples(bgtag, folder, text, code, message):
    (folder / "my.rules").write_text(text, "utf-16")
    result = bgtag("rules", "test", "my.rules", "--lexicon", "entries.tsv")
    assert result.returncode == code
    assert message in result.stdout + result.stderr


def test_audit(bgtag, folder):
    (folder / "grammar").write_text("REMOVE:wrong Ncmt IF (-1 R) ; REMOVE:idle R ;", "utf-8")
    (folder / "my.rules").write_text("CHANGE:back Ncmsh TO Ncmt ;", "utf-8")
    command = "rules audit gold.conllu --lexicon entries.tsv --grammar grammar --model rules"
    command += " --examples 1 --rules my.rules"
    figures = json.loads(bgtag(*command.split(), "--json").stdout)
    assert figures["before"] == {
        "recall": 100,
        "tags_per_token": 1.5,
        "ambiguous": 50,
        "top_is_gold": 50,
    }
    assert (figures["after"]["recall"], figures["ambiguity_cut"], figures["gold_lost"]) == (
        50,
        100,
        50,
    )
    assert [(r["name"], r["fired"], r["wrong"], r["examples"]) for r in figures["rules"]] == [
        ("wrong", 4, 4, ["на [стола/Ncmt]"]),
        ("idle", 0, 0, []),
        ("back", 4, 0, []),
    ]
    assert "wrong 4 4 на [стола/Ncmt]" in " ".join(bgtag(*command.split()).stdout.split())


@pytest.mark.parametrize("options", ["--model default", "--model rules --start lexicon"])
def test_learned_rules_correct_the_model_that_they_were_learned_for(bgtag, options):
    common = ["--lexicon", "entries.tsv", *options.split()[:2]]
    result = bgtag(
        "rules", "learn", "gold.conllu", "-o", "my fix.rules", *common, *options.split()[2:]
    )
    assert result.stderr == "rules: 1, errors: 4 before, 0 after\n"
    trace = bgtag("rules", "trace", "--rules", "my fix.rules", *common, stdin="на стола\n").stdout
    assert "стола Ncmt" in " ".join(trace.split())
    assert "myfix-1 removed Ncmsh" in trace


def test_grammar(bgtag):
    assert bgtag("rules", "grammar", "--model", "rules").stdout == GRAMMAR_FILE.read_text("utf-8")


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("audit missing.conllu", "missing.conllu: no such file"),
        ("audit untagged.conllu --model rules", "untagged.conllu: no word has a tag"),
        ("test missing.rules --model rules", "missing.rules: cannot read it"),
        ("learn gold.conllu -o gold.conllu", "is also the output"),
    ],
)
def test_bad_input(bgtag, folder, command, message):
    (folder / "untagged.conllu").write_text("1\tна" + "\t_" * 8 + "\n", "utf-8")
    result = bgtag("rules", *command.split())
    assert result.returncode == 1
    assert message in result.stderr


@pytest.mark.parametrize("model", ["default", "rules"])
def test_the_grammar_passes_its_examples_in_both_models(bgtag, model):
    result = bgtag("rules", "test", "--model", model)
    assert (result.returncode, result.stdout.split()[-1]) == (0, "0")
