cimport cython
from libc.stdint cimport int32_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

cdef enum:
    SPELLING = 0
    LEXICON = 1
    CLUSTER = 2
    LABEL = 3
    SOURCE_COUNT = 4
    UNTAGGED = -1
    MAX_ATOMS = 4
    GROUP_COUNT = 4
    REACH = 9  # the greatest offset
    FIRST_ANCHOR = 100  # offsets from here on name anchors

# Templates by what they read: the word alone, the words around it, its neighbours' labels too, or
# what is known only once the whole sentence has labels.
cdef enum Group:
    OWN, NEARBY, CONTEXTUAL, REVIEW

cdef struct Atom:
    int anchor  # 0 for the token itself, or else 1 more than the anchor's number
    int cell  # counted from the anchor's first cell
    int slot

cdef struct Template:
    uint64_t seed
    int size
    Atom atoms[MAX_ATOMS]

# The sum of the features that a word has wherever it stands, and what it was made for.
cdef struct OwnSum:
    uint64_t key
    float doubt  # what the gate makes of the sum alone
    vector[float] values

# Another model's bonuses for some labels, and the weight of the tagger's own scores beside them.
cdef struct Outside:
    const int32_t* labels
    const float* scores
    int count
    float own_weight

cdef struct Choice:
    int32_t label, prior

cdef struct Token:
    # The attributes from each source. Those of the neighbours, or of the edge, lie on both sides.
    const uint32_t** cells
    const Choice* choices
    int choice_count
    bint is_bound
    OwnSum* own_sum
    uint64_t own_key  # a hash of all that the own features read but the spelling
    Outside outside

cdef struct Context:
    int labels[4]  # two and one places to the left, then one and two places to the right
    # Only in the review: the whole sentence's labels, and this word's anchors.
    const int32_t* sentence
    const int* anchors


cdef class Attributes:
    cdef vector[uint32_t] data
    cdef int slot_count
    cdef uint64_t digest
    cdef int fill(self, slots) except -1
    cdef int open(self, int slot_count) except -1
    cdef int add(self, int slot, uint32_t value) except -1


@cython.final
cdef class Spelling(Attributes):
    cdef OwnSum own_sum


@cython.final
cdef class Choices(Attributes):
    cdef vector[Choice] offered
    cdef bint is_bound
    cdef int label_limit
    cdef int prior_limit
    cdef int offer(self, int label, int prior) except -1


@cython.final
cdef class Batch:
    cdef vector[Token] tokens
    cdef vector[const uint32_t*] cells
    cdef vector[int] starts
    cdef vector[int] origins  # the place of each token among all, white space included
    cdef int size
    cdef int slot_counts[LABEL]
    cdef int label_limit
    cdef int prior_limit
    cdef list owners

    cdef int end_sentence(self) except -1


@cython.final
cdef class Extractor:
    cdef vector[vector[Template]] groups
    cdef vector[const uint32_t*] label_attributes
    cdef vector[uint8_t] roles
    cdef int slot_counts[LABEL + 1]
    cdef tuple owners
    cdef int check(self, Batch batch) except -1
    cdef inline void show_label(
        self, const Token* tokens, int length, int place, int label
    ) noexcept nogil
    cdef void show_context(
        self, const Token* tokens, int length, int position, const Context* context
    ) noexcept nogil
    cdef void extract(
        self, Group group, const Token* tokens, int length, int position, const Context* context,
        vector[uint64_t]& keys,
    ) noexcept nogil


cdef Context review_context(
    const int32_t* labels, int length, int position, vector[int]& anchors
) noexcept nogil


cdef inline bint is_decided(const Token* token) noexcept nogil:
    return token.is_bound and token.choice_count == 1


cdef inline Group last_group(const Context* context) noexcept nogil:
    return REVIEW if context.sentence else CONTEXTUAL
