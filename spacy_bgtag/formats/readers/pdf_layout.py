"""Finding paragraphs among the lines of printed pages, which record none."""

import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from itertools import chain, pairwise
from typing import NamedTuple

from ..hyphens import HYPHENS, SOFT_HYPHENS

_PAGE_NUMBER = re.compile(
    r"(?i:стр\.?|страница|page)?[\s\-–—]*(?:\d{1,4}|[ivx]{1,6})[\s\-–—]*(?:(?:/|от|of)\s*\d{1,4})?"
)
_DIGITS = re.compile(r"\d+")
_BULLET = re.compile(r"[•◦▪■●○‣·\uf000-\uf8ff]\s*")
_ITEM = re.compile(r"(?:\d{1,3}[.)]|[а-я]\)|[-–—])\s")
_NOTE_NUMBER = re.compile(r"\d{1,3}\s*(?=[^\W\d]|[„\"])")
_SENTENCE_END = re.compile(r"""[.!?…:]["“”»)\]]*\Z""")
_NEIGHBOUR_PAGES = 2
_NEIGHBOUR_LINES = 6
_MARGIN_LINES = 2
# As shares of the font's size.
_SAME_SIZE = 0.08
_INDENT = 0.7
_LETTER_WIDTH = 0.6
_WIDEST_PITCH = 2.5
# As a share of the usual distance between lines.
_WIDER = 1.2


class Line(NamedTuple):
    """A line and its place, in points from the page's lower left corner."""

    text: str
    left: float
    right: float
    baseline: float
    size: float

    @property
    def is_divided(self) -> bool:
        return self.text[-1] in HYPHENS + SOFT_HYPHENS and self.text[-2:-1].isalnum()


class _Placed(NamedTuple):
    """A line with what its page says of it."""

    line: Line
    # The room between its end and the column's edge.
    room: float
    is_indented: bool
    follows_space: bool


def paragraphs(pages: Iterable[list[Line]]) -> Iterator[str]:
    """Yield the paragraphs, across columns and pages. Notes wait for a paragraph's end.

    The lines of a paragraph are joined with spaces, but a line break stays after a hyphen.
    """
    body, sizes = _Gatherer(), Counter[float]()
    notes: list[str] = []
    for lines in _without_margins(pages):
        for line in lines:
            sizes[round(line.size, 1)] += len(line.text)
        text, footnotes = _apart_from_notes(lines, max(sizes, key=sizes.__getitem__, default=0))
        for placed in _placed(text):
            if finished := body.add(placed):
                yield from (finished, *notes)
                notes = []
        footer = _Gatherer()
        for placed in _placed(footnotes):
            if number := _NOTE_NUMBER.match(placed.line.text):
                line = placed.line._replace(text=placed.line.text[number.end() :])
                notes.append(footer.finish())
                placed = placed._replace(line=line)
            notes.append(footer.add(placed))
        notes.append(footer.finish())
    yield from (body.finish(), *notes)


class _Gatherer:
    def __init__(self) -> None:
        self._parts: list[str] = []
        self._last: _Placed | None = None

    def add(self, placed: _Placed) -> str:
        """Return the paragraph that this line ends, if it starts another."""
        finished = self.finish() if self._last and _starts_paragraph(self._last, placed) else ""
        line, self._last = placed.line, placed
        bullet = _BULLET.match(line.text)
        self._parts += line.text[bullet.end() if bullet else 0 :], "\n" if line.is_divided else " "
        return finished

    def finish(self) -> str:
        text, self._parts, self._last = "".join(self._parts), [], None
        return text


def _starts_paragraph(last: _Placed, placed: _Placed) -> bool:
    before, line = last.line, placed.line
    if _BULLET.match(line.text):
        return True
    if line.text[0].islower() and not _ITEM.match(line.text):
        return placed.follows_space and _SENTENCE_END.search(before.text[-5:]) is not None
    if abs(line.size - before.size) > _SAME_SIZE * line.size or placed.follows_space:
        return not before.is_divided
    # A line ends early only if its paragraph does.
    if last.room > (len(line.text.split()[0]) + 2) * _LETTER_WIDTH * line.size:
        return not before.is_divided and not before.text.endswith(",")
    is_set_off = placed.is_indented or _ITEM.match(line.text)
    return bool(is_set_off and _SENTENCE_END.search(before.text[-5:]))


