"""Reads the genre sample's labels, which are stored by position and without the text.

A row of `sample/labels.tsv` has a file, a line, a token's offsets in that line, its tag, and its
lemma as an edit of the form. The edit `L3,2+я` lower-cases the form, cuts 3 characters from its
start and 2 from its end, and adds `я`. Without the `L`, the capitals stay.
"""

import re
from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from genre_sample import GENRES, LINES, checksum, read_file

LABELS = LINES.with_name("labels.tsv")
_EDIT = re.compile(r"(L?)(\d+),(\d+)\+(.*)")


class Label(NamedTuple):
    start: int
    end: int
    tag: str
    lemma: str


class Line(NamedTuple):
    text: str
    labels: list[Label]


def apply_edit(form: str, edit: str) -> str:
    parts = _EDIT.fullmatch(edit)
    if parts is None:
        raise SystemExit(f"{LABELS}: {edit!r} is not a lemma edit")
    lower, front, back, ending = parts.groups()
    return (form.lower() if lower else form)[int(front) : len(form) - int(back)] + ending


def rows(path: Path) -> list[list[str]]:
    return [row.split("\t") for row in path.read_text("utf-8").splitlines()[1:]]


def read_sample(data: Path) -> dict[str, list[Line]]:
    """Return the labelled lines of each genre, with their text from `data`."""
    labelled = defaultdict(list)
    for name, number, *label in rows(LABELS):
        labelled[name, number].append(label)
    genre_of = {name: genre for genre, names in GENRES.items() for name in names}
    files = {name: dict(enumerate(read_file(data, name), 1)) for name in genre_of}
    sample: dict[str, list[Line]] = {genre: [] for genre in GENRES}
    for name, number, expected in rows(LINES):
        text = files[name].get(int(number), "")
        if checksum(text) != expected:
            raise SystemExit(f"{name}.txt.gz:{number}: this is not the line that was labelled")
        labels = [
            Label(int(start), int(end), tag, apply_edit(text[int(start) : int(end)], edit))
            for start, end, tag, edit in labelled[name, number]
        ]
        sample[genre_of[name]].append(Line(text, labels))
    return sample
