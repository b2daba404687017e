"""Placing words in the classes that the graphs found, by all their contexts and their ending.

In a corpus of a few million words the graphs reach only a tenth of the vocabulary. The few
contexts of another word say little one at a time, as the tagger sees them, and much together.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from scipy import sparse

from .affixes import suffix_shares
from .graphs import Matrix, likeliest, membership, normalised, scaled
from .merge import MAX_READINGS, MIN_RATIO
from .settings import Settings
from .tables import NO_CLASS, Floats

_BLOCK = 4000
_MIN_ENDING_WORDS = 100
# A word's contexts are not independent, so their evidence is divided by this power of their number.
_TEMPERING = 0.3
# The contexts of all words weigh this much in those of a class.
_CONTEXT_SMOOTHING = 20.0
# The share left for classes that were never seen with an ending.
_SUFFIX_FLOOR = 0.02


def place_words(words: Sequence[str], classes: Matrix, pairs: Matrix, settings: Settings) -> Matrix:
    """Place words by naive Bayes, estimated again each round.

    `pairs` has two more rows, for other words and for the edge.
    """
    is_free = (np.diff(classes.indptr) == 0) | (np.arange(len(words)) >= settings.anchored)
    anchored = scaled(classes, 1.0 - is_free)
    pairs = pairs.power(settings.damping)
    sides = pairs[: len(words)], pairs.T.tocsr()[: len(words)]
    endings = settings.agreement * _endings(words)
    for _ in range(settings.placing_rounds):
        as_context = sparse.hstack([_as_context(classes, settings.features), endings], "csr")
        contexts = [(side @ as_context).astype(np.float32) for side in sides]
        models = [_log_likelihoods(context, classes) for context in contexts]
        tempering = np.maximum(contexts[0].sum(axis=1), 1)[:, None] ** _TEMPERING
        by_suffix = suffix_shares(words, classes, settings.suffix_length, settings.min_affix_words)
        floor = _SUFFIX_FLOOR * classes.sum(axis=0) / classes.sum() + 1e-12
        blocks = []
        for start in range(0, len(words), _BLOCK):
            span = slice(start, start + _BLOCK)
            scores = contexts[0][span] @ models[0] + contexts[1][span] @ models[1]
            scores = scores / tempering[span] + np.log(by_suffix[span].toarray() + floor)
            odds = np.exp(scores - scores.max(axis=1, keepdims=True))
            blocks.append(sparse.csr_array(odds * ((odds >= MIN_RATIO) & is_free[span, None])))
        classes = anchored + normalised(likeliest(sparse.vstack(blocks, "csr"), MAX_READINGS))
    return classes


def _as_context(classes: Matrix, features: int) -> Matrix:
    """The feature words and the edge stand for themselves, and any other word for its classes."""
    size = classes.shape[0]
    words = [sparse.eye_array(size, features), scaled(classes, 1.0 * (np.arange(size) >= features))]
    return sparse.block_diag([sparse.hstack(words), sparse.csr_array([[0.0], [1.0]])], "csr")


def _endings(words: Sequence[str]) -> Matrix:
    """Return a row for each word and the two more, with its ending if many words share it."""
    ends = [word[-2:] if len(word) > 3 else "" for word in words]
    common = sorted(end for end, size in Counter(ends).items() if end and size >= _MIN_ENDING_WORDS)
    columns = {end: column for column, end in enumerate(common)}
    return membership(np.array([columns.get(end, NO_CLASS) for end in (*ends, "", "")]))


def _log_likelihoods(contexts: Matrix, classes: Matrix) -> Floats:
    """Return the log likelihood of each context, given each class."""
    counts = (contexts.T @ classes).toarray()
    overall = (counts.sum(axis=1, keepdims=True) + 1) / (counts.sum() + len(counts))
    shares = (counts + _CONTEXT_SMOOTHING * overall) / (counts.sum(axis=0) + _CONTEXT_SMOOTHING)
    logs: Floats = np.log(shares).astype(np.float32)
    return logs
