"""`bgtag evaluate`"""

import json

import pytest

from spacy_bgtag.evaluation import text_of
from spacy_bgtag.formats.conllu import read_conllu
from tests.evaluation.test_scores import by_udeval

SHE = "Case=Nom|Gender=Fem|Number=Sing|Person=3|PronType=Prs"
GOLD = f"""\
# sent_id = a
1	Тя	аз	PRON	Ppe-os3f	{SHE}	0	root	_	_
2	спи	грешка	NOUN	Ncmsi	_	1	dep	_	SpaceAfter=No
3	.	.	PUNCT	punct	_	1	punct	_	_

"""
OWN_RULE = 'SELECT:sleep Ncmsi IF (0 "<спи>") ;'
# No tokenizer finds these: a word with a space, a multiword token, a boundary before `и`.
AWKWARD = """\
1	Стара планина	стара планина	PROPN	Npfsi	Typo=Yes	0	root	_	_
2-3	сме	_	_	_	_	_	_	_	_
2	с	с	ADP	R	_	1	dep	_	_
3	сме	съм	AUX	Vxitf-r1p	_	1	dep	_	_

1	и	и	CCONJ	Cp	Typo=Yes	0	root	_	_
1.1	е	съм	AUX	Vxitf-r3s	_	_	_	_	_
2	тя	_	PRON	Ppe-os3f	_	1	dep	_	_

"""


@pytest.fixture
def gold(tmp_path):
    (tmp_path / "gold.conllu").write_text(GOLD, "utf-8")
    return tmp_path / "gold.conllu"


def report_of(run):
    assert run.returncode == 0, run.stderr
    return json.loads(run.stdout)


def assert_agrees_with_udeval(bgtag, gold, raw, *model):
    """`udeval` scores what `bgtag tag` writes, so the two commands must also tag alike."""
    source = ["-"] if raw else [gold]
    text = text_of(read_conllu(gold))
    tagged = bgtag("tag", *source, "--lemmas", "treebank", *model, stdin=text).stdout
    theirs = by_udeval(gold.read_text("utf-8"), tagged)
    if not raw:
        assert (theirs.pop("tokens"), theirs.pop("sentences")) == (100, 100)
    ours = report_of(bgtag("evaluate", gold, "--json", *model, *["--raw"] * raw))
    assert {name: ours[name] for name in theirs} == pytest.approx(theirs, abs=0.00501)
    return ours


@pytest.mark.parametrize("raw", [False, True])
def test_figures_agree_with_udeval(bgtag, gold, raw):
    gold.write_text(GOLD + AWKWARD, "utf-8")
    found = assert_agrees_with_udeval(bgtag, gold, raw)
    assert 0 < found["xpos"] < 100
    assert not raw or (0 < found["tokens"] < 100 and 0 < found["sentences"] < 100)


def test_the_report_in_json_and_in_text(bgtag, gold):
    found = report_of(bgtag("evaluate", gold, "--json"))
    expected = {"words": 3} | dict.fromkeys(("xpos", "upos", "features", "lemmas"), 66.67)
    assert expected.items() <= found.items()
    assert "tokens" not in found
    assert (found["groups"]["seen"]["words"], found["groups"]["seen"]["tags"]) == (2, 50)
    lines = [line.split() for line in bgtag("evaluate", gold, "--raw").stdout.splitlines()]
    assert lines[2][:2] == ["Sentences", "100.00"]
    assert any(line[-4:] == ["a#2", "Тя", "[спи]", "."] for line in lines)


def test_your_entries_can_be_tested_against_the_model_without_them(bgtag, gold, tmp_path):
    gold.write_text(GOLD * 10, "utf-8")
    (tmp_path / "own.tsv").write_text("спи\tNcmsi\tгрешка\n", "utf-8")
    options = ("--lexicon", tmp_path / "own.tsv", "--against", "default", "--json")
    found = report_of(bgtag("evaluate", gold, *options))
    assert found["groups"]["user"] == {"words": 10, "tags": 100, "lemmas": 100}
    gain = found["comparison"]["xpos"]
    assert (gain["other"], gain["difference"]) == (66.67, 33.33)
    assert gain["p"] == pytest.approx(2 / 2**10, abs=0.002)


def test_a_planted_error_is_a_suspect(bgtag, gold):
    gold.write_text(GOLD.replace("спи", "пристига"), "utf-8")
    found = report_of(bgtag("evaluate", gold, "--json"))
    (suspect,) = found["suspects"]["words"]
    assert (suspect["form"], suspect["reason"], suspect["suggested"][0]) == (
        "пристига",
        "rejected",
        "V",
    )
    assert (found["confidence"]["words"], found["confidence"]["alternatives_recall"]) == (3, 66.67)


def test_the_rules_profile_with_your_rules(bgtag, gold, tmp_path):
    (tmp_path / "own.tsv").write_text("спи\tVpitf-r3s\nспи\tNcmsi\n", "utf-8")
    (tmp_path / "own.rules").write_text(OWN_RULE, "utf-8")
    command = ("evaluate", gold, "--json", "--model", "rules", "--lexicon", tmp_path / "own.tsv")
    found = report_of(bgtag(*command))
    assert (found["xpos"], "confidence" in found) == (66.67, False)
    assert report_of(bgtag(*command, "--rules", tmp_path / "own.rules"))["xpos"] == 100


def test_a_tagged_file_stands_in_for_a_model(bgtag, gold, tmp_path):
    other = tmp_path / "other.conllu"
    other.write_text(GOLD.replace("Ncmsi", "Ncfsi"), "utf-8")
    found = report_of(bgtag("evaluate", gold, "--model", other, "--against", gold, "--json"))
    assert (found["xpos"], found["upos"], found["comparison"]["xpos"]["other"]) == (66.67, 100, 100)
    found = report_of(bgtag("evaluate", gold, "--model", other, "--tagset", "letter", "--json"))
    assert found["xpos"] == 100


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("--tagset coarse", "--tagset is one of full, letter"),
        ("--model other.conllu", "other.conllu: the predicted text differs from the gold text at"),
        ("--model gold.conllu --against missing.conllu", "missing.conllu: cannot read it"),
        ("--model gold.conllu --against missing", "missing: no such model"),
        ("--model gold.conllu --lexicon own.tsv", "gold.conllu is tagged already"),
    ],
)
def test_a_failure_is_one_line(bgtag, gold, monkeypatch, arguments, message):
    monkeypatch.chdir(gold.parent)
    gold.with_name("other.conllu").write_text(GOLD.replace("спи", "пише"), "utf-8")
    run = bgtag("evaluate", gold, *arguments.split())
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (1, "", 1)
    assert message in run.stderr
