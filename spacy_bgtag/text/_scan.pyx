"""Takes quick looks at every word of a batch."""

from .normalize import INVISIBLE, LATIN_TWINS

cdef str invisible = INVISIBLE, twins = LATIN_TWINS

cdef enum:
    SHORT_HEADLINE = 5

cdef enum Kind:
    ORDINARY  # it has a lower-case Cyrillic letter
    OTHER
    CAPITALS
    LOOK_ALIKES


cpdef bint is_blank(str word) except -1:
    """Return whether there is nothing to see: only white space and zero-width characters."""
    cdef Py_UCS4 character
    for character in word:
        if "А" <= character <= "я" or not (character.isspace() or character in invisible):
            return False
    return True


cpdef bint is_plain(str word) except -1:
    """Return whether it is ordinary Cyrillic letters alone."""
    cdef Py_UCS4 letter
    for letter in word:
        if not "А" <= letter <= "я":
            return False
    return len(word) > 0


cdef inline Kind kind_of(str word, int* letters) except *:
    cdef Py_UCS4 character
    cdef bint has_cyrillic = False, has_lower = False
    letters[0] = 0
    for character in word:
        if "а" <= character <= "я":
            return ORDINARY
        if "А" <= character <= "Я":
            has_cyrillic = True
        elif not character.isalpha():
            continue
        elif character not in twins:
            return OTHER
        has_lower |= character.islower()
        letters[0] += 1
    if has_cyrillic:
        return OTHER if has_lower else CAPITALS
    return LOOK_ALIKES if letters[0] else OTHER


def doubtful_stretches(list words not None, lengths, int longest_acronym):
    """Return the bounds of the stretches that may have words in capitals or wholly in look-alikes.

    A stretch lies within a sentence, and includes the ordinary word on each side if there is one.
    An acronym or an initial among ordinary words does not count.
    """
    cdef Py_ssize_t i, length, first, start = 0
    cdef int letters, capitals
    cdef bint is_doubtful
    cdef Kind kind
    found = []
    for length in lengths:
        if not 0 <= length <= len(words) - start:
            raise ValueError("the sentences are longer than the words")
        first, capitals, is_doubtful = start, 0, False
        for i in range(start, start + length):
            kind = kind_of(<str?>words[i], &letters)
            if kind == ORDINARY:
                if is_doubtful:
                    found.append((first, i + 1))
                first, capitals, is_doubtful = i, 0, False
            elif kind == CAPITALS:
                capitals += 1
                is_doubtful |= capitals > 1 or letters > longest_acronym or length < SHORT_HEADLINE
            elif kind == LOOK_ALIKES:
                is_doubtful = True
        start += length
        if is_doubtful:
            found.append((first, start))
    return found
