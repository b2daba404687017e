"""`bgtag clusters`"""

import gzip
import json
from html.parser import HTMLParser

import pytest
import spacy
from distributed import LocalCluster

from spacy_bgtag.clusters import WordClasses
from spacy_bgtag.formats import raw_text
from tests import toy_text

LINES = toy_text.lines(2500)
FILES = ("classes.zip", "neighbours.zip")


@pytest.fixture
def raw(tmp_path, monkeypatch):
    monkeypatch.setattr(raw_text, "SHARD_CHARACTERS", 30_000)
    path = tmp_path / "raw.txt"
    path.write_text("\n".join(LINES), "utf-8")
    return path


@pytest.fixture
def train(bgtag, tmp_path):
    def run(*arguments, name="classes", **options):
        result = bgtag("clusters", "train", *arguments, "-o", tmp_path / name, **options)
        assert result.returncode == 0, result.stderr
        return [(tmp_path / name / file).read_bytes() for file in FILES]

    return run


@pytest.fixture
def folder(train, raw, tmp_path):
    train(raw)
    return tmp_path / "classes"


def test_files_folders_gzip_and_pipes_give_one_model(train, raw, tmp_path):
    texts = tmp_path / "texts"
    (texts / "inner").mkdir(parents=True)
    (texts / "a.txt").write_text("\r\n".join(LINES[:900]), "utf-16")
    (texts / "inner" / "b.gz").write_bytes(gzip.compress("\n".join(LINES[900:]).encode()))
    (texts / ".hidden").write_bytes(b"\0\1")
    expected = train(raw)
    assert train(texts, texts / "a.txt") == expected
    assert train("-", stdin=raw.read_text()) == expected
    assert train(toy_text.write_gold(tmp_path / "a.conllu", len(LINES), 0)) == expected
    for _ in range(2):  # the second run finds the first one's output among its input
        assert train(texts, name="texts/out") == expected


@pytest.mark.slow
def test_processes_and_dask_give_the_local_model(train, raw):
    expected = train(raw)
    assert train(raw, "-j", 2) == expected
    with LocalCluster(
        n_workers=2,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        assert train(raw, "--scheduler", cluster.scheduler_address) == expected
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) > 3


def test_the_tokenizer_can_be_chosen(train, raw, tmp_path):
    raw.write_text(raw.read_text() + "\nThe dog don't." * 3)
    spacy.blank("en").to_disk(tmp_path / "en")
    for options, word in [
        (["--lang", "en"], "n't"),
        (["--model", tmp_path / "en"], "n't"),
        (["--tokenized"], "don't."),
        ([], "don't"),
    ]:
        assert word in WordClasses.from_bytes(train(raw, *options)[0], "").words


def test_weights_scale_a_text(train, raw, tmp_path):
    other = tmp_path / "a=b.txt"
    other.write_text("The zebra sees a dog .\n" * 40)
    model = WordClasses.from_bytes(train(raw, other, "--weight", f"{other}=0.25")[0], "")
    assert model.counts[model.row_of("zebra")] == 10


def test_progress_goes_to_standard_error(bgtag, raw, tmp_path):
    command = ("clusters", "train", raw, "-o", tmp_path / "out", "--set", "max_classes=3")
    result = bgtag(*command)
    assert "counting contexts" in result.stderr
    assert ": 3 classes of" in result.stdout
    assert bgtag(*command, "-q").stderr == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("train raw.txt -o out --set min_tokens=99999", "need at least 99,999"),
        ("train missing.txt -o out", "missing.txt: no such file"),
        ("train empty -o out", "no files in this folder"),
        ("train raw.txt -o raw.txt/out", "is not a folder"),
        ("train raw.txt -o out --weight other.txt=2", "not among the texts"),
        ("train raw.txt -o out --weight raw.txt=0", "PATH=NUMBER"),
        ("train raw.txt -o out --lang zz", "cannot tokenize the language 'zz'"),
        ("train raw.txt -o out --lang en --tokenized", "only one of"),
        ("show --model empty", "no classes.zip"),
        ("import raw.txt -o out", "line 1: expected word, class"),
    ],
)
def test_faults_get_one_line_and_write_nothing(bgtag, raw, monkeypatch, arguments, message):
    monkeypatch.chdir(raw.parent)
    (raw.parent / "empty").mkdir()
    result = bgtag("clusters", *arguments.split())
    assert result.returncode == 1
    assert message in result.stderr.splitlines()[-1]
    assert not (raw.parent / "out").exists()


