"""Many files, several processes, and runs that fail or are killed."""

import gzip
import os
import pty
import signal
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from spacy_bgtag.cli import options
from spacy_bgtag.jobs import worker
from tests.tagging import prose, tag_fixture  # noqa: F401

COMMAND = [sys.executable, "-m", "spacy_bgtag", "tag"]


def write(files):
    for name, content in files.items():
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())


def tree(folder):
    paths = (path for path in Path(folder).rglob("*") if path.is_file())
    return {
        path.relative_to(folder).as_posix(): path.read_bytes()
        for path in paths
        if path.name != ".bgtag-done.jsonl"
    }


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def test_processes_give_the_same_bytes(tag):
    write({"in/a.txt": prose(4000), "in/b.txt": "", "in/c.jsonl": '{"text": "Да."}'})
    for jobs in (1, 2):
        assert tag(f"in -j {jobs} -o {jobs}/").returncode == 0
        assert tag(f"in -j {jobs} -o {jobs}/all.vrt.gz").returncode == 0
    assert tree("1") == tree("2")
    assert len(tree("1")) == 4


def test_a_folder_is_mirrored(tag):
    packed = gzip.compress("Да.".encode())
    write({"in/a.txt": "Да.", "in/a.xml": "<r/>", "in/x/b.txt.gz": packed, "in/.git/c": b"\0"})
    for _ in range(2):
        assert tag("in -o in/out").returncode == 0
        assert sorted(tree("in/out")) == ["a.txt.conllu", "a.xml.conllu", "x/b.conllu.gz"]
    assert gzip.decompress(tree("in/out")["x/b.conllu.gz"]) == tree("in/out")["a.txt.conllu"]


def test_a_name_in_an_old_code_page(tag):
    write({os.fsdecode("in/я.txt".encode("cp1251")): "Да."})
    assert tag("in -o out --format xml").returncode == 0
    assert b'file="?.txt"' in tree("out")[os.fsdecode(b"\xff.xml")]


def test_an_output_never_replaces_another_file_of_the_run(tag):
    write({"a.conllu": "", "x/b.txt": "", "y/b.txt": ""})
    assert "would replace a.conllu" in tag("a.conllu -o ./").stderr
    assert "would replace x/b.txt or that file's output" in tag("x/b.txt y/b.txt -o out/").stderr


@pytest.mark.parametrize("target", ["out/", "out.conllu", "out.conllu.gz", "out.spacy"])
@pytest.mark.parametrize("jobs", [1, 2])
def test_a_bad_file_is_reported_and_leaves_no_trace(tag, target, jobs):
    write({"a.txt": "Да.", "bad.txt": prose(2500).encode() + b"\xff", "c.txt": "Не."})
    Path("1").mkdir()
    Path("2").mkdir()
    run = tag(f"a.txt bad.txt gone.txt c.txt -j {jobs} -o 1/{target}")
    assert run.returncode == 1
    assert [line.split(": ")[1] for line in run.stderr.splitlines()] == [
        "bad.txt, line 1501",
        "gone.txt",
        "2 of 4 files failed",
    ]
    tag(f"a.txt c.txt -o 2/{target}")
    assert tree("1") == tree("2") != {}


def test_a_bad_file_is_not_replaced_by_the_output_of_the_others(tag):
    write({"a.txt": "Да.", "b.conllu": "broken"})
    assert tag("a.txt b.conllu -o b.conllu").returncode == 1
    assert Path("b.conllu").read_text() == "broken"


def test_only_what_has_changed_is_done_again(tag):
    write({f"in/{name}.txt": "Да." for name in "abcd"})
    tag("in -o out")
    assert "4 of 4 files were already done" in tag("in -o out -j 2").stderr
    write({"in/a.txt": "Не, не.", "out/b.conllu": "# cut"})
    Path("out/c.conllu").unlink()
    assert "1 of 4 files were already done" in tag("in -o out").stderr
    tag("in -o fresh")
    assert tree("out") == tree("fresh") | {"b.conllu.~1~": b"# cut"}
    assert tag("in -o out --tagset letter").stderr == ""
    assert all(tree("out")[name] != data for name, data in tree("fresh").items())


def test_an_edited_lexicon_is_noticed(tag, own_nlp, monkeypatch):
    monkeypatch.setattr(options, "load", lambda _: own_nlp)
    write({"in/a.txt": "зюмбрек"})
    for lemma in ("едно", "друго"):
        write({"own.tsv": f"зюмбрек\tNcmsi\t{lemma}"})
        tag("in -o out --lexicon own.tsv")
        assert lemma in Path("out/a.conllu").read_text("utf-8")


@pytest.mark.slow
def test_a_killed_run_leaves_whole_files_and_resumes(tag):
    """The last input is a pipe at first, so the run cannot end before it is killed."""
    write({f"in/{number}.txt": "Да.\n\n" * 10 for number in range(2)})
    write({"in/2.txt": ("Да, да." + " " * 90 + "да\n\n") * 7000})
    os.mkfifo("last.txt")
    arguments = "in last.txt -o out -j 2"
    with subprocess.Popen([*COMMAND, *arguments.split()]) as process:
        try:
            wait_for(lambda: any(path.stat().st_size for path in Path("out/in").glob(".2.*")))
            workers = psutil.Process(process.pid).children()
        finally:
            process.kill()
    wait_for(lambda: not any(map(is_running, workers)))
    assert sorted(name for name in tree("out") if "/." not in name) == [
        "in/0.conllu",
        "in/1.conllu",
    ]
    Path("last.txt").unlink()
    write({"last.txt": "Не."})
    assert "2 of 4 files were already done" in tag(arguments).stderr
    tag("in last.txt -o fresh")
    assert tree("out") == tree("fresh")


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


@pytest.mark.slow
def test_a_terminal_shows_progress_and_a_stopped_run_leaves_nothing(tag):
    screen, terminal = pty.openpty()
    pipes = {"stdin": subprocess.PIPE, "stderr": terminal, "env": os.environ | {"TERM": "xterm"}}
    with subprocess.Popen([*COMMAND, "-o", "out"], **pipes) as process:
        os.close(terminal)
        process.stdin.write(prose(5000).encode())
        process.stdin.flush()
        shown = b""
        while b"Tagging" not in shown:
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGTERM)
        assert process.wait(timeout=60) == 143
    os.close(screen)
    assert list(Path().iterdir()) == []


@pytest.mark.parametrize("extra", [None, "attribute_ruler"])
def test_the_vocabulary_is_bounded_and_the_output_the_same(tag, own_nlp, monkeypatch, extra):
    text = " ".join(f"Тя купи дума{number} вчера." for number in range(9000))
    expected = tag("", text).stdout
    if extra:
        own_nlp.add_pipe(extra).add([[{"ORTH": "няма"}]], {"LEMMA": "няма"})
    monkeypatch.setattr(options, "load", lambda _: own_nlp)
    monkeypatch.setattr(worker, "_MAX_NEW_STRINGS", 100)
    assert tag("", text).stdout == expected
    assert sum(f"дума{number}" in own_nlp.vocab.strings for number in range(9000)) < 3000


def test_words_are_split_also_in_a_long_text(tag, own_nlp, monkeypatch):
    monkeypatch.setattr(options, "load", lambda _: own_nlp)
    output = tag("--split-words --format vertical", prose(1700) + " вградаима").stdout
    rows = [line.split("\t")[0] for line in output.splitlines() if line[0] != "<"]
    assert rows[-3:] == ["в", "града", "има"]
