"""The ids of an output's sentences, which no worker can know."""

from ..formats.passages import ID_MARK

_MARK = ID_MARK.encode()
_MAX_DIGITS = 18


class SentenceIds:
    """Numbers the sentences, and lets those with an id of their own keep it if it is free."""

    def __init__(self) -> None:
        # Every number up to this one is taken. The other ids are listed in the order they came.
        self._last_number = 0
        self._others: dict[bytes, None] = {}
        self._marked = (0, 0, 0)
        self._repeats = 0

    def filled(self, pieces: list[bytes]) -> bytes:
        """Join a writer's pieces, with their ids in place."""
        return b"".join([*pieces[:1], *map(self._with_id, pieces[1:])])

    def mark(self) -> None:
        self._marked = self._last_number, self._repeats, len(self._others)

    def take_back(self) -> None:
        self._last_number, self._repeats, size = self._marked
        while len(self._others) > size:
            self._others.popitem()

    def _with_id(self, sentence: bytes) -> bytes:
        start = sentence.index(_MARK) + 1
        own = sentence[start : sentence.index(_MARK, start)]
        return sentence.replace(_MARK + own + _MARK, self._unique(own) if own else self._number())

    def _number(self) -> bytes:
        while True:
            self._last_number += 1
            if (number := b"%d" % self._last_number) not in self._others:
                return number

    def _unique(self, own: bytes) -> bytes:
        """An id that is taken gets a running number after it."""
        is_number = own.isdigit() and own[:1] != b"0" and len(own) <= _MAX_DIGITS
        is_taken = is_number and int(own) <= self._last_number
        unique = own
        while is_taken or unique in self._others:
            self._repeats += 1
            unique, is_taken = b"%b-%d" % (own, self._repeats), False
        self._others[unique] = None
        return unique
