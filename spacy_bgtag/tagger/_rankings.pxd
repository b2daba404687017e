cimport cython
from libcpp.vector cimport vector

from ._scorer cimport Action


@cython.final
cdef class Rankings:
    cdef list labels, tags, sure
    cdef vector[int] tag_of_label
    cdef object space_label, space_confidence

    cdef tuple summarise(self, int label, const Action* actions, int count, float min_ratio)
