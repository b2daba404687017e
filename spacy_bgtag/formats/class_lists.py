"""Word classes as text: Brown clusters' `paths` files, and tables of words and classes."""

import re
from collections import Counter
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

from ..clusters import WordClasses
from ..errors import InputError
from .files import name_of, read_lines
from .tables import DELIMITER_HINT, EMPTY_ROW, Row, split_line

_BITS = re.compile("[01]+")
_COUNT = re.compile("[0-9]{1,15}")
_SAMPLE = 1000
_MAX_TITLE_ROWS = 5
_DELIMITERS = "\t;,"
_HEADINGS = {
    "word", "form", "token", "class", "cluster", "bits", "path", "count", "frequency",
    "дума", "форма", "клас", "клъстер", "брой", "честота",
}  # fmt: skip


def table_lines(classes: WordClasses) -> Iterator[str]:
    """Each word and its likeliest class, the commonest word first."""
    for word, label in zip(classes.words, classes.known.best.tolist(), strict=True):
        yield f"{word}\t{label}\n"


def read_class_list(
    path: Path, bits: int | None = None, encoding: str | None = None
) -> Counter[tuple[str, str]]:
    """The count of each word in each class. `bits` cuts Brown's paths to that length."""
    source = name_of(path)
    rows = _rows(path, encoding)
    sample = list(islice(rows, _SAMPLE))
    if not sample:
        raise InputError(source, None, "no words")
    # Only `paths` has three columns, but some tools leave its counts out.
    is_paths = len(sample[0][1]) == 3 or all(_BITS.fullmatch(cells[0]) for _, cells in sample)
    if bits and not is_paths:
        raise InputError(source, None, "--bits needs a paths file, and this is a table of words")
    columns = ("bits", "word", "count")[: max(len(sample[0][1]), 2)]
    columns = columns if is_paths else ("word", "class")
    counts: Counter[tuple[str, str]] = Counter()
    for number, cells in chain(sample, rows):
        if len(cells) != len(columns) or not all(cells):
            cause = f"expected {', '.join(columns)}, with tabs, semicolons or commas between"
            raise InputError(source, number, cause)
        row = dict(zip(columns, cells, strict=True))
        if is_paths and not _BITS.fullmatch(row["bits"]):
            raise InputError(source, number, f"{row['bits']!r} is not a path of 0s and 1s")
        if not _COUNT.fullmatch(count := row.get("count", "1")):
            raise InputError(source, number, f"{count!r} is not a count")
        counts[row["word"], row["bits"][:bits] if is_paths else row["class"]] += int(count) or 1
    return counts


def _rows(path: Path, encoding: str | None) -> Iterator[Row]:
    """Yield the rows, without a spreadsheet's quoting, empty rows, header and title."""
    lines = (
        (number, line)
        for number, line in enumerate(read_lines(path, encoding), 1)
        if not (EMPTY_ROW.fullmatch(line) or DELIMITER_HINT.fullmatch(line))
    )
    sample = list(islice(lines, _SAMPLE))
    delimiter = max(
        _DELIMITERS, key=lambda mark: sum(len(split_line(line, mark)) > 1 for _, line in sample)
    )
    start = [split_line(line, delimiter) for _, line in sample[:_MAX_TITLE_ROWS]]
    headers = (
        index
        for index, cells in enumerate(start, 1)
        if len(cells) > 1 and all(cell.lower() in _HEADINGS for cell in cells)
    )
    for number, line in chain(sample[next(headers, 0) :], lines):
        yield number, split_line(line, delimiter)
