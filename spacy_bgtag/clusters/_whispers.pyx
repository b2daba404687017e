"""Chinese Whispers (Biemann 2006) on a graph in compressed sparse rows."""

import numpy as np

from libc.stdint cimport int32_t, int64_t, uint64_t
from libcpp.vector cimport vector

from ..hashing cimport scatter


cdef inline uint64_t next_random(uint64_t* state) noexcept nogil:
    """Step SplitMix64, so that a seed means the same on every platform."""
    state[0] += scatter(1)
    cdef uint64_t mixed = state[0]
    mixed = (mixed ^ (mixed >> 30)) * 0xBF58476D1CE4E5B9ULL
    mixed = (mixed ^ (mixed >> 27)) * 0x94D049BB133111EBULL
    return mixed ^ (mixed >> 31)


def whisper(
    const int64_t[::1] offsets not None,
    const int32_t[::1] neighbours not None,
    const float[::1] weights not None,
    int rounds,
    uint64_t seed,
):
    """Return each node's label, which is a node's number. Stop once a round changes nothing."""
    cdef Py_ssize_t size = offsets.shape[0] - 1
    _check(np.asarray(offsets), np.asarray(neighbours), np.asarray(weights))
    result = np.arange(size, dtype=np.int32)
    cdef int32_t[::1] labels = result
    cdef int32_t[::1] order = result.copy()
    cdef vector[double] votes = vector[double](size, 0.0)
    cdef vector[int32_t] voted = vector[int32_t](size + 1)
    cdef Py_ssize_t place, other, edge, count, ties
    cdef int32_t node, label, best
    cdef double most
    cdef bint changed = True
    with nogil:
        while changed and rounds > 0:
            changed, rounds = False, rounds - 1
            for place in range(size - 1, 0, -1):
                other = next_random(&seed) % (place + 1)
                order[place], order[other] = order[other], order[place]
            for place in range(size):
                node, count = order[place], 0
                for edge in range(offsets[node], offsets[node + 1]):
                    label = labels[neighbours[edge]]
                    voted[count] = label
                    count += votes[label] == 0
                    votes[label] += weights[edge]
                # A node keeps its label in a tie, or the labels would never settle.
                best, most, ties = labels[node], votes[labels[node]], 0
                for other in range(count):
                    label = voted[other]
                    if votes[label] > most:
                        best, most, ties = label, votes[label], 1
                    elif votes[label] == most and ties:
                        ties += 1
                        if next_random(&seed) % ties == 0:
                            best = label
                    votes[label] = 0
                changed |= best != labels[node]
                labels[node] = best
    return result


def _check(offsets, neighbours, weights):
    if not len(offsets) or offsets[0] or (np.diff(offsets) < 0).any():
        raise ValueError("the offsets must rise from 0")
    if not offsets[len(offsets) - 1] == len(neighbours) == len(weights):
        raise ValueError("each edge needs one neighbour and one weight")
    if len(neighbours) and not 0 <= neighbours.min() <= neighbours.max() < len(offsets) - 1:
        raise ValueError("an edge leads outside the graph")
    if len(weights) and not 0 < weights.min() <= weights.max() < np.inf:
        raise ValueError("edge weights must be positive and finite")
