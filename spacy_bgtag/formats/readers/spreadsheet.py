"""Excel and OpenDocument workbooks. Every visible sheet that has a text column is read."""

import datetime
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice
from typing import Any

from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetVisibleEnum

from ...errors import BgtagError
from ..json_values import field_text
from ..passages import Passage, Record, Table
from ..tables import unique_names
from .columns import SAMPLE_ROWS, rank
from .package import ENCRYPTED, Package, refusing_damage
from .reading import Reading
from .records import passages_of, table_of

# The library holds every cell between the first and the last, at 32 bytes each.
MAX_CELLS = 100_000_000

_SCAN_BYTES = 1 << 22
_FAR_CELL = re.compile(rb' r="([A-Z]{2,3})[0-9]+"[^<>/]*>')
_LAST_ROW = re.compile(rb'.* r="[A-Z]{1,3}([0-9]{1,9})"[^<>/]*>', re.DOTALL)
_LETTERS = 26
_EXACT_INTEGERS = 2**53

_Row = tuple[int, list[Any]]


def read(reading: Reading) -> Iterator[Passage]:
    stream = reading.input.whole()
    if reading.input.start.startswith(b"PK"):
        with refusing_damage(reading):
            _check_sheets(reading, Package(reading))
    stream.seek(0)
    try:
        with CalamineWorkbook.from_filelike(stream) as book:
            sheets = {
                about.name: book.get_sheet_by_name(about.name)
                for about in book.sheets_metadata
                if about.visible == SheetVisibleEnum.Visible
            }
    except PasswordError:
        raise reading.error(ENCRYPTED) from None
    except CalamineError as error:
        raise reading.error(f"the file is damaged, or is not a workbook ({error})") from None
    tables = _tables(reading, {name: _rows(sheet) for name, sheet in sheets.items()})
    if not tables:
        return
    reading.table = first = next(iter(tables.values()))[0]
    columns = list(dict.fromkeys(name for table, _ in tables.values() for name in table.columns))
    sheet_column = unique_names([*columns, "sheet"])[-1]
    if len(tables) > 1:
        reading.table = Table([sheet_column, *columns], [sheet_column, *columns], first.text_column)
    for sheet_name, (table, rows) in tables.items():
        place = {sheet_column: sheet_name} if len(tables) > 1 else {}
        for number, cells in rows:
            values = place | dict(zip(table.columns, map(_value, cells), strict=True))
            text = values[table.text_column] = field_text(values[table.text_column])
            yield from passages_of(reading, Record(number, values), text, table.text_column)


def _tables(
    reading: Reading, sheets: dict[str, Iterator[_Row]]
) -> dict[str, tuple[Table, Iterator[_Row]]]:
    """Return the layout and the records of each sheet that has a text."""
    tables: dict[str, tuple[Table, Iterator[_Row]]] = {}
    faults, unnamed = [], {}
    for name, rows in sheets.items():
        if not (sample := list(islice(rows, SAMPLE_ROWS))):
            continue
        place = f'sheet "{name}": ' if len(sheets) > 1 else ""
        texts = [[field_text(_value(cell)) for cell in cells] for _, cells in sample]
        try:
            table, first, warning = table_of(texts, reading.text_field)
        except BgtagError as error:
            faults.append(f"{place}{error}")
            continue
        tables[name] = table, chain(sample[first:], rows)
        if rank(table.text_column, reading.text_field) is None:
            unnamed[name] = warning and place + warning
    if len(unnamed) < len(tables):  # the others hold a cover, notes or a summary
        for name in unnamed:
            faults.append(f'sheet "{name}": no column has the name of a text; see --text-column')
            del tables[name]
    else:
        for warning in filter(None, unnamed.values()):
            reading.warn(warning)
    if faults and not tables:
        raise reading.error(faults[0])
    for fault in faults:
        reading.warn(f"left out {fault}")
    return tables


def _rows(sheet: Any) -> Iterator[_Row]:
    """Yield the rows that are not empty, with their numbers."""
    for number, cells in enumerate(sheet.iter_rows() if sheet.end else (), 1):
        if cells.count("") < len(cells) and any(str(cell).strip() for cell in cells):
            yield number, cells


def _value(cell: Any) -> Any:
    """Return a value that JSON can hold. A workbook stores every number as a float."""
    if isinstance(cell, str | int):
        return cell
    if isinstance(cell, float):
        return int(cell) if cell.is_integer() and abs(cell) < _EXACT_INTEGERS else cell
    return cell.isoformat() if isinstance(cell, datetime.date | datetime.time) else str(cell)


def _check_sheets(reading: Reading, package: Package) -> None:
    """Verify each part's size and checksum, and refuse a sheet with a stray cell far away."""
    for name in package.names:
        rows, columns = 0, _LETTERS
        with package.open(name) as stream:
            for block in iter(partial(stream.read, _SCAN_BYTES), b""):
                if "worksheets/" in name and (last := _LAST_ROW.match(block)):
                    rows = max(rows, int(last[1]))
                    columns = max([columns, *map(_column_number, set(_FAR_CELL.findall(block)))])
        if rows * columns > MAX_CELLS:
            cause = f"a sheet spans more than {MAX_CELLS:,} cells; clear the stray ones far out"
            raise reading.error(cause)


def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters:
        number = _LETTERS * number + letter - ord("A") + 1
    return number
