"""Between CoNLL-U sentences and the passages that the pipeline tags."""

from collections.abc import Iterator
from functools import lru_cache

from ..text.unicode_forms import nfc
from . import conllu
from .conllu import EMPTY, Row, Sentence
from .passages import Confidence, Passage, Tagged, Word

_CONFIDENCE_MISC = ("Confidence=", "Alternatives=")
_CHUNK_MISC = ("Chunk=", "ChunkLemma=")


def passage_of(sentence: Sentence) -> Passage:
    rows = sentence.words
    pairs = (comment[1:].partition("=") for comment in sentence.comments)
    return Passage(
        words=[row[conllu.FORM] for row in rows],
        spaces=list(map(conllu.has_space_after, rows)),
        is_sentence=True,
        origin=sentence,
        fields={key.strip(): value.strip() for key, equals, value in pairs if equals},
    )


def updated_sentences(tagged: Tagged) -> Iterator[Sentence]:
    """The CoNLL-U sentences that were read, with new lemmas, tags and features."""
    annotations = iter(tagged.rendered(annotation))
    confidence, chunks = iter(tagged.confidence or ()), iter(_chunk_items(tagged))
    for passage in tagged.passages:
        rows = []
        for row in passage.origin.rows:
            if row[conllu.ID].isdigit():
                row = row.copy()
                row[conllu.LEMMA : conllu.HEAD] = next(annotations)
                if tagged.confidence:
                    row[conllu.MISC] = _with_confidence(row[conllu.MISC], next(confidence))
                if tagged.chunks is not None:
                    row[conllu.MISC] = _replaced(row[conllu.MISC], _CHUNK_MISC, next(chunks))
            rows.append(row)
        yield Sentence(passage.origin.comments, rows, passage.origin.line)


def new_sentences(tagged: Tagged) -> Iterator[Sentence]:
    cells, misc = tagged.rendered(annotation), misc_column(tagged)
    for (start, end), text in zip(tagged.sentences(), tagged.sentence_texts(), strict=True):
        rows: list[Row] = [
            [str(index - start + 1), tagged.words[index], *cells[index], *EMPTY * 3, misc[index]]
            for index in range(start, end)
        ]
        yield Sentence([f"# text = {text}"], rows)


def annotation(word: Word) -> tuple[str, ...]:
    """The LEMMA, UPOS, XPOS and FEATS columns. UD has no class for white space."""
    upos = "X" if word.upos == "SPACE" else word.upos
    return word.lemma or EMPTY, upos or EMPTY, word.tag or EMPTY, word.features or EMPTY


def misc_column(tagged: Tagged) -> list[str]:
    misc = list(map(lru_cache(None)(conllu.spacing), tagged.gaps))
    if tagged.confidence:
        misc = list(map(_with_confidence, misc, tagged.confidence))
    for index, items in enumerate(_chunk_items(tagged)):
        if items:
            misc[index] = _replaced(misc[index], _CHUNK_MISC, items)
    return misc


def _chunk_items(tagged: Tagged) -> list[str]:
    """Return each word's items for MISC. A bar is escaped as in `SpacesAfter`."""
    items = [] if tagged.chunks is None else [""] * len(tagged.words)
    for index, label, lemma in tagged.chunk_marks():
        escaped = lemma and nfc(lemma).replace("\\", r"\\").replace("|", r"\p")
        items[index] = f"Chunk={label}|ChunkLemma={escaped}" if lemma else f"Chunk={label}"
    return items


def _with_confidence(misc: str, found: Confidence | None) -> str:
    if found is None:
        return misc
    ours = f"Alternatives={','.join(found[1])}|Confidence={found[0]:.3f}"
    return _replaced(misc, _CONFIDENCE_MISC, ours)


def _replaced(misc: str, keys: tuple[str, ...], ours: str) -> str:
    """Return MISC with our items first, and without any that an earlier run gave these keys."""
    if misc == EMPTY:
        return ours or EMPTY
    kept = [item for item in misc.split("|") if not item.startswith(keys)]
    return "|".join([ours, *kept] if ours else kept) or EMPTY
