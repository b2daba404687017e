"""Trains, runs and stores the chunk model."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..archive import Format
from ..memo import Memo
from ..table import Column, Tokens
from ..tagset import NO_LABEL, Label
from ..text._network import STEP, WIDTH, Network, learn
from ._scan import Category, Scanner, Spelling, Text
from .categories import category_of
from .noise import mistagged
from .templates import Templates, parse

FORMAT = Format("chunk model", 1)

_EPOCHS = 2
_RATE = 0.2
_DROPOUT = 0.3
_INITIAL_SPREAD = 0.03
_MIN_COUNT = 2
# Most features barely leave their initial weights. Without them the model fits in the CPU's cache.
_MIN_STEPS = 2
# The text is read once with its own labels, and twice with a few wrong ones.
_MISTAGGED_SHARES = (0.0, 0.05, 0.05)
# A small treebank is read more often, until it gives this many examples.
_MIN_EXAMPLES = 100_000


class _Reader:
    """Turns tokens into atoms, which it works out once for each word type and label."""

    def __init__(self) -> None:
        self._spellings: Column[Spelling] = Column(Spelling)
        self._categories: Memo[Label, Category] = Memo(category_of)

    def __call__(self, tokens: Tokens, labels: Sequence[Label]) -> Text:
        categories = self._categories.many(labels)
        return Text(self._spellings.of_forms(tokens), categories, tokens.clusters, tokens.lengths)


class ChunkModel:
    """Finds noun chunks from words and their labels."""

    def __init__(
        self, templates: Templates, keys: NDArray[np.uint64], weights: NDArray[np.int8]
    ) -> None:
        self._templates, self._keys, self._weights = templates, keys, weights
        self._scanner, self._network = _scanner(templates), Network(keys, weights)
        self._read = _Reader()

    def find(self, tokens: Tokens) -> list[tuple[int, int]]:
        """Return the start and the end of each chunk. None crosses a sentence's boundary."""
        return self._scanner.find(self._network, self._read(tokens, _labels(tokens)))

    @classmethod
    def train(
        cls, tokens: Tokens, chunks: Iterable[tuple[int, int]], templates: Templates, seed: int
    ) -> "ChunkModel":
        """Learn the chunks from the tokens' words, gold labels and clusters."""
        numbers, read = np.zeros(len(tokens), np.int32), _Reader()
        for number, (start, end) in enumerate(chunks, 1):
            numbers[start:end] = number
        words, labels, chance = tokens.forms, _labels(tokens), Random(seed)
        texts = [read(tokens, mistagged(words, labels, x, chance)) for x in _MISTAGGED_SHARES]
        keys, rows, answers = _scanner(templates).examples(texts, numbers)
        counts = np.bincount(rows[rows >= 0], minlength=len(keys))
        is_kept = counts >= _MIN_COUNT * len(texts)
        # The last item serves the -1 that pads a row.
        renumbered = np.append(np.where(is_kept, np.cumsum(is_kept) - 1, -1), -1).astype(np.int32)
        weights = _fit(renumbered[rows], answers, is_kept.sum(), seed)
        is_strong = np.abs(weights).mean(axis=1) >= _MIN_STEPS
        return cls(templates, keys[is_kept][is_strong], weights[is_strong])

    def to_bytes(self) -> bytes:
        members = {"features": self._keys, "weights": self._weights}
        return FORMAT.pack(members | {"templates": self._templates._asdict()})

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "ChunkModel":
        def build(members: dict[str, Any]) -> "ChunkModel":
            return cls(Templates(**members["templates"]), members["features"], members["weights"])

        return FORMAT.unpack(data, source, build)

    def __reduce__(self) -> tuple[Any, ...]:
        return ChunkModel, (self._templates, self._keys, self._weights)


def _labels(tokens: Tokens) -> Sequence[Label]:
    return tokens.labels or (NO_LABEL,) * len(tokens)


def _scanner(templates: Templates) -> Scanner:
    return Scanner(map(parse, templates.ends), map(parse, templates.joins))


def _fit(
    rows: NDArray[np.int32], answers: NDArray[np.uint8], features: int, seed: int
) -> NDArray[np.int8]:
    chance = np.random.default_rng(seed)
    weights = chance.normal(0, _INITIAL_SPREAD, (features, WIDTH)).astype(np.float32)
    squares = np.ones(features, np.float32)
    for _ in range(max(_EPOCHS, _MIN_EXAMPLES // max(len(rows), 1000))):
        order = chance.permutation(len(rows))
        shuffled = rows[order]
        shuffled[chance.random(rows.shape, np.float32) < _DROPOUT] = -1
        learn(shuffled, answers[order], weights, squares, _RATE)
    return np.rint(weights * (1 - _DROPOUT) / STEP).clip(-127, 127).astype(np.int8)
