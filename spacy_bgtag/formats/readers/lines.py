"""Plain text with a sentence on each line."""

from collections.abc import Iterator

from ..passages import Passage
from ..plain import sentence_lines
from .reading import Reading


def read(reading: Reading) -> Iterator[Passage]:
    lines = sentence_lines(reading.chunks(), reading.name)
    return (Passage(line, is_sentence=True) for line in lines)
