"""Sparse graphs and tables of weights."""

from typing import Any

import numpy as np
from scipy import sparse

from ._whispers import whisper
from .tables import NO_CLASS, Distributions, Floats, Ints

# A `scipy.sparse.csr_array`, which has no type annotations.
Matrix = Any


def chinese_whispers(graph: Matrix, rounds: int = 20, seed: int = 0) -> Ints:
    """Cluster a symmetric matrix of positive weights. A node without edges gets `NO_CLASS`."""
    graph = sparse.csr_array(graph)
    labels = whisper(
        graph.indptr.astype(np.int64),
        graph.indices.astype(np.int32, copy=False),
        graph.data.astype(np.float32, copy=False),
        rounds,
        seed,
    )
    return renumbered(np.where(np.diff(graph.indptr) > 0, labels, NO_CLASS))


def renumbered(labels: Ints) -> Ints:
    """Return the same partition with classes from 0 and no gaps."""
    result = np.full(len(labels), NO_CLASS, np.int32)
    result[labels != NO_CLASS] = np.unique(labels[labels != NO_CLASS], return_inverse=True)[1]
    return result


def matrix_of(weights: Floats, rows: Ints, columns: Ints, shape: tuple[int, int]) -> Matrix:
    """The weights of repeated cells add up."""
    return sparse.csr_array((weights, (rows, columns)), shape=shape)


def membership(labels: Ints, class_count: int | None = None) -> Matrix:
    """Return a matrix of words by classes, with a one for each word that has a class."""
    words = np.flatnonzero(labels != NO_CLASS)
    width = int(labels.max(initial=NO_CLASS)) + 1 if class_count is None else class_count
    return matrix_of(np.ones(len(words)), words, labels[words], (len(labels), width))


def rows_of(matrix: Matrix) -> Ints:
    """Return the row of each stored cell."""
    return np.repeat(np.arange(matrix.shape[0], dtype=np.int32), np.diff(matrix.indptr))


def scaled(matrix: Matrix, factors: Floats) -> Matrix:
    """Return each row times its factor."""
    return (sparse.diags_array(factors) @ matrix).tocsr()


def normalised(matrix: Matrix) -> Matrix:
    return scaled(matrix, 1 / np.maximum(matrix.sum(axis=1), 1e-30))


def keeping(matrix: Matrix, is_kept: Any) -> Matrix:
    """Return the stored cells for which `is_kept` is true."""
    offsets = np.append(0, np.cumsum(is_kept))[matrix.indptr]
    return sparse.csr_array((matrix.data[is_kept], matrix.indices[is_kept], offsets), matrix.shape)


def ranked(matrix: Matrix, limit: int) -> Matrix:
    """Return each row's `limit` heaviest cells, stored heaviest first.

    Ties go to the lower column.
    """
    matrix = matrix.tocsr().sorted_indices()
    rows = rows_of(matrix)
    # Positive floats are ordered as their bits are, so one sort of integers does it.
    bits = matrix.data.astype(np.float32).view(np.int32)
    order = np.argsort((rows.astype(np.int64) << 32) - bits, kind="stable")
    matrix = sparse.csr_array(
        (matrix.data[order], matrix.indices[order], matrix.indptr), matrix.shape
    )
    return keeping(matrix, (np.arange(len(rows)) - matrix.indptr[rows] < limit) & (matrix.data > 0))


def likeliest(weights: Matrix, limit: int, min_ratio: float = 0.0) -> Matrix:
    """Return what `ranked` does, without cells below `min_ratio` of their row's heaviest."""
    top = ranked(weights, limit)
    return keeping(top, top.data >= min_ratio * top.data[top.indptr[rows_of(top)]])


def as_distributions(shares: Matrix) -> Distributions:
    top = ranked(shares, shares.shape[1])
    return Distributions(
        np.diff(top.indptr).astype(np.uint16),
        top.indices.astype(np.uint16),
        top.data.astype(np.float16),
    )