def _placed(lines: list[Line]) -> Iterator[_Placed]:
    drops = [above.baseline - line.baseline for above, line in pairwise(lines)]
    pitches = sorted(drop / line.size for drop, line in zip(drops, lines[1:], strict=True))
    pitches = [pitch for pitch in pitches if 0.8 < pitch < _WIDEST_PITCH]
    usual = pitches[len(pitches) // 4] if pitches else _WIDEST_PITCH
    for index, line in enumerate(lines):
        near = lines[max(index - _NEIGHBOUR_LINES, 0) : index + _NEIGHBOUR_LINES + 1]
        column = [other for other in near if other.left < line.right and other.right > line.left]
        room = max((other.right for other in column), default=line.right) - line.right
        drop = drops[index - 1] if index else 0
        is_indented = drop > 0 and line.left - lines[index - 1].left > _INDENT * line.size
        before = lines[max(index - 1, 0)]
        # The next column of text starts higher up; the next cell of a table does not.
        is_beside = line.left > before.right or line.right + 2 * _INDENT * line.size < before.left
        is_apart = (is_beside and drop > -line.size / 2) or drop > _WIDER * usual * line.size
        yield _Placed(line, room, is_indented, is_apart)


def _apart_from_notes(lines: list[Line], body_size: float) -> tuple[list[Line], list[Line]]:
    """Footnotes are small print at the end of a column, from a number on."""
    text: list[Line] = []
    notes: list[Line] = []
    for index, line in enumerate(lines, 1):
        text.append(line)
        if index == len(lines) or lines[index].baseline > line.baseline + line.size:
            first = start = len(text)
            while start and text[start - 1].size < (1 - _SAME_SIZE) * body_size:
                start -= 1
                first = start if _NOTE_NUMBER.match(text[start].text) else first
            notes += text[first:]
            del text[first:]
    return text, notes


def _without_margins(pages: Iterable[list[Line]]) -> Iterator[list[Line]]:
    """Drop page numbers, and the heads and feet that a page shares with one near it."""
    window: deque[list[Line]] = deque([[]] * _NEIGHBOUR_PAGES, 2 * _NEIGHBOUR_PAGES + 1)
    for page in chain(pages, [[]] * _NEIGHBOUR_PAGES):
        window.append(page)
        if len(window) == window.maxlen:
            lines = window[_NEIGHBOUR_PAGES]
            others = (other for other in window if other is not lines)
            running = {_key(line) for other in others for line in _in_margins(other)}
            dropped = [
                line
                for line in _in_margins(lines)
                if _key(line) in running or _PAGE_NUMBER.fullmatch(line.text)
            ]
            yield [line for line in lines if line not in dropped]


def _in_margins(lines: list[Line]) -> list[Line]:
    """Return the top and bottom lines that white space sets apart from the rest."""
    ordered = sorted(lines, key=lambda line: line.baseline)
    gaps = [above.baseline - below.baseline for below, above in pairwise(ordered)]
    usual = min((gap for gap in gaps if gap > ordered[0].size), default=0)
    found: list[Line] = []
    for edge, spaces in ((ordered, gaps), (ordered[::-1], gaps[::-1])):
        for count, gap in enumerate(spaces[:_MARGIN_LINES], 1):
            if gap > min(_WIDER * usual, _WIDEST_PITCH * edge[0].size):
                found += edge[:count]
                break
    return [line for line in found if not _is_sentence(line.text)]


def _is_sentence(text: str) -> bool:
    return len(text) > 3 and text[-1] in ".!?" and text[-4:-1].isalpha()


def _key(line: Line) -> tuple[str, int]:
    return _DIGITS.sub("0", line.text), round(line.baseline)
