cimport cython
from libc.stdint cimport int8_t, int32_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from ._features cimport Batch, Context, Extractor, Group, Token

# Output rows: the gate, then the prior classes, then the parts of labels.
cdef enum:
    GATE_ROW = 0
    FIRST_PRIOR_ROW = 1

cdef extern from "perfect_hash.h" nogil:
    cdef cppclass PerfectHash:
        size_t size()
        size_t slot_of(uint64_t key)
        void build(const uint64_t* keys, size_t count) except +

cdef struct Action:
    int label
    int prior
    float score

cdef struct Scratch:
    vector[uint64_t] keys
    vector[int32_t] rows
    vector[Action] actions
    vector[float] output_scores
    vector[float] label_scores


@cython.final
cdef class Scorer:
    cdef Extractor extractor
    cdef PerfectHash slots
    # By slot: the high half of the feature's key, and its row of `embeddings` or else its vector.
    cdef vector[uint32_t] checks
    cdef vector[int32_t] row_of_slot
    cdef const int8_t[:, ::1] quantised
    cdef uint64_t serial  # tells this scorer's cached sums from those of earlier weights
    cdef int width
    cdef int prior_count
    cdef int open_count
    cdef float scale
    cdef bint is_quantised
    cdef float[:, ::1] embeddings
    cdef float[:, ::1] outputs
    cdef vector[vector[int32_t]] label_rows
    # Once the weights are final: the sum of each label's rows, and the open labels' transposed.
    cdef float[:, ::1] label_vectors
    cdef float[:, ::1] open_columns

    cdef int check(self, Batch batch) except -1
    cdef void find_rows(
        self, Group first, Group last, const Token* tokens, int length, int position,
        const Context* context, Scratch* work,
    ) noexcept nogil
    cdef void add_rows(self, float* total, const int32_t* rows, size_t count) noexcept nogil
    cdef float gate(self, const float* hidden) noexcept nogil
    cdef float doubt(self, const float* hidden, const Token* token) noexcept nogil
    cdef float score_label(self, const float* hidden, int label) noexcept nogil
    cdef void add_open_labels(self, const float* hidden, Scratch* work) noexcept nogil
    cdef void add_outside(
        self, const float* hidden, const Token* token, Scratch* work
    ) noexcept nogil
    cdef void score(
        self, const float* hidden, const Token* token, bint all_labels, Scratch* work
    ) noexcept nogil
