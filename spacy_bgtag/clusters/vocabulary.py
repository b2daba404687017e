"""Word counts, and the numbering of words by rank."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .shards import EDGE, Encoded

# Longer strings are not words, and would only swell the counts.
_MAX_LENGTH = 60


class Numbered(NamedTuple):
    """Holds a shard as ranks.

    After the last word's come `Vocabulary.other` and `Vocabulary.edge`.
    """

    tokens: NDArray[np.int32]
    weight: float


class WordCounts:
    def __init__(self) -> None:
        self.tokens = 0
        # How often, and how often by weight, for words inside a sentence and at its start.
        self._seen: tuple[Counter[str], ...] = Counter(), Counter()
        self._weighted: tuple[dict[str, float], ...] = {}, {}

    def add(self, shard: Encoded) -> None:
        counts = np.bincount(shard.tokens, minlength=2 * len(shard.words))
        self.tokens += int(counts[2:].sum())
        for is_initial in (0, 1):
            seen, weighted = self._seen[is_initial], self._weighted[is_initial]
            for word, times in zip(shard.words, counts[is_initial::2].tolist(), strict=True):
                if times and 0 < len(word) <= _MAX_LENGTH and "\n" not in word:
                    seen[word] += times
                    weighted[word] = weighted.get(word, 0.0) + times * shard.weight

    def vocabulary(self, min_count: int, limit: int) -> "Vocabulary":
        """A word that starts a sentence is lower-cased, unless it is commoner with its capital."""
        inside = self._weighted[0]
        lowered = {
            word: word.lower()
            for word in self._seen[1]
            if word[0].isupper() and inside.get(word.lower(), 0) >= inside.get(word, 0)
        }
        seen, weighted = self._seen[0].copy(), inside.copy()
        for word, times in self._seen[1].items():
            spelling = lowered.get(word, word)
            seen[spelling] += times
            weighted[spelling] = weighted.get(spelling, 0.0) + self._weighted[1][word]
        words = sorted(word for word, times in seen.items() if times >= min_count)
        words = sorted(words, key=weighted.__getitem__, reverse=True)[:limit]
        return Vocabulary(words, np.array([weighted[word] for word in words]), lowered)


class Vocabulary:
    def __init__(
        self, words: list[str], counts: NDArray[np.float64], lowered: dict[str, str]
    ) -> None:
        self.words = words
        self.counts = counts
        self.other, self.edge = len(words), len(words) + 1
        self._lowered = lowered
        self._ranks = {word: rank for rank, word in enumerate(words)} | {EDGE: self.edge}

    def __len__(self) -> int:
        return len(self.words)

    def number(self, shard: Encoded) -> Numbered:
        ranks = [
            self._ranks.get(spelling, self.other)
            for word in shard.words
            for spelling in (word, self._lowered.get(word, word))
        ]
        return Numbered(np.array(ranks, np.int32)[shard.tokens], shard.weight)
