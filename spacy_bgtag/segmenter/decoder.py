"""Splitting new text: a unigram model of known words, and letter trigrams for the others."""

from collections.abc import Iterable
from math import inf

import numpy as np
from numpy.typing import NDArray

from ._decoder import Lattice
from .letters import code_points, glued

# The commonest letters have a class each. Class 0 is a word's edge, and the last is all the rest.
_CLASSES = 64
_GLUED_BITS = 1e4

Costs = float | NDArray[np.floating]


class Decoder:
    """`words` come with their costs in bits. New words are expected to look like `examples`."""

    def __init__(self, words: Iterable[tuple[str, float]], examples: Iterable[str]) -> None:
        stream = code_points("  ".join(["", *examples, ""]))
        is_edge = stream == ord(" ")
        counts = np.bincount(stream[~is_edge])
        # By code point, with one more entry for all the higher ones.
        counts = np.append(counts, 0)
        common = np.argsort(-counts, kind="stable")[: min(_CLASSES - 2, np.count_nonzero(counts))]
        self._classes = np.full(len(counts), _CLASSES - 1, np.uint8)
        self._classes[common] = np.arange(1, len(common) + 1)
        counts[common] = 0
        total = counts.sum() + np.count_nonzero(counts) + 1
        self._letter_costs = np.log2(total / (counts + 1)).astype(np.float32)
        self._letter_costs[common] = 0
        classes = np.where(is_edge, 0, self._classes.take(stream, mode="clip"))
        self._trigrams = _trigram_costs(classes)
        self._lattice = Lattice(words, self._trigrams)

    def __contains__(self, word: str) -> bool:
        return self.cost(word) < inf

    def cost(self, word: str) -> float:
        """Return the word's cost in bits, which is infinite unless it is known."""
        return self._lattice.cost(word)

    def spelling(self, word: str) -> float:
        """Return the bits that spell a new word."""
        letters = code_points(word)
        classes = np.concatenate([[0, 0], self._classes.take(letters, mode="clip"), [0]])
        trigrams = self._trigrams[classes[:-2], classes[1:-1], classes[2:]]
        return float(trigrams.sum() + self._letter_costs.take(letters, mode="clip").sum())

    def best_path(
        self, text: str, novelty: Costs, start_costs: Costs = 0.0
    ) -> tuple[list[int], float]:
        """Return where the words of `text` start, and the bits that they cost.

        A new word costs `novelty` bits besides its spelling, and any word costs `start_costs`.
        Each is one number, or one for each letter that a word may start at.
        """
        letters = code_points(text)
        return self._lattice.best_path(
            letters,
            self._classes.take(letters, mode="clip"),
            self._letter_costs.take(letters, mode="clip"),
            (glued(letters) * _GLUED_BITS + start_costs).astype(np.float32),
            np.full(len(letters), novelty, np.float32),
        )


def _trigram_costs(classes: NDArray[np.uint8]) -> NDArray[np.float32]:
    """Return Witten-Bell estimates from words that have two edges between them."""
    counts = np.zeros((_CLASSES,) * 3)
    np.add.at(counts, (classes[:-2], classes[1:-1], classes[2:]), 1)
    counts[:, 0, 0] = 0  # no word is empty
    shares = np.full(_CLASSES, 1 / _CLASSES)
    for table in (counts.sum(axis=(0, 1)), counts.sum(axis=0), counts):
        kinds = np.maximum(np.count_nonzero(table, axis=-1, keepdims=True), 1)
        shares = (table + kinds * shares) / (table.sum(axis=-1, keepdims=True) + kinds)
    return (-np.log2(shares)).astype(np.float32)
