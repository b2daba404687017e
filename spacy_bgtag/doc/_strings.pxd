# Quicker ways into spaCy's string store, with the same results as its own methods.
from preshed.maps cimport MapStruct, map_get
from spacy.strings cimport StringStore
from spacy.typedefs cimport hash_t

from ..hashing cimport prefetch


cdef enum:
    SYMBOL_LIMIT = 1 << 16  # spaCy numbers its symbols from 1 up, and does not store them


cdef inline bint has_string(StringStore strings, hash_t key) noexcept:
    return 0 < key < SYMBOL_LIMIT or map_get(strings._map.c_map, key) != NULL


cdef inline void expect_key(const MapStruct* table, hash_t key) noexcept:
    prefetch(&table.cells[key & (table.length - 1)])


cdef inline hash_t add_string(StringStore strings, str text, hash_t key) except? 0:
    """Return the string's key, which is its hash `key` unless it is empty or a symbol."""
    if has_string(strings, key):
        return key
    cdef bytes encoded = text.encode()
    if len(encoded) == len(text):  # every symbol is ASCII
        return strings.add(text)
    strings._intern_utf8(encoded, len(encoded), &key, True)
    return key
