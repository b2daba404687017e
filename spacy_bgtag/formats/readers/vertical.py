"""Vertical files, as Sketch Engine and CWB read them: a word or a structure tag on each line."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from html import unescape

from ...errors import InputError
from ..conllu import EMPTY, MAX_LINE
from ..files import located, split_lines
from ..passages import CHARACTERS_PER_WORD, Passage, TagCheck
from .reading import Reading

GLUE = "<g/>"
_STRUCTURE = re.compile(r"\s*<(?:(/?)([^\W\d][\w:.-]*+)(?:[ /][^\t]*)?|[!?][^\t]*)>\s*")
_BLOCKS = frozenset(("doc", "text", "p", "div", "head", "title", "u", "item", "file", "corpus"))
_REFERENCE = re.compile(r"&(?:amp|lt|gt|quot|apos|#[0-9]{1,7}|#x[0-9a-fA-F]{1,6});")
# A file without boundaries is cut after a full stop, and a stretch without any, anywhere.
_PREFERRED_LINES = 2_000
_MAX_LINES = 20_000
_SENTENCE_END = re.compile(r"[^\W\d]{5,}(?:\t.*)?\n(?:<g/>\n)?[.!?](?:\t.*)?\n[А-ЯA-Z][а-яa-z]")


@dataclass
class _Stretch:
    """The lines from one sentence boundary to the next."""

    source: str
    first_line: int
    text: str
    size: int
    is_sentence: bool

    def passages(self, check_tag: TagCheck | None) -> Iterator[Passage]:
        words: list[str] = []
        spaces: list[bool] = []
        tags: list[str] = []
        # A structure line as it was, or the cells of a word.
        lines: list[str | list[str]] = []
        for number, line in enumerate(self.text.split("\n"), self.first_line):
            if not line.strip() or ("<" in line and _STRUCTURE.fullmatch(line)):
                lines.append(line)
                if spaces and line.replace(" ", "").strip() == GLUE:
                    spaces[-1] = False
                continue
            cells = line.split("\t")
            if not (word := cells[0].strip()):
                raise InputError(self.source, number, "the first column, the word, is empty")
            lines.append(cells)
            words.append(_REFERENCE.sub(_character, word) if "&" in word else word)
            spaces.append(True)
            if check_tag:
                tag = cells[1].strip() if len(cells) > 1 else ""
                tags.append("" if tag == EMPTY else tag)
                if tags[-1]:
                    with located(self.source, number):
                        check_tag(tag)
        yield Passage("", words, spaces, tags or None, self.is_sentence, origin=lines)


def _character(reference: re.Match[str]) -> str:
    """A reference to white space or to no character stays as it is, or it would end the word."""
    return unescape(reference[0]).strip() or reference[0]


def read(reading: Reading) -> Iterator[_Stretch]:
    return stretches(reading.chunks(), reading.name)


def stretches(chunks: Iterable[str], source: str) -> Iterator[_Stretch]:
    """Sentences are `s` elements or end at blank lines. Elsewhere the pipeline finds them."""
    lines: list[str] = []
    first_line, in_sentence, has_words, has_blank_lines = 1, False, False, False

    def take(count: int, is_sentence: bool) -> Iterator[_Stretch]:
        nonlocal first_line, has_words
        if count:
            text, size = "\n".join(lines[:count]), count * CHARACTERS_PER_WORD
            yield _Stretch(source, first_line, text, size, is_sentence)
        first_line += count
        del lines[:count]
        has_words = bool(lines)

    for line in split_lines(chunks, source, MAX_LINE):
        lines.append(line)
        if not line.strip():
            if has_words and not in_sentence:
                has_blank_lines = True
                yield from take(len(lines), True)
        elif "<" in line and (tag := _STRUCTURE.fullmatch(line)):
            if tag[2] == "s" or (tag[2] in _BLOCKS and not in_sentence):
                if has_words:
                    yield from take(len(lines), in_sentence or has_blank_lines)
                in_sentence = tag[2] == "s" and not tag[1] and not line.rstrip().endswith("/>")
        else:
            has_words = True
        if len(lines) > _PREFERRED_LINES:
            if not in_sentence and any(_SENTENCE_END.match("\n".join(lines[-n:])) for n in (3, 4)):
                yield from take(len(lines) - 1, False)
            elif len(lines) >= _MAX_LINES:
                yield from take(len(lines), in_sentence)
    yield from take(len(lines), in_sentence or has_blank_lines)
