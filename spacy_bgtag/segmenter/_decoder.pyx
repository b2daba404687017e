"""The cheapest way to read a text as words, known or new."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ..hashing cimport ABSENT, Index
from ._keys cimport EMPTY_KEY, LONGEST_WORD, extend_key


cdef uint64_t key_of(str word) noexcept:
    cdef uint64_t key = EMPTY_KEY
    cdef Py_UCS4 letter
    for letter in word:
        key = extend_key(key, letter)
    return key


@cython.final
cdef class Lattice:
    """Holds words with their costs in bits; the first cost given for a word holds.

    `trigrams[a, b, c]` is the cost of a letter of class c after a and b. Class 0 is a word's edge.
    """

    cdef Index numbers
    cdef vector[float] costs
    cdef const float[:, :, ::1] trigrams

    def __cinit__(self, words, const float[:, :, ::1] trigrams not None):
        cdef str word
        cdef float cost
        if not 0 < trigrams.shape[0] == trigrams.shape[1] == trigrams.shape[2]:
            raise ValueError("the trigrams must be a cube")
        self.trigrams = trigrams
        for word, cost in words:
            if word is None:
                raise TypeError("a word must be a string")
            # Words of one cost tend to come in runs, which share an entry.
            if self.costs.empty() or self.costs.back() != cost:
                self.costs.push_back(cost)
            self.numbers.setdefault(key_of(word), self.costs.size() - 1)

    def cost(self, str word not None):
        cdef int32_t number = self.numbers.get(key_of(word))
        return INFINITY if number == ABSENT else self.costs[number]

    def best_path(
        self,
        const uint32_t[::1] letters not None,
        const uint8_t[::1] classes not None,
        const float[::1] letter_costs not None,
        const float[::1] start_costs not None,
        const float[::1] novelty_costs not None,
    ):
        """Return where each word starts, and the cost of them all.

        Every word pays the start cost of its first letter. A new word also pays that letter's
        novelty cost, its trigrams and its letters' own costs.
        """
        cdef Py_ssize_t start, end, length = letters.shape[0]
        cdef uint8_t older, last
        cdef uint64_t key
        cdef int32_t number
        cdef double spelt, cost, base
        cdef vector[double] least
        cdef vector[uint8_t] last_length
        if {len(classes), len(letter_costs), len(start_costs), len(novelty_costs)} != {length}:
            raise ValueError("every array must have one value for each letter")
        for start in range(length):
            if classes[start] >= self.trigrams.shape[0]:
                raise ValueError("a letter's class has no trigrams")
        least.assign(length + 1, INFINITY)
        last_length.assign(length + 1, 1)
        least[0] = 0
        with nogil:
            for start in range(length):
                base, spelt = least[start] + start_costs[start], novelty_costs[start]
                key, older, last = EMPTY_KEY, 0, 0
                for end in range(start, min(start + <Py_ssize_t>LONGEST_WORD, length)):
                    key = extend_key(key, letters[end])
                    spelt += self.trigrams[older, last, classes[end]] + letter_costs[end]
                    older, last = last, classes[end]
                    cost = spelt + self.trigrams[older, last, 0]
                    number = self.numbers.get(key)
                    if number != ABSENT:
                        cost = min(cost, self.costs[number])
                    if base + cost < least[end + 1]:
                        least[end + 1], last_length[end + 1] = base + cost, end + 1 - start
        starts = []
        while length:
            length -= last_length[length]
            starts.append(length)
        starts.reverse()
        return starts, least.back()
