"""The tokenizer's outer loop cuts text at white space and remembers each piece's tokens."""

cimport cython
from cpython.unicode cimport (
    Py_UNICODE_ISSPACE,
    PyUnicode_DATA,
    PyUnicode_KIND,
    PyUnicode_READ,
    PyUnicode_Substring,
)
from libc.stdint cimport uint64_t

from ..hashing cimport ABSENT, Index, combine, scatter

from .dots import MOVABLE_DOT

cdef enum:
    MAX_KEPT_CHUNKS = 30_000
    MAX_KEPT_LENGTH = 100


cdef bint depends_on_context(str text, Py_ssize_t start, Py_ssize_t end, bint is_split) except -1:
    """Return whether `Splitter` may cut the chunk in another way once it sees the neighbours."""
    if text[end - 1] == ".":
        if (is_split or end - start <= 2) and MOVABLE_DOT.match(text, end):
            return True
    if not is_split:
        return False
    # A letter after a number is no unit in a reference, such as `чл. 12г`.
    cdef Py_ssize_t at, first
    for at in range(start + 1, end):
        if text[at] in "глмтч" and "0" <= <Py_UCS4>text[at - 1] <= "9":
            first = at
            while first and ("0" <= <Py_UCS4>text[first - 1] <= "9" or text[first - 1] == " "):
                first -= 1
            if first and text[first - 1] in "§№":
                return True
            if first > 1 and text[first - 1] == "." and text[first - 2] in "лтЛТ":
                return True
    return False


@cython.final
cdef class Cutter:
    """`tokens_of` gives a tuple for a chunk, which is all white space or has none.

    A chunk of Cyrillic letters alone is one token. Any other is known by its 64-bit hash, as a
    word is in spaCy, so that finding it again builds no string.
    """

    cdef object tokens_of
    cdef Py_ssize_t longest
    cdef bint defers
    cdef Index places
    cdef list values

    def __init__(self, tokens_of, Py_ssize_t longest, bint defers=True):
        """No abbreviation has more letters than `longest`.

        A cutter that `defers` leaves a text to `Splitter` if a chunk's neighbours may matter.
        """
        self.tokens_of, self.longest, self.defers = tokens_of, longest, defers
        self.values = []

    def __call__(self, str text not None):
        """Return the tokens and whether a space follows each.

        Return None if `tokens_of` gave None, or to defer.
        """
        cdef list words = [], spaces = []
        cdef int kind = PyUnicode_KIND(text)
        cdef void* data = PyUnicode_DATA(text)
        cdef Py_ssize_t i, start, end = 0, length = len(text)
        cdef Py_UCS4 character
        cdef uint64_t key
        cdef bint is_space, is_plain, has_space
        while end < length:
            # A small seed would cancel out against a control character.
            start, key, is_plain = end, scatter(1), True
            is_space = Py_UNICODE_ISSPACE(PyUnicode_READ(kind, data, start))
            while end < length:
                character = PyUnicode_READ(kind, data, end)
                if is_space != (not "А" <= character <= "я" and Py_UNICODE_ISSPACE(character)):
                    break
                if is_plain and not is_space and not "А" <= character <= "я":
                    # Cut `дума,` in two, since both halves are likelier to be known.
                    if end > start and (
                        character in ",;:!?)“”" or (character == "." and end - start > self.longest)
                    ) and (end + 1 == length or PyUnicode_READ(kind, data, end + 1) == " "):
                        break
                    is_plain = False
                key = combine(key, <uint64_t>character)
                end += 1
            if is_plain and not is_space and end - start <= MAX_KEPT_LENGTH:
                tokens = PyUnicode_Substring(text, start, end)
            else:
                tokens = self.split_chunk(text, start, end, key)
                if tokens is None or (
                    self.defers and depends_on_context(text, start, end, type(tokens) is tuple)
                ):
                    return None
            has_space = end < length and not is_space and PyUnicode_READ(kind, data, end) == " "
            if type(tokens) is tuple:
                for i in range(len(<tuple>tokens)):
                    words.append((<tuple>tokens)[i])
                    spaces.append(has_space and i == len(<tuple>tokens) - 1)
            else:
                words.append(tokens)
                spaces.append(has_space)
            end += has_space
        return words, spaces

    cdef object split_chunk(self, str text, Py_ssize_t start, Py_ssize_t end, uint64_t key):
        """Return the chunk's only token, or a tuple of several."""
        cdef int place = self.places.get(key)
        if place != ABSENT:
            return self.values[place]
        tokens = self.tokens_of(PyUnicode_Substring(text, start, end))
        if tokens is not None and len(<tuple?>tokens) == 1:
            tokens = (<tuple>tokens)[0]
        if len(self.values) >= MAX_KEPT_CHUNKS:
            self.places.clear()
            self.values = []
        if end - start <= MAX_KEPT_LENGTH:
            self.places.put(key, len(self.values))
            self.values.append(tokens)
        return tokens

    def __reduce__(self):
        return Cutter, (self.tokens_of, self.longest, self.defers)
