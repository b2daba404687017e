"""One row for each word type, and a text as a sequence of rows with columns of annotation."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.list cimport PyList_GET_ITEM, PyList_New, PyList_SET_ITEM
from cpython.ref cimport Py_INCREF, PyObject
from cpython.tuple cimport PyTuple_GET_ITEM

from ..collector cimport untracked
from ..hashing cimport ABSENT, prefetch
from ._keys cimport key_of

from ..lexicon.candidates import Candidates
from ..tagset import NO_LABEL, prefixed_label
from ..tagset.base import prefix_of
from ..text._scan import is_plain
from ..text.words import inspect

# What the table and the engines' columns hold is counted in rough bytes.
cdef enum:
    CAPACITY = 80 << 20
    ROW_LOAD = 700
    LETTER_LOAD = 8
    CANDIDATES_LOAD = 1200
    ALIAS_LOAD = 200

cdef tuple FINAL_MARKS = (".", "!", "?")


@cython.final
cdef class WordTable:
    """Numbers the word types, and the distinct candidates that they have.

    A table only grows, so a number stays valid for whoever holds the table. Its owner replaces it
    when it is full or when the lexicon changes, and the engines' columns then start afresh.
    """

    def __init__(self, look_up=None, respell=None):
        self.look_up, self.respell = look_up, respell
        self.words, self.candidates, self.aliases, self.number_by_value = [], [], [], {}

    def __len__(self):
        return len(self.words)

    def with_room(self):
        """Return this table, or an empty one in its place if it is full."""
        return self if self.load < CAPACITY else WordTable(self.look_up, self.respell)

    def __reduce__(self):
        return WordTable, (self.look_up, self.respell)

    cdef int row_of(self, str word) except -1:
        cdef uint64_t key = key_of(word)
        cdef int row = self.row_by_key.get(key)
        return self.add_row(key, word) if row == ABSENT else row

    cdef int add_row(self, uint64_t key, str word) except -1:
        cdef Row row = Row(ABSENT, False)
        if self.look_up is not None:
            row.candidates = self.number_of(self.look_up(word))
        if not is_plain(word):
            row.has_prefix = prefix_of(inspect(word)[0]) != ""
        # No Python code runs from here on, so another thread cannot come between.
        self.rows.push_back(row)
        self.words.append(word)
        self.row_by_key.put(key, self.rows.size() - 1)
        self.load += ROW_LOAD + LETTER_LOAD * len(word)
        return self.rows.size() - 1

    cdef int number_of(self, candidates) except -1:
        cdef int number = self.number_by_address.get(<size_t><void*>candidates)
        if number != ABSENT:
            return number
        # A `DocBin` gives back plain tuples.
        found = candidates if type(candidates) is Candidates else Candidates._make(candidates)
        self.has_entries |= bool(found.lemmas)
        number = self.number_by_value.setdefault(found, len(self.candidates))
        if number == len(self.candidates):
            self.candidates.append(untracked(found))
            self.load += CANDIDATES_LOAD
        # An address stands for an object only while the object lives.
        self.aliases.append(candidates)
        self.number_by_address.put(<size_t><void*>candidates, number)
        self.load += ALIAS_LOAD
        return number


cdef class Tokens:
    """A text's tokens, white space included, with what components have found out about them.

    A column is a tuple with an item for each token, or None before anything has set it.
    """

    def __init__(self, WordTable table not None, words, spaces=None):
        self.table = table
        cdef list given = list(words)
        cdef vector[uint64_t] keys = vector[uint64_t](len(given))
        cdef size_t index
        self.rows.resize(keys.size())
        for index in range(keys.size()):
            keys[index] = key_of(<str?>given[index])
            table.row_by_key.expect(keys[index])
        for index in range(keys.size()):
            self.rows[index] = table.row_by_key.get(keys[index])
            if self.rows[index] == ABSENT:
                self.rows[index] = table.add_row(keys[index], given[index])
        self.spaces = b"\1" * len(self) if spaces is None else bytes(spaces)
        self.sent_starts = b"\1".ljust(len(self), b"\0")[: len(self)]
        if len(self.spaces) != len(self):
            raise ValueError("each word needs to say whether a space follows it")

    @staticmethod
    def of_sentences(forms, candidates, lengths, WordTable table=None):
        """Return sentences that are laid end to end, and have been looked up already."""
        cdef Tokens tokens = Tokens(WordTable() if table is None else table, forms)
        tokens.candidates = tuple(candidates)
        tokens.set_sentences(lengths)
        return tokens

    def __len__(self):
        return self.rows.size()

    @property
    def words(self):
        """The words as they are typed."""
        return items_at(self.table.words, self.rows)

    @property
    def forms(self):
        """The words as the lexicon reads them in their sentences."""
        self.resolve()
        return items_at(self.table.words, self.form_rows)

    @property
    def candidates(self):
        return self._candidates

    @candidates.setter
    def candidates(self, tuple candidates):
        if candidates is not None and len(candidates) != len(self):
            raise ValueError("there must be candidates for each word")
        self._candidates, self.is_resolved = candidates, False

    @property
    def current_candidates(self):
        """The column `candidates`, with the lexicon's for each token that has none."""
        self.resolve()
        return tuple(items_at(self.table.candidates, self.numbers))

    @property
    def lemmas(self):
        return self.read_lemmas() if self._lemmas is None else self._lemmas

    @lemmas.setter
    def lemmas(self, tuple lemmas):
        if lemmas is not None and len(lemmas) != len(self):
            raise ValueError("each word needs a lemma")
        self._lemmas = lemmas

    cdef tuple read_lemmas(self):
        """Return the lemmas that the text came with. Few components need them."""
        return None

    def look_up(self):
        """Give every token the lexicon's candidates, and forget what rules did to earlier ones."""
        self.candidates = self.traces = self.pending_rules = None
        self._candidates = self.current_candidates

    cdef int resolve(self) except -1:
        """Fill `form_rows` and `numbers`."""
        if self.is_resolved:
            return 0
        cdef WordTable table = self.table
        cdef tuple given = self._candidates
        cdef size_t index
        cdef int number
        if table.respell is not None and (given is None or has_gap(given)):
            words = self.words
            forms = table.respell(words, self.lengths)
            self.respelt = None if forms == words else tuple(forms)
        self.form_rows, self.numbers = self.rows, self.rows
        for index in range(self.rows.size()):
            if self.respelt is not None and self.respelt[index] is not None:
                self.form_rows[index] = table.row_of(self.respelt[index])
            number = table.rows[self.form_rows[index]].candidates
            if given is not None and given[index] is not None and (
                number == ABSENT or given[index] is not table.candidates[number]
            ):
                number = table.number_of(given[index])
            self.numbers[index] = number
        self.is_resolved = True
        return 0

    @property
    def lengths(self):
        """The sentences' lengths. Without any boundaries, the obvious ones are better than none."""
        if self._lengths is not None:
            return self._lengths
        cdef const char* flags = self.sent_starts
        cdef Py_ssize_t index, start = 0, size = self.rows.size()
        cdef list words = self.words if self.sent_starts.count(0, 1) == size - 1 else None
        cdef list lengths = []
        for index in range(1, size):
            if flags[index] == 1 or (
                words is not None and words[index - 1] in FINAL_MARKS and words[index][0].isupper()
            ):
                lengths.append(index - start)
                start = index
        if size:
            lengths.append(size - start)
        self._lengths = lengths
        return lengths

    def set_sentences(self, lengths):
        if min(lengths, default=0) < 0 or sum(lengths) != len(self):
            raise ValueError("the lengths of the sentences do not fit the words")
        self.sent_starts = b"".join([b"\1".ljust(size, b"\xff") for size in lengths if size])
        self._lengths, self.is_resolved = None, False

    def set_sent_starts(self, bytes flags not None, bint overwrite):
        """Take 1 for the start of a sentence and -1 for any other token, as spaCy does."""
        if len(flags) != len(self):
            raise ValueError("each word needs one flag")
        cdef bytes merged = PyBytes_FromStringAndSize(NULL, len(flags))
        cdef const char* old = self.sent_starts
        cdef Py_ssize_t index
        for index in range(len(flags)):
            PyBytes_AS_STRING(merged)[index] = (
                (<const char*>flags)[index] if overwrite or not old[index] else old[index]
            )
        self.sent_starts, self._lengths, self.is_resolved = merged, None, False

    def set_labels(self, list labels not None, tagset):
        """Set the labels, with what follows from a prefix such as `по-`. None keeps a label."""
        cdef size_t index
        if len(labels) != len(self):
            raise ValueError("each word needs a label")
        self.resolve()
        for index in range(self.rows.size()):
            if labels[index] is None:
                labels[index] = NO_LABEL if self.labels is None else self.labels[index]
            elif self.table.rows[self.form_rows[index]].has_prefix:
                form = inspect(self.table.words[self.form_rows[index]])[0]
                labels[index] = prefixed_label(tagset, labels[index], prefix_of(form))
        self.labels = tuple(labels)

    def user_entries(self):
        """Return the place and the candidates of each token that the user's entries cover."""
        self.resolve()
        if not self.table.has_entries:
            return ()
        return [pair for pair in enumerate(self.current_candidates) if pair[1].lemmas]


cdef list items_at(list items, const vector[int]& places):
    """Return the items at these places, asking for all of them before waiting for any."""
    cdef size_t index
    for index in range(places.size()):
        if places[index] == ABSENT:
            raise ValueError("the words have not been looked up")
        prefetch(PyList_GET_ITEM(items, places[index]))
    cdef list found = PyList_New(places.size())
    for index in range(places.size()):
        item = items[places[index]]
        Py_INCREF(item)
        PyList_SET_ITEM(found, index, item)
    return found


cdef inline bint has_gap(tuple column) noexcept:
    cdef Py_ssize_t index
    for index in range(len(column)):
        if PyTuple_GET_ITEM(column, index) == <PyObject*>None:
            return True
    return False
