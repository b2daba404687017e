"""CSV and TSV for spreadsheets: a row for each token, or each record with its lemmas."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ..json_values import SURROGATE, field_text
from ..passages import NEW_ID, Passage, Tagged, Word, Writer
from ..tables import unique_names
from .lemmas import passage_lemmas

# Excel reads a file without this mark in the system's code page.
_BYTE_ORDER_MARK = "\ufeff"
_ROW_END = "\r\n"
_TOKEN_COLUMNS = ("sentence", "token", "form", "lemma", "tag", "upos", "features")
_FORMULA = re.compile(r"\s*[=+\-@＝＋－＠]|[\t\r]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?(?:[eE][-+]?[0-9]+)?")
_NEEDS_QUOTES = re.compile('[",;\t\r\n]')
_UNWRITABLE = re.compile(f"\0|{SURROGATE.pattern}")


@dataclass(frozen=True)
class _TableWriter(Writer):
    delimiter: str = ","

    def _header(self, own: Sequence[str], before: Sequence[str], after: Sequence[str]) -> str:
        """The input's own columns keep their names, and ours give way."""
        ours = unique_names([*own, *before, *after])[len(own) :]
        names = [*ours[: len(before)], *own, *ours[len(before) :]]
        return _BYTE_ORDER_MARK + self.delimiter.join(map(_field, names)) + _ROW_END

    def _cells(self, values: Iterable[Any]) -> str:
        """Return the first cells of a row, each with the delimiter after it."""
        named = [self.source_name, *values] if self.is_one_of_many else values
        return "".join([_field(value) + self.delimiter for value in named])


class TokenRowWriter(_TableWriter):
    """Writes a row for each token. The fields of a lone input's records stand before it."""

    def head(self) -> str:
        before = ["file", "record"] if self.is_one_of_many else ["record"] * self.has_records
        after = [*_TOKEN_COLUMNS, *["confidence", "alternatives"] * self.has_confidence]
        after += ["chunk", "chunk_lemma"] * self.has_chunks
        return self._header(self._fields, before, after)

    @property
    def _fields(self) -> list[str]:
        if self.table is None or self.is_one_of_many:
            return []
        return [name for name in self.table.columns if name != self.table.text_column]

    def render(self, tagged: Tagged) -> list[bytes]:
        mark, fields = self.delimiter, self._fields
        rows = list(map(mark.join, tagged.rendered(_word_cells)))
        if self.has_confidence:
            for index, found in enumerate(tagged.confidence or [None] * len(rows)):
                cells = (f"{found[0]:.3f}", _field("|".join(found[1]))) if found else ("", "")
                rows[index] = mark.join((rows[index], *cells))
        if self.has_chunks:
            chunks = {i: f"{label}{mark}{_text(lemma)}" for i, label, lemma in tagged.chunk_marks()}
            rows = [f"{row}{mark}{chunks.get(i) or f'O{mark}'}" for i, row in enumerate(rows)]
        sentences = [""]
        for passage, edges in tagged:
            start_of_row = f"{self._record_cells(passage, fields)}{NEW_ID}{mark}"
            for start, end in pairwise(edges):
                words = enumerate(rows[start:end], 1)
                sentences.append(
                    "".join([f"{start_of_row}{n}{mark}{row}{_ROW_END}" for n, row in words])
                )
        return list(map(str.encode, sentences))

    def _record_cells(self, passage: Passage, fields: list[str]) -> str:
        if not self.has_records:
            return self._cells([""] * self.is_one_of_many)
        return self._cells([passage.origin.number, *map(passage.origin.values.get, fields)])


class RecordRowWriter(_TableWriter):
    """Writes the input's own rows with their lemmas. Other inputs give a row for each passage."""

    def head(self) -> str:
        own = self.table.header if self.table else ["text"]
        return self._header(own, ["file"] * self.is_one_of_many, ["lemmas"])

    def text(self, tagged: Tagged) -> str:
        parts: list[str] = []
        for (passage, lemmas), edges in zip(passage_lemmas(tagged), tagged.edges, strict=True):
            if self.table is None:
                if lemmas:
                    text = tagged.text_of(passage, edges).strip()
                    parts += self._cells([text]), _text(lemmas.lstrip()), _ROW_END
                continue
            if passage.opens:
                parts.append(self._cells(map(passage.origin.values.get, self.table.columns)))
            if passage.opens and passage.closes:
                parts += _text(lemmas), _ROW_END
            elif passage.opens:  # one quoted cell runs through the passages of a long record
                parts += '"', _no_formula(lemmas).replace('"', '""')
            else:
                parts += lemmas.replace('"', '""'), f'"{_ROW_END}' * passage.closes
        return "".join(parts)


def _word_cells(word: Word) -> tuple[str, ...]:
    return tuple(map(_text, word[:5]))


def _field(value: Any) -> str:
    text = _UNWRITABLE.sub("\ufffd", field_text(value))
    return _quoted(text) if _NEGATIVE_NUMBER.fullmatch(text) else _text(text)


def _text(text: str) -> str:
    return _quoted(_no_formula(text))


def _no_formula(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
