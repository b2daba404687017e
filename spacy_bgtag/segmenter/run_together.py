"""Splitting Bulgarian hashtags and run-together words into a lexicon's words."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, pairwise
from math import inf, log2

import numpy as np

from ..memo import Memo
from ..text.normalize import INVISIBLE, normalize
from ..text.token_class import TokenClass, classify
from .decoder import Decoder

# Costs in bits, set on the treebank's dev split.
_LISTED = 19.0
_OWN = 14.0
_NEW_WORD = 10.0
_NEW_NAME = 3.0
# A word tends to start where the case changes, and an underscore is a token of its own.
_START_HINTS = {
    re.compile("(?<=[^А-Я])[А-Я]"): -12.0,
    re.compile("(?<=[А-Я]{2})[а-я]"): -3.0,
    re.compile("(?<=.)_|(?<=_)."): -30.0,
}
_MIN_SAVING = 6.0
_DOUBTFUL_SAVING = 18.0
_LONGEST_ACRONYM = 5

# The decoder reads a number, a Latin word or a letter with its marks as one letter.
_UNIT = re.compile(
    rf"(?s)[{INVISIBLE}]*(?:\d+(?:[.,:/]\d+)*|[A-Za-zÀ-ž]+|.)[\u0300-\u036f{INVISIBLE}]*"
)
_SINGLE_LETTER = re.compile(rf"(?s)[{INVISIBLE}]*.[\u0300-\u036f{INVISIBLE}]*")
_PLAIN = re.compile("[А-я]+")
_CYRILLIC_WORD = re.compile("[а-я]{3}")
_CANDIDATES = (TokenClass.WORD, TokenClass.ALPHANUMERIC, TokenClass.HASHTAG)
# These are decoded as words and then joined to the next, as in `по-нов` and `5-годишен`.
_HEADS = ("по-", "най-", "0-")
# Two words that are as likely a stem and an ending, or the halves of a compound.
_WORD_FORMATION = re.compile(r"\S+ (?:т[аое]|[аяи])|(?:\S{3,}о|не|пре|пред|при|раз|свръх) \S{5,}")


class WordSplitter:
    """`counts` are a corpus's forms, `listed` a dictionary's and `own` the user's."""

    def __init__(
        self, counts: Mapping[str, int], listed: Iterable[str], own: Iterable[str] = ()
    ) -> None:
        seen: Counter[str] = Counter()
        for form, count in counts.items():
            key = _read(form)[1].lower()
            seen[key] += count
            seen.update({head: count for head in _HEADS if key.startswith(head)})
        total = log2(seen.total() + 1)
        costs = {form: total - log2(count) for form, count in seen.items()}
        for form in (_read(form)[1].lower() for form in own):
            costs[form] = min(costs.get(form, _OWN), _OWN)
        costs.setdefault("_", _OWN)
        unseen = ((form, _LISTED) for form in listed)
        self._decoder = Decoder(chain(costs.items(), unseen), seen)
        self._pieces: Memo[str, tuple[str, ...]] = Memo(self._split)

    def __call__(self, words: list[str], spaces: list[bool]) -> tuple[list[str], list[bool]]:
        """Split a tokenizer's words further. The text stays the same."""
        new_words: list[str] = []
        new_spaces: list[bool] = []
        index = 0
        while index < len(words):
            pieces = self._pieces[words[index]]
            # The last word may be an abbreviation, whose dot the tokenizer could not know.
            if len(pieces) > 1 and not spaces[index] and words[index + 1 : index + 2] == ["."]:
                pieces = self._split_with_dot(words[index])
                index += 1
            new_words += pieces
            new_spaces += [False] * (len(pieces) - 1) + [spaces[index]]
            index += 1
        return new_words, new_spaces

    def _split(self, word: str) -> tuple[str, ...]:
        if word.startswith("@") or classify(normalize(word)) not in _CANDIDATES:
            return (word,)
        is_hashtag = word.startswith("#")
        units, letters = _read(word.removeprefix("#"))
        key = letters.lower()
        if not _CYRILLIC_WORD.search(key):
            return (word,)
        if key in self._decoder or all(part in self._decoder for part in key.split("-")):
            starts = [0]
        else:
            starts, saving = self._decode(letters)
            if not is_hashtag and saving < self._saving_needed(letters, starts):
                starts = [0]
        return ("#",) * is_hashtag + _join(units, starts)

    def _split_with_dot(self, word: str) -> tuple[str, ...]:
        if not word.startswith("#"):
            units, letters = _read(word + ".")
            starts, _ = self._decode(letters)
            if letters[starts[-1] :].lower() in self._decoder:
                return _join(units, starts)
        return (*self._pieces[word], ".")

    def _decode(self, letters: str) -> tuple[list[int], float]:
        """Return where the words start, and how many bits they save over one new word."""
        key = letters.lower()
        novelty = np.where(np.fromiter(map(str.isupper, letters), bool), _NEW_NAME, _NEW_WORD)
        start_costs = np.zeros(len(key))
        for pattern, cost in _START_HINTS.items():
            start_costs[[found.start() for found in pattern.finditer(letters)]] = cost
        starts, bits = self._decoder.best_path(key, novelty, start_costs)
        inside = {end for start, end in pairwise(starts) if key[start:end] in _HEADS}
        saving = novelty[0] + self._decoder.spelling(key) - bits
        return [start for start in starts if start not in inside], saving

    def _saving_needed(self, letters: str, starts: list[int]) -> float:
        """A token among spaces is more often one word that the lexicon lacks than several."""
        if letters.isupper() and len(letters) <= _LONGEST_ACRONYM:
            return inf
        words = _join(letters.lower(), starts)
        is_doubtful = (
            any(word not in self._decoder for word in words)
            or letters.isupper()
            or _WORD_FORMATION.fullmatch(" ".join(words))
        )
        return _DOUBTFUL_SAVING if is_doubtful else _MIN_SAVING


def _join(units: Sequence[str], starts: list[int]) -> tuple[str, ...]:
    return tuple("".join(units[start:end]) for start, end in pairwise([*starts, len(units)]))


def _read(word: str) -> tuple[list[str], str]:
    """Return a word's units, and a letter for each: `0` for a number, `a` for Latin."""
    if _PLAIN.fullmatch(word):
        return list(word), word
    units = _SINGLE_LETTER.findall(word)
    form = normalize(word)
    if len(form) == len(units) and _PLAIN.fullmatch(form):  # stress marks or Latin look-alikes
        return units, form
    units = _UNIT.findall(word)
    return units, "".join(map(_letter_for, units))


@lru_cache(1024)
def _letter_for(unit: str) -> str:
    first = normalize(unit)[0]
    if first.isdigit():
        return "0"
    if first.isalpha() and first < "Ѐ":
        return "a"
    return first if len(first.lower()) == 1 else "a"
