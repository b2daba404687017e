"""The far words that matter to a word, found from a first tagging of its sentence."""

from ..tagset import Role

# In the order of the constants.
ANCHORS = (
    "subject", "topic", "host", "head", "verb_before", "verb_after", "main_before", "main_after"
)

cdef uint8_t OTHER = Role.OTHER, NOUN = Role.NOUN, MODIFIER = Role.MODIFIER, VERB = Role.VERB
cdef uint8_t MAIN_VERB = Role.MAIN_VERB, CLITIC = Role.CLITIC, MARKER = Role.MARKER
cdef uint8_t PREPOSITION = Role.PREPOSITION, BOUNDARY = Role.BOUNDARY
cdef int NONE = -1


cdef inline uint8_t role_at(
    const int32_t* labels, int position, const uint8_t* roles
) noexcept nogil:
    return OTHER if position == NONE or labels[position] < 0 else roles[labels[position]]


cdef void find_anchors(
    const int32_t* labels, int length, const uint8_t* roles, vector[int]& anchors
) noexcept nogil:
    """Find ANCHOR_COUNT places for each word, with -1 where there is none."""
    cdef int last[ANCHOR_COUNT]
    cdef int position, anchor
    cdef int* own
    cdef uint8_t role, previous = OTHER
    cdef bint is_governed = False
    anchors.resize(<size_t>length * ANCHOR_COUNT)
    for anchor in range(ANCHOR_COUNT):
        last[anchor] = NONE
    for position in range(length):
        own, role = &anchors[<size_t>position * ANCHOR_COUNT], role_at(labels, position, roles)
        for anchor in range(ANCHOR_COUNT):
            own[anchor] = last[anchor]
        if role == NOUN:
            if not is_governed:
                last[SUBJECT] = last[TOPIC] = position
        elif role == VERB or role == MAIN_VERB:
            last[VERB_BEFORE], last[SUBJECT] = position, NONE
            if role == MAIN_VERB and role_at(labels, own[HOST], roles) != MARKER:
                last[MAIN_BEFORE] = position
        elif role == BOUNDARY:
            last[SUBJECT] = NONE
        if role != CLITIC:
            last[HOST] = position
            # A preposition governs up to its noun, and the nouns that follow it at once.
            is_governed = role == PREPOSITION or (
                is_governed and (role == NOUN or (role == MODIFIER and previous != NOUN))
            )
            previous = role
    for position in range(length - 1, -1, -1):
        own, role = &anchors[<size_t>position * ANCHOR_COUNT], role_at(labels, position, roles)
        own[HEAD], own[VERB_AFTER], own[MAIN_AFTER] = last[HEAD], last[VERB_AFTER], last[MAIN_AFTER]
        if role != CLITIC and role != MODIFIER:
            last[HEAD] = position
        if role == VERB or role == MAIN_VERB:
            last[VERB_AFTER] = position
            if role == MAIN_VERB and role_at(labels, own[HOST], roles) != MARKER:
                last[MAIN_AFTER] = position
