"""Noun chunks in a `Doc`. They live in `doc.spans`, which spaCy stores and sends everywhere."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator

from spacy.tokens import Doc, Span, Token

from ..chunker import Node, head_of, tree_chunks
from ..errors import BgtagError
from ._span_group import get_spans, set_spans

SPANS_KEY = "noun_chunks"
LABEL = "NP"


class NoChunksError(BgtagError, NotImplementedError):
    """spaCy raises the second base for a language without chunks, and libraries catch it."""


def set_chunks(doc: Doc, chunks: Iterable[tuple[int, int]]) -> None:
    set_spans(doc, SPANS_KEY, chunks, LABEL)


def stored_chunks(doc: Doc) -> Iterator[tuple[int, int, int]]:
    """Yield the start, the end and the label of each chunk, as spaCy's syntax iterators do."""
    if SPANS_KEY not in doc.spans:
        raise NoChunksError(
            "this document has no noun chunks; call nlp.add_pipe('bgtag_chunker') before making it"
        )
    # spaCy saves no hook, and warns of that, so a document gets this one only when it is needed.
    if not doc.has_annotation("DEP"):
        doc.user_span_hooks.setdefault("root", _root)
    return iter(get_spans(doc, SPANS_KEY))


def _root(span: Span) -> Token:
    """Return the head of a chunk, or of its last words. Any other span has the root it had."""
    doc = span.doc
    if span[0].dep:
        del doc.user_span_hooks["root"]  # a parser has run since
        return span.root
    group = doc.spans.get(SPANS_KEY, ())
    place = bisect_left(group, span.end, key=lambda chunk: chunk.end)
    if place < len(group) and group[place].start <= span.start and group[place].end == span.end:
        return span[head_of([token.pos_ for token in span])]
    return span[0]


def gold_chunks(doc: Doc) -> list[tuple[int, int]] | None:
    """Return the document's own chunks, or else those of its trees, or None if it has neither."""
    if SPANS_KEY in doc.spans:
        return sorted((span.start, span.end) for span in doc.spans[SPANS_KEY])
    if not (doc.has_annotation("DEP") and doc.has_annotation("POS")):
        return None
    return tree_chunks([Node(token.pos_, token.head.i, token.dep_) for token in doc])
