"""The chunker's pass over a sentence, from its last word to its first.

A noun phrase ends in its noun, so in this direction each modifier meets a head that is already
known. A word in front of a chunk is asked whether it joins it. A word that does not is asked whether
it ends a chunk of its own.
"""

cimport cython
from libc.stdint cimport int32_t, uint8_t, uint64_t
from libcpp.vector cimport vector

import numpy as np

from ..hashing cimport ABSENT, Index, combine, hash_slice, hash_text
from ..text._network cimport Network

from ..text._scan import is_blank

# Stored models name their atoms and anchors, and their weights depend on the values of both.
ATOMS = ("form", "suffix", "shape", "cluster", "tag", "pos", "kind", "agrees", "distance")
ANCHORS = ("word", "last", "opener")

cdef enum:
    FORM, SUFFIX, SHAPE, CLUSTER, TAG, POS, KIND, AGREES, DISTANCE

cdef enum:
    WORD, LAST, OPENER

cdef enum:
    ENDS, JOINS

cdef enum:
    OPENER_REACH = 10
    MAX_DISTANCE = 5

cdef struct Grammar:
    uint64_t tag, pos, kind
    int gender, number
    bint is_modifier, is_nominal, is_finite

cdef struct Token:
    uint64_t atoms[AGREES]
    Grammar grammar
    int place

cdef struct Term:
    int atom, anchor, offset


@cython.final
cdef class Spelling:
    """The atoms of a word type."""

    cdef uint64_t form, suffix, shape
    cdef bint is_blank

    def __init__(self, str word not None):
        cdef str key = word.lower()
        cdef Py_UCS4 first = word[0] if word else u" "
        self.form, self.suffix = hash_text(key), hash_slice(key, max(len(key) - 3, 0), len(key))
        self.is_blank = not first.isalnum() and is_blank(word)
        if first.isalpha():
            self.shape = 1 + first.isupper() + (len(word) > 1 and word.isupper()) + 3 * (first < 256)
        else:
            self.shape = 7 + first.isdigit()


@cython.final
cdef class Category:
    """The atoms of a label. A gender or number of 0 agrees with any."""

    cdef Grammar grammar

    def __init__(
        self,
        str tag not None,
        str pos not None,
        str kind not None,
        *,
        int gender,
        int number,
        bint is_modifier,
        bint is_nominal,
        bint is_finite,
    ):
        self.grammar = Grammar(
            hash_text(tag), hash_text(pos), hash_text(kind),
            gender, number, is_modifier, is_nominal, is_finite,
        )


@cython.final
cdef class Text:
    """Sentences without their white space."""

    cdef vector[Token] tokens
    cdef vector[int] edges
    cdef Py_ssize_t size

    def __init__(self, list spellings not None, list categories not None, clusters, lengths):
        cdef Py_ssize_t length, place, start = 0
        cdef Spelling spelling
        cdef Token token
        self.size = len(spellings)
        if len(categories) != self.size or sum(lengths) != self.size or min(lengths, default=0) < 0:
            raise ValueError("the labels and the sentences do not fit the words")
        self.tokens.reserve(self.size)
        self.edges.push_back(0)
        for length in lengths:
            for place in range(start, start + length):
                spelling = <Spelling?>spellings[place]
                if spelling.is_blank:
                    continue
                token.place, token.grammar = place, (<Category?>categories[place]).grammar
                token.atoms[FORM], token.atoms[SUFFIX] = spelling.form, spelling.suffix
                token.atoms[SHAPE], token.atoms[TAG] = spelling.shape, token.grammar.tag
                token.atoms[POS], token.atoms[KIND] = token.grammar.pos, token.grammar.kind
                token.atoms[CLUSTER] = 0 if clusters is None else clusters[place] + 1
                self.tokens.push_back(token)
            self.edges.push_back(self.tokens.size())
            start += length


cdef inline int agreement(const Grammar& one, const Grammar& other) noexcept nogil:
    if not (one.number and other.number):
        return 1
    if one.number != other.number:
        return 2
    return 3 if one.gender and other.gender and one.gender != other.gender else 4


cdef inline int find_opener(const Token* words, int word, int last) noexcept nogil:
    """Return the nearest earlier modifier that agrees with the chunk and has no noun after it.

    In `приетият от парламента закон` it tells that `парламента` is inside the chunk of `закон`.
    """
    cdef int place
    for place in range(word - 1, max(word - OPENER_REACH, -1), -1):
        if words[place].grammar.is_finite:
            break
        if (
            words[place].grammar.is_modifier
            and not words[place + 1].grammar.is_nominal
            and agreement(words[place].grammar, words[last].grammar) == 4
        ):
            return place
    return -1


