from cpython.unicode cimport PyUnicode_DATA, PyUnicode_KIND, PyUnicode_READ
from libc.stdint cimport uint8_t, uint64_t
from murmurhash.mrmr cimport hash64

cdef enum:
    SHORT_TEXT = 64


cdef inline uint64_t key_of(str text) except? 0:
    """Return the hash that spaCy gives the string. A short one is encoded without a new object."""
    cdef uint8_t encoded[2 * SHORT_TEXT]
    cdef int kind = PyUnicode_KIND(text), size = 0
    cdef void* data = PyUnicode_DATA(text)
    cdef Py_ssize_t index
    cdef unsigned int character
    for index in range(len(text)):
        character = PyUnicode_READ(kind, data, index)
        if character >= 0x800 or index >= SHORT_TEXT:
            whole = text.encode("utf-8", "surrogatepass")
            return hash64(<char*>whole, len(whole), 1)
        if character < 0x80:
            encoded[size] = character
            size += 1
        else:
            encoded[size], encoded[size + 1] = 0xC0 | character >> 6, 0x80 | character & 0x3F
            size += 2
    return hash64(encoded, size, 1)
