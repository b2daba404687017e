"""CSV and TSV with any usual delimiter, a title above the header, or no header at all."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, islice

from ...errors import BgtagError, InputError
from ..files import split_lines
from ..passages import Passage, Record
from ..tables import DELIMITER_HINT, MAX_CELL, Row, parse_rows
from .columns import SAMPLE_ROWS, find_header, rank
from .reading import Reading
from .records import passages_of, table_of, without_empty

_DELIMITERS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars"}
_SAMPLE_LINES = 300


def read(reading: Reading) -> Iterator[Passage]:
    lines = split_lines(reading.chunks(), reading.name, MAX_CELL)
    first_lines = list(islice(lines, _SAMPLE_LINES))
    if hint := first_lines and DELIMITER_HINT.fullmatch(first_lines[0]):
        delimiter, first_lines[0] = hint[1], ""
    else:
        delimiter = find_delimiter(first_lines, reading.text_field, reading.format == "tsv")
    rows = without_empty(parse_rows(chain(first_lines, lines), delimiter, reading.name))
    if not (sample := list(islice(rows, SAMPLE_ROWS))):
        return
    try:
        table, first, warning = table_of([cells for _, cells in sample], reading.text_field)
    except BgtagError as error:
        raise reading.error(str(error)) from None
    if warning:
        reading.warn(warning)
    reading.table = table._replace(delimiter=delimiter)
    columns, name = table.columns, table.text_column
    header = sample[first - 1][1] if first else None
    width = len(columns)
    for number, cells in chain(sample[first:], rows):
        if len(cells) > width and "".join(cells[width:]).strip():
            between = _DELIMITERS.get(delimiter, f"'{delimiter}'")
            cause = f"{len(cells)} cells in a table of {width}; quote a text that holds {between}"
            raise reading.error(cause, number)
        if cells != header or width == 1:  # files joined with `cat` repeat their header
            cells += [""] * (width - len(cells))
            values = dict(zip(columns, cells, strict=False))
            yield from passages_of(reading, Record(number, values), values[name], name)


def find_delimiter(lines: list[str], wanted: str | None, prefers_tabs: bool = False) -> str:
    """Choose the delimiter that gives a header with a known name, or else the most even rows.

    A table of one column gets a delimiter that it does not hold.
    """

    def fit(delimiter: str) -> tuple[bool, bool, float]:
        rows = sample_rows(lines, delimiter)
        if not rows:
            return False, False, 0
        index = find_header(rows, wanted)
        is_named = index is not None and any(rank(cell, wanted) is not None for cell in rows[index])
        rows = rows[index or 0 :]
        evenness = sum(len(row) == len(rows[0]) for row in rows) / len(rows)
        # In prose, a space follows every comma.
        is_prose = not is_named and all(cell[:1] in " " for row in rows for cell in row[1:])
        divides = len(rows[0]) > 1 and not is_prose and (is_named or evenness > 0.5)
        return is_named and (divides or evenness == 1), divides, evenness

    if prefers_tabs and any("\t" in line for line in lines):
        return "\t"
    return max(_DELIMITERS, key=fit)


def sample_rows(lines: list[str], delimiter: str) -> list[list[str]]:
    """Return the rows up to the first fault, since a sample may end inside a quoted cell."""
    rows: list[Row] = []
    with suppress(InputError):
        rows.extend(without_empty(parse_rows(lines, delimiter, "")))
    return [cells for _, cells in rows]
