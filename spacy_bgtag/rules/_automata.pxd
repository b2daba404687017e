cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

# Some of a token's readings, with a bit for each.
ctypedef uint64_t Readings

cdef enum:
    MAX_READINGS = 63  # one more bit is for a tag that a rule assigns
    AGREEMENTS = 16

cdef enum:
    TOKEN, START_EDGE, END_EDGE


cdef struct Tag:
    const uint8_t* leaves
    int agreement
    int assigner  # the same number for equal tags that a rule assigns, else -1


cdef struct LexiconLeaf:
    int leaf
    Readings readings


cdef struct Cohort:
    # What the lexicon says about a token, and the rules that are worth trying on it.
    vector[Tag] tags
    vector[LexiconLeaf] leaves
    vector[int] rules


cdef struct Standing:
    Readings live  # what conditions see
    Readings allowed  # what binding rules have left, or nothing before one matches
    Readings permitted  # what the user's rules have left
    int top
    int assigner  # the rule whose tag is the reading after the lexicon's, or -1


cdef struct Token:
    const Cohort* cohort
    const uint8_t* word_leaves
    Standing now
    int edge
    int first, last  # the edges of its sentence


cdef struct Event:
    int token, rule
    Standing after


cdef struct Node:
    int32_t op, first, end


cdef struct State:
    int32_t from_target, move, direction, members, quantifier, barrier, barrier_quantifier, yes, no


cdef struct Head:
    int32_t action, target, new, start, binds, is_users, agrees


cdef struct Scan:
    Py_ssize_t turn
    int start, stop
    bint found


cdef struct Run:
    Token* tokens
    Scan* scans
    Py_ssize_t turn  # counts the passes of rules, so that an earlier pass's scans are not reused
    int agreement


@cython.final
cdef class Automata:
    cdef vector[Node] nodes
    cdef vector[int] parts
    cdef vector[State] states
    cdef vector[Head] heads
    cdef vector[int] scan_slots
    cdef int scan_count
    cdef vector[Tag] assigned
    cdef int tag_leaf_count, word_leaf_count
    # `run` keeps these between texts. It holds the GIL, so no two threads use them at once.
    cdef vector[vector[int]] targets
    cdef vector[Scan] scans
    cdef Py_ssize_t turn

    cdef Readings members(self, const Run* run, const Token* token, int node) noexcept nogil
    cdef bint holds(self, const Run* run, int position, int node, int quantifier) noexcept nogil
    cdef bint scan(self, Run* run, int state, const Token* target, int* position) noexcept nogil
    cdef bint accepts(self, Run* run, int state, int target) noexcept nogil
    cdef Readings in_context(
        self, Run* run, const Head* head, int target, Readings readings
    ) noexcept nogil
    cdef bint decide(self, Run* run, int rule, int target, Standing* after) noexcept nogil
    cdef int run(self, vector[Token]& tokens, vector[Event]& events) except -1
    cdef const Tag* tag_at(self, const Token* token, int reading) noexcept nogil


cdef inline int lowest(Readings readings) noexcept nogil:
    """The likeliest of the readings, of which there must be one."""
    cdef int reading = 0
    while not (readings >> reading) & 1:
        reading += 1
    return reading


cdef inline Readings only(int reading) noexcept nogil:
    return (<Readings>1) << reading
