cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ..hashing cimport Index


cdef struct Row:
    int candidates
    bint has_prefix


@cython.final
cdef class WordTable:
    cdef object look_up, respell
    cdef list words
    cdef vector[Row] rows
    cdef Index row_by_key
    cdef list candidates, aliases
    cdef dict number_by_value
    cdef Index number_by_address
    cdef Py_ssize_t load
    cdef bint has_entries

    cdef int row_of(self, str word) except -1
    cdef int add_row(self, uint64_t key, str word) except -1
    cdef int number_of(self, candidates) except -1


cdef class Tokens:
    cdef readonly WordTable table
    cdef readonly bytes spaces, sent_starts
    cdef public tuple respelt, traces, pending_rules, clusters, labels, confidences
    cdef tuple _candidates, _lemmas
    cdef list _lengths
    # The rows of the words as typed and as looked up, and the numbers of their candidates.
    cdef vector[int] rows, form_rows, numbers
    cdef bint is_resolved

    cdef tuple read_lemmas(self)
    cdef int resolve(self) except -1


cdef list items_at(list items, const vector[int]& places)
