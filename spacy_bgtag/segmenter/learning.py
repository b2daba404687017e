"""Finding words without labels (Zhikov, Takamura and Okumura, 2010)."""

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from itertools import chain, islice, pairwise

import numpy as np
from numpy.typing import NDArray

from ..errors import BgtagError
from ._search import MAX_TEXT_LENGTH, Segmentation
from .entropy import branching_entropies
from .letters import code_points, glued
from .model import CHUNK, WordModel

_MAX_ORDER = 7
_THRESHOLDS = 1023
_BELOW_ALL = -1.0  # no entropy is negative
# A step ends once a round saves less than this share of the description: late rounds change
# little, and each costs as much as the first.
_MIN_SAVING = 2e-4
_MAX_ROUNDS = 20


@dataclass(frozen=True)
class Learned:
    """Holds the result of `learn`.

    Attributes:
        lines: The lines with spaces added.
        model: The words that were found, which can split new text.
        bits: The description length of the text and its lexicon.
        n_max: The longest context of the branching entropy that gave the fewest bits.
        threshold: The threshold on that entropy.
    """

    lines: list[str]
    model: WordModel
    bits: float
    n_max: int
    threshold: float


def learn(lines: Iterable[str], statistics: Iterable[str] = ()) -> Learned:
    """Find the words of text without spaces, from that text alone.

    Args:
        lines: The text to segment. Any white space in it is a known boundary.
        statistics: More lines to learn from, which are not returned.

    Returns:
        The segmented lines and their model.

    Raises:
        BgtagError: The text is too long to learn from.
    """
    lines = list(lines)
    rows = [line.split() for line in chain(lines, statistics)]
    chunks = list(chain.from_iterable(rows))
    text = "".join(chunks)
    if not text:
        return Learned(lines, WordModel({}), 0.0, 0, 0.0)
    if len(text) > MAX_TEXT_LENGTH:
        raise BgtagError("too much text to learn from; learn from a part and apply that model")
    known = np.zeros(len(text), bool)
    known[np.cumsum([0, *map(len, chunks[:-1])])] = True
    search = _Search(["".join(row) for row in rows if row], known)
    n_max, threshold = search.run()
    starts = np.flatnonzero(search.segmentation.boundaries).tolist()
    words = [text[start:end] for start, end in pairwise([*starts, len(text)])]
    model = WordModel(Counter(words))
    return Learned(_respace(lines, words), model, search.segmentation.bits, n_max, threshold)


class _Search:
    def __init__(self, lines: list[str], known: NDArray[np.bool_]) -> None:
        # Line ends are letters to the entropies. Spaces are not, or a word in text that has them
        # would seem to have a single, certain neighbour.
        stream = code_points("\n".join(["", *lines, ""]))
        is_letter = stream != ord("\n")
        is_glued = glued(stream[is_letter])
        numbered = np.unique(stream, return_inverse=True)[1].astype(np.uint32)
        self._scores = [
            np.where(is_glued, np.float32(_BELOW_ALL), scores[is_letter])
            for scores in islice(branching_entropies(numbered), _MAX_ORDER)
        ]
        self._open = np.flatnonzero(~known & ~is_glued).astype(np.int32)
        self.segmentation = Segmentation(
            numbered[is_letter], known.view(np.uint8), is_glued.view(np.uint8)
        )

    def run(self) -> tuple[int, float]:
        """Leave the result in `segmentation`, and return n_max and the threshold."""
        threshold_of = cache(self._threshold)

        def after_step_one(index: int) -> float:
            return self.segmentation.cut_above(self._scores[index], threshold_of(index))

        def after_a_revision(index: int) -> float:
            after_step_one(index)
            self.segmentation.revise_tokens(self._rising(index))
            return self.segmentation.bits

        best = _bisect(len(self._scores), after_step_one)
        # If step 1 loses to single letters, its length only tells which n_max cuts the most.
        if after_step_one(best) > self.segmentation.cut_above(self._scores[best], _BELOW_ALL):
            best = _bisect(len(self._scores), after_a_revision)
        rising = self._rising(best)
        after_step_one(best)
        self._repeat(lambda: self.segmentation.revise_tokens(rising))
        self._repeat(self.segmentation.revise_types)
        return best + 1, threshold_of(best)

    def _rising(self, index: int) -> NDArray[np.int32]:
        return self._open[np.argsort(self._scores[index][self._open], kind="stable")]

    def _threshold(self, index: int) -> float:
        scores = self._scores[index]
        if not len(self._open):
            return 0.0
        ranks = np.arange(1, _THRESHOLDS + 1) * len(self._open) // (_THRESHOLDS + 1)
        levels: list[float] = np.sort(scores[self._open])[ranks].tolist()
        bits = cache(lambda threshold: self.segmentation.cut_above(scores, threshold))
        best = _bisect(_THRESHOLDS, lambda rank: bits(levels[rank]))
        # Where few words repeat, a text is cheapest as single letters until the later steps have
        # run, and they cannot recover from there. The upper quartile is then the better start.
        return levels[best if best >= _THRESHOLDS // 4 else 3 * _THRESHOLDS // 4]

    def _repeat(self, revise: Callable[[], None]) -> None:
        for _ in range(_MAX_ROUNDS):
            before = self.segmentation.bits
            revise()
            if before - self.segmentation.bits <= _MIN_SAVING * before:
                break


def _bisect(size: int, cost: Callable[[int], float]) -> int:
    """Find a cheap index below `size`: from the middle, by steps that halve from a quarter."""
    best, step, direction = size // 2, (size + 1) // 4, 1
    least = cost(best)
    while step:
        for turn in (direction, -direction):
            index = best + turn * step
            if 0 <= index < size and (found := cost(index)) < least:
                best, least, direction = index, found, turn
                break
        step //= 2
    return best


def _respace(lines: list[str], words: Iterable[str]) -> list[str]:
    upcoming = iter(words)

    def spaced(chunk: re.Match[str]) -> str:
        taken, left = [], len(chunk.group())
        while left:
            taken.append(next(upcoming))
            left -= len(taken[-1])
        return " ".join(taken)

    return [CHUNK.sub(spaced, line) for line in lines]
