"""The text of an XML document, with the place of each character in its source."""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from ..hyphens import HYPHENS, SOFT_HYPHENS, LineEndHyphen, first_word, last_word
from ..passages import Passage, TagCheck
from ..plain import cut_points

_CONTEXT = 100


class Run(NamedTuple):
    """Where a stretch of the text stands in the source. A reference cannot be divided."""

    start: int
    end: int
    source_start: int
    source_end: int
    is_reference: bool
    in_cdata: bool
    word_prefix: str

    def clipped(self, start: int, end: int, shift: int) -> "Run":
        """Return the part within a stretch of text, counted from there and from `shift`."""
        left, right = max(self.start, start), min(self.end, end)
        first, last = self.source_start - shift, self.source_end - shift
        if not self.is_reference:
            first, last = first + left - self.start, last - (self.end - right)
        return Run(left - start, right - start, first, last, *self[4:])


@dataclass
class Source:
    """The origin of a passage. A note has no markup: its runs point into that of its host."""

    markup: str | None
    runs: list[Run]

    @property
    def size(self) -> int:
        return len(self.markup or "") // 20


class Paragraph(list[Passage]):
    """A passage and then its notes, which must reach the writer together."""

    @property
    def size(self) -> int:
        return sum(passage.size for passage in self)

    def passages(self, check_tag: TagCheck | None) -> list[Passage]:
        return self


class Seam(IntEnum):
    """What the markup since the last text does to a word. The strongest counts."""

    NONE = 0
    MAY_END = 1
    ENDS = 2
    JOINS = 3


@dataclass
class Flow:
    """Text that is read in one go: that of a paragraph, or of a note in it."""

    parts: list[str] = field(default_factory=list)
    runs: list[Run] = field(default_factory=list)
    size: int = 0
    seam: Seam = Seam.NONE
    # Whether a phrase, or an unknown element, has closed since the last text.
    after_phrase: bool = False
    after_unknown: bool = False

    def add(self, text: str, run: Run | None = None) -> None:
        self.parts.append(text)
        self.size += len(text)
        if run:
            self.runs.append(run)

    def close_seam(self, following: str, line_end_hyphen: LineEndHyphen) -> None:
        """Add or remove what the markup asks for, before more text."""
        seam, self.seam = self.seam, Seam.NONE
        self.after_phrase = self.after_unknown = False
        if not (seam and self.size):
            return
        last = self.parts[-1][-1]
        if seam is Seam.JOINS:
            self._join(following, line_end_hyphen)
        elif following[0].isalnum() and not last.isspace():  # a comma needs no space to be a token
            goes_on = following[0].islower() and (last.isalpha() or last in HYPHENS)
            if seam is Seam.ENDS or not goes_on:
                self.add(" ")

    def _join(self, following: str, line_end_hyphen: LineEndHyphen) -> None:
        size, end = self.size, ""
        while self.parts and len(end) < _CONTEXT:
            size -= len(part := self.parts.pop())
            end = (part + end).rstrip()
        stem = end[:-1]
        if end.endswith(tuple(SOFT_HYPHENS)) or (
            end.endswith(tuple(HYPHENS))
            and not line_end_hyphen(last_word(stem), first_word(following))
        ):
            end = stem
        self.parts += [end] if end else []
        self.size = size + len(end)
        while self.runs and self.runs[-1].start >= self.size:
            self.runs.pop()
        if self.runs:
            self.runs[-1] = self.runs[-1].clipped(0, self.size, 0)

    def runs_within(self, start: int, end: int, shift: int) -> list[Run]:
        if not (start or shift) and end == self.size:
            return self.runs
        first = bisect_right(self.runs, start, key=attrgetter("end"))
        last = bisect_left(self.runs, end, key=attrgetter("start"))
        return [run.clipped(start, end, shift) for run in self.runs[first:last]]


@dataclass
class Pending:
    """The markup since the last passage, with its text and the notes in that."""

    markup: list[str] = field(default_factory=list)
    size: int = 0
    host: Flow = field(default_factory=Flow)
    notes: list[Flow] = field(default_factory=list)
    opens: bool = True

    def add(self, markup: str) -> None:
        self.markup.append(markup)
        self.size += len(markup)

    def new_note(self) -> Flow:
        self.notes.append(Flow())
        return self.notes[-1]

    def cut(self, is_whole: bool) -> tuple[list[Paragraph], "Pending"]:
        """Return the passages that are ready, and what is left."""
        markup, text = "".join(self.markup), "".join(self.host.parts)
        notes = sorted((note for note in self.notes if note.runs), key=_place, reverse=True)
        *spans, last = pairwise([*cut_points(text, is_whole), len(text)])
        ready, position = [], 0
        for start, end in [*spans, last] if is_whole else spans:
            runs = self.host.runs_within(start, end, position)
            closes = is_whole and (start, end) == last
            stop = len(markup) if closes else position + (runs[-1].source_end if runs else 0)
            origin, opens = Source(markup[position:stop], runs), self.opens and not start
            paragraph = Paragraph(
                [Passage(text[start:end], origin=origin, opens=opens, closes=closes)]
            )
            while notes and _place(notes[-1]) < stop:
                note = notes.pop()
                origin = Source(None, note.runs_within(0, note.size, position))
                paragraph.append(Passage("".join(note.parts), origin=origin))
            ready.append(paragraph)
            position = stop
        if is_whole:
            return ready, Pending()
        for flow in (self.host, *notes):
            start = last[0] if flow is self.host else 0
            flow.runs = flow.runs_within(start, flow.size, position)
        self.host.parts, self.host.size = [text[last[0] :]], last[1] - last[0]
        rest = markup[position:]
        return ready, Pending([rest], len(rest), self.host, notes, self.opens and not ready)


def _place(note: Flow) -> int:
    return note.runs[0].source_start
