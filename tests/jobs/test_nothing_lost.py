"""Outputs that must not replace, repeat or mislabel anything."""

import bz2
import gzip
import json
import lzma
import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from spacy_bgtag.formats.compression import opener_for
from spacy_bgtag.jobs.journal import FILE_NAME
from tests.jobs.test_jobs import COMMAND, tree, wait_for, write
from tests.tagging import prose, tag_fixture  # noqa: F401

ROW = "1\tДа" + "\t_" * 8 + "\n\n"


@pytest.mark.parametrize(
    "arguments",
    [
        "in/a.txt -o in/../in/a.txt",
        "in/a.txt -o soft",
        "in/a.txt -o hard",
        "soft b.txt -o in/a.txt",
        "in -o in/a.txt",
        "in -o hard",
        "in -o out/",
        "b.txt --rules in/a.txt -o soft",
    ],
)
def test_an_input_is_never_the_output(tag, arguments):
    write({"in/a.txt": "Да.", "b.txt": "Не.", "out/other": ""})
    Path("soft").symlink_to("in/a.txt")
    for name in ("hard", "out/a.conllu"):
        Path(name).hardlink_to("in/a.txt")
    done = tag(arguments)
    assert re.search("is also the output|would replace", done.stderr)
    assert (done.returncode, Path("in/a.txt").read_text("utf-8")) == (1, "Да.")


def test_redirections_are_seen_through(tag, monkeypatch):
    write({"a.txt": "Да.", "all": "# first\n"})
    with Path("all").open("ab") as stream:
        assert tag(f"a.txt -o /dev/fd/{stream.fileno()}").returncode == 0
    assert Path("all").read_text("utf-8") == "# first\n" + tag("a.txt").stdout
    with Path("a.txt").open("a") as stream, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream)
        assert "is also the output" in tag("a.txt").stderr


def test_an_output_in_the_input_folder_is_replaced_until_it_is_edited(tag):
    write({"in/a.txt": "Да."})
    for _ in range(2):
        assert tag("in -o in/all.conllu").returncode == 0
        assert Path("in/all.conllu").read_text("utf-8") == tag("in/a.txt").stdout
    write({"in/all.conllu": ROW})
    assert "is also the output" in tag("in -o in/all.conllu").stderr


def test_a_folder_run_keeps_what_it_did_not_write(tag):
    write({"in/a.txt": "Да.", "out/a.conllu": "mine"})
    assert "kept as a.conllu.~1~" in tag("in -o out").stderr
    corrected = Path("out/a.conllu").read_bytes().replace(b"punct", b"PUNCT")
    write({"out/a.conllu": corrected})
    os.utime("out/a.conllu", (1, 1))
    assert "already done" in tag("in -o out").stderr
    assert "kept as a.conllu.~2~" in tag("in -o out --confidence").stderr
    Path("out", FILE_NAME).unlink()
    assert tag("in -o out --confidence").stderr == ""
    kept = {name: data for name, data in tree("out").items() if "~" in name}
    assert kept == {"a.conllu.~1~": b"mine", "a.conllu.~2~": corrected}


@pytest.mark.parametrize(
    "option",
    [
        "--input-format lines",
        "--text-column 1",
        "--join-hyphens",
        "--rows tokens",
        "--semicolons",
        "--encoding cp1251",
    ],
)
def test_resuming_notices_every_option(tag, option):
    write({"in/a.csv": "a,text\nb,c"})
    tag("in -o out --format csv")
    assert "already done" not in tag(f"in -o out --format csv {option}").stderr
    assert "already done" in tag(f"in -o out --format csv {option}").stderr


def test_a_journal_of_version_1_tells_its_own_files(tag):
    write({"in/a.txt": "Да.", "in/b.txt": "Не.", "out/a.conllu": "old", "out/b.conllu": "edited"})
    lines = [
        {"version": 1, "output": f"{name}.conllu", "job": "0" * 32, "input": [], "size": 3}
        for name in "ab"
    ]
    write({f"out/{FILE_NAME}": "".join(f"\n{json.dumps(line)}" for line in lines)})
    assert tag("in -o out").returncode == 0
    assert sorted(tree("out")) == ["a.conllu", "b.conllu", "b.conllu.~1~"]
    assert "2 of 2 files were already done" in tag("in -o out").stderr


def test_linked_folders_are_followed_once(tag):
    write({"in/news/a.txt": "Да.", "far/b.txt": "Не.", "in/~$c.docx": b"\0", "out/old.txt": "Е."})
    links = {"in/alias": "news", "in/far": "../far", "in/far2": "../far", "in/up": ".."}
    for name, target in (links | {"far/back": "../in", "far/me": ".", "in/o": "../out"}).items():
        Path(name).symlink_to(target)
    assert tag("in -o out").stderr == ""
    assert sorted(tree("out")) == ["far/b.conllu", "news/a.conllu", "old.txt"]


