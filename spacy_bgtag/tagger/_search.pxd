cimport cython
from libc.stdint cimport int32_t
from libcpp.pair cimport pair
from libcpp.queue cimport priority_queue
from libcpp.vector cimport vector

from ._features cimport Context, Token
from ._scorer cimport Action, Scorer, Scratch

cdef enum:
    MAX_BEAM = 8
    NONE = -1

# One labelling of a span: the token that was tagged last, between the spans that it joined.
cdef struct Hypothesis:
    float score
    int position
    int label
    int left
    int right
    int first[2]  # the labels at each edge, the outer one first
    int last[2]

cdef struct Place:
    bint is_decided
    float own_doubt
    # While the token is untagged: its best hypotheses, and its best actions in the last context.
    Hypothesis proposals[MAX_BEAM]
    int proposal_count
    float priority
    Context context
    Action actions[MAX_BEAM]
    int action_count
    float doubt  # how likely the label is not among the actions, which are only the candidates
    float tolerance  # a greater doubt opens all labels; none does before the token's turn
    # Once it is tagged and at the edge of a span: the other edge, and the span's hypotheses.
    bint is_tagged
    int other_edge
    int first_hypothesis
    int hypothesis_count


@cython.final
cdef class Search:
    cdef Scorer scorer
    cdef bint is_guided
    cdef int beam
    cdef float haste
    cdef const Token* tokens
    cdef int length
    cdef vector[Place] places
    cdef vector[Hypothesis] hypotheses
    cdef vector[int] anchors, pending
    cdef vector[float] fixed_sums
    cdef priority_queue[pair[float, int]] queue
    cdef Scratch work

    cdef void begin(self, const Token* tokens, int length) noexcept nogil
    cdef int next_position(self) noexcept nogil
    cdef void sum_fixed(self, int start, int end) noexcept nogil
    cdef inline float* fixed_sum(self, int position) noexcept nogil
    cdef inline bint is_plain(self, const Token* token) noexcept nogil
    cdef void sum_own(self, int position) noexcept nogil
    cdef void score_proposals(self, int position) noexcept nogil
    cdef void propose(self, int position) noexcept nogil
    cdef void reconsider(self, int position) noexcept nogil
    cdef void rank_actions(self, int position, const Context* context) noexcept nogil
    cdef Context context_of(self, int left, int right) noexcept nogil
    cdef Hypothesis join(self, int position, Action action, int left, int right) noexcept nogil
    cdef void commit(self, int position) noexcept nogil
    cdef int merge(self, int position) noexcept nogil
    cdef void read_labels(self, int32_t* labels) noexcept nogil
    cdef void review(self, int position, int32_t* labels) noexcept nogil
