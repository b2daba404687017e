"""Tables as spreadsheets save them: delimiters, quoting, and the names of columns."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress

from ..errors import InputError

MAX_CELL = 100_000_000
# Excel takes this first line as the delimiter.
DELIMITER_HINT = re.compile(r'"?sep=(.)"?[\s,;]*', re.IGNORECASE)
EMPTY_ROW = re.compile(r'(?:[\s,;]|"")*')

# A row's first line in its file, and its cells.
Row = tuple[int, list[str]]


def unique_names(names: Iterable[str]) -> list[str]:
    """Number the names that repeat, as in `note` and `note_2`."""
    unique: dict[str, None] = {}
    uses: Counter[str] = Counter()
    for name in names:
        new = name
        while new in unique:
            uses[name] += 1
            new = f"{name}_{uses[name] + 1}"
        unique[new] = None
    return list(unique)


def filled(cells: Sequence[str]) -> int:
    return len(cells) - cells.count("")


def split_line(line: str, delimiter: str) -> list[str]:
    """Split a line of a word list, without a spreadsheet's quoting and empty last cells.

    A lone quotation mark is a word.
    """
    cells = line.split(delimiter)
    if '"' in line and (cells[0] != '"' or line.startswith(f'"{delimiter}"')):
        with suppress(csv.Error):
            reader = csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True)
            cells = next(reader)
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def parse_rows(
    lines: Iterable[str], delimiter: str, source: str, first_line: int = 1
) -> Iterator[Row]:
    """Parse rows whose quoted cells may hold line breaks.

    Databases write TSV without quoting, so there a row that is not well quoted is taken as it is.
    """
    csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL))
    remaining = iter(lines)
    put_back: deque[str] = deque()
    taken: list[str] = []

    def next_line() -> str | None:
        line = put_back.popleft() if put_back else next(remaining, None)
        if line is None:
            return None
        taken.append(line)
        return line + "\n"

    number, width = first_line, 0
    while next_line() is not None:
        line = taken[0]
        cells = line.split(delimiter)
        if '"' in line:
            put_back.appendleft(taken.pop())
            options = {"delimiter": delimiter, "skipinitialspace": True, "strict": True}
            try:
                quoted = next(csv.reader(iter(next_line, None), **options))  # type: ignore[arg-type]
            except csv.Error as error:
                if delimiter != "\t":
                    raise InputError(source, number, _fault(error)) from None
                quoted = None
            # An opening quotation mark in one row, and a closing one in a later row.
            is_whole = delimiter == "\t" and len(taken) > 1 and 1 < width == len(cells)
            if quoted is None or (is_whole and all(row.count("\t") == width - 1 for row in taken)):
                put_back.extendleft(reversed(taken[1:]))
                del taken[1:]
            else:
                cells = quoted
        yield number, cells
        number, width = number + len(taken), max(width, len(cells))
        taken.clear()


def _fault(error: csv.Error) -> str:
    if "field limit" in str(error):
        return f"a cell of more than {MAX_CELL:,} characters"
    if "end of data" in str(error):
        return "a quotation mark opens a cell, and none closes it"
    return 'text after the quotation mark that closes a cell; inside a cell, write it twice ("")'
