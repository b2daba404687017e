"""Counts that can be made shard by shard and added up."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .tables import Floats, Ints


class Tally(NamedTuple):
    """Holds distinct keys in rising order, with their weighted counts."""

    keys: NDArray[np.int64]
    counts: Floats

    @classmethod
    def empty(cls) -> "Tally":
        return cls(np.zeros(0, np.int64), np.zeros(0))

    @classmethod
    def of(cls, keys: Ints, weight: float = 1.0) -> "Tally":
        distinct, counts = np.unique(keys, return_counts=True)
        return cls(distinct.astype(np.int64), counts * float(weight))

    def merged(self, other: "Tally") -> "Tally":
        keys = np.concatenate([self.keys, other.keys])
        order = np.argsort(keys, kind="stable")  # linear on two sorted runs
        keys, counts = keys[order], np.concatenate([self.counts, other.counts])[order]
        starts = np.flatnonzero(np.diff(keys, prepend=-1))
        return Tally(keys[starts], np.add.reduceat(counts, starts))

    def commonest(self, limit: int) -> "Tally":
        """Keep at most `limit` keys. Keys with equal counts stay or go together."""
        if len(self.keys) <= limit:
            return self
        kept = self.counts > np.partition(self.counts, -limit - 1)[-limit - 1]
        return Tally(self.keys[kept], self.counts[kept])
