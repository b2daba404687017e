"""Counting which words stand near which. Each shard is counted alone, and the counts add up."""

from typing import NamedTuple

import numpy as np

from .tables import Ints
from .tally import Tally
from .transitions import count_trigrams
from .vocabulary import Numbered

OFFSETS = (-2, -1, 1, 2)


class Contexts(NamedTuple):
    """Counts target words by offset and feature word, and all pairs of adjacent words."""

    features: Tally
    pairs: Tally

    def merged(self, other: "Contexts", max_pairs: int) -> "Contexts":
        pairs = self.pairs.merged(other.pairs).commonest(max_pairs)
        return Contexts(self.features.merged(other.features), pairs)


def count_contexts(edge: int, targets: int, features: int, shard: Numbered) -> Contexts:
    """The edge of a sentence is one more feature, after the words."""
    tokens = shard.tokens.astype(np.int64)
    columns = np.where(tokens < features, tokens, np.where(tokens == edge, features, -1))
    places = np.flatnonzero(tokens < targets)
    keys = []
    for slot, offset in enumerate(OFFSETS):
        column = columns[places + offset]
        cells = (tokens[places] * len(OFFSETS) + slot) * (features + 1) + column
        keys.append(cells[column >= 0])
    left, right = tokens[:-1], tokens[1:]
    pairs = (left * (edge + 1) + right)[(left != edge) | (right != edge)]
    return Contexts(Tally.of(np.concatenate(keys), shard.weight), Tally.of(pairs, shard.weight))


def count_class_trigrams(labels: Ints, class_count: int, shard: Numbered) -> Tally:
    """`labels` has a class for each rank."""
    return count_trigrams(labels[shard.tokens], class_count, shard.weight)
