"""A span group that is quick to fill, and survives retokenizing."""

from libcpp.vector cimport vector
from spacy.structs cimport SpanC
from spacy.tokens.doc cimport Doc
from spacy.tokens.span cimport Span
from spacy.tokens.span_group cimport SpanGroup


def set_spans(Doc doc not None, str name not None, bounds, str label not None):
    """Put the spans with these starts and ends, which must be in order, into `doc.spans`."""
    cdef AlignedGroup group = AlignedGroup(doc, name=name)
    cdef SpanC span
    span.label, span.id, span.kb_id = doc.vocab.strings.add(label), 0, 0
    cdef int start, end
    for start, end in bounds:
        if not 0 <= start < end <= doc.length:
            raise IndexError("a span lies outside its document")
        group.c.push_back(placed(span, doc, start, end))
    doc.spans[name] = group


def get_spans(Doc doc not None, str name not None):
    """Return the start, the end and the label of each span, as the tokens are now."""
    cdef SpanGroup found = doc.spans[name]
    cdef AlignedGroup group
    if type(found) is AlignedGroup:
        group = found
    else:  # spaCy has copied or loaded it
        group = AlignedGroup(doc, name=found.name, attrs=found.attrs)
        group.c = found.c
        doc.spans[name] = group
    group.align()
    return [(span.start, span.end, span.label) for span in group.c]


cdef class AlignedGroup(SpanGroup):
    """Follows its characters when tokens are merged or split.

    spaCy's own group keeps the old token numbers, and a `Doc` that has become shorter than they
    say can then be neither saved nor copied.
    """

    def __iter__(self):
        cdef Doc doc = self.doc
        self.align()
        return iter([Span.cinit(doc, span) for span in self.c])

    def __getitem__(self, int i):
        if not is_aligned(self.c[self._normalize_index(i)], self.doc):
            self.align()
        return SpanGroup.__getitem__(self, i)

    def to_bytes(self):
        self.align()
        return SpanGroup.to_bytes(self)

    cdef int align(self) except -1:
        """Widen each span to whole tokens. Spans that then share a token become one."""
        cdef Doc doc = self.doc
        cdef vector[SpanC] aligned
        cdef SpanC span
        cdef int start, end
        cdef bint has_moved = False
        for span in self.c:
            if not is_aligned(span, doc):
                start, end = token_at(doc, span.start_char), token_at(doc, span.end_char - 1) + 1
                span, has_moved = placed(span, doc, start, end), True
            if has_moved and not aligned.empty() and starts_inside(span, aligned.back()):
                span = placed(span, doc, aligned.back().start, max(span.end, aligned.back().end))
                aligned.pop_back()
            aligned.push_back(span)
        self.c.swap(aligned)
        return 0


cdef inline SpanC placed(SpanC span, Doc doc, int start, int end) noexcept:
    span.start, span.end = start, end
    span.start_char, span.end_char = doc.c[start].idx, end_of(doc, end - 1)
    return span


cdef inline bint starts_inside(const SpanC& span, const SpanC& other) noexcept:
    return other.start <= span.start < other.end


cdef inline int end_of(Doc doc, int token) noexcept:
    return doc.c[token].idx + doc.c[token].lex.length


cdef inline bint is_aligned(const SpanC& span, Doc doc) noexcept:
    return not doc.length or (
        0 <= span.start < span.end <= doc.length
        and doc.c[span.start].idx == span.start_char
        and end_of(doc, span.end - 1) == span.end_char
    )


cdef int token_at(Doc doc, int character) noexcept:
    """Return the last token that starts at or before the character."""
    cdef int middle, low = 0, high = doc.length
    while high - low > 1:
        middle = (low + high) // 2
        if doc.c[middle].idx <= character:
            low = middle
        else:
            high = middle
    return low
