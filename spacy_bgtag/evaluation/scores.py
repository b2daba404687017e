"""The CoNLL 2018 scores: F1 over the words that are aligned with a gold word."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..formats import conllu
from ..formats.conllu import Row, Sentence
from .alignment import Alignment, Layout, Span

TagOf = Callable[[Row], str]
xpos_of: TagOf = itemgetter(conllu.XPOS)
upos_of: TagOf = itemgetter(conllu.UPOS)

# The features that were universal in 2018. The shared task's scores ignore all others.
_SCORED_FEATURES = frozenset(
    {
        *("Abbr", "Animacy", "Aspect", "Case", "Definite", "Degree", "Evident", "Foreign"),
        *("Gender", "Mood", "Number", "NumType", "Person", "Polarity", "Polite", "Poss"),
        *("PronType", "Reflex", "Tense", "VerbForm", "Voice"),
    }
)


class Tally(NamedTuple):
    """Counts each gold sentence's right units, and its gold and predicted units together.

    Sentences are what resampling draws, because the errors inside one are not independent.
    """

    right: NDArray[np.int64]
    units: NDArray[np.int64]

    @property
    def percent(self) -> float:
        """Return the share rounded for a report, or None for a share of nothing."""
        return 200 * int(self.right.sum()) / int(self.units.sum())


@lru_cache(4096)
def _scored_features(features: str) -> frozenset[str]:
    pairs = features.split("|")
    return frozenset(pair for pair in pairs if pair.partition("=")[0] in _SCORED_FEATURES)


def _same_features(gold: Row, row: Row) -> bool:
    return _scored_features(gold[conllu.FEATS]) == _scored_features(row[conllu.FEATS])


def same_lemma(gold: Row, row: Row) -> bool:
    return gold[conllu.LEMMA] in (conllu.EMPTY, row[conllu.LEMMA])


def _by_sentence(gold: Layout, offsets: Iterable[int]) -> NDArray[np.int64]:
    sentences = np.fromiter(map(gold.sentence_at, offsets), np.int64)
    return np.bincount(sentences, minlength=len(gold.sentences))


def _span_tally(gold: Layout, expected: list[Span], found: list[Span]) -> Tally:
    return Tally(
        _by_sentence(gold, (start for start, _ in set(expected) & set(found))),
        _by_sentence(gold, (start for start, _ in expected + found)),
    )


def _word_tally(alignment: Alignment, agrees: Callable[[Row, Row], bool]) -> Tally:
    gold, pairs = alignment.gold, alignment.pairs()
    return Tally(
        _by_sentence(gold, (word.start for word, other in pairs if agrees(word.row, other.row))),
        _by_sentence(gold, (word.start for word in gold.words + alignment.predicted.words)),
    )


def tag_tally(alignment: Alignment, tag_of: TagOf = xpos_of) -> Tally:
    return _word_tally(alignment, lambda gold, row: tag_of(gold) == tag_of(row))


def sentence_tally(alignment: Alignment, tag_of: TagOf = xpos_of) -> Tally:
    """A gold sentence is right when each of its words is found and has the right tag."""
    words = _by_sentence(alignment.gold, (word.start for word in alignment.gold.words))
    right = tag_tally(alignment, tag_of).right == words
    return Tally(right.astype(np.int64), np.full(len(words), 2))


def tallies(alignment: Alignment, xpos: TagOf = xpos_of) -> dict[str, Tally]:
    gold, predicted = alignment.gold, alignment.predicted
    return {
        "tokens": _span_tally(gold, gold.token_spans, predicted.token_spans),
        "sentences": _span_tally(gold, gold.sentence_spans, predicted.sentence_spans),
        "xpos": tag_tally(alignment, xpos),
        "upos": tag_tally(alignment, upos_of),
        "features": _word_tally(alignment, _same_features),
        "lemmas": _word_tally(alignment, same_lemma),
    }


def score(gold: Sequence[Sentence], predicted: Iterable[Sentence]) -> dict[str, float]:
    """Score predicted sentences against gold ones, as the CoNLL 2018 shared task does.

    Args:
        gold: The right sentences, from `read_conllu`.
        predicted: Sentences with the same text. Their tokens and boundaries may differ.

    Returns:
        An F1 in percent for each measure, such as `"xpos"`. With gold tokens it is the accuracy.

    Raises:
        BgtagError: The two texts differ.
    """
    alignment = Alignment(Layout(gold), Layout(predicted))
    return {name: tally.percent for name, tally in tallies(alignment).items()}


def percent(part: float, whole: float) -> float | None:
    """Rounded for a report. A share of nothing is None."""
    return round(100 * part / whole, 2) if whole else None
