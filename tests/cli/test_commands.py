import gzip
import shutil
import subprocess
import sys
from pathlib import Path

import conllu
import pytest

from spacy_bgtag.serializable import BUNDLED_PIPELINE

AWKWARD = (
    "\n  Тя купи две  книги.\tЦена: 5\u00a0€ <b>_</b> # 😀\r\n"
    "Тои\u0306 спи.\u2028Да?\n\n\u200b\nКрай"
)
SHE = "Case=Nom|Gender=Fem|Number=Sing|Person=3|PronType=Prs"
GOLD = f"""\
# sent_id = a
# text = Тя чете.
1	Тя	аз	PRON	Ppe-os3f	{SHE}	0	root	_	Note=x
2	чете	грешка	NOUN	Ncmsi	_	1	dep	_	SpaceAfter=No
3	.	.	PUNCT	punct	_	1	punct	_	_

"""


def ud_tool(name, *arguments):
    command = [Path(sys.executable).with_name(name), *arguments]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def column(output, name):
    return [[word[name] for word in sentence] for sentence in conllu.parse(output)]


def test_tags_standard_input(bgtag):
    run = bgtag("tag", stdin="Той се роди в Свищов. Тя чете.")
    assert column(run.stdout, "lemma") == [
        ["аз", "се", "родя", "в", "Свищов", "."],
        ["аз", "чета", "."],
    ]
    assert [sentence.metadata for sentence in conllu.parse(run.stdout)] == [
        {"newdoc": None, "newpar": None, "sent_id": "1", "text": "Той се роди в Свищов."},
        {"sent_id": "2", "text": "Тя чете."},
    ]
    run = bgtag("tag", "-", "--lemmas", "treebank", stdin="Той се роди в Свищов")
    assert column(run.stdout, "lemma") == [["аз", "се", "родя-(се)", "в", "свищов"]]


def test_lines_are_sentences(bgtag):
    run = bgtag("tag", "--input-format", "lines", stdin="Той спи. Тя чете\n\nи пее\n")
    assert column(run.stdout, "form") == [["Той", "спи", ".", "Тя", "чете"], ["и", "пее"]]


@pytest.mark.parametrize("input_format", ["text", "lines"])
def test_output_is_valid_conllu(bgtag, tmp_path, input_format):
    bgtag("tag", "--input-format", input_format, "-o", tmp_path / "out.conllu", stdin=AWKWARD)
    check = ud_tool("udvalidate", "--lang", "bg", "--level", "1", tmp_path / "out.conllu")
    assert check.returncode == 0, check.stderr
    assert "Gender=Fem|Number=Plur|NumType=Card" in (tmp_path / "out.conllu").read_text("utf-8")


def test_empty_input_gives_empty_output(bgtag):
    run = bgtag("tag", stdin=" \n\n")
    assert (run.returncode, run.stdout) == (0, "")


def test_conllu_keeps_all_but_the_tags(bgtag, tmp_path):
    (tmp_path / "in.conllu.gz").write_bytes(gzip.compress(GOLD.encode()))
    lines = bgtag("tag", tmp_path / "in.conllu.gz").stdout.splitlines()
    cells = lines.pop(3).split("\t")
    assert lines == [line for line in GOLD.splitlines() if "грешка" not in line]
    assert cells[:4] + cells[6:] == ["2", "чете", "чета", "VERB", "1", "dep", "_", "SpaceAfter=No"]


def test_an_older_output_survives_a_failure(bgtag, tmp_path):
    source, output = tmp_path / "a.conllu", tmp_path / "b.conllu"
    source.write_text(GOLD + "broken\n", "utf-8")
    output.write_text(GOLD, "utf-8")
    assert bgtag("tag", source, "-o", output).returncode == 1
    assert output.read_text("utf-8") == GOLD


def test_explain(bgtag):
    assert bgtag("explain", "Tn").stdout == (
        "Tn\n  en  particle, negative\n  bg  частица, отрицателна\n  UD  PART Polarity=Neg\n"
    )


def test_lookup_with_the_users_entries(bgtag, tmp_path):
    (tmp_path / "own.tsv").write_text("зюмбрек\tNcmsi\n", "utf-8")
    run = bgtag("lexicon", "lookup", "зюмбрек", "котките", "--lexicon", tmp_path / "own.tsv")
    assert run.stdout.startswith("зюмбрек\tNcmsi\tзюмбрек\tuser\nкотките\tNcfpd\tкотка\t")


