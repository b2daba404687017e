# Stored weights depend on these hashes.
from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef extern from "hashing.h" nogil:
    enum:
        ABSENT
    uint64_t scatter(uint64_t key)
    void prefetch(const void* address)
    cdef cppclass Index:
        size_t size()
        void clear()
        void expect(uint64_t key)
        int32_t setdefault(uint64_t key, int32_t value) except +
        int32_t get(uint64_t key)
        void put(uint64_t key, int32_t value) except +


cdef inline uint64_t combine(uint64_t key, uint64_t value) noexcept nogil:
    key = scatter(key ^ value)
    return key ^ (key >> 32)


# The rest is FNV-1a over code points.
cdef inline uint32_t empty_hash() noexcept:
    return 2166136261U


cdef inline uint32_t extend_hash(uint32_t state, Py_UCS4 character) noexcept:
    return (state ^ <uint32_t>character) * 16777619U


cdef inline uint32_t hash_slice(str text, Py_ssize_t start, Py_ssize_t end) noexcept:
    cdef uint32_t state = empty_hash()
    cdef Py_ssize_t i
    for i in range(start, end):
        state = extend_hash(state, text[i])
    return state


cdef inline uint32_t hash_text(str text) noexcept:
    return hash_slice(text, 0, len(text))
