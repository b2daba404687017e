from spacy.tokens.doc cimport Doc


cdef bytes layout_of(Doc doc)
cdef dict stored_columns(Doc doc, bytes layout)
cdef store_column(Doc doc, str name, tuple values, bytes layout, bint replaces)
