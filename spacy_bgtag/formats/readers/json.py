"""JSON: a list of objects or strings, an object that holds such a list, or objects in a row."""

import json
import re
from collections.abc import Iterator
from typing import Any

from ...errors import BgtagError
from ..json_values import DECODER, TOO_DEEP, check_depth
from ..passages import Passage, Record
from .columns import SAMPLE_ROWS, rank
from .reading import MAX_CHARACTERS, Reading
from .records import from_objects

_NOT_SPACE = re.compile(r"[^ \t\n\r\ufeff]")
# A value that is cut short can fail this far before its end, as `-Infinity` or two escapes do.
_LONGEST_TOKEN = 16


def read(reading: Reading) -> Iterator[Passage]:
    name = reading.text_field or "text"
    objects = (item if isinstance(item, dict) else {name: item} for item in _items(reading))
    return from_objects(reading, (Record(*numbered) for numbered in enumerate(objects, 1)))


def _items(reading: Reading) -> Iterator[Any]:
    scanner, is_first = _Scanner(reading), True
    while mark := scanner.peek():
        if mark == "[":
            yield from scanner.items()
        else:
            value = scanner.value()
            is_alone = is_first and isinstance(value, dict) and not scanner.peek()
            yield from _unwrapped(reading, value) if is_alone else [value]
        is_first = False


def _unwrapped(reading: Reading, document: dict[str, Any]) -> list[Any]:
    """Return the records of a file that is one object, which may itself be the only record."""
    wanted, values = reading.text_field, list(document.values())
    # A web service's answer has a `message` of its own, such as "OK".
    texts = {
        key: text for key, text in document.items() if isinstance(text, str) and not text.isascii()
    }
    if not values or _has_text(texts if any(_lists(document)) else document, wanted):
        return [document]
    if isinstance(document.get("columns"), list) and _all(document.get("data"), list):
        names = list(map(str, document["columns"]))  # pandas' "split"
        return [dict(zip(names, row, strict=False)) for row in document["data"]]
    if _all(values, list) and len(set(map(len, values))) == 1 and not _all(values[0], dict):
        return [dict(zip(document, row, strict=True)) for row in zip(*values, strict=True)]
    if _all(values, dict):
        if any(rank(name, wanted) is not None for name in document):  # pandas' "columns"
            keys = dict.fromkeys(key for column in values for key in column)
            return [{name: column.get(key) for name, column in document.items()} for key in keys]
        if any(_has_text(value, wanted) for value in values):
            return [{"id": key} | value for key, value in document.items()]
    lists = dict(_lists(document))
    with_text = {
        path: items
        for path, items in lists.items()
        if any(isinstance(item, dict) and _has_text(item, wanted) for item in items[:SAMPLE_ROWS])
    }
    if len(chosen := with_text or lists) > 1:
        return [
            {"list": path} | (item if isinstance(item, dict) else {wanted or "text": item})
            for path, items in chosen.items()
            for item in items
        ]
    return next(iter(chosen.values()), [document])


def _lists(document: dict[str, Any], prefix: str = "") -> Iterator[tuple[str, list[Any]]]:
    """Yield the lists of objects, and those of strings that are named as texts."""
    for key, value in document.items():
        if isinstance(value, dict):
            yield from _lists(value, f"{prefix}{key}.")
        elif _all(value, dict) or (_all(value, str) and rank(key, None) is not None):
            yield prefix + key, value


def _has_text(values: dict[str, Any], wanted: str | None) -> bool:
    return any(
        isinstance(value, str) and rank(key, wanted) is not None for key, value in values.items()
    )


def _all(items: Any, kind: type) -> bool:
    return isinstance(items, list) and bool(items) and all(isinstance(i, kind) for i in items)


class _Scanner:
    """Parses one value at a time, so that a list need not fit in memory."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._chunks = reading.chunks()
        self._text, self._position, self._lines_before = "", 0, 0

    def peek(self) -> str:
        """Skip white space, and return the next character, or "" at the end."""
        while not (found := _NOT_SPACE.search(self._text, self._position)):
            self._position = len(self._text)
            if not self._read_more():
                return ""
        self._position = found.start()
        return found[0]

    def items(self) -> Iterator[Any]:
        self._position += 1
        mark = self.peek()
        while mark != "]":
            yield self.value()
            if (mark := self.peek()) == ",":
                self._position += 1
                self.peek()
            elif mark != "]":
                raise self._error("not valid JSON (expected ',' or ']')", self._position)
        self._position += 1

    def value(self) -> Any:
        while True:
            try:
                value, end = DECODER.raw_decode(self._text, self._position)
                check_depth(value, self._text[self._position : end])
            except json.JSONDecodeError as error:
                is_at_end = error.pos + _LONGEST_TOKEN > len(self._text)
                if not ((is_at_end or "Unterminated" in error.msg) and self._read_more()):
                    raise self._error(f"not valid JSON ({error.msg})", error.pos) from None
            except (RecursionError, BgtagError):
                raise self._error(TOO_DEEP, self._position) from None
            else:
                self._position = end
                return value

    def _read_more(self) -> bool:
        """Double what is left, so that parsing a long value again and again takes linear time."""
        rest, more, size = self._text[self._position :], [], 0
        if len(rest) > MAX_CHARACTERS:
            cause = f"an object of more than {MAX_CHARACTERS:,} characters; save it as JSONL"
            raise self._error(cause, self._position)
        while size <= len(rest) and (chunk := next(self._chunks, None)) is not None:
            more.append(chunk)
            size += len(chunk)
        if size:
            self._lines_before += self._text.count("\n", 0, self._position)
            self._text, self._position = "".join([rest, *more]), 0
        return size > 0

    def _error(self, cause: str, position: int) -> BgtagError:
        line = 1 + self._lines_before + self._text.count("\n", 0, position)
        return self._reading.error(cause, line)
