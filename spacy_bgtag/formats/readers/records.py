"""Rows and JSON objects as passages that carry their other fields."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice, pairwise

from ...errors import BgtagError
from ..json_values import SURROGATE, dump_json
from ..passages import Passage, Record, Table
from ..plain import MAX_PIECE, cut_points
from ..tables import Row, unique_names
from .columns import SAMPLE_ROWS, choose_column, find_header
from .reading import Reading

# One character for one, so that the offsets hold.
_UNREADABLE = re.compile(f"\0|{SURROGATE.pattern}")


def passages_of(reading: Reading, record: Record, text: str, text_column: str) -> list[Passage]:
    fields = record.values.copy()
    fields.pop(text_column, None)
    if isinstance(fields.get("tokens"), list):
        del fields["tokens"]
    if len(text) <= MAX_PIECE:
        return [Passage(text, origin=record, fields=fields)]
    try:
        points = [*cut_points(text), len(text)]
    except BgtagError as error:
        raise reading.error(str(error), record.number) from None
    spans = [span for span in pairwise(points) if text[slice(*span)].strip()] or [(0, 0)]
    passages = [
        Passage(text[start:end], origin=record, offset=start, opens=False, closes=False)
        for start, end in spans
    ]
    passages[0].opens, passages[0].fields, passages[-1].closes = True, fields, True
    return passages


def from_objects(reading: Reading, records: Iterator[Record]) -> Iterator[Passage]:
    """Read JSON objects. The first ones tell which field is the text."""
    sample = list(islice(records, 1 if reading.input.is_typed else SAMPLE_ROWS))
    if not sample:
        return
    rows = [record.values for record in sample]
    columns = list(dict.fromkeys(chain.from_iterable(rows)))
    wanted = reading.text_field or ("text" if "text" in columns else None)
    line = sample[0].number if sample[0].line else None
    try:
        name, warning = choose_column(columns, rows, wanted, "field")
    except BgtagError as error:
        raise reading.error(str(error), line) from None
    if warning:
        reading.warn(warning)
    reading.table = Table(columns, columns, name)
    has_warned, known = False, {*columns}
    for record in chain(sample, records):
        place = "" if record.line else f"record {record.number}: "
        line = record.number if record.line else None
        if name not in record.values:
            if record.line:
                raise reading.error(
                    f'no "{name}" field; name the text\'s field with --text-field', line
                )
            if not has_warned:
                reading.warn(f'{place}no "{name}" field; such records count as empty')
                has_warned = True
        if reading.needs_columns and (late := [key for key in record.values if key not in known]):
            reading.warn(f"no column for {dump_json(late)[1:-1]}, which the first records lack")
            known.update(late)
        text = record.values.get(name)
        if not isinstance(text, str | None):
            raise reading.error(f'{place}the "{name}" field must be a string', line)
        yield from passages_of(reading, record, _UNREADABLE.sub("\ufffd", text or ""), name)


def table_of(rows: Sequence[Sequence[str]], wanted: str | None) -> tuple[Table, int, str | None]:
    """Return the layout of a table's first rows, the index of its first record, and a warning."""
    index = find_header(rows, wanted)
    first = 0 if index is None else index + 1
    header = [""] * max(map(len, rows)) if index is None else rows[index]
    columns = unique_names(name.strip() or f"column_{n}" for n, name in enumerate(header, 1))
    sample = [dict(zip(columns, row, strict=False)) for row in rows[first:]]
    name, warning = choose_column(columns, sample, wanted, "column")
    return Table(columns, columns if index is None else header, name), first, warning


def without_empty(rows: Iterable[Row]) -> Iterator[Row]:
    return (row for row in rows if "".join(row[1]).strip())
