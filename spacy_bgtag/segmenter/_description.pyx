"""The description length of a segmentation, kept up to date from running sums."""

cimport cython
from libc.math cimport log2

from ..hashing cimport ABSENT
from ._keys cimport EMPTY_KEY, extend_key

import numpy as np

cdef enum:
    TABULATED_COUNTS = 1 << 20

# Above rounding error, so that no change and its reverse can both seem to gain.
cdef double MIN_GAIN = 1e-4


@cython.final
cdef class Description:
    """Holds two unigram models: of the text's tokens, and of the letters that spell its lexicon."""

    def __cinit__(self, const uint32_t[::1] text not None):
        cdef int64_t count
        self.text = text
        # The last letter is the mark that ends each word of the lexicon.
        self.letter_counts.resize(int(np.max(text, initial=0)) + 2)
        self.weights.push_back(0)
        for count in range(1, min(text.shape[0], TABULATED_COUNTS)):
            self.weights.push_back(count * log2(count))

    cdef int count(self, const unsigned char* is_boundary) except -1 nogil:
        """Start again from the tokens between these boundaries."""
        cdef int end, start = 0
        cdef size_t number
        cdef Word word
        self.numbers.clear()
        self.words.clear()
        self.letter_counts.assign(self.letter_counts.size(), 0)
        self.tokens.size = self.tokens.kinds = self.letters.size = self.letters.kinds = 0
        self.tokens.weight = self.letters.weight = 0
        for end in range(1, self.text.shape[0] + 1):
            if is_boundary[end]:
                self._add(self._key(start, end), start, end, 1)
                start = end
        for number in range(self.words.size()):
            word = self.words[number]
            self._shift(&self.tokens, 0, word.count)
            self._spell(&self.letters, word.start, word.start + word.length, 1)
        self._shift(&self.letters, 0, self.tokens.kinds)
        self.token_bits = self._bits(&self.tokens)
        self.bits = self.token_bits + self._bits(&self.letters)
        return 0

    cdef int32_t find(self, int start, int end) noexcept nogil:
        """Return the index in `words` of this stretch of text, or ABSENT."""
        return self.numbers.get(self._key(start, end))

    cdef int try_split(self, int start, int middle, int end, int times) except -1 nogil:
        """Count `times` tokens as their two parts, if that saves bits. Negative `times` merge."""
        cdef Model tokens = self.tokens, letters = self.letters
        cdef uint64_t left = self._key(start, middle), right = self._key(middle, end), whole = left
        cdef int position
        for position in range(middle, end):
            whole = extend_key(whole, self.text[position])
        # Each is 1 if the word enters the lexicon, and -1 if it leaves.
        cdef int new_whole = self._shift(&tokens, self._count_of(whole), -times)
        cdef int new_left = self._shift(&tokens, self._count_of(left), times)
        cdef int new_right = self._shift(
            &tokens, self._count_of(right) + (times if left == right else 0), times
        )
        cdef double token_bits = self._bits(&tokens)
        # Unless a word leaves the lexicon, spelling it cannot get cheaper.
        if min(new_whole, new_left, new_right) >= 0 and token_bits >= self.token_bits:
            return False
        self._spell(&letters, start, middle, new_whole + new_left)
        self._spell(&letters, middle, end, new_whole + new_right)
        self._shift(&letters, self.tokens.kinds, tokens.kinds - self.tokens.kinds)
        cdef double bits = token_bits + self._bits(&letters)
        if not bits < self.bits - MIN_GAIN:
            self._spell(NULL, start, middle, -new_whole - new_left)
            self._spell(NULL, middle, end, -new_whole - new_right)
            return False
        self.tokens, self.letters, self.token_bits, self.bits = tokens, letters, token_bits, bits
        self._add(whole, start, end, -times)
        self._add(left, start, middle, times)
        self._add(right, middle, end, times)
        return True

    cdef uint64_t _key(self, int start, int end) noexcept nogil:
        cdef uint64_t key = EMPTY_KEY
        cdef int position
        for position in range(start, end):
            key = extend_key(key, self.text[position])
        return key

    cdef int _add(self, uint64_t key, int start, int end, int times) except -1 nogil:
        cdef size_t number = self.numbers.setdefault(key, self.words.size())
        cdef Word word
        if number == self.words.size():
            word.start, word.length, word.count = start, end - start, 0
            self.words.push_back(word)
        self.words[number].count += times
        return 0

    cdef int _count_of(self, uint64_t key) noexcept nogil:
        cdef int32_t number = self.numbers.get(key)
        return 0 if number == ABSENT else self.words[number].count

    cdef int _shift(self, Model* model, int64_t count, int64_t change) noexcept nogil:
        """Account for a change of one count. Returns the change in the number of kinds."""
        cdef int new_kinds = (count + change > 0) - (count > 0)
        model.size += change
        model.kinds += new_kinds
        model.weight += self._weight(count + change) - self._weight(count)
        return new_kinds

    cdef void _spell(self, Model* model, int start, int end, int times) noexcept nogil:
        cdef int position
        if times:
            for position in range(start, end):
                if model:
                    self._shift(model, self.letter_counts[self.text[position]], times)
                self.letter_counts[self.text[position]] += times

    cdef double _weight(self, int64_t count) noexcept nogil:
        return self.weights[count] if <size_t>count < self.weights.size() else count * log2(count)

    cdef double _bits(self, Model* model) noexcept nogil:
        """Return the length of the code of the symbols and of the model's parameters."""
        if model.size <= 0:
            return 0
        return (model.size + (model.kinds - 1) / 2.0) * log2(model.size) - model.weight
