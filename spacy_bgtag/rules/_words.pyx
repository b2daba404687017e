"""Which of the rules' forms, affixes and shapes a word has."""

cimport cython
from libc.stdint cimport uint8_t, uint32_t
from libcpp.vector cimport vector

from ..memo import Memo
from ..text._scan import is_blank
from ..text.token_class import TokenClass
from ..text.words import inspect
from .atoms import CAPITALIZED, LOWER, UPPER
from .syntax import Kind

cdef enum:
    FILTER_BITS = 14
    FORM = 1
    PREFIX = 2
    SUFFIX = 4
    # Most words are plain Cyrillic letters that no rule names, and differ only in their case.
    UNNAMED_LOWER = 0
    UNNAMED_CAPITALIZED = 1
    UNNAMED_UPPER = 2
    NAMED = -1


cdef inline uint32_t extend(uint32_t key, Py_UCS4 letter) noexcept:
    """The five low bits of a Cyrillic letter do not depend on its case."""
    return (key + (<uint32_t>letter & 31) + 1) * 0x9E3779B1U


cdef inline uint32_t slot_of(uint32_t key) noexcept:
    return key >> (32 - FILTER_BITS)


cdef dict by_letter(dict affixes, bint is_suffix):
    cdef dict groups = {}
    for affix, leaves in affixes.items():
        groups.setdefault(affix[len(affix) - 1 if is_suffix else 0], []).append((affix, leaves))
    return groups


@cython.final
cdef class WordTypes:
    cdef dict forms, shapes, prefixes, suffixes
    cdef int leaf_count
    cdef Py_ssize_t longest_prefix, longest_suffix
    cdef vector[uint8_t] filter  # by hash: the kinds of atom that may be spelt so
    cdef object by_leaves
    cdef list unnamed

    def __cinit__(self, leaves_by_atom, int leaf_count):
        cdef Py_UCS4 letter
        cdef uint32_t key
        flags = {Kind.FORM: FORM, Kind.PREFIX: PREFIX, Kind.SUFFIX: SUFFIX, Kind.SHAPE: 0}
        tables = {kind: {} for kind in flags}
        self.filter.resize(1 << FILTER_BITS)
        for (kind, value), leaves in leaves_by_atom.items():
            tables[kind][value], key = tuple(leaves), 0
            for letter in <str?>(value[::-1] if kind is Kind.SUFFIX else value):
                key = extend(key, letter)
            self.filter[slot_of(key)] |= <int>flags[kind]
        self.forms, self.shapes = tables[Kind.FORM], tables[Kind.SHAPE]
        self.prefixes = by_letter(tables[Kind.PREFIX], False)
        self.suffixes = by_letter(tables[Kind.SUFFIX], True)
        self.longest_prefix = max(map(len, tables[Kind.PREFIX]), default=0)
        self.longest_suffix = max(map(len, tables[Kind.SUFFIX]), default=0)
        self.leaf_count = max(leaf_count, 0)
        self.by_leaves = Memo(self._pack)
        self.unnamed = [
            self.by_leaves[self.of_shapes((TokenClass.WORD, *cases))]
            for cases in ((LOWER,), (CAPITALIZED,), (CAPITALIZED, UPPER))
        ]

    def leaves_of(self, str word not None):
        """Return the word's leaves as bits, or False for white space, which rules do not see."""
        cdef int case = self.unnamed_case(word) if word else NAMED
        return self.describe(word) if case == NAMED else self.unnamed[case]

    cdef int unnamed_case(self, str word) noexcept:
        cdef Py_ssize_t length = len(word), capitals = 0, at = 0
        cdef Py_UCS4 letter
        cdef uint32_t key = 0
        for letter in word:
            if not "А" <= letter <= "я":
                return NAMED
            capitals += letter <= "Я"
            key = extend(key, letter)
            at += 1
            if at <= self.longest_prefix and self.filter[slot_of(key)] & PREFIX:
                return NAMED
        if self.filter[slot_of(key)] & FORM:
            return NAMED
        key = 0
        for at in range(min(length, self.longest_suffix)):
            key = extend(key, word[length - 1 - at])
            if self.filter[slot_of(key)] & SUFFIX:
                return NAMED
        letter = word[0]
        if letter > "Я":
            return UNNAMED_LOWER
        return UNNAMED_UPPER if capitals == length > 1 else UNNAMED_CAPITALIZED

    cdef object describe(self, str word):
        if is_blank(word):
            return False
        form, token_class = inspect(word)
        lower, cases = form.lower(), ()
        if form[0].islower():
            cases = (LOWER,)
        elif form[0].isupper():
            cases = (CAPITALIZED, UPPER) if len(form) > 1 and form.isupper() else (CAPITALIZED,)
        found = self.of_shapes((token_class, *cases)) + self.forms.get(lower, ())
        for affix, leaves in self.prefixes.get(lower[0], ()):
            if lower.startswith(affix):
                found += leaves
        for affix, leaves in self.suffixes.get(lower[len(lower) - 1], ()):
            if lower.endswith(affix):
                found += leaves
        return self.by_leaves[found]

    cdef tuple of_shapes(self, tuple shapes):
        cdef tuple found = ()
        for shape in shapes:
            found += self.shapes.get(shape, ())
        return found

    def _pack(self, tuple leaves):
        cdef vector[char] bits = vector[char](self.leaf_count // 8 + 1)
        cdef int leaf
        for leaf in leaves:
            if 0 <= leaf < self.leaf_count:
                bits[leaf >> 3] |= 1 << (leaf & 7)
        return bits.data()[: bits.size()]