def test_a_lexicon_built_from_a_tagged_list_alone(bgtag, tmp_path):
    rows = [f"{stem}ите\tNcfpd\t{stem}а" for stem in ("риб", "гор", "вод")]
    (tmp_path / "full.tsv").write_text("\n".join([*rows, "хора\tNc-li\tчовек"]), "utf-8")
    bgtag("lexicon", "build", "--tagged", tmp_path / "full.tsv", "-o", tmp_path / "built")
    run = bgtag("lexicon", "lookup", "хора", "мухите", "--lexicon", tmp_path / "built")
    assert run.stdout.startswith("хора\tNc-li\tчовек\tdictionary\nмухите\tNcfpd\tмуха\tguesser\n")
    run = bgtag("tag", "--lexicon", tmp_path / "built", stdin="хора, рибите")
    assert column(run.stdout, "lemma") == [["човек", ",", "риба"]]


def test_a_lexicon_built_from_a_treebank_and_hunspell(bgtag, toy, tmp_path):
    (tmp_path / "en.aff").write_text("SET ISO8859-1\nSFX S Y 1\nSFX S 0 s .\n", "latin-1")
    (tmp_path / "en.dic").write_text("4\ndog/S\ncat/S\nbird/S\ncafé/S\n", "latin-1")
    sources = ("--treebank", toy / "train.conllu", "--hunspell", tmp_path / "en.dic")
    assert "8 dictionary forms" in bgtag("lexicon", "build", *sources, "-o", tmp_path / "b").stdout
    run = bgtag("lexicon", "lookup", "cafés", "--lexicon", tmp_path / "b")
    assert run.stdout.startswith("cafés\tNNS\tcafé\tdictionary\n")
    assert "tagset" in bgtag("tag", "--lexicon", tmp_path / "b", stdin="да").stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("tag missing.txt", "missing.txt: no such file"),
        ("tag . -o .", ".: the output folder is the input folder"),
        ("tag --keep-tags", "--keep-tags needs CoNLL-U or vertical input"),
        ("tag --model rules --confidence", "--confidence needs a model with a bgtag_tagger"),
        ("tag -o out/", "standard input has no name"),
        ("tag --encoding klingon", "unknown encoding 'klingon'"),
        ("tag bad.conllu", "bad.conllu, line 1: expected 10 tab-separated columns, found 2"),
        ("tag --model nowhere", "nowhere: no such model"),
        ("tag --model .", ".: cannot load the model"),
        ("tag --model damaged", "weights.zip: damaged tagger file"),
        ("tag --lexicon bad.conllu", "bad.conllu, line 1: 'да' is not a BulTreeBank tag"),
        ("tag -o nowhere/out", "nowhere/out: cannot write it"),
        ("evaluate missing.conllu", "missing.conllu: cannot read it"),
        ("evaluate -", "standard input: no words to score"),
        ("explain Vx", "'Vx' is not a BulTreeBank tag"),
        ("lexicon build -o out", "give a treebank or a tagged lexicon"),
        ("lexicon build -o out --hunspell a.dic", "give a --treebank"),
    ],
)
def test_a_failure_is_one_line(bgtag, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    Path("bad.conllu").write_text("1\tда\n", "utf-8")
    if "damaged" in arguments:
        shutil.copytree(BUNDLED_PIPELINE, "damaged")
        Path("damaged/bgtag_tagger/weights.zip").write_bytes(b"junk")
    run = bgtag(*arguments.split())
    assert (run.returncode, run.stdout, run.stderr.count("\n")) == (1, "", 1)
    assert message in run.stderr


def test_a_closed_pipe_ends_quietly(tmp_path):
    (tmp_path / "a.txt").write_text("Тя купи два дивана.\n" * 5000, "utf-8")
    command = [sys.executable, "-m", "spacy_bgtag", "tag", tmp_path / "a.txt"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert process.stdout.readline() == b"# newdoc\n"
        process.stdout.close()
        assert process.stderr.read() == b""


@pytest.mark.parametrize("model", ["default", "rules"])
def test_the_users_rules_decide_and_show_on_the_page(bgtag, tmp_path, model):
    (tmp_path / "own.tsv").write_text("зюмбрек\tNcmsi\nзюмбрек\tI\nзюмбрек\tDm\n", "utf-8")
    (tmp_path / "a.rules").write_bytes('REMOVE:first Ncmsi IF (0 "<зюмбрек>") ;'.encode("cp1251"))
    (tmp_path / "b.rules").write_text('REMOVE:second Dm IF (0 "<зюмбрек>") ;', "utf-16")
    files = ["--lexicon", tmp_path / "own.tsv"]
    files += ["--rules", tmp_path / "a.rules", "--rules", tmp_path / "b.rules"]
    page = bgtag("tag", "--model", model, *files, "--format", "html", stdin="зюмбрек").stdout
    assert "<code>I</code>" in page
    assert "rule first removed Ncmsi" in page
    assert "rule second removed Dm" in page
