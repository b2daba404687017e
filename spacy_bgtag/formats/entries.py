"""Lexicon entries (form, tag, lemma) in TSV, CSV or JSONL."""

import re
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ..errors import BgtagError
from ..lexicon import Entry
from ..tagset import Tagset
from .files import extension_of, located, name_of, read_lines
from .json_values import SURROGATE, parse_json
from .tables import DELIMITER_HINT, EMPTY_ROW, filled, split_line

MAX_LINE = 10_000

_DELIMITERS = "\t;,"
_HEADINGS = {
    **dict.fromkeys(("form", "word", "wordform", "token", "форма", "словоформа", "дума"), "form"),
    **dict.fromkeys(("tag", "xpos", "таг", "етикет"), "tag"),
    **dict.fromkeys(("lemma", "лема"), "lemma"),
}
_SAMPLE_ROWS = 100
_MAX_TITLE_ROWS = 5
# `#тема<TAB>Ncfsi` is an entry for a hashtag, and `#<TAB>punct` one for the sign.
_COMMENT = re.compile(r'"?#(?: |[^\t;,]*[\s;,]*$)')

_Line = tuple[int, str]


def check_entry(form: object, tag: object, lemma: object, tagset: Tagset) -> Entry:
    """A clean entry, or an error that says what is wrong with it."""
    fields = []
    for name, text in zip(Entry._fields, (form, tag, "" if lemma is None else lemma), strict=True):
        if not isinstance(text, str):
            raise BgtagError(f"the {name} must be a string, not {text!r}")
        if not text.strip() and name != "lemma":
            raise BgtagError(f"the {name} is empty")
        if "\t" in text or len(text.splitlines()) > 1:
            raise BgtagError(f"the {name} holds a tab or a line break")
        if SURROGATE.search(text):
            raise BgtagError(f"the {name} holds half of a surrogate pair")
        fields.append(text.strip())
    entry = Entry(*fields)
    tagset.validate(entry.tag)
    return entry._replace(lemma="") if entry.lemma == "_" else entry


def read_entries(path: Path, tagset: Tagset, encoding: str | None = None) -> Iterator[Entry]:
    """Empty rows, comments, a header and a title are skipped."""
    lines = (
        (number, line)
        for number, line in enumerate(read_lines(path, encoding, MAX_LINE), 1)
        if not (EMPTY_ROW.fullmatch(line) or _COMMENT.match(line) or DELIMITER_HINT.fullmatch(line))
    )
    sample = list(islice(lines, _SAMPLE_ROWS))
    is_json = extension_of(path) in (".jsonl", ".ndjson", ".json") or (
        bool(sample) and sample[0][1].lstrip().startswith('{"')
    )
    table = None if is_json else _Table(sample, tagset)
    source = name_of(path)
    for number, line in chain(sample[table.first_row if table else 0 :], lines):
        with located(source, number):
            fields = table.fields(line) if table else _json_fields(line)
            entry = None if fields is None else check_entry(*fields, tagset)
        if entry:
            yield entry


class _Table:
    """The layout of a table, learned from its first rows."""

    def __init__(self, sample: list[_Line], tagset: Tagset) -> None:
        lines = [line for _, line in sample]
        self._delimiter = max(
            _DELIMITERS, key=lambda mark: sum(filled(split_line(line, mark)) > 1 for line in lines)
        )
        rows = [split_line(line, self._delimiter) for line in lines]
        self._header: list[str] | None = None
        self._columns: list[int | None] = []
        self.first_row = 0
        for index, row in enumerate(rows[: _MAX_TITLE_ROWS + 1]):
            names = [_HEADINGS.get(re.sub(r"[\W_]", "", cell.lower())) for cell in row]
            if "form" in names and "tag" in names:
                self._header, self.first_row = row, index + 1
                self._columns = [names.index(n) if n in names else None for n in Entry._fields]
                return
            if filled(row) > 1 and any(map(tagset.is_valid, row[1:2])):
                break
        if len(rows) > 1 and _is_title(rows[0], tagset):
            self.first_row = 1

    def fields(self, line: str) -> tuple[object, object, object] | None:
        cells = split_line(line, self._delimiter)
        if cells == self._header:  # files joined with `cat`
            return None
        if self._header and 1 < len(cells) <= len(self._header):
            cells += [""] * (len(self._header) - len(cells))
            form, tag, lemma = ("" if index is None else cells[index] for index in self._columns)
            return form, tag, lemma
        if self._header or len(cells) not in (2, 3):
            wanted = (
                "the header's columns" if self._header else "a form, a tag and an optional lemma"
            )
            between = {"\t": "tabs", ";": "semicolons", ",": "commas"}[self._delimiter]
            found = "1 column" if len(cells) == 1 else f"{len(cells)} columns"
            raise BgtagError(f"expected {wanted} between {between}, found {found}")
        return cells[0], cells[1], cells[2] if len(cells) == 3 else ""


def _is_title(row: list[str], tagset: Tagset) -> bool:
    """One cell, which is not an entry typed with another separator."""
    words = re.split(r"[\s,;]+", " ".join(row))
    return filled(row) == 1 and not any(word in tagset.tags for word in words[1:])


def _json_fields(line: str) -> tuple[object, object, object]:
    record = parse_json(line)
    if not isinstance(record, dict) or not {"form", "tag"} <= record.keys():
        raise BgtagError('expected an object with "form", "tag" and an optional "lemma"')
    return record["form"], record["tag"], record.get("lemma")
