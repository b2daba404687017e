"""Reading a `Doc` into the columns that engines work on, and writing back those that changed."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint64_t
from libcpp.vector cimport vector
from preshed.maps cimport map_get
from spacy.parts_of_speech cimport univ_pos_t
from spacy.structs cimport TokenC
from spacy.tokens.doc cimport Doc
from spacy.vocab cimport Vocab

from ..hashing cimport ABSENT, Index, combine, prefetch
from ..table._keys cimport key_of
from ..table._table cimport Tokens, WordTable
from ._extensions cimport layout_of, store_column, stored_columns
from ._strings cimport add_string, expect_key, has_string

from spacy.parts_of_speech import IDS as UPOS_IDS
from spacy.parts_of_speech import NAMES as UPOS_NAMES

from ..tagset import Label

cdef enum:
    MAX_LABELS = 20_000

cdef struct Keys:
    uint64_t tag, pos, morph


@cython.final
@cython.internal
cdef class LabelKeys:
    """Translates between labels and spaCy's keys, which are the same in every vocabulary."""

    cdef Index by_keys, by_address
    cdef vector[Keys] keys
    cdef list labels

    def __cinit__(self):
        self.labels = []

    cdef int add(self, label, Keys keys) except -1:
        self.keys.push_back(keys)
        self.labels.append(label)
        return len(self.labels) - 1

    cdef object read(self, Vocab vocab, const TokenC* token):
        cdef uint64_t key = combine(combine(combine(1, token.tag), token.pos), token.morph)
        cdef int number = self.by_keys.get(key)
        if number == ABSENT:
            features = vocab.strings[token.morph]
            label = Label(vocab.strings[token.tag], UPOS_NAMES[<int>token.pos], features)
            number = self.add(label, Keys(token.tag, token.pos, token.morph))
            self.by_keys.put(key, number)
        return self.labels[number]

    cdef int write(self, Vocab vocab, TokenC* token, label) except -1:
        cdef int number = self.by_address.get(<size_t><void*>label)
        cdef Keys keys
        if number != ABSENT:
            keys = self.keys[number]
        if (
            number == ABSENT
            or not has_string(vocab.strings, keys.tag)
            or map_get(vocab.morphology.tags.c_map, keys.morph) == NULL
        ):
            tag, upos, features = label
            keys = Keys(vocab.strings.add(tag), UPOS_IDS[upos], 0)
            if tag or upos or features:
                keys.morph = vocab.morphology.add(features)
            if number == ABSENT:
                self.by_address.put(<size_t><void*>label, self.add(label, keys))
        token.tag, token.pos, token.morph = keys.tag, <univ_pos_t>keys.pos, keys.morph
        return 0


cdef LabelKeys shared_keys = LabelKeys()


cdef LabelKeys label_keys():
    global shared_keys
    if len(shared_keys.labels) > MAX_LABELS:
        shared_keys = LabelKeys()
    return shared_keys


@cython.final
cdef class DocTokens(Tokens):
    """Holds the tokens of a `Doc`, with all the annotation that it has."""

    cdef Doc doc
    # What was read, to tell what has changed since.
    cdef dict columns
    cdef bytes old_sent_starts
    cdef tuple old_labels

    def __init__(self, Doc doc not None, WordTable table not None):
        cdef const TokenC* token
        cdef int index, row
        cdef bint has_labels = False
        self.doc, self.table = doc, table
        self.spaces = PyBytes_FromStringAndSize(NULL, doc.length)
        self.sent_starts = self.old_sent_starts = PyBytes_FromStringAndSize(NULL, doc.length)
        self.rows.resize(doc.length)
        for index in range(doc.length):
            prefetch(&doc.c[index].sent_start)
            prefetch(&doc.c[index].lex.orth)
        for index in range(doc.length):
            table.row_by_key.expect(doc.c[index].lex.orth)
        for index in range(doc.length):
            token = &doc.c[index]
            row = table.row_by_key.get(token.lex.orth)
            if row == ABSENT:
                row = table.add_row(token.lex.orth, doc.vocab.strings[token.lex.orth])
            self.rows[index] = row
            PyBytes_AS_STRING(self.spaces)[index] = token.spacy != 0
            PyBytes_AS_STRING(self.sent_starts)[index] = token.sent_start
            has_labels |= token.tag != 0 or token.pos != 0 or token.morph != 0

        cdef LabelKeys keys = label_keys()
        if has_labels:
            self.labels = self.old_labels = tuple(
                [keys.read(doc.vocab, &doc.c[index]) for index in range(doc.length)]
            )
        self.columns = stored_columns(doc, layout_of(doc)) if doc.user_data else {}
        if self.columns:
            self._candidates = self.columns.get("candidates")
            self.respelt, self.traces = self.columns.get("respelt"), self.columns.get("traces")
            self.pending_rules = self.columns.get("pending_rules")
            self.clusters = self.columns.get("clusters")
            self.confidences = self.columns.get("confidences")

    cdef tuple read_lemmas(self):
        cdef Doc doc = self.doc
        cdef int index
        for index in range(doc.length):
            if doc.c[index].lemma:
                return tuple([doc.vocab.strings[doc.c[index].lemma] for index in range(doc.length)])

    def write(self):
        """Write the columns that have changed, and return the `Doc`."""
        cdef Doc doc = self.doc
        cdef LabelKeys keys = label_keys()
        cdef int index
        if doc.length != len(self):
            raise ValueError("the document has been retokenized since it was read")
        if self.sent_starts is not self.old_sent_starts:
            for index in range(doc.length):
                doc.c[index].sent_start = <signed char>(<const char*>self.sent_starts)[index]
        if self.has_changed(self.labels, self.old_labels):
            for index in range(doc.length):
                if self.old_labels is None or self.labels[index] is not self.old_labels[index]:
                    keys.write(doc.vocab, &doc.c[index], self.labels[index])
        if self._lemmas is not None:
            self.write_lemmas(doc)
        if self._candidates is not self.columns.get("candidates"):
            self.store("candidates", self._candidates)
            self.store("respelt", self.respelt)
        self.store("traces", self.traces)
        self.store("pending_rules", self.pending_rules)
        self.store("clusters", self.clusters)
        self.store("confidences", self.confidences)
        return doc

    cdef write_lemmas(self, Doc doc):
        cdef vector[uint64_t] keys = vector[uint64_t](doc.length)
        cdef int index
        for index in range(doc.length):
            keys[index] = key_of(<str?>self._lemmas[index])
            if keys[index] != doc.c[index].lex.orth:
                expect_key(doc.vocab.strings._map.c_map, keys[index])
        for index in range(doc.length):
            if keys[index] != doc.c[index].lex.orth:
                keys[index] = add_string(doc.vocab.strings, self._lemmas[index], keys[index])
            doc.c[index].lemma = keys[index]

    cdef bint has_changed(self, tuple new, tuple old) except -1:
        if new is not None and len(new) != self.doc.length:
            raise ValueError("a column needs a value for each token")
        return new is not None and new is not old

    cdef store(self, str name, tuple values):
        old = self.columns.get(name)
        if self.has_changed(values, old) or values is not old:
            store_column(self.doc, name, values, layout_of(self.doc), old is not None)
