"""Running text, cut into pieces that can be tagged one at a time."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, pairwise
from pathlib import Path

from ..errors import BgtagError
from ..text.tokenize import MAX_TOKEN_LENGTH
from .files import located, name_of, read_chunks
from .passages import Passage

# No longer than the tokenizer's limit, so a word over that limit is met where a piece is cut.
MAX_PIECE = MAX_TOKEN_LENGTH

PREFERRED_PIECE = 5_000
_SENTENCE_GAP = re.compile(r"[.!?](?<=\w{5}.)\s+(?=[А-ЯA-Z][а-яa-z])")
_SPACE = re.compile(r"\s")
_BLANK_LINE = re.compile(r"\n[^\S\n]*+\n")
_LINE_END = re.compile(r"\n")
_LINES_AT_ONCE = 256


def passages(lines: Iterable[str]) -> Iterator[str]:
    """Paragraphs. A long one is cut at a sentence end, or if it has none, at any space."""
    remaining = iter(lines)
    groups = iter(lambda: list(islice(remaining, _LINES_AT_ONCE)), [])
    return paragraphs(("\n".join([*group, ""]) for group in groups), "text")


def read_passages(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The `passages` of a file, which never holds a long line in memory."""
    return paragraphs(read_chunks(path, encoding), name_of(path))


def paragraphs(chunks: Iterable[str], source: str) -> Iterator[str]:
    return (passage.text for passage in paragraph_passages(chunks, source) if passage.text)


def paragraph_passages(chunks: Iterable[str], source: str) -> Iterator[Passage]:
    return _split(chunks, source, _BLANK_LINE, PREFERRED_PIECE)


def sentence_lines(chunks: Iterable[str], source: str) -> Iterator[str]:
    """The lines that are not blank. Only one too long for any real sentence is cut."""
    lines = _split(chunks, source, _LINE_END, MAX_PIECE)
    return (passage.text for passage in lines if passage.text)


def cut_points(text: str, is_whole: bool = True, size: int = PREFERRED_PIECE) -> list[int]:
    """Where to cut a text into pieces of about `size`, from 0 on.

    A text that is not whole yet gets only the cuts that more text would not change.
    """
    points = [0]
    while len(text) - (start := points[-1]) > (size if is_whole else MAX_PIECE):
        limit = start + MAX_PIECE
        gap = _SENTENCE_GAP.search(text, start + size // 2, limit)
        if gap is None and limit < len(text):
            gap = _SPACE.search(text, limit)
            piece = text[start : gap.start() if gap else None]
            if max(map(len, piece.split()), default=0) > MAX_TOKEN_LENGTH:
                raise BgtagError(f"more than {MAX_TOKEN_LENGTH:,} characters without white space")
        if gap is None:
            break
        points.append(gap.end())
    return points


def pieces_of(paragraph: str, size: int = PREFERRED_PIECE, opens: bool = True) -> list[Passage]:
    """The passages of a whole paragraph, or of the rest of one. White space alone gives none."""
    text = paragraph.strip()
    if len(text) <= size:
        return [Passage(text, opens=opens)] if text or not opens else []
    points = [*cut_points(text, size=size), len(text)]
    return [
        Passage(text[start:end], opens=opens and not start, closes=end == len(text))
        for start, end in pairwise(points)
    ]


def _split(
    chunks: Iterable[str], source: str, separator: re.Pattern[str], size: int
) -> Iterator[Passage]:
    pending, line, opens = "", 1, True
    for chunk in chunks:
        # Files joined with `cat` keep a byte-order mark at the start of each.
        *finished, pending = separator.split((pending + chunk).replace("\n\ufeff", "\n"))
        pending = pending.lstrip()
        pieces = []
        with located(source, line):
            for text in finished:
                pieces += pieces_of(text, size, opens)
                opens = True
            points = cut_points(pending, is_whole=False, size=size)
        for start, end in pairwise(points):
            pieces.append(Passage(pending[start:end], opens=opens, closes=False))
            opens = False
        yield from pieces
        pending = pending[points[-1] :]
        line += chunk.count("\n")
    yield from pieces_of(pending, size, opens)
