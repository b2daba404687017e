"""Counts how often each word starts a sentence, ends one, or is capitalised inside one."""

from collections import Counter
from collections.abc import Iterable, Sequence
from math import log2
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ._boundaries import key_of

_MIN_COUNT = 2
_FINAL_MARKS = (".", "!", "?")
_MAX_LOG_ODDS = 5


class Usage(NamedTuple):
    """Holds three odds, as small numbers, for each word's key.

    They are: first in a sentence against capitalised inside it, lower-case against capitalised
    inside it, and last in a sentence against followed by a capital inside it.
    """

    keys: NDArray[np.uint32]
    odds: NDArray[np.uint8]


def count_usage(paragraphs: Iterable[Sequence[str]]) -> Usage:
    """Each paragraph is its look-up forms, without white space."""
    first, inside, lower, last, before_capital = (Counter[str]() for _ in range(5))
    for forms in paragraphs:
        for before, form in zip([".", *forms], [*forms, "."], strict=True):
            if form[0].islower():
                lower[form] += 1
            elif form in _FINAL_MARKS:
                last[before.lower()] += 1
            elif form[0].isupper() and before in _FINAL_MARKS:
                first[form.lower()] += 1
            elif form[0].isupper() and (before[-1].isalpha() or before == ","):
                inside[form.lower()] += 1
                before_capital[before.lower()] += 1
    rows = {
        key_of(word): (
            _odds(first[word], inside[word]),
            _odds(lower[word], inside[word]),
            _odds(last[word], before_capital[word]),
        )
        for word, count in (first + inside + lower).items()
        if count >= _MIN_COUNT
    }
    keys = sorted(rows)
    odds = np.array([rows[key] for key in keys], np.uint8).reshape(-1, 3)
    return Usage(np.array(keys, np.uint32), odds)


def _odds(yes: int, no: int) -> int:
    """Return a number from 1 up, since 0 stands for a word that was not seen."""
    log_odds = round(log2((yes + 0.5) / (no + 0.5)) / 1.5)
    return 1 + _MAX_LOG_ODDS + max(-_MAX_LOG_ODDS, min(_MAX_LOG_ODDS, log_odds))