def test_show(bgtag, folder):
    def show(*arguments):
        return bgtag("clusters", "show", *arguments, "--model", folder)

    model = WordClasses.from_disk(folder)
    label = model.classes_of("bamment")[0][0]
    title, first, *_, neighbours = show("bamment").stdout.splitlines()
    assert (title, first.split()[:2]) == ("bamment", ["class", str(label)])
    assert set(neighbours.split()[1:]) <= set(toy_text.WORDS["NOUN"])
    assert "unknown" in show("zzment").stdout
    assert show("--class", label, "--limit", 0).stdout.split()[2:] == model.members()[label]
    assert len(show().stdout.splitlines()) == len(model)
    assert "no class 999" in show("--class", 999).stderr
    assert "write --model" in show(folder).stderr


def test_the_page_is_self_contained_and_keeps_words_as_text(bgtag, tmp_path):
    words = ["</script><img/src=x>", "a&amp;b", "<script>"]
    (tmp_path / "words.tsv").write_text("".join(f"{word}\tA\n" for word in words))
    bgtag("clusters", "import", tmp_path / "words.tsv", "-o", tmp_path)
    bgtag("clusters", "show", "--model", tmp_path, "--html", tmp_path / "page.html")
    attributes, texts = set(), []
    parser = HTMLParser()
    parser.handle_starttag = lambda tag, pairs: attributes.update(dict(pairs))
    parser.handle_data = texts.append
    parser.feed((tmp_path / "page.html").read_text("utf-8"))
    assert attributes.isdisjoint({"src", "href"})
    assert " ".join(words) in texts
    assert [entry[0] for entry in json.loads(next(t for t in texts if t[:2] == "[["))] == words


def test_evaluate(bgtag, folder, tmp_path):
    command = ("clusters", "evaluate", toy_text.write_gold(tmp_path / "gold.conllu", 100, 1))
    scores = json.loads(bgtag(*command, "--model", folder, "--json").stdout)
    induced, baseline = scores["induced"], scores["baseline"]
    assert induced["classes"] == baseline["classes"]
    assert induced["perplexity"] < baseline["perplexity"]
    row = ["V-measure", f"{induced['v_measure']:.3f}", f"{baseline['v_measure']:.3f}"]
    assert bgtag(*command, "--model", folder).stdout.splitlines()[-1].split() == row
    assert "no words with XPOS" in bgtag(*command, "--model", folder, "--xpos").stderr


def test_an_exported_table_imports_as_the_same_classes(bgtag, folder, tmp_path):
    bgtag("clusters", "export", "--model", folder, "-o", tmp_path / "words.tsv")
    bgtag("clusters", "import", tmp_path / "words.tsv", "-o", tmp_path / "again")
    table = bgtag("clusters", "export", "--model", tmp_path / "again").stdout
    assert table == (tmp_path / "words.tsv").read_text("utf-8")
    assert table.startswith(".\t")


@pytest.mark.parametrize(
    ("options", "members"),
    [([], [["the"], ["dog", "cat"], ["0000"]]), (["--bits", 1], [["the"], ["dog", "cat", "0000"]])],
)
def test_brown_paths(bgtag, tmp_path, options, members):
    paths = tmp_path / "paths"
    paths.write_text("0\tthe\t90\n10\tcat\t5\n10\tdog\t7\n11\t1999\t2\n11\t2000\t1\n")
    bgtag("clusters", "import", paths, "-o", tmp_path, *options)
    assert WordClasses.from_disk(tmp_path).members() == members


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no words"),
        ("0\ta\t1\n2\tb\t1\n", "line 2: '2' is not a path"),
        ("0\ta\t1\n1\tb\tmany\n", "line 2: 'many' is not a count"),
        ("0\ta\t1\n1\tb\n", "line 2: expected bits, word, count"),
        pytest.param("".join(f"{n:b}\tw\t1\n" for n in range(4001)), "4,001 classes", id="many"),
    ],
)
def test_a_faulty_paths_file_is_named(bgtag, tmp_path, text, message):
    (tmp_path / "paths").write_text(text)
    result = bgtag("clusters", "import", tmp_path / "paths", "-o", tmp_path / "out")
    assert f"{tmp_path / 'paths'}" in result.stderr
    assert message in result.stderr
