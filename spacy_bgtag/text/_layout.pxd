from libcpp.vector cimport vector

from ._places cimport Place


cdef void read_layout(vector[Place]& places) noexcept nogil
