"""The words of many texts laid end to end, as writers of files need them."""

from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

import numpy as np

from ..hashing cimport combine
from ._table cimport Tokens

from ..tagset import NO_LABEL
from ..text._scan import is_blank


cdef class Words:
    """White space is no word here: it becomes the gap after the word before it."""

    cdef readonly list words, gaps, starts, edges, labels, lemmas, confidences, traces
    cdef vector[uint64_t] hashes

    def __init__(self):
        self.words, self.gaps, self.starts, self.edges = [], [], [], []
        self.labels, self.lemmas, self.confidences, self.traces = [], [], [], []

    @property
    def keys(self):
        """A hash of each word with its label and its lemma."""
        if self.hashes.empty():
            return np.zeros(0, np.uint64)
        return np.array(<uint64_t[:self.hashes.size()]>self.hashes.data())

    def add(self, Tokens tokens not None, bint keeps_blanks):
        """Add a text. Its edges are the places where its sentences start and where it ends."""
        cdef const char* spaces = tokens.spaces
        cdef list edges = []
        cdef Py_ssize_t index, length, start = 0, offset = 0
        cdef bint is_first
        cdef str word
        cdef tuple lemmas = tokens.lemmas
        for length in tokens.lengths:
            is_first = True
            for index in range(start, start + length):
                word = tokens.table.words[tokens.rows[index]]
                if keeps_blanks or "!" <= <Py_UCS4>word[0] <= "~" or not is_blank(word):
                    if is_first:
                        edges.append(len(self.words))
                    is_first = False
                    self.add_word(tokens, index, word, lemmas[index] if lemmas else "", offset)
                elif edges:
                    self.gaps[len(self.gaps) - 1] += word + " " * spaces[index]
                offset += len(word) + spaces[index]
            start += length
        if edges and not self.gaps[len(self.gaps) - 1]:
            self.gaps[len(self.gaps) - 1] = " "
        edges.append(len(self.words))
        self.edges.append(edges)

    cdef add_word(self, Tokens tokens, Py_ssize_t index, str word, str lemma, Py_ssize_t offset):
        label = NO_LABEL if tokens.labels is None else tokens.labels[index]
        self.words.append(word)
        self.gaps.append(" " if (<const char*>tokens.spaces)[index] else "")
        self.starts.append(offset)
        self.labels.append(label)
        self.lemmas.append(lemma)
        self.confidences.append(None if tokens.confidences is None else tokens.confidences[index])
        self.traces.append(() if tokens.traces is None else tokens.traces[index] or ())
        self.hashes.push_back(combine(combine(combine(1, hash(word)), hash(lemma)), hash(label)))
