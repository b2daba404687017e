"""Time and memory of `bgtag tag`: by size, by format, on several workers, and beside `nlp.pipe`.

The input is the raw corpora, shuffled and repeated. One word in fifty is changed into a new one,
so that the vocabulary keeps growing as it does in a large corpus. Needs Linux or macOS.
"""

import argparse
import filecmp
import json
import os
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from itertools import count, cycle
from pathlib import Path
from typing import NamedTuple

from spacy_bgtag.formats.files import read_lines

NEW_WORD_SHARE = 0.02
ROUNDS = 5
LETTERS = "абвгдежзиклмнопрстуфхцчш"
# A child's peak memory starts at its parent's, so a small process launches the command.
LAUNCHER = """
import json, os, subprocess, sys
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:]).pid, 0)
print(json.dumps([usage.ru_utime + usage.ru_stime, usage.ru_maxrss]))
sys.exit(status != 0)
"""
# Tags the paragraphs of a file in a new process, as a user's program would.
PROGRAM = """
import sys, spacy_bgtag
nlp = spacy_bgtag.load()
texts = filter(None, map(str.strip, open(sys.argv[1], encoding="utf-8")))
for doc in {}:
    pass
"""


class Cost(NamedTuple):
    wall: float
    cpu: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.wall:.1f} | {self.cpu:.1f} | {self.megabytes:.0f}"


def tag(*arguments: object) -> Cost:
    return run_python("-m", "spacy_bgtag", "tag", *arguments)


def run_python(*arguments: object) -> Cost:
    command = [sys.executable, *map(str, arguments)]
    start = time.perf_counter()
    cpu, peak = json.loads(subprocess.check_output([sys.executable, "-c", LAUNCHER, *command]))
    unit = 2**20 if sys.platform == "darwin" else 2**10
    return Cost(time.perf_counter() - start, cpu, peak / unit)


def paragraphs(data: Path) -> Iterator[list[str]]:
    lines = [line for path in sorted(data.glob("raw/*.txt.gz")) for line in read_lines(path)]
    if not lines:
        sys.exit(f"{data}: no raw/*.txt.gz")
    chance = random.Random(0)
    chance.shuffle(lines)
    for line in cycle(lines):
        yield [
            "".join(chance.choices(LETTERS, k=4)) + word[-4:]
            if chance.random() < NEW_WORD_SHARE
            else word
            for word in line.split()
        ]


def write_words(source: Iterator[list[str]], path: Path, words: int) -> Path:
    with path.open("w", encoding="utf-8") as stream:
        while words > 0:
            paragraph = next(source)
            stream.write(" ".join(paragraph) + "\n\n")
            words -= len(paragraph)
    return path


def write_line(source: Iterator[list[str]], path: Path, size: int) -> Path:
    """One line of lower-case words with no punctuation."""
    with path.open("wb") as stream:
        while stream.tell() < size:
            stream.write(re.sub(r"\W+", " ", " ".join(next(source)).lower() + " ").encode())
    return path


def size(data: Path, folder: Path, words: int) -> None:
    print("| Input | Seconds | CPU seconds | Peak MB |\n|---|---:|---:|---:|")
    for amount in (1, words // 10, words):
        path = write_words(paragraphs(data), folder / "words.txt", amount)
        name = f"{amount:,} words" if amount > 1 else "one paragraph"
        print(f"| {name} | {tag(path, '-o', os.devnull)} |", flush=True)
    for amount in (words // 2, words * 5):
        path = write_line(paragraphs(data), folder / "line.txt", amount)
        print(f"| one line of {amount / 1e6:g} MB | {tag(path, '-o', os.devnull)} |", flush=True)


def calls(data: Path, folder: Path, words: int) -> None:
    path = write_words(paragraphs(data), folder / "words.txt", words // 10)
    programs = {
        "`nlp.pipe(texts)`": ("-c", PROGRAM.format("nlp.pipe(texts)"), path),
        "`nlp(text)` for each": ("-c", PROGRAM.format("map(nlp, texts)"), path),
        "`bgtag tag`, to CoNLL-U": ("-m", "spacy_bgtag", "tag", path, "-o", os.devnull),
    }
    # In turns, because a machine's speed drifts.
    rounds = [[run_python(*program).cpu for program in programs.values()] for _ in range(ROUNDS)]
    print("| Call | CPU seconds |\n|---|---:|")
    for name, seconds in zip(programs, zip(*rounds, strict=True), strict=True):
        print(f"| {name} | {statistics.median(seconds):.1f} |")


def formats(data: Path, folder: Path, words: int) -> None:
    path = write_words(paragraphs(data), folder / "words.txt", words // 10)
    print("| From | To | Seconds | CPU seconds | Peak MB | Output MB |\n|---|---|" + "---:|" * 4)
    outputs = ["conllu", "conllu.gz", "vert", "jsonl", "xml", "html", "spacy"]
    pairs = [(path, name) for name in outputs]
    pairs += [(folder / f"first.{name}", name) for name in ("conllu", "vert")]
    for source, name in pairs:
        output = folder / f"{'first' if source == path else 'again'}.{name}"
        cost, megabytes = tag(source, "-o", output), output.stat().st_size / 1e6
        print(f"| {source.suffix} | .{name} | {cost} | {megabytes:.0f} |", flush=True)


def workers(data: Path, folder: Path, words: int) -> None:
    from distributed import LocalCluster

    source, shards, runs = paragraphs(data), 20, count()
    (folder / "in").mkdir()
    for number in range(shards):
        write_words(source, folder / "in" / f"{number}.txt", words // shards)

    def seconds(*options: object) -> float:
        output, first = folder / f"out{next(runs)}", folder / "out0"
        cost = tag(folder / "in", "-o", output, "--gzip", *options)
        names = [path.name for path in first.glob("*.gz")]
        if len(filecmp.cmpfiles(first, output, names, shallow=False)[0]) != shards:
            sys.exit(f"the output with {options} differs")
        return cost.wall

    times = {"-j 1": seconds(), "-j 2": seconds("-j", 2)}
    with LocalCluster(  # type: ignore[no-untyped-call]
        n_workers=2,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    ) as cluster:
        times["Dask, 2 workers"] = seconds("--scheduler", cluster.scheduler_address)
    print("| Run | Seconds | Words a second | Speed-up |\n|---|---:|---:|---:|")
    for name, wall in times.items():
        print(f"| {name} | {wall:.1f} | {words / wall:,.0f} | {times['-j 1'] / wall:.2f} |")


def main() -> None:
    tables = {table.__name__: table for table in (size, calls, formats, workers)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=tables)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--words", type=int, default=10_000_000, help="in the largest input")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        tables[arguments.table](arguments.data, Path(folder), arguments.words)


if __name__ == "__main__":
    main()
