"""From two partitions to one set of classes, with ambiguous words."""

import numpy as np
from scipy import sparse

from .graphs import (
    Matrix,
    chinese_whispers,
    keeping,
    likeliest,
    membership,
    normalised,
    renumbered,
    scaled,
)
from .settings import Settings
from .tables import NO_CLASS, Floats, Ints

MAX_READINGS = 3
MIN_RATIO = 0.2


def with_singletons(labels: Ints, count: int) -> Ints:
    """Each of the first `count` words that has no class gets one of its own."""
    labels = labels.copy()
    left_over = np.flatnonzero(labels[:count] == NO_CLASS)
    labels[left_over] = labels.max() + 1 + np.arange(len(left_over))
    return labels


def merge_partitions(frequent: Ints, rare: Ints, settings: Settings) -> Ints:
    """Cluster the clusters by the words they share. Where the two disagree, `frequent` wins."""
    overlap = (membership(frequent).T @ membership(rare)).tocsr()
    overlap = keeping(overlap, overlap.data >= settings.min_overlap)
    if not overlap.nnz:
        return frequent
    graph = sparse.block_array([[None, overlap], [overlap.T, None]], format="csr")
    joined = chinese_whispers(graph, settings.rounds, settings.seed)
    first_count = overlap.shape[0]
    joined = with_singletons(joined, first_count)
    # The appended value is the one that `NO_CLASS` picks.
    of_frequent, of_rare = (np.append(part, NO_CLASS) for part in np.split(joined, [first_count]))
    return renumbered(np.where(frequent != NO_CLASS, of_frequent[frequent], of_rare[rare]))


def lasting_classes(labels: Ints, counts: Floats, settings: Settings) -> Ints:
    """Dissolve the classes of a few words, unless one is a top word, and those beyond the limit."""
    classes = membership(labels)
    lasts = classes.sum(axis=0) >= settings.min_class_words
    lasts |= classes[: settings.singletons].sum(axis=0) > 0
    order = np.argsort(-(counts @ classes), kind="stable")
    order = order[lasts[order]][: settings.max_classes]
    numbers = np.full(len(lasts) + 1, NO_CLASS, np.int32)
    numbers[order] = np.arange(len(order))
    return numbers[labels]


def with_ambiguous_words(labels: Ints, loose_graph: Matrix) -> Matrix:
    """Return words by classes. A word without a class takes those of its neighbours."""
    classes = membership(labels)
    votes = scaled(loose_graph, (labels == NO_CLASS).astype(float)) @ classes
    return classes + normalised(likeliest(votes, MAX_READINGS, MIN_RATIO))
