"""Bounded caches for work done once per word type."""

cimport cython
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector

from .collector cimport untracked
from .hashing cimport scatter

cdef enum:
    GENERATION_SIZE = 20_000
    MAX_KEY_LENGTH = 100
    SLOT_BITS = 16
    SLOT_COUNT = 1 << SLOT_BITS


cdef inline Py_ssize_t slot_of(uint64_t key) noexcept:
    return scatter(key) >> (64 - SLOT_BITS)


@cython.final
cdef class HashMemo:
    """Has one slot for each 64-bit key, which a newcomer takes. A hit costs less than a dict's."""

    cdef vector[uint64_t] keys
    cdef list values

    def __init__(self):
        self.values = untracked([None] * SLOT_COUNT)
        self.keys.assign(SLOT_COUNT, 0)

    def many(self, const uint64_t[:] hashes not None, compute):
        """Return the value of each hash. `compute` gets the index of one that is missing."""
        cdef list found = []
        cdef Py_ssize_t index, slot
        for index in range(hashes.shape[0]):
            slot = slot_of(hashes[index])
            value = self.values[slot]
            if value is None or self.keys[slot] != hashes[index]:
                value = compute(index)
                self.keys[slot], self.values[slot] = hashes[index], value
            found.append(value)
        return untracked(found)

    def __reduce__(self):
        return HashMemo, ()


@cython.final
cdef class Memo:
    """`memo[key]` computes what is missing, which must not be None.

    It keeps two generations, and forgets what was not used during a whole one.
    """

    cdef object compute
    cdef dict values
    cdef dict previous

    def __init__(self, compute):
        self.compute, self.values, self.previous = compute, {}, {}

    def __getitem__(self, key):
        value = self.values.get(key)
        if value is None:
            value = self.previous.get(key) if self.previous else None
            if value is None:
                value = self.compute(key)
            if len(self.values) >= GENERATION_SIZE:
                self.values, self.previous = {}, self.values
            if is_worth_keeping(key):
                self.values[key] = value
        return value

    def __len__(self):
        return len(self.values) + len(self.previous)

    def many(self, keys):
        return [self[key] for key in keys]

    def __reduce__(self):
        return Memo, (self.compute,)

    @classmethod
    def __class_getitem__(cls, parameters):
        return cls


cdef inline bint is_worth_keeping(key) noexcept:
    """A long string is unlikely to come again, and would make the memo's size unbounded."""
    return type(key) is not str or len(<str>key) <= MAX_KEY_LENGTH
