"""Between CoNLL-U sentences and the passages that the pipeline tags."""

from collections.abc import Iterator
from functools import lru_cache

from . import conllu
from .conllu import EMPTY, Row, Sentence
from .passages import Confidence, Passage, Tagged, Word

_OUR_MISC = ("Confidence=", "Alternatives=")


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
    confidence = iter(tagged.confidence or ())
    for passage in tagged.passages:
        rows = []
        for row in passage.origin.rows:
            if row[conllu.ID].isdigit():
                row = row.copy()
                row[conllu.LEMMA : conllu.HEAD] = next(annotations)
                if tagged.confidence:
                    row[conllu.MISC] = _with_confidence(row[conllu.MISC], next(confidence))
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
    return list(map(_with_confidence, misc, tagged.confidence)) if tagged.confidence else misc


def _with_confidence(misc: str, found: Confidence | None) -> str:
    if found is None:
        return misc
    ours = f"Alternatives={','.join(found[1])}|Confidence={found[0]:.3f}"
    if misc == EMPTY:
        return ours
    return "|".join([ours, *(item for item in misc.split("|") if not item.startswith(_OUR_MISC))])
