"""CoNLL-U. What the tagger does not predict passes through untouched."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from ..errors import InputError
from ..text.unicode_forms import nfc
from .files import name_of, read_lines

ID, FORM, LEMMA, UPOS, XPOS, FEATS, HEAD, DEPREL, DEPS, MISC = range(10)
EMPTY = "_"
MAX_LINE = 2_000_000

_COLUMNS = ("ID", "FORM", "LEMMA", "UPOS", "XPOS", "FEATS", "HEAD", "DEPREL", "DEPS", "MISC")
_RANGE_OR_EMPTY_NODE = re.compile(r"[0-9]+[-.][0-9]+")
_SPACE_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n"}

Row = list[str]


@dataclass
class Sentence:
    comments: list[str] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    # Where the first row stands in its file.
    line: int = field(default=0, compare=False, repr=False)

    @property
    def words(self) -> list[Row]:
        """The rows that are neither ranges nor empty nodes."""
        return [row for row in self.rows if row[ID].isdigit()]

    def to_text(self) -> str:
        """In NFC, as the format demands."""
        lines = [*self.comments, *map("\t".join, self.rows), "", ""]
        return nfc("\n".join(lines))


def value(row: Row, column: int) -> str:
    return "" if row[column] == EMPTY else row[column]


def has_space_after(row: Row) -> bool:
    return row[MISC] == EMPTY or "SpaceAfter=No" not in row[MISC].split("|")


def spacing(gap: str) -> str:
    """The MISC column of a word that `gap` follows."""
    if gap == " ":
        return EMPTY
    if not gap:
        return "SpaceAfter=No"
    escaped = "".join([_SPACE_ESCAPES.get(mark) or rf"\u{ord(mark):04X}" for mark in gap])
    return f"SpacesAfter={escaped}"


def sort_features(features: str) -> str:
    """CoNLL-U ignores case in sorting (`Number` before `NumType`), and spaCy does not."""
    return "|".join(sorted(features.split("|"), key=lambda pair: pair.split("=")[0].lower()))


def read_conllu(path: Path, encoding: str | None = None) -> Iterator[Sentence]:
    return parse_conllu(read_lines(path, encoding, MAX_LINE), name_of(path))


def parse_conllu(lines: Iterable[str], source: str, first_line: int = 1) -> Iterator[Sentence]:
    sentence, words, number = Sentence(), 0, 0
    for number, line in enumerate(lines, first_line):
        if not line.strip():
            if sentence.rows:
                yield sentence
                sentence, words = Sentence(), 0
        elif line.startswith("#"):
            if sentence.rows:
                raise InputError(source, number, "a comment inside a sentence; add a blank line")
            sentence.comments.append(line)
        else:
            row = line.strip().split("\t")
            is_usual = (
                len(row) == len(_COLUMNS) and row[ID] == str(words + 1) and line.split() == row
            )
            if not is_usual and (fault := _find_fault(row, words + 1)):
                raise InputError(source, number, fault)
            words += row[ID].isdigit()
            sentence.line = sentence.line or number
            sentence.rows.append(row)
    if sentence.rows:
        yield sentence
    elif sentence.comments:
        raise InputError(source, number, "the file ends with comments that have no sentence")


def _find_fault(row: Row, next_id: int) -> str | None:
    if len(row) != len(_COLUMNS):
        return f"expected {len(_COLUMNS)} tab-separated columns, found {len(row)}"
    if row[ID] != str(next_id) and not _RANGE_OR_EMPTY_NODE.fullmatch(row[ID]):
        return f"expected the ID {next_id}, found {row[ID]!r}"
    for name, cell in zip(_COLUMNS, row, strict=True):
        if not cell.strip():
            return f"the {name} column is empty; write {EMPTY} for no value"
        if cell != cell.strip():
            return f"the {name} column starts or ends with white space"
    return None
