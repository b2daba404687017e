"""Plain text, in which a blank line ends a paragraph."""

from collections.abc import Iterator

from ..passages import Passage
from ..plain import paragraph_passages
from .reading import Reading


def read(reading: Reading) -> Iterator[Passage]:
    for passage in paragraph_passages(reading.chunks(), reading.name):
        passage.text = reading.joined(passage.text)
        yield passage
