from libc.stdint cimport int8_t, uint64_t
from libcpp.vector cimport vector

from ..hashing cimport Index


cdef class Network:
    cdef Index rows
    cdef const int8_t[:, ::1] weights

    cdef float score(self, const vector[uint64_t]& keys) noexcept nogil
