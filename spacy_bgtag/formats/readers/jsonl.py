"""JSON Lines: an object with a text on each line."""

from collections.abc import Iterator

from ...errors import BgtagError
from ..files import split_lines
from ..json_values import parse_json
from ..passages import Passage, Record
from .reading import MAX_CHARACTERS, Reading
from .records import from_objects


def read(reading: Reading) -> Iterator[Passage]:
    return from_objects(reading, _records(reading))


def _records(reading: Reading) -> Iterator[Record]:
    for number, line in enumerate(split_lines(reading.chunks(), reading.name, MAX_CHARACTERS), 1):
        if line := line.strip():
            try:
                values = parse_json(line)
            except BgtagError as error:
                raise reading.error(str(error), number) from None
            if not isinstance(values, dict):
                wanted = reading.text_field or "text"
                raise reading.error(f'expected an object with a "{wanted}" field', number)
            yield Record(number, values, line)
