"""The arrays in which a class model is kept."""

from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.integer[Any]]
Floats = NDArray[np.floating[Any]]

NO_CLASS = -1
# The tagger keeps a full table of class bigrams.
CLASS_LIMIT = 4000


class Distributions(NamedTuple):
    """Holds rows of classes with their probabilities, likeliest first, laid end to end."""

    sizes: NDArray[np.uint16]
    labels: NDArray[np.uint16]
    shares: NDArray[np.float16]

    def check(self, class_count: int) -> None:
        if [(array.ndim, array.dtype.name) for array in self] != [
            (1, name) for name in ("uint16", "uint16", "float16")
        ]:
            raise ValueError("a table has the wrong type")
        if not self.sizes.all() or not self.sizes.sum() == len(self.labels) == len(self.shares):
            raise ValueError("a table's rows do not add up")
        shares = self.shares.astype(np.float32)
        if (self.labels >= class_count).any() or not ((shares >= 0) & (shares <= 1)).all():
            raise ValueError("a class or a probability is out of range")

    @property
    def best(self) -> Ints:
        """Each row's likeliest class."""
        return self.labels[np.cumsum(self.sizes, dtype=np.int64) - self.sizes]

    def row(self, index: int) -> list[tuple[int, float]]:
        start = int(self.sizes[:index].sum())
        span = slice(start, start + int(self.sizes[index]))
        return list(zip(self.labels[span].tolist(), self.shares[span].tolist(), strict=True))

    def rows(self) -> list[list[tuple[int, float]]]:
        cells = zip(self.labels.tolist(), self.shares.tolist(), strict=True)
        return [list(islice(cells, size)) for size in self.sizes.tolist()]

    def row_as_array(self, index: int, class_count: int) -> NDArray[np.float32]:
        shares = np.zeros(class_count, np.float32)
        for label, share in self.row(index):
            shares[label] = share
        return shares


class Trie(NamedTuple):
    """Node 0 is the root. Every other node hangs on its parent by a letter."""

    parents: NDArray[np.int32]
    letters: NDArray[np.int32]
    classes: Distributions
