"""Branching entropy: how hard the letters on either side of a position are to predict."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray


def branching_entropies(letters: NDArray[np.uint32]) -> Iterator[NDArray[np.float32]]:
    """Yield for n_max = 1, 2, ... the score of the gap before each letter, summed up to n_max."""
    alphabet_size = int(letters.max(initial=0)) + 1
    size = max(len(letters), alphabet_size)  # above the number of any n-gram
    scores = np.zeros(len(letters) + 1, np.float32)
    grams = letters.astype(np.int64)  # the number of the n-gram that starts at each letter
    for n in range(1, len(letters)):
        keys, longer, counts = np.unique(
            grams[:-1] * alphabet_size + letters[n:], return_inverse=True, return_counts=True
        )
        tails = np.empty(len(keys), np.int64)
        tails[longer] = grams[1:]
        scores[n:] += _entropies(keys // alphabet_size, counts, size)[grams]
        scores[:-n] += _entropies(tails, counts, size)[grams]
        yield scores[:-1].copy()
        grams = longer


def _entropies(
    contexts: NDArray[np.int64], counts: NDArray[np.int64], size: int
) -> NDArray[np.float32]:
    """Return each context's entropy, from the count of each of its continuations."""
    shares = counts / np.bincount(contexts, counts)[contexts]
    return np.bincount(contexts, -shares * np.log2(shares), size).astype(np.float32)
