"""The standard spelling of a word that is typed as it is spoken."""

import re
from collections.abc import Iterator, Mapping
from functools import cached_property

from .dictionary import Dictionary

_VOWELS = "аеиоуъюя"
# Each sound change, undone: stretched letters, е for я, ъ for а, and -ме for -м.
_CHANGES = (
    (re.compile(rf"(.)\1\1+|([{_VOWELS}])\2"), r"\1\2"),
    (re.compile(r"(.)\1\1+"), r"\1\1"),
    (re.compile(rf"(?<=[^{_VOWELS}])е(?=[^{_VOWELS}]+(?:[аоъ]|$))"), "я"),
    (re.compile("ъ(?=т?$)"), "а"),
    (re.compile("(?<=...[еи]м)е$"), ""),
)
# Most words show none of them, which this one search finds out.
_ANY_CHANGE = re.compile(rf"(.)\1|е[^{_VOWELS}]+(?:[аоъ]|$)|ът?$|ме$")
# What speech drops from a pronoun: an unstressed first syllable, its first vowel, or в before с.
_CLIPPINGS = (
    (re.compile("^[кз]а|^в(?=с)"), ""),
    (re.compile(f"(?<=^[^{_VOWELS}])[{_VOWELS}]"), ""),
)
EXCLAMATION = re.compile("(?:бу)?[аео]?(?:х+[аеи]+){2,}х*|[хъ]*мм+|х+м+|([аеоуъ])\\1+х*")
EXCLAMATION_TAG = "I"
_SHORTEST = 3
_COMMON = 20


class Colloquial:
    """`words` are a treebank's counts, by lower-cased form and tag."""

    def __init__(self, words: Mapping[str, Mapping[str, int]], dictionary: Dictionary) -> None:
        self._words = words
        self._dictionary = dictionary

    def standard(self, key: str, *, common_only: bool) -> str | None:
        """Return the word that a lower-cased form stands for, if a sound change leads to one."""
        if len(key) < _SHORTEST:
            return None
        for spelling in _undone(key):
            is_common = sum(self._words.get(spelling, {}).values()) >= _COMMON
            if is_common or (not common_only and self._dictionary.index(spelling) is not None):
                return spelling
        whole = self._clipped.get(key)
        is_inflected = whole and any(row.slots[0] for row in self._dictionary.table.parse(key))
        return None if is_inflected else whole

    @cached_property
    def _clipped(self) -> dict[str, str]:
        pronouns = [
            word
            for word, counts in self._words.items()
            if len(word) < 8
            and sum(counts.values()) >= _COMMON / 2  # most words fail this, which is quicker
            and sum(n for tag, n in counts.items() if tag[0] == "P") >= _COMMON / 2
        ]
        return {
            pattern.sub(new, word, 1): word
            for pattern, new in _CLIPPINGS
            for word in filter(pattern.search, pronouns)
        }


def _undone(key: str) -> Iterator[str]:
    for pattern, replacement in _CHANGES if _ANY_CHANGE.search(key) else ():
        if pattern.search(key):
            yield pattern.sub(replacement, key)
