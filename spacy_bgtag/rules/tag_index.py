"""Which tags a pattern or a feature covers. A group of tags is a number with a bit for each."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property

from ..errors import BgtagError
from ..tagset import Tagset
from .scanner import unescape

_SYMBOL = re.compile(r"\\.|\[[^\[\]]+\]|.")
_WILDCARDS = ("*", "?")


def is_literal(pattern: str) -> bool:
    return not any(s in _WILDCARDS or s[0] == "[" for s in _SYMBOL.findall(pattern))


class TagIndex:
    def __init__(self, tags: Iterable[str], tagset: Tagset) -> None:
        self.tags = list(tags)
        self.numbers = {tag: number for number, tag in enumerate(self.tags)}
        self.all = (1 << len(self.tags)) - 1
        self._tagset = tagset
        self._by_letter: dict[tuple[int, str], int] = defaultdict(int)
        self._reaching: dict[int, int] = defaultdict(int)
        for number, tag in enumerate(self.tags):
            bit = 1 << number
            for position, letter in enumerate(tag):
                self._by_letter[position, letter] |= bit
                self._reaching[position] |= bit

    def matching(self, pattern: str) -> int:
        """`?` is any letter, `[ab]` one of those letters, and a final `*` any rest."""
        symbols = _SYMBOL.findall(pattern)
        if symbols[-1] == "*":
            found, symbols = self.all, symbols[:-1]
        else:
            found = self.all & ~self._reaching.get(len(symbols), 0)
        for position, symbol in enumerate(symbols):
            if symbol == "*":
                raise BgtagError("a * may only end a tag pattern; write ? for each single letter")
            if symbol in ("[", "]"):
                raise BgtagError("square brackets in a tag pattern hold letters, as in Nc[mf]si")
            if symbol == "?":
                found &= self._reaching.get(position, 0)
            else:
                letters = set(unescape(symbol[1:-1] if symbol[0] == "[" else symbol))
                found &= sum(self._by_letter.get((position, letter), 0) for letter in letters)
        return found

    @cached_property
    def features(self) -> dict[str, int]:
        """By UD feature, such as `Gender=Fem`. The part of speech is `UPOS=NOUN`."""
        found: dict[str, int] = defaultdict(int)
        for number, tag in enumerate(self.tags):
            if self._tagset.is_valid(tag):
                upos, features = self._tagset.to_ud(tag)
                for feature in filter(None, [upos and f"UPOS={upos}", *features.split("|")]):
                    found[feature] |= 1 << number
        return dict(found)


@cache
def index_of(tagset: Tagset) -> TagIndex:
    """Return the tagset's index, which is empty if the tagset does not list its tags."""
    return TagIndex(tagset.tags, tagset)
