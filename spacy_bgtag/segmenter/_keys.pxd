# Words are told apart by a 64-bit key alone. A clash would miscount a word, and nothing worse.
from libc.stdint cimport uint32_t, uint64_t

from ..hashing cimport scatter

cdef enum:
    # Bounds the work at each position, which keeps learning and decoding linear.
    LONGEST_WORD = 48
    EMPTY_KEY = 1


cdef inline uint64_t extend_key(uint64_t key, uint32_t symbol) noexcept nogil:
    key = scatter(key + symbol)
    return key ^ (key >> 29)
