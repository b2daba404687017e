"""CoNLL-U and CoNLL-X, whose tokens and sentences stay as they are given."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...errors import InputError
from .. import conllu
from ..conllu import Sentence
from ..conllu_tagging import passage_of
from ..files import located, split_lines
from ..passages import CHARACTERS_PER_WORD, Passage, TagCheck
from .reading import Reading

MAX_SENTENCE_LINES = 100_000

_BLOCK_LINES = 1000


@dataclass
class _Block:
    source: str
    first_line: int
    text: str
    size: int

    def passages(self, check_tag: TagCheck | None) -> Iterator[Passage]:
        for sentence in conllu.parse_conllu(self.text.split("\n"), self.source, self.first_line):
            passage = passage_of(sentence)
            if check_tag:
                passage.tags = list(self._tags(sentence, check_tag))
            yield passage

    def _tags(self, sentence: Sentence, check_tag: TagCheck) -> Iterator[str]:
        for number, row in enumerate(sentence.rows, sentence.line):
            if row[conllu.ID].isdigit():
                if tag := conllu.value(row, conllu.XPOS):
                    with located(self.source, number):
                        check_tag(tag)
                yield tag


def read(reading: Reading) -> Iterator[_Block]:
    """Yield blocks of whole sentences."""
    source = reading.name
    lines: list[str] = []
    first_line, sentence_start, ends_with_comment = 1, 0, False

    def block() -> _Block:
        return _Block(source, first_line, "\n".join(lines), len(lines) * CHARACTERS_PER_WORD)

    for line in split_lines(reading.chunks(), source, conllu.MAX_LINE):
        lines.append(line)
        if line.strip():
            ends_with_comment = line[0] == "#"
            if len(lines) - sentence_start > MAX_SENTENCE_LINES:
                cause = f"a sentence of more than {MAX_SENTENCE_LINES:,} lines; is this CoNLL-U?"
                raise InputError(source, first_line + sentence_start, cause)
        elif ends_with_comment:  # which waits for its sentence, also across blank lines
            sentence_start += not lines[-2].strip()
        else:
            if len(lines) >= _BLOCK_LINES:
                yield block()
                first_line, lines = first_line + len(lines), []
            sentence_start = len(lines)
    if lines:
        yield block()
