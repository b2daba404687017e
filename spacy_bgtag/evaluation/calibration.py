"""Whether a tagger's confidence and alternatives mean what they say."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .scores import percent

_BINS = 10


class Opinion(NamedTuple):
    """The chosen tag is the first of the alternatives."""

    confidence: float
    alternatives: tuple[str, ...]


def calibration(judged: Sequence[tuple[str, Opinion]]) -> dict[str, Any]:
    """Measure the calibration from each word's gold tag and the tagger's opinion of it.

    The expected calibration error is the gap between confidence and accuracy in ten equally wide
    bins, averaged over the words.
    """
    confidence = np.array([opinion.confidence for _, opinion in judged], np.float64)
    is_right = np.array([opinion.alternatives[0] == tag for tag, opinion in judged])
    bins = np.clip((confidence * _BINS).astype(np.int64), 0, _BINS - 1)
    words, claimed, right = (
        np.bincount(bins, weights, _BINS) for weights in (None, confidence, is_right)
    )
    offered = sum(len(opinion.alternatives) for _, opinion in judged)
    recalled = sum(tag in opinion.alternatives for tag, opinion in judged)
    return {
        "words": len(judged),
        "calibration_error": percent(float(np.abs(claimed - right).sum()), len(judged)),
        "alternatives_recall": percent(recalled, len(judged)),
        "alternatives_per_word": round(offered / len(judged), 3),
        "bins": [
            {
                "from": 100 * index // _BINS,
                "to": 100 * (index + 1) // _BINS,
                "words": size,
                "confidence": percent(claimed.item(index), size),
                "accuracy": percent(right.item(index), size),
            }
            for index, size in enumerate(words.tolist())
            if size
        ],
    }
