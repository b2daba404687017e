"""The tries that tell an unknown word's classes from its beginning and its ending."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from .graphs import Matrix, as_distributions, likeliest, matrix_of, normalised
from .tables import Ints, Trie

_MAX_CLASSES = 16
_MIN_RATIO = 0.004
# A node's parent weighs as much as this many words.
_SMOOTHING = 4.0
_LETTER_BITS = 21


def _suffix_path(word: str) -> str:
    """Words with a capital have a branch of their own."""
    return ("A" if word[:1].isupper() else "a") + word[::-1]


def suffix_trie(words: Sequence[str], classes: Matrix, length: int, min_words: int) -> Trie:
    """`classes` has a row of shares for each word."""
    return _grow(list(map(_suffix_path, words)), classes, length + 1, min_words).trie()


def prefix_trie(words: Sequence[str], classes: Matrix, length: int, min_words: int) -> Trie:
    return _grow(words, classes, length, min_words).trie()


def suffix_shares(words: Sequence[str], classes: Matrix, length: int, min_words: int) -> Matrix:
    """Return the classes of each word's longest known suffix. Rows of `classes` may be empty."""
    grown = _grow(list(map(_suffix_path, words)), classes, length + 1, min_words)
    return grown.shares[grown.last_nodes]


class _Grown(NamedTuple):
    parents: Ints
    letters: Ints
    shares: Matrix
    last_nodes: Ints

    def trie(self) -> Trie:
        classes = as_distributions(self.shares)
        return Trie(self.parents.astype(np.int32), self.letters.astype(np.int32), classes)


def _grow(paths: Sequence[str], classes: Matrix, depth: int, min_words: int) -> _Grown:
    """Make a node for each start that `min_words` paths with a class share, a level at a time."""
    width = max(depth, 1)
    letters = np.array([path[:width] for path in paths], f"U{width}").view(np.int32)
    letters = letters.reshape(len(paths), width)
    has_class = np.diff(classes.indptr) > 0
    levels = [normalised(sparse.csr_array(classes.sum(axis=0)[None, :]))]
    parents, edges = [np.zeros(1, np.int64)], [np.zeros(1, np.int64)]
    nodes = np.zeros(len(paths), np.int64)
    descending, level_start = np.arange(len(paths)), 0
    for place in range(depth):
        steps = nodes[descending] << _LETTER_BITS | letters[descending, place]
        step_of = np.unique(steps, return_inverse=True)[1]
        goes_on = np.bincount(step_of, has_class[descending])[step_of] >= min_words
        goes_on &= letters[descending, place] != 0
        if not goes_on.any():
            break
        descending = descending[goes_on]
        steps, step_of = np.unique(steps[goes_on], return_inverse=True)
        parents.append(steps >> _LETTER_BITS)
        edges.append(steps & ((1 << _LETTER_BITS) - 1))
        below = matrix_of(np.ones(len(step_of)), step_of, descending, (len(steps), len(paths)))
        counts = below @ classes + _SMOOTHING * levels[-1][parents[-1] - level_start]
        level_start += levels[-1].shape[0]
        levels.append(likeliest(normalised(counts), _MAX_CLASSES, _MIN_RATIO))
        nodes[descending] = level_start + step_of
    shares = sparse.vstack(levels, "csr")
    return _Grown(np.concatenate(parents), np.concatenate(edges), shares, nodes)
