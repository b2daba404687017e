"""The columns for which spaCy's tokens have no attribute, kept whole in `doc.user_data`.

A column is stored under the kind of key that spaCy uses for extension values, because
`Span.as_doc` and `Doc.from_docs` move such keys along with the text. Its layout remembers the
offset and the form of each token, so a token that retokenizing changed finds no value, never a
stale one. The values are plain data, which a `DocBin` can store.
"""

from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t
from spacy.structs cimport TokenC

from ..collector cimport untracked

cdef struct Cell:
    uint64_t offset, orth

# A stored name carries the version of its values.
cdef dict KEYS = {
    name: ("._.", f"bgtag.{stored}.v1", 0, None)
    for name, stored in {
        "candidates": "candidates",
        "respelt": "respelt",
        "traces": "trace",
        "pending_rules": "pending_rules",
        "clusters": "clusters",
        "confidences": "confidence",
    }.items()
}
cdef dict NAMES = {key[1]: name for name, key in KEYS.items()}


def value_of(token, str name not None):
    """Return the token's value in a column, or None if it has none."""
    # Token is not cimported: its C interface differs between releases of spaCy 3.8.
    cdef Doc doc = token.doc
    cdef Py_ssize_t index = token.i
    return find(doc, &doc.c[index], name) if 0 <= index < doc.length else None


def read_column(Doc doc not None, str name not None):
    """Return a value for each token, which is None where there is none."""
    return stored_columns(doc, layout_of(doc)).get(name) or (None,) * doc.length


cdef inline object name_of(key):
    if type(key) is tuple and len(<tuple>key) == 4:
        return NAMES.get((<tuple>key)[1])


cdef bytes layout_of(Doc doc):
    cdef bytes layout = PyBytes_FromStringAndSize(NULL, doc.length * sizeof(Cell))
    cdef Cell* cells = <Cell*>PyBytes_AS_STRING(layout)
    cdef int index
    for index in range(doc.length):
        cells[index] = Cell(doc.c[index].idx, doc.c[index].lex.orth)
    return layout


cdef dict stored_columns(Doc doc, bytes layout):
    """Return the document's columns by name."""
    cdef dict columns = {}
    cdef int index
    for key, block in doc.user_data.items():
        name = name_of(key)
        if name is None or name in columns:
            continue
        if key[2] == 0 and block[0] == layout and len(block[1]) == doc.length:
            columns[name] = tuple(block[1])
        else:
            columns[name] = tuple([find(doc, &doc.c[index], name) for index in range(doc.length)])
    return columns


cdef object find(Doc doc, const TokenC* token, str name):
    value = find_in(doc.user_data.get(KEYS[name]), token.idx, token.lex.orth)
    if value is not None:
        return value
    for key, block in doc.user_data.items():
        if name_of(key) == name:
            value = find_in(block, token.idx - <Py_ssize_t>key[2], token.lex.orth)
            if value is not None:
                return value


cdef object find_in(block, Py_ssize_t offset, uint64_t orth):
    if block is None or offset < 0:
        return None
    cdef bytes layout = block[0]
    cdef const Cell* cells = <const Cell*><const char*>layout
    cdef Py_ssize_t middle, low = 0, size = min(len(layout) // sizeof(Cell), len(block[1]))
    cdef Py_ssize_t high = size
    while low < high:
        middle = (low + high) // 2
        if cells[middle].offset < <uint64_t>offset:
            low = middle + 1
        else:
            high = middle
    if low < size and cells[low].offset == <uint64_t>offset and cells[low].orth == orth:
        return block[1][low]


cdef store_column(Doc doc, str name, tuple values, bytes layout, bint replaces):
    """Store the values, or drop the column if they are None."""
    if replaces:
        for key in [key for key in doc.user_data if name_of(key) == name]:
            del doc.user_data[key]
    if values is not None:
        doc.user_data[KEYS[name]] = untracked((layout, untracked(values)))
