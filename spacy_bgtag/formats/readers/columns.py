"""Finding a table's header, and the column or field that holds its text."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

from ...errors import BgtagError
from ..tables import filled

SAMPLE_ROWS = 100

_MAX_TITLE_ROWS = 20
_MAX_LISTED = 30
# From the surest names to the least sure.
_NAMES = (
    re.compile(r"text|текст"),
    re.compile(
        r"texts|текстове|(?:\w+ )+(?:text|текст)|текст на \w+|body|contents?|messages?|comments?"
        r"|reviews?|sentences?|tweets?|posts?|paragraph|съдържание|съобщени[ея]|коментари?"
        r"|отзиви?|мнени[ея]|изречени[ея]|публикация|абзац"
    ),
)
_WORD_START = re.compile(r"(?<=[a-z])(?=[A-Z])|[_.-]")
_PROSE = re.compile(r"[А-яѝ][^\w\s]{0,3}\s+\S|\s[^\w\s]{0,3}[А-я]|[а-я]{2}[.!?…]")
_SENTENCE = re.compile(r"[^\W\d]{4}[.!…]\s*\Z|\w[.!?] [А-ЯA-Z]")
_NUMBER = re.compile(r"[-+]?\d[\d\s.,:/T-]*")


def rank(name: str, wanted: str | None) -> int | None:
    """Return how surely a column of this name holds the text, with 0 as the surest."""
    if wanted is not None:
        return 0 if name.strip().casefold() == wanted.strip().casefold() else None
    words = " ".join(_WORD_START.sub(" ", name[:100]).lower().split())
    return next((index for index, names in enumerate(_NAMES) if names.fullmatch(words)), None)


def find_header(rows: Sequence[Sequence[str]], wanted: str | None) -> int | None:
    """Return the index of the header among a table's first rows, none of which is empty.

    The rows above it are a title. A table that starts with data has no header.
    """
    counts = list(map(filled, rows))
    usual = max(Counter(counts).items(), key=lambda pair: (pair[1], pair[0]))[0]
    for index, row in enumerate(rows[:_MAX_TITLE_ROWS]):
        ranks = {rank(cell, wanted) for cell in row} - {None}
        is_title = counts[index] == 1 < usual and len(rows) > index + 1
        is_below_title = 0 in ranks or all(count < counts[index] for count in counts[:index])
        if ranks and is_below_title and not is_title and _names_columns(rows[index:], wanted):
            return index
    index = next(index for index, count in enumerate(counts) if count > 1 or usual == 1)
    return None if _is_data(rows[index], rows[index + 1 :]) else index


def _names_columns(rows: Sequence[Sequence[str]], wanted: str | None) -> bool:
    """Whether the first row is a header, and not a record with a label such as `review`."""
    first, *below = rows
    ranks = {index: rank(cell, wanted) for index, cell in enumerate(first)}
    named = [index for index, found in ranks.items() if found is not None]
    has_prose = any(_PROSE.search(row[index]) for row in below for index in named if row[index:])
    return 0 in ranks.values() or has_prose or filled(first) == 1 or not _is_data(first, below)


def _is_data(row: Sequence[str], below: Sequence[Sequence[str]]) -> bool:
    if filled(row) == 1:
        return not below or " " in "".join(row).strip()
    recurs = any(
        cell and cell == lower for other in below for cell, lower in zip(row, other, strict=False)
    )
    return recurs or any(_NUMBER.fullmatch(cell) or _SENTENCE.search(cell) for cell in row)


def choose_column(
    columns: Sequence[str], sample: Sequence[Mapping[str, Any]], wanted: str | None, noun: str
) -> tuple[str, str | None]:
    """Return the column of the text, and a warning if it was not known by its name.

    `noun` is what the format calls a column.
    """
    listed = f"the {noun}s are {_listing(columns)}"
    advice = f"name the text's {noun} with --text-{noun}"
    if wanted is not None:
        named = [name for name in columns if rank(name, wanted) == 0]
        if wanted in columns or named:
            return wanted if wanted in columns else named[0], None
        if wanted.isdecimal() and 1 <= int(wanted) <= len(columns):
            return columns[int(wanted) - 1], None
        raise BgtagError(f'no "{wanted}" {noun}; {listed}')
    texts = {
        name: [value for row in sample if isinstance(value := row.get(name), str) and value]
        for name in columns
    }
    prose = [name for name in columns if any(map(_PROSE.search, texts[name]))]
    surest = [name for name in columns if rank(re.sub(r"_\d+\Z", "", name), None) == 0]
    # A table's header names its columns even if they are empty.
    plausible = prose or [name for name in columns if texts[name] or noun == "column"]
    likely = [name for name in plausible if rank(name, None) == 1]
    candidates = surest or likely or prose
    if not candidates and len(columns) == 1 and texts[columns[0]]:
        candidates = list(columns)
    if len(candidates) != 1:
        found = f"the text may be in {_listing(candidates)}" if candidates else f'no "text" {noun}'
        raise BgtagError(f"{found}; {advice} ({listed})")
    if surest or likely or len(columns) == 1:
        return candidates[0], None
    return candidates[0], f'tagging "{candidates[0]}", the only {noun} with prose ({listed})'


def _listing(names: Sequence[str]) -> str:
    shown = [f'"{" ".join(name.split())[:60]}"' for name in names[:_MAX_LISTED]]
    return ", ".join(shown + ["…"] * (len(names) > _MAX_LISTED)) or "none"
