"""Class trigram probabilities, interpolated as in TnT (Brants 2000)."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .tables import CLASS_LIMIT, NO_CLASS, Floats, Ints
from .tally import Tally

# No order of n-gram is switched off, however little text there is.
_MIN_WEIGHT = 0.001


def count_trigrams(labels: Ints, class_count: int, weight: float = 1.0) -> Tally:
    """Two of `class_count` stand between sentences. Trigrams with `NO_CLASS` are left out."""
    base = class_count + 1
    first, second, third = labels[:-2].astype(np.int64), labels[1:-1], labels[2:]
    is_known = (first != NO_CLASS) & (second != NO_CLASS) & (third != NO_CLASS)
    is_known &= (second != class_count) | (third != class_count)
    return Tally.of(((first * base + second) * base + third)[is_known], weight)


class Transitions(NamedTuple):
    """P(c | a b) is the sum of what the three orders add. The last class is the sentence's edge.

    A key spells its classes as digits. Keys rise, and are kept as steps, which compress well.
    """

    unigrams: NDArray[np.float32]
    bigram_steps: NDArray[np.int64]
    bigram_shares: NDArray[np.float16]
    trigram_steps: NDArray[np.int64]
    trigram_shares: NDArray[np.float16]

    @classmethod
    def estimate(cls, trigrams: Tally, class_counts: Floats, limit: int) -> "Transitions":
        """`class_counts` serve where the trigrams say nothing. `limit` trigrams are kept."""
        base = len(class_counts) + 1
        keys, counts = trigrams
        unigrams = np.bincount(keys % base, counts, base) + (
            np.append(class_counts, 0) / class_counts.sum() + 1 / base
        )
        pairs, pair_of = np.unique(keys % base**2, return_inverse=True)
        pair_counts = np.bincount(pair_of, counts)
        after_one = np.bincount(pairs // base, pair_counts, base)[pairs // base]
        history_of = np.unique(keys // base, return_inverse=True)[1]
        after_two = np.bincount(history_of, counts)[history_of]

        # Deleted interpolation: each trigram votes for the order that best predicts it unseen.
        one = np.minimum(counts, 1)
        held_out = [
            (seen - one) / np.maximum(total - one, 1e-9)
            for seen, total in (
                (unigrams[keys % base], unigrams.sum()),
                (pair_counts[pair_of], after_one[pair_of]),
                (counts, after_two),
            )
        ]
        votes = np.bincount(np.argmax(held_out, axis=0), counts, 3)
        weights = np.maximum(votes / max(votes.sum(), 1e-9), _MIN_WEIGHT)
        weights /= weights.sum()

        kept = np.searchsorted(keys, trigrams.commonest(limit).keys)
        return cls(
            (weights[0] * unigrams / unigrams.sum()).astype(np.float32),
            np.diff(pairs, prepend=0),
            (weights[1] * pair_counts / after_one).astype(np.float16),
            np.diff(keys[kept], prepend=0),
            (weights[2] * counts[kept] / after_two[kept]).astype(np.float16),
        )

    @property
    def class_count(self) -> int:
        return len(self.unigrams) - 1

    def probabilities(self) -> tuple[Floats, Floats, Ints, Floats]:
        """Return the priors, the two lower orders as a table, and the trigrams' keys and shares."""
        unigrams, pairs, triples = (
            part.astype(np.float32)
            for part in (self.unigrams, self.bigram_shares, self.trigram_shares)
        )
        if not 0 < self.class_count <= CLASS_LIMIT or not (unigrams > 0).all():
            raise ValueError("the classes' probabilities are out of range")
        if not all(((part >= 0) & (part <= 1)).all() for part in (unigrams, pairs, triples)):
            raise ValueError("a transition's probability is out of range")
        table = np.tile(unigrams, (len(unigrams), 1))
        table.reshape(-1)[np.cumsum(self.bigram_steps)] += pairs
        return unigrams[:-1] / unigrams.sum(), table, np.cumsum(self.trigram_steps), triples
