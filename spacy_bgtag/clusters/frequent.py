"""The graph of frequent words, which are alike if the same function words surround them."""

import numpy as np

from .contexts import OFFSETS
from .graphs import Matrix, keeping, matrix_of, rows_of
from .settings import Settings
from .tally import Tally

_BLOCK = 500
# Words with identical contexts would get an infinite weight.
_MAX_COSINE = 0.999


def similarities(features: Tally, settings: Settings, size: int) -> Matrix:
    """Return the cosines between each target word and those most like it.

    `size` counts all words.
    """
    vectors = np.zeros((settings.targets, len(OFFSETS) * (settings.features + 1)), np.float32)
    vectors.reshape(-1)[features.keys] = features.counts**settings.damping
    vectors /= np.maximum(np.linalg.norm(vectors, axis=1, keepdims=True), 1e-9)
    edges = min(settings.max_edges, settings.targets)
    columns, cosines = [], []
    for start in range(0, settings.targets, _BLOCK):
        block = vectors[start : start + _BLOCK] @ vectors.T
        np.fill_diagonal(block[:, start:], 0)
        nearest = np.argpartition(block, -edges, axis=1)[:, -edges:].copy()
        columns.append(nearest)
        cosines.append(np.take_along_axis(block, nearest, axis=1))
    rows = np.repeat(np.arange(settings.targets), edges)
    graph = matrix_of(np.vstack(cosines).ravel(), rows, np.vstack(columns).ravel(), (size, size))
    return graph.maximum(graph.T).tocsr()


def linking(cosines: Matrix, word_count: int, settings: Settings) -> Matrix:
    """Return the edges above the threshold at which `word_count` words have one."""
    nearest = np.sort(cosines.max(axis=1).toarray().ravel())[::-1]
    threshold = nearest[min(word_count, len(nearest)) - 1]
    # The commonest words occur everywhere, so they all look alike and would fall into one class.
    has_top_word = np.minimum(rows_of(cosines), cosines.indices) < settings.singletons
    least = np.where(has_top_word, max(threshold, settings.top_cosine), threshold)
    graph = keeping(cosines, (cosines.data >= least) & (cosines.data > 0))
    graph.data = 1 / (1 - np.minimum(graph.data, _MAX_COSINE))
    return graph
