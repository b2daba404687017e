"""From a token's likeliest labels to the confidence in its tag, and the tag's alternatives."""

cimport cython
from libc.math cimport expf

from ._search cimport MAX_BEAM

from ..tagset import SPACE_LABEL

cdef enum:
    STEPS = 1000
    SURE_STEPS = 8

cdef list SHARES = [step / <double>STEPS for step in range(STEPS + 1)]


@cython.final
cdef class Rankings:
    def __init__(self, list labels not None):
        numbers = {}
        self.tag_of_label = [numbers.setdefault(label.tag, len(numbers)) for label in labels]
        self.labels, self.tags = labels, [(tag,) for tag in numbers]
        # Most words are all but sure of one tag, and share the result.
        self.sure = [None] * (SURE_STEPS * len(numbers))
        self.space_label, self.space_confidence = SPACE_LABEL, (1.0, (SPACE_LABEL.tag,))

    cdef tuple summarise(self, int label, const Action* actions, int count, float min_ratio):
        """Return the probability of the label's tag, and the tags within `min_ratio` of the best.

        The label's own tag comes first.
        """
        cdef int tags[MAX_BEAM + 1]
        cdef float shares[MAX_BEAM + 1]
        cdef int a, place, best, size = 1
        cdef float floor = 0
        tags[0], shares[0] = self.tag_of_label[label], 0
        for a in range(count):
            place = 0
            while place < size and tags[place] != self.tag_of_label[actions[a].label]:
                place += 1
            if place == size:
                tags[size], shares[size], size = self.tag_of_label[actions[a].label], 0, size + 1
            shares[place] += expf(actions[a].score) if actions[a].score else 1
            floor = max(floor, min_ratio * shares[place])
        cdef int step = <int>(min(shares[0], 1) * STEPS + 0.5) if shares[0] > 0 else 0
        cdef tuple alternatives = self.tags[tags[0]]
        shares[0] = 0
        while True:
            best = 0
            for place in range(1, size):
                if shares[place] > shares[best]:
                    best = place
            if best == 0 or not shares[best] >= floor:
                break
            alternatives += <tuple>self.tags[tags[best]]
            shares[best] = 0
        if len(alternatives) > 1 or STEPS - step >= SURE_STEPS:
            return SHARES[step], alternatives
        place = SURE_STEPS * tags[0] + STEPS - step
        if self.sure[place] is None:
            self.sure[place] = SHARES[step], alternatives
        return self.sure[place]