@cython.final
cdef class Scanner:
    """Holds the templates of the two questions. A term is an atom, an anchor and an offset."""

    cdef vector[vector[Term]] templates[2]

    def __init__(self, ends, joins):
        cdef vector[Term] terms
        cdef int question
        for question, templates in enumerate((ends, joins)):
            for template in templates:
                terms.clear()
                for atom, anchor, offset in template:
                    terms.push_back(Term(ATOMS.index(atom), ANCHORS.index(anchor), <short>offset))
                self.templates[question].push_back(terms)

    cdef int describe(
        self, int question, const Token* words, int size, int word, int last, vector[uint64_t]& keys
    ) except -1:
        cdef int[3] anchors = [word, last, find_opener(words, word, last) if question else -1]
        cdef size_t number
        cdef uint64_t key, value
        cdef int place
        cdef Term term
        keys.resize(self.templates[question].size())
        for number in range(keys.size()):
            key = combine(1, 2 * number + question + 2)
            for term in self.templates[question][number]:
                place = anchors[term.anchor] + term.offset
                if anchors[term.anchor] < 0 or not 0 <= place < size:
                    value = 0
                elif term.atom == AGREES:
                    value = agreement(words[place].grammar, words[last].grammar)
                elif term.atom == DISTANCE:
                    value = 1 + min(max(place - word, word - place), MAX_DISTANCE)
                else:
                    value = words[place].atoms[term.atom]
                key = combine(key, value)
            keys[number] = key
        return 0

    def find(self, Network network not None, Text text not None):
        """Return the start and the end of each chunk, in the order of the text."""
        cdef vector[uint64_t] keys
        cdef const Token* words
        cdef int sentence, size, word, last
        cdef list chunks = []
        for sentence in range(<int>text.edges.size() - 2, -1, -1):
            words = text.tokens.data() + text.edges[sentence]
            size = text.edges[sentence + 1] - text.edges[sentence]
            word = size - 1
            while word >= 0:
                last = word
                word -= 1
                self.describe(ENDS, words, size, last, last, keys)
                if network.score(keys) <= 0:
                    continue
                while word >= 0:
                    self.describe(JOINS, words, size, word, last, keys)
                    if network.score(keys) <= 0:
                        break
                    word -= 1
                chunks.append((words[word + 1].place, words[last].place + 1))
        chunks.reverse()
        return chunks

    def examples(self, texts, const int32_t[::1] chunk_numbers not None):
        """Return the keys of all features, and each question's rows of them and its answer.

        The texts are versions of one, in which `chunk_numbers` is 0 for a word outside the chunks.
        """
        cdef Examples examples = Examples(max(self.templates[0].size(), self.templates[1].size()))
        cdef vector[uint64_t] keys
        cdef const Token* words
        cdef int sentence, size, word, last, chunk, number
        cdef Text text
        for text in texts:
            if text is None or text.size != chunk_numbers.shape[0]:
                raise ValueError("the chunks do not fit the words")
            for sentence in range(<int>text.edges.size() - 1):
                words = text.tokens.data() + text.edges[sentence]
                size, chunk, last = text.edges[sentence + 1] - text.edges[sentence], 0, 0
                for word in range(size - 1, -1, -1):
                    number = chunk_numbers[words[word].place]
                    if chunk:
                        self.describe(JOINS, words, size, word, last, keys)
                        examples.add(keys, number == chunk)
                    if not chunk or number != chunk:
                        chunk, last = number, word
                        self.describe(ENDS, words, size, word, last, keys)
                        examples.add(keys, number != 0)
        return examples.arrays()


@cython.final
@cython.internal
cdef class Examples:
    cdef Index row_by_key
    cdef vector[uint64_t] keys
    cdef vector[int32_t] rows
    cdef vector[uint8_t] answers
    cdef size_t width

    def __init__(self, size_t width):
        self.width = width

    cdef int add(self, const vector[uint64_t]& keys, bint answer) except -1:
        cdef size_t number
        cdef int32_t row
        for number in range(keys.size()):
            row = self.row_by_key.get(keys[number])
            if row == ABSENT:
                row = self.keys.size()
                self.row_by_key.put(keys[number], row)
                self.keys.push_back(keys[number])
            self.rows.push_back(row)
        self.answers.push_back(answer)
        self.rows.resize(self.answers.size() * self.width, ABSENT)
        return 0

    cdef tuple arrays(self):
        if self.keys.empty():
            raise ValueError("there is nothing to learn from")
        return (
            np.array(<uint64_t[:self.keys.size()]>self.keys.data()),
            np.array(<int32_t[:self.rows.size()]>self.rows.data()).reshape(-1, self.width),
            np.array(<uint8_t[:self.answers.size()]>self.answers.data()),
        )
