# Quicker ways into spaCy's string store, with the same results as its own methods.
from cpython.unicode cimport PyUnicode_AsUTF8AndSize
from murmurhash.mrmr cimport hash64
from preshed.maps cimport map_get
from spacy.strings cimport StringStore
from spacy.typedefs cimport hash_t


cdef enum:
    SYMBOL_LIMIT = 1 << 16  # spaCy numbers its symbols from 1 up, and does not store them


cdef inline bint has_string(StringStore strings, hash_t key) noexcept:
    return 0 < key < SYMBOL_LIMIT or map_get(strings._map.c_map, key) != NULL


cdef inline hash_t hash_of(str text) except? 0:
    """Return the string's hash, which is its key unless it is empty or one of spaCy's symbols."""
    cdef Py_ssize_t size
    cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
    return hash64(<void*>data, size, 1)


cdef inline hash_t add_string(StringStore strings, str text) except? 0:
    cdef Py_ssize_t size
    cdef const char* data = PyUnicode_AsUTF8AndSize(text, &size)
    cdef hash_t key = hash64(<void*>data, size, 1)
    if has_string(strings, key):
        return key
    if size == len(text):  # every symbol is ASCII
        return strings.add(text)
    strings._intern_utf8(<char*>data, size, &key, True)
    return key
