"""What an engine works out once for each row of the word table."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from ..hashing cimport ABSENT, Index, combine
from ._table cimport Tokens, WordTable, items_at

cdef enum:
    PAIR_LOAD = 150


@cython.final
cdef class Column:
    """Remembers what `compute` returns, which must not be None, for one table at a time.

    Use only one of its methods, which decides what `compute` is given.
    """

    cdef object compute
    cdef WordTable table
    cdef list values

    def __init__(self, compute):
        self.compute = compute

    def of_words(self, Tokens tokens not None):
        """Return the value of each word as it is typed, given the word and its candidates."""
        return self.gather(tokens.table, tokens.rows, tokens.table.words, True)

    def of_forms(self, Tokens tokens not None):
        """Return the value of each word as the lexicon reads it."""
        tokens.resolve()
        return self.gather(tokens.table, tokens.form_rows, tokens.table.words, False)

    def of_candidates(self, Tokens tokens not None):
        """Return the value of each token's current candidates."""
        tokens.resolve()
        return self.gather(tokens.table, tokens.numbers, tokens.table.candidates, False)

    cdef list gather(
        self, WordTable table, const vector[int]& numbers, list items, bint with_candidates
    ):
        # Another thread may be on another table, so the list is read from `self` only once.
        cdef list values = self.values if self.table is table else []
        self.table, self.values = table, values
        while len(values) < len(items):
            values.append(None)
        cdef list found = items_at(values, numbers)
        cdef size_t index
        cdef int number, offered
        for index in range(numbers.size()):
            number = numbers[index]
            if found[index] is None and values[number] is None:
                if not with_candidates:
                    values[number] = self.compute(items[number])
                else:
                    offered = table.rows[number].candidates
                    candidates = None if offered == ABSENT else table.candidates[offered]
                    values[number] = self.compute(items[number], candidates)
            if found[index] is None:
                found[index] = values[number]
        return found

    def __reduce__(self):
        return Column, (self.compute,)

    @classmethod
    def __class_getitem__(cls, parameters):
        return cls


@cython.final
@cython.internal
cdef class Pairs:
    cdef WordTable table
    cdef Index places
    cdef list values, partners


@cython.final
cdef class PairColumn:
    """Remembers what `compute` returns for a word together with an object, such as its label.

    An object is known by its address, so equal ones should be the same.
    """

    cdef object compute
    cdef Pairs pairs

    def __init__(self, compute):
        self.compute = compute

    def of_forms(self, Tokens tokens not None, tuple partners not None):
        """Return the value of each word, as the lexicon reads it, with its partner."""
        cdef Pairs pairs = self.pairs
        if len(partners) != len(tokens):
            raise ValueError("each word needs a partner")
        if pairs is None or pairs.table is not tokens.table:
            pairs = Pairs()
            pairs.table, pairs.values, pairs.partners = tokens.table, [], []
            self.pairs = pairs
        tokens.resolve()
        cdef vector[uint64_t] keys = vector[uint64_t](len(partners))
        cdef vector[int] places = vector[int](len(partners))
        cdef size_t index
        for index in range(keys.size()):
            keys[index] = combine(
                combine(1, <size_t><void*>partners[index]), tokens.form_rows[index]
            )
            pairs.places.expect(keys[index])
        for index in range(keys.size()):
            places[index] = pairs.places.get(keys[index])
            if places[index] == ABSENT:
                value = self.compute(tokens.table.words[tokens.form_rows[index]], partners[index])
                places[index] = len(pairs.values)
                pairs.values.append(value)
                pairs.partners.append(partners[index])
                pairs.places.put(keys[index], places[index])
                tokens.table.load += PAIR_LOAD
        return items_at(pairs.values, places)

    def __reduce__(self):
        return PairColumn, (self.compute,)

    @classmethod
    def __class_getitem__(cls, parameters):
        return cls
