"""Trains, runs and stores the sentence model."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import accumulate, chain
from random import Random
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..archive import Format
from ._boundaries import Extractor, Hint, Word
from ._network import STEP, WIDTH, Network, learn
from .abbreviations import NEVER_FINAL, default_abbreviations, spellings
from .augmentation import Sentence, augment
from .usage import Usage

# Version 1 has a single network.
FORMAT = Format("sentence model", 2)

_AUGMENTED_COPIES = 16
# One network's boundaries depend too much on its seed.
_NETWORKS = 4
_EPOCHS = 3
_RATE = 0.1
_DROPOUT = 0.5
_INITIAL_SPREAD = 0.03
# A small treebank is read more often, until it gives this many examples.
_MIN_EXAMPLES = 20_000


@cache
def never_final() -> frozenset[str]:
    return spellings(default_abbreviations(), NEVER_FINAL)


def _describe(form: str, hint: Hint) -> Word:
    return Word(form, hint, form in never_final())


class SentenceModel:
    def __init__(self, keys: NDArray[np.uint64], weights: NDArray[np.int8], usage: Usage) -> None:
        self._keys, self._weights, self.usage = keys, weights, usage
        self._network = Network(keys, weights)
        self._extractor = Extractor(*usage)

    def flags(self, words: list[Word], has_space: bytes) -> bytes:
        """Return a byte for each word of a text: 1 where a sentence starts, and -1 elsewhere."""
        return self._extractor.flags(self._network, words, has_space)

    @classmethod
    def train(
        cls, sentences: Sequence[Sentence], hint_of: Callable[[str], Hint], usage: Usage, seed: int
    ) -> "SentenceModel":
        """`hint_of` serves for the marks and numbers that augmentation adds."""
        extractor, chance, word_of = Extractor(*usage), Random(seed), cache(_describe)

        def examples(text: Sequence[Sentence]) -> tuple[NDArray[np.uint64], NDArray[np.uint8]]:
            tokens = list(chain.from_iterable(text))
            return extractor.examples(
                [word_of(form, hint) for form, hint, _ in tokens],
                bytes(token.has_space for token in tokens),
                set(accumulate(map(len, text))),
            )

        texts = [examples(sentences)]
        texts += [
            examples(list(augment(sentences, hint_of, chance))) for _ in range(_AUGMENTED_COPIES)
        ]
        features, answers = (np.concatenate(arrays) for arrays in zip(*texts, strict=True))
        return cls(*_fit(features, answers, seed), usage)

    def to_bytes(self) -> bytes:
        members = {"features": self._keys, "weights": self._weights}
        return FORMAT.pack(members | {"words": self.usage.keys, "usage": self.usage.odds})

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "SentenceModel":
        def build(members: dict[str, Any]) -> "SentenceModel":
            usage = Usage(members["words"], members["usage"])
            return cls(members["features"], members["weights"], usage)

        return FORMAT.unpack(data, source, build)

    def __reduce__(self) -> tuple[Any, ...]:
        return SentenceModel, (self._keys, self._weights, self.usage)


def _fit(
    features: NDArray[np.uint64], answers: NDArray[np.uint8], seed: int
) -> tuple[NDArray[np.uint64], NDArray[np.int8]]:
    keys, inverse, counts = np.unique(features, return_inverse=True, return_counts=True)
    # Each copy repeats the treebank's own features, so rarer ones arose by chance.
    is_kept = (counts >= _AUGMENTED_COPIES) & (keys != 0)
    rows = np.where(is_kept, np.cumsum(is_kept) - 1, -1).astype(np.int32)[inverse]
    rows = rows.reshape(features.shape)
    chance = np.random.default_rng(seed)
    networks = [_fit_network(rows, answers, is_kept.sum(), chance) for _ in range(_NETWORKS)]
    steps = np.rint(np.hstack(networks) * (1 - _DROPOUT) / STEP)
    return keys[is_kept], steps.clip(-127, 127).astype(np.int8)


def _fit_network(
    rows: NDArray[np.int32], answers: NDArray[np.uint8], size: int, chance: np.random.Generator
) -> NDArray[np.float32]:
    weights = chance.normal(0, _INITIAL_SPREAD, (size, WIDTH)).astype(np.float32)
    squares = np.ones(len(weights), np.float32)
    for _ in range(max(_EPOCHS, _MIN_EXAMPLES // max(len(rows), 100))):
        order = chance.permutation(len(rows))
        is_dropped = chance.random(rows.shape, np.float32) < _DROPOUT
        learn(np.where(is_dropped, -1, rows[order]), answers[order], weights, squares, _RATE)
    return weights
