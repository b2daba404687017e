cimport cython
from libc.stdint cimport int32_t, int64_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ..hashing cimport Index

cdef struct Word:
    # One place where the text spells it.
    int32_t start
    int32_t length
    int32_t count

cdef struct Model:
    int64_t size  # the sum of the counts
    int64_t kinds  # how many counts are not zero
    double weight  # the sum of count · log2(count)


@cython.final
cdef class Description:
    cdef const uint32_t[::1] text
    cdef Index numbers
    cdef vector[Word] words
    cdef vector[int64_t] letter_counts
    cdef vector[double] weights
    cdef Model tokens, letters
    cdef double token_bits, bits

    cdef int count(self, const unsigned char* is_boundary) except -1 nogil
    cdef int32_t find(self, int start, int end) noexcept nogil
    cdef int try_split(self, int start, int middle, int end, int times) except -1 nogil
    cdef uint64_t _key(self, int start, int end) noexcept nogil
    cdef int _add(self, uint64_t key, int start, int end, int times) except -1 nogil
    cdef int _count_of(self, uint64_t key) noexcept nogil
    cdef int _shift(self, Model* model, int64_t count, int64_t change) noexcept nogil
    cdef void _spell(self, Model* model, int start, int end, int times) noexcept nogil
    cdef double _weight(self, int64_t count) noexcept nogil
    cdef double _bits(self, Model* model) noexcept nogil