@pytest.mark.slow
@pytest.mark.parametrize("jobs", ["1", "2"])
def test_a_hang_up_leaves_no_partial_file(tag, jobs):
    def listen():
        signal.signal(signal.SIGHUP, signal.SIG_DFL)

    command = [*COMMAND, "-o", "out", "-j", jobs]
    with subprocess.Popen(command, stdin=subprocess.PIPE, preexec_fn=listen) as process:
        wait_for(lambda: any(Path().iterdir()))
        process.send_signal(signal.SIGHUP)
        assert process.wait(timeout=60) == 129
    assert not any(Path().iterdir())


def test_the_next_run_clears_what_a_killed_one_left(tag):
    write({".out.0123abcd.partial": "", ".other.0123abcd.partial": ""})
    tag("-o out", "Да.")
    assert sorted(tree(".")) == [".other.0123abcd.partial", "out"]


@pytest.mark.parametrize(
    ("suffix", "magic"),
    [("gz", b"\x1f\x8b"), ("bz2", b"BZh"), ("xz", b"\xfd7zXZ"), ("zst", b"\x28\xb5\x2f\xfd")],
)
def test_an_output_is_compressed_as_its_name_says(tag, suffix, magic):
    write({"in/a.txt": "Да.", "in/b.txt": b"\0", "in/c.txt": "Не."})
    tag(f"in -o all.conllu.{suffix}")
    data = Path(f"all.conllu.{suffix}").read_bytes()
    assert data.startswith(magic)
    if module := {"gz": gzip, "bz2": bz2, "xz": lzma}.get(suffix):
        assert module.decompress(data).decode() == tag("in").stdout
    assert tag(f"all.conllu.{suffix}").stdout == tag("in").stdout
    assert "cannot read it" in tag("", data[:-3]).stderr
    tag(f"-o empty.{suffix}")
    with opener_for(data)(f"empty.{suffix}") as stream:
        assert (stream.read(), Path(f"empty.{suffix}").stat().st_size > 0) == (b"", True)


@pytest.mark.parametrize("arguments", ["-o a.zip", "-o a.xlsx", "-o a.xz --gzip"])
def test_a_name_that_would_lie_is_refused(tag, arguments):
    assert (tag(arguments, "Да.").returncode, tree(".")) == (1, {})


def test_a_compressed_input_gives_a_docbin_that_spacy_opens(tag):
    write({"in/a.txt.gz": gzip.compress("Да.".encode())})
    tag("in -o out --format spacy")
    assert list(tree("out")) == ["a.spacy"]


def marks(output):
    return " ".join(re.findall("# (new.*|sent_id.*)", output)).replace("sent_id = ", "")


def test_conllu_marks_documents_and_paragraphs(tag):
    assert marks(tag("", "Тя чете. Той спи.\n\nДа.").stdout) == "newdoc newpar 1 2 newpar 3"
    assert tag("", prose(300).replace("\n", " ")).stdout.count("# newpar") == 1
    write({"a.txt": "", "b.jsonl": '{"id": 7, "text": "Тя чете.\\n\\nТой спи."}'})
    write({"c.vert": '<doc id="x">\n<p>\n<s>\nДа\n</s>\n<s>\nНе\n</s>\n</p>\n</doc>'})
    assert marks(tag("a.txt b.jsonl c.vert").stdout) == (
        "newdoc id = 7 newpar 1 newpar 2 newdoc id = x newpar 3 4"
    )


def test_sentence_ids_are_unique_across_inputs(tag):
    own = "".join(f"# sent_id = {name}\n{ROW}" for name in ("1", "3", "a"))
    write({"a.txt": "Да.", "b.conll": own + ROW, "c.conllu": f"# newdoc\n{own}", "d.txt": "Да."})
    assert marks(tag("a.txt b.conll c.conllu d.txt").stdout) == (
        "newdoc id = a.txt newpar 1 newdoc id = b.conll 1-1 3 a 2 newdoc 1-2 3-3 a-4 "
        "newdoc id = d.txt newpar 4"
    )
    assert marks(tag("b.conll").stdout) == "1 3 a"


def test_a_vertical_file_keeps_its_words_and_gets_one_confidence(tag):
    words = ["&#x201E;", "R&D", "&apos;", "&#32;", "&#1103;"]
    write({"a.vrt": "\n".join(f"{word}\t_\t_\t_\t_\t0.500\tмое" for word in words)})
    once = tag("a.vrt --format vertical --confidence").stdout
    rows = [line.split("\t") for line in once.splitlines()]
    assert [[row[0], *row[5:-2]] for row in rows] == [[word, "0.500", "мое"] for word in words]
    assert tag("--input-format vertical --format vertical --confidence", once).stdout == once
    assert "# text = „ R&D ' &#32; я" in tag("a.vrt").stdout


def test_blank_lines_after_a_comment_are_no_sentence(tag):
    """With a search back through them for each one, this would take many minutes."""
    assert "\tДа\t" in tag("--input-format conllu", "# a\n" + "\n" * 300_000 + ROW).stdout
