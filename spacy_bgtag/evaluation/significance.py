"""How far a score can be trusted: resampling of sentences, seeded so that reports repeat."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .scores import Tally

_RESAMPLES = 2000
_SHUFFLES = 9999
_CELLS_AT_ONCE = 1_000_000
_PERCENTILES = (2.5, 97.5)


def _chunks(rounds: int, sentences: int) -> Iterator[tuple[int, int]]:
    """Yield shapes that cover the rounds in bounded memory."""
    step = max(1, _CELLS_AT_ONCE // max(1, sentences))
    return ((min(step, rounds - done), sentences) for done in range(0, rounds, step))


def _resampled(*tallies: Tally) -> NDArray[np.float64]:
    """Return a row of scores for each tally, all from the same draws."""
    random, size = np.random.default_rng(0), len(tallies[0].right)
    draws = (random.integers(size, size=shape) for shape in _chunks(_RESAMPLES, size))
    return np.hstack(
        [
            [200 * right[drawn].sum(axis=1) / units[drawn].sum(axis=1) for right, units in tallies]
            for drawn in draws
        ]
    )


def _middle(scores: NDArray[np.float64]) -> list[float]:
    return [round(float(bound), 2) for bound in np.percentile(scores, _PERCENTILES)]


def interval(tally: Tally) -> list[float]:
    """Return the 95% percentile bootstrap interval."""
    return _middle(_resampled(tally)[0])


def p_value(first: Tally, second: Tally) -> float:
    """Return how often swapping sentences leaves as large a gap, in either direction."""
    totals = np.sum(first, axis=1), np.sum(second, axis=1)
    changes = np.subtract(second, first, dtype=np.float64).T
    changes = changes[changes.any(axis=1)]

    def gaps(moved: NDArray[Any]) -> NDArray[np.float64]:
        one, other = totals[0] + moved, totals[1] - moved
        return np.abs(one[:, 0] / one[:, 1] - other[:, 0] / other[:, 1])

    # Without the margin, rounding would decide whether an equal gap counts.
    observed = gaps(np.zeros((1, 2)))[0] - 1e-12
    random = np.random.default_rng(0)
    as_large = sum(
        int((gaps(random.integers(2, size=shape) @ changes) >= observed).sum())
        for shape in _chunks(_SHUFFLES, len(changes))
    )
    return (as_large + 1) / (_SHUFFLES + 1)


def compare(ours: Tally, other: Tally) -> dict[str, Any]:
    """A positive difference means that ours is better."""
    our_scores, other_scores = _resampled(ours, other)
    return {
        "other": round(other.percent, 2),
        "difference": round(ours.percent - other.percent, 2),
        "interval": _middle(our_scores - other_scores),
        "p": p_value(ours, other),
    }
