"""The graph of rarer words, which are alike if they share significant neighbours."""

import numpy as np
from scipy import sparse
from scipy.special import xlogy

from .graphs import Matrix, keeping, ranked, rows_of
from .settings import Settings

_BLOCK = 2000


def significance(pairs: Matrix) -> Matrix:
    """Return Dunning's log-likelihood ratio for the pairs that are commoner than chance."""
    both, total = pairs.data, pairs.data.sum()
    left, right = pairs.sum(axis=1)[rows_of(pairs)], pairs.sum(axis=0)[pairs.indices]
    ratio = np.full(len(both), xlogy(total, total))
    for sign, counts in (
        (1, lambda: (both, left - both, right - both, total - left - right + both)),
        (-1, lambda: (left, right, total - left, total - right)),
    ):
        for count in counts():
            ratio += sign * xlogy(count, np.maximum(count, 1e-12))
    scores = sparse.csr_array((2 * ratio, pairs.indices, pairs.indptr), pairs.shape)
    return keeping(scores, both * total > left * right)


def shared_neighbours(pairs: Matrix, settings: Settings, size: int) -> Matrix:
    """Words meet only in the short list of a common neighbour, so not all pairs are compared."""
    scores = significance(pairs)[:size, :size]
    scores = keeping(scores, scores.data >= settings.min_significance)
    sides = [_listed(side, settings) for side in (scores, scores.T.tocsr())]
    blocks = []
    for start in range(0, size, _BLOCK):
        left, right = (by_word[start : start + _BLOCK] @ lists for by_word, lists in sides)
        left, right = (keeping(side, side.data >= settings.min_shared) for side in (left, right))
        shared = (left.multiply(right > 0) + right.multiply(left > 0)).tocsr()
        others = keeping(shared, shared.indices != start + rows_of(shared))
        blocks.append(ranked(others, settings.max_edges))
    graph = sparse.vstack(blocks, "csr")
    return graph.maximum(graph.T).tocsr()


def _listed(scores: Matrix, settings: Settings) -> tuple[Matrix, Matrix]:
    """Return the lists that each rarer word is in, and the rarer words in each list."""
    lists = ranked(keeping(scores, scores.indices >= settings.behead), settings.max_neighbours)
    lists.data = np.ones(lists.nnz, np.float32)
    return lists.T.tocsr(), lists
