"""One row for each word type, and a text as a sequence of rows with columns of annotation."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport int8_t

from ..hashing cimport ABSENT

from ..lexicon.candidates import Candidates
from ..tagset import NO_LABEL, prefixed_label
from ..tagset.base import prefix_of
from ..text._scan import is_plain
from ..text.words import inspect

# What the table and the engines' columns hold is counted in rough bytes.
cdef enum:
    CAPACITY = 48 << 20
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
        self.words, self.row_by_word = [], {}
        self.candidates, self.aliases, self.number_by_value = [], [], {}

    def __len__(self):
        return len(self.words)

    def with_room(self):
        """Return this table, or an empty one in its place if it is full."""
        return self if self.load < CAPACITY else WordTable(self.look_up, self.respell)

    def __reduce__(self):
        return WordTable, (self.look_up, self.respell)

    cdef int row_of(self, str word) except -1:
        known = self.row_by_word.get(word)
        if known is not None:
            return known
        cdef Row row = Row(ABSENT, False)
        if self.look_up is not None:
            row.candidates = self.number_of(self.look_up(word))
        if not is_plain(word):
            row.has_prefix = prefix_of(inspect(word)[0]) != ""
        # No Python code runs from here on, so another thread cannot come between.
        self.rows.push_back(row)
        self.words.append(word)
        self.row_by_word[word] = self.rows.size() - 1
        self.load += ROW_LOAD + LETTER_LOAD * len(word)
        return self.rows.size() - 1

    cdef int add_key(self, uint64_t key, str word) except -1:
        """Return the word's row, which `row_by_key` finds from now on."""
        cdef int row = self.row_of(word)
        self.row_by_key.put(key, row)
        return row

    cdef object candidates_at(self, int number):
        if number == ABSENT:
            raise ValueError("the words have not been looked up")
        return self.candidates[number]

    cdef int number_of(self, candidates) except -1:
        cdef int number = self.number_by_address.get(<size_t><void*>candidates)
        if number != ABSENT:
            return number
        # A `DocBin` gives back plain tuples.
        found = candidates if type(candidates) is Candidates else Candidates._make(candidates)
        self.has_entries |= bool(found.lemmas)
        number = self.number_by_value.setdefault(found, len(self.candidates))
        if number == len(self.candidates):
            self.candidates.append(found)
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
        for word in words:
            self.rows.push_back(table.row_of(word))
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
        return self.words_at(self.rows)

    @property
    def forms(self):
        """The words as the lexicon reads them in their sentences."""
        self.resolve()
        return self.words_at(self.form_rows)

    cdef list words_at(self, const vector[int]& rows):
        return [self.table.words[rows[index]] for index in range(rows.size())]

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
        return tuple([self.table.candidates_at(number) for number in self.numbers])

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
            if given is not None and given[index] is not None:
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

    def set_sent_starts(self, const int8_t[::1] flags not None, bint overwrite):
        """Take 1 for the start of a sentence and -1 for any other token, as spaCy does."""
        if flags.shape[0] != len(self):
            raise ValueError("each word needs one flag")
        cdef bytes merged = PyBytes_FromStringAndSize(NULL, flags.shape[0])
        cdef const char* old = self.sent_starts
        cdef Py_ssize_t index
        for index in range(flags.shape[0]):
            PyBytes_AS_STRING(merged)[index] = (
                flags[index] if overwrite or not old[index] else old[index]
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


cdef inline bint has_gap(tuple column) noexcept:
    for value in column:
        if value is None:
            return True
    return False
