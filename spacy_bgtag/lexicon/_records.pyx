"""Finding and reading the records that `compiled.py` writes."""

cimport cython
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport uint32_t
from libc.string cimport memchr
from libcpp.vector cimport vector

from ..hashing cimport ABSENT, Index

from sys import intern

from .candidates import Candidates

cdef enum:
    MAX_RECENT = 50_000

cdef object new_tuple = tuple.__new__


@cython.final
cdef class Records:
    """`by_index` has the record of each dictionary form in lower case and capitalised, or 0."""

    cdef bytes text
    cdef vector[Py_ssize_t] starts
    cdef dict by_form, shared
    cdef const uint32_t[:, ::1] by_index
    cdef object index_of
    cdef list parsed
    cdef Index recent

    def __init__(
        self, bytes text not None, dict by_form not None, by_index not None, index_of not None
    ):
        cdef const char* data = text
        cdef const char* line = data
        self.text, self.by_form, self.by_index, self.index_of = text, by_form, by_index, index_of
        while line:
            self.starts.push_back(line - data)
            line = <const char*>memchr(line, b"\n", len(text) - (line - data))
            line += line != NULL
        self.parsed, self.shared = [None] * self.starts.size(), {}
        self.starts.push_back(len(text) + 1)
        records = (by_index.max(initial=0), *by_form.values())
        if self.by_index.shape[1] != 2 or min(records) < 0 or max(records) >= len(self.parsed):
            raise ValueError("a form has no record")

    def candidates(self, str form not None):
        cdef Py_ssize_t record = self.find(form)
        return self.candidates_in(record) if record else None

    def lemma(self, str form not None, str tag not None):
        """The plain lemma, if the form is listed with this tag."""
        cdef Py_ssize_t record = self.find(form), removed = 0
        if not record:
            return None
        cdef tuple tags = self.candidates_in(record)[0]
        if tag not in tags:
            return None
        cdef const char* data = self.text
        cdef Py_ssize_t start = self.starts[record], end = self.starts[record + 1] - 1
        for _ in range(<Py_ssize_t>tags.index(tag) + 1):
            start = min(self.field_end(start, end) + 1, end)
        end = self.field_end(start, end)
        while start < end and data[start] != b" ":
            removed, start = min(10 * removed + data[start] - ord("0"), len(form)), start + 1
        if not removed and start + 1 >= end:
            return form
        start = min(start + 1, end)
        return form[: len(form) - removed] + PyUnicode_DecodeUTF8(data + start, end - start, NULL)

    cdef Py_ssize_t find(self, str form) except -1:
        """Return the form's record or 0. Its lemma is asked for soon after its candidates."""
        cdef Py_ssize_t record = self.recent.get(hash(form))
        if record == ABSENT:
            record = self.search(form)
            if self.recent.size() >= MAX_RECENT:
                self.recent.clear()
            self.recent.put(hash(form), record)
        return record

    cdef Py_ssize_t search(self, str form) except -1:
        record = self.by_form.get(form)
        if record is not None:
            return record
        cdef str key = form.lower()
        cdef bint is_lower = form == key
        index = self.index_of(key) if is_lower or form == key.capitalize() else None
        if index is None or not 0 <= <Py_ssize_t>index < self.by_index.shape[0]:
            return 0
        return self.by_index[<Py_ssize_t>index, 0 if is_lower else 1]

    cdef Py_ssize_t field_end(self, Py_ssize_t start, Py_ssize_t end) noexcept:
        cdef const char* data = self.text
        while start < end and data[start] != b"\t":
            start += 1
        return start

    cdef object candidates_in(self, Py_ssize_t record):
        """Equal candidates are one object, which later caches find by its address."""
        cdef Py_ssize_t start = self.starts[record]
        found = self.parsed[record]
        if found is None:
            field = self.text[start : self.field_end(start, self.starts[record + 1] - 1)]
            found = self.shared.get(field)
            if found is None:
                found = self.shared[field] = self.parse(field)
            self.parsed[record] = found
        return found

    cdef object parse(self, bytes field):
        cdef Py_UCS4 digit
        fields, _, paradigm = field.decode().partition("\r")
        listed, levels, source, evidence = (<str>fields).rsplit(" ", 3)
        tags = self.shared.get(listed)
        if tags is None:
            tags = self.shared[listed] = tuple([intern(tag) for tag in (<str>listed).split(" ")])
        levels = tuple([<int>digit - ord("0") for digit in <str>levels])
        if len(levels) != len(tags):
            raise ValueError("each tag needs a level")
        return new_tuple(Candidates, (tags, levels, intern(source), int(evidence), paradigm) + REST)


cdef tuple REST = tuple(Candidates((), (), "", 0)[5:])
