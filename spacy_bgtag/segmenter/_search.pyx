"""The moves of the search for the shortest description. Position i is the gap before letter i."""

cimport cython
from libc.math cimport log2
from libc.stdint cimport int32_t, uint8_t
from libcpp.algorithm cimport sort
from libcpp.pair cimport pair
from libcpp.vector cimport vector

from ._description cimport Description, Word
from ..hashing cimport ABSENT
from ._keys cimport LONGEST_WORD

import numpy as np

cdef extern from *:
    """
    #ifdef __GNUC__
    #define prefetch(address) __builtin_prefetch(address)
    #else
    #define prefetch(address)
    #endif
    """
    void prefetch(const void* address) noexcept nogil

cdef enum:
    LOOK_AHEAD = 8

MAX_TEXT_LENGTH = 2**31 - 2 * LONGEST_WORD


cdef inline int outward(int length, int turn) noexcept nogil:
    """Turns 1 to length - 1 give every offset inside a word, from the middle outward."""
    return length // 2 + (-(turn // 2) if turn % 2 else turn // 2)


@cython.final
cdef class Segmentation:
    """Holds boundaries in a text of numbered letters.

    `known` marks the positions that stay boundaries, and `glued` those that should not become one.
    """

    cdef Description description
    cdef const uint8_t[::1] known, glued
    cdef vector[uint8_t] is_boundary
    cdef int length
    # Positions filed under a word, as linked lists.
    cdef vector[int32_t] first, following
    # The boundaries that one merge would remove, by their offset in the merged word.
    cdef vector[vector[int32_t]] joints

    def __cinit__(self, text, const uint8_t[::1] known not None, const uint8_t[::1] glued not None):
        if not len(text) == len(known) == len(glued) <= MAX_TEXT_LENGTH:
            raise ValueError("the text and its marks must have one length, below 2**31")
        self.description = Description(text)
        self.known, self.glued, self.length = known, glued, len(text)
        self.is_boundary.assign(self.length + 1, True)
        self.joints.resize(LONGEST_WORD)
        self.description.count(self.is_boundary.data())

    @property
    def bits(self):
        return self.description.bits

    @property
    def boundaries(self):
        """Whether a word starts at each letter."""
        return np.array(<uint8_t[:self.length + 1]>self.is_boundary.data(), bool)[:self.length]

    def cut_above(self, const float[::1] scores not None, float threshold):
        """Do step 1. A stretch too long for a word is also cut where its score is highest."""
        cdef int position, other, best, start = 0
        if scores.shape[0] != self.length:
            raise ValueError("there must be one score for each position")
        with nogil:
            for position in range(1, self.length + 1):
                if position - start > LONGEST_WORD:
                    best = position - 1
                    for other in range(position - 2, start, -1):
                        if scores[other] > scores[best]:
                            best = other
                    self.is_boundary[best] = True
                    start = best
                if position < self.length:
                    self.is_boundary[position] = self.known[position] | (
                        scores[position] > threshold
                    )
                    if self.is_boundary[position]:
                        start = position
            self.description.count(self.is_boundary.data())
        return self.bits

    def revise_tokens(self, const int32_t[::1] rising not None):
        """Do one round of step 2 over the open positions, given by rising score."""
        cdef Py_ssize_t index
        for index in range(rising.shape[0]):
            if not 0 < rising[index] < self.length:
                raise ValueError("a position lies outside the text")
        with nogil:
            for index in range(rising.shape[0] - 1, -1, -1):
                self._expect(rising[max(index - LOOK_AHEAD, 0)])
                if not self.is_boundary[rising[index]]:
                    self._try_flip(rising[index])
            for index in range(rising.shape[0]):
                self._expect(rising[min(index + LOOK_AHEAD, rising.shape[0] - 1)])
                if self.is_boundary[rising[index]]:
                    self._try_flip(rising[index])

    def revise_types(self):
        """Do one round of step 3."""
        cdef vector[pair[double, int32_t]] ranked
        cdef Py_ssize_t index
        with nogil:
            self._file_tokens()
            self._rank(ranked)
            for index in range(<Py_ssize_t>ranked.size()):
                self._split_all(ranked[index].second)
            self._file_pairs()
            self._rank(ranked)
            for index in range(<Py_ssize_t>ranked.size() - 1, -1, -1):
                self._merge_all(ranked[index].second)

    cdef inline void _expect(self, int position) noexcept nogil:
        """The order of the scores jumps about the text, so each trial would wait for memory."""
        prefetch(&self.is_boundary[position])
        prefetch(&self.description.text[max(position - 4, 0)])
        prefetch(&self.description.text[min(position + 4, self.length - 1)])

    cdef inline int _before(self, int position) noexcept nogil:
        position -= 1
        while not self.is_boundary[position]:
            position -= 1
        return position

    cdef inline int _after(self, int position) noexcept nogil:
        position += 1
        while not self.is_boundary[position]:
            position += 1
        return position

    cdef int _try_flip(self, int position) except -1 nogil:
        cdef int start = self._before(position), end = self._after(position)
        cdef int times = -1 if self.is_boundary[position] else 1
        if end - start > LONGEST_WORD:
            return False
        if not self.description.try_split(start, position, end, times):
            return False
        self.is_boundary[position] = times > 0
        return True

    cdef int _rank(self, vector[pair[double, int32_t]]& ranked) except -1 nogil:
        """Sort the lexicon by the bits that each word's tokens take, fewest first."""
        cdef double count, total = self.description.tokens.size
        cdef size_t number
        ranked.clear()
        for number in range(self.description.words.size()):
            count = self.description.words[number].count
            if count > 0:
                ranked.push_back(pair[double, int32_t](count * log2(total / count), number))
        sort(ranked.begin(), ranked.end())
        return 0

    cdef int _clear_files(self) except -1 nogil:
        self.first.assign(self.description.words.size(), ABSENT)
        self.following.resize(self.length)
        return 0

    cdef int _file(self, int position, int start, int end) except -1 nogil:
        """File `position` under the word from `start` to `end`, if the lexicon has it."""
        cdef int32_t number = self.description.find(start, end)
        if number != ABSENT:
            if <size_t>number >= self.first.size():
                self.first.resize(number + 1, ABSENT)
            self.following[position] = self.first[number]
            self.first[number] = position
        return 0

    cdef int _file_tokens(self) except -1 nogil:
        cdef int end, start = 0
        self._clear_files()
        while start < self.length:
            end = self._after(start)
            self._file(start, start, end)
            start = end
        return 0

    cdef int _file_pairs(self) except -1 nogil:
        """File each boundary under the word that its two tokens spell, in the order of the text."""
        cdef int position
        self._clear_files()
        for position in range(self.length - 1, 0, -1):
            if self.is_boundary[position] and not self.known[position]:
                self._file(position, self._before(position), self._after(position))
        return 0

    cdef int _split_all(self, int32_t number) except -1 nogil:
        cdef Word word = self.description.words[number]
        cdef int turn, offset, start, upcoming
        for turn in range(1, word.length):
            offset = outward(word.length, turn)
            if not self.glued[word.start + offset] and self.description.try_split(
                word.start, word.start + offset, word.start + word.length, word.count
            ):
                start, self.first[number] = self.first[number], ABSENT
                while start != ABSENT:
                    upcoming = self.following[start]
                    if self._after(start) - start == word.length:  # unless two keys clash
                        self.is_boundary[start + offset] = True
                        self._file(start, start, start + offset)
                        self._file(start + offset, start + offset, start + word.length)
                    start = upcoming
                return True
        return False

    cdef int _merge_all(self, int32_t number) except -1 nogil:
        cdef Word word = self.description.words[number]
        cdef vector[int32_t]* joints
        cdef int turn, offset, start, position = self.first[number]
        if position == ABSENT:
            return False
        for offset in range(word.length):
            self.joints[offset].clear()
        while position != ABSENT:
            start = self._before(position)
            offset = position - start
            # Earlier merges may have taken either token, and in `bye bye bye` the pairs overlap.
            if self.is_boundary[position] and self._after(position) - start == word.length:
                joints = &self.joints[offset]
                if joints.empty() or joints.back() + word.length <= position:
                    joints.push_back(position)
            position = self.following[position]
        for turn in range(1, word.length):
            offset = outward(word.length, turn)
            joints = &self.joints[offset]
            if not joints.empty() and self.description.try_split(
                word.start, word.start + offset, word.start + word.length, -<int>joints.size()
            ):
                for position in joints[0]:
                    self.is_boundary[position] = False
                return True
        return False
