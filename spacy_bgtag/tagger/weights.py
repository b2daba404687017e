"""The tagger's arrays, and their average over training."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_WORDS_BETWEEN_SNAPSHOTS = 25_000


class Weights(NamedTuple):
    """`embeddings` are float32 while training, and int8 in steps of `scale` otherwise."""

    keys: NDArray[np.uint64]
    embeddings: NDArray[Any]
    scale: float
    outputs: NDArray[np.float32]

    def quantised(self) -> "Weights":
        scale = float(np.float32(max(np.abs(self.embeddings).max(initial=0), 1e-6) / 127))
        rounded = np.rint(self.embeddings / np.float32(scale)).astype(np.int8)
        return Weights(self.keys, rounded, scale, self.outputs.copy())

    def trainable(self) -> "Weights":
        embeddings = self.embeddings.astype(np.float32) * np.float32(self.scale)
        return Weights(self.keys, embeddings, 1.0, self.outputs.copy())


class Average:
    """Keeps a mean of snapshots in which the n-th counts n times, so that early ones fade."""

    def __init__(self) -> None:
        self._mean: Weights | None = None
        self._snapshots = 0
        self._words = 0

    def record(self, weights: Weights, words: int) -> None:
        self._words += words
        if self._words >= _WORDS_BETWEEN_SNAPSHOTS:
            self._mean = self.including(weights)
            self._snapshots += 1
            self._words = 0

    def including(self, weights: Weights) -> Weights:
        """Return the mean if `weights` were the next snapshot."""
        mean, share = self._mean or weights, np.float32(2 / (self._snapshots + 2))
        return weights._replace(
            embeddings=mean.embeddings + share * (weights.embeddings - mean.embeddings),
            outputs=mean.outputs + share * (weights.outputs - mean.outputs),
        )
