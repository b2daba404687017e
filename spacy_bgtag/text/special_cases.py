"""Strings that the user has told the tokenizer how to split."""

import re
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import NamedTuple


class Piece(NamedTuple):
    """One token of a special case. An empty `norm` leaves the usual one."""

    text: str
    norm: str = ""


class SpecialCases:
    """A case applies wherever its string starts and ends at the edges of tokens."""

    def __init__(self, cases: Mapping[str, Sequence[Piece]]) -> None:
        self.cases = dict(cases)
        self._lengths = sorted(set(map(len, cases)), reverse=True)
        self._any = re.compile("|".join(map(re.escape, cases)))

    def apply(
        self, text: str, words: list[str], spaces: list[bool]
    ) -> tuple[list[str], list[bool], dict[int, tuple[int, Piece]]]:
        """Return the new words and spaces, and by its place each piece with its number."""
        if not self._any.search(text):
            return words, spaces, {}
        starts = [0, *accumulate(len(w) + space for w, space in zip(words, spaces, strict=True))]
        last_by_end = {starts[place] + len(word): place for place, word in enumerate(words)}
        new_words: list[str] = []
        new_spaces: list[bool] = []
        pieces = {}
        place = 0
        while place < len(words):
            start = starts[place]
            ends = (start + length for length in self._lengths if start + length in last_by_end)
            if end := next((end for end in ends if text[start:end] in self.cases), None):
                for number, piece in enumerate(self.cases[text[start:end]], 1):
                    pieces[len(new_words)] = number, piece
                    new_words.append(piece.text)
                    new_spaces.append(False)
                place = last_by_end[end]
                new_spaces[-1] = spaces[place]
            else:
                new_words.append(words[place])
                new_spaces.append(spaces[place])
            place += 1
        return new_words, new_spaces, pieces
