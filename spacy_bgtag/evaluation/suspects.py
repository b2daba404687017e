"""Likely annotation errors in a gold file."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from ..formats import conllu
from ..tagset import Tagset
from .alignment import Layout
from .calibration import Opinion
from .scores import TagOf

_MIN_CONFIDENCE = 0.9
_SAME_NEIGHBOURS = 2


class _Suspect(NamedTuple):
    word: int
    reason: str
    suggested: str | None
    confidence: float | None = None


def suspects(
    gold: Layout, tag_of: TagOf, tagset: Tagset, opinions: Mapping[int, Opinion]
) -> list[dict[str, Any]]:
    """List each suspect word once, the surest first. `opinions` are by gold word."""
    tags = [tag_of(word.row) for word in gold.words]
    found: dict[int, _Suspect] = {}
    for suspect in (
        *_malformed(tags, tagset, opinions),
        *_rejected(gold, tags, opinions),
        *_inconsistent(gold, tags),
    ):
        found.setdefault(suspect.word, suspect)
    return [
        gold.describe(gold.words[word])
        | {"gold": tags[word], "suggested": suggested, "reason": reason}
        | {"confidence": None if confidence is None else round(100 * confidence, 2)}
        for word, reason, suggested, confidence in found.values()
        if tags[word] != conllu.EMPTY
    ]


def _malformed(
    tags: list[str], tagset: Tagset, opinions: Mapping[int, Opinion]
) -> Iterator[_Suspect]:
    for word, tag in enumerate(tags):
        if not tagset.is_valid(tag):
            opinion = opinions.get(word)
            yield _Suspect(word, "malformed", opinion.alternatives[0] if opinion else None)


def _rejected(gold: Layout, tags: list[str], opinions: Mapping[int, Opinion]) -> Iterator[_Suspect]:
    """The tagger is sure of another tag.

    A slip is made once. A reading that is rejected again and again is more likely a convention
    that the tagger lacks, so it goes last.
    """
    readings = {
        word: (gold.words[word].row[conllu.FORM].lower(), tags[word])
        for word, (confidence, alternatives) in opinions.items()
        if alternatives[0] != tags[word] and confidence >= _MIN_CONFIDENCE
    }
    repeats = Counter(readings.values())

    def rank(word: int) -> tuple[bool, bool, float]:
        confidence, alternatives = opinions[word]
        return repeats[readings[word]] > 1, tags[word] in alternatives, -confidence

    for word in sorted(readings, key=rank):
        yield _Suspect(word, "rejected", opinions[word].alternatives[0], opinions[word].confidence)


def _inconsistent(gold: Layout, tags: list[str]) -> Iterator[_Suspect]:
    """The same word between the same neighbours has another tag at least as often elsewhere."""
    edge = [""] * _SAME_NEIGHBOURS
    by_context: dict[tuple[str, ...], list[int]] = defaultdict(list)
    padded = [
        [*edge, *(row[conllu.FORM].lower() for row in sentence.words), *edge]
        for sentence in gold.sentences
    ]
    for index, word in enumerate(gold.words):
        if tags[index] != conllu.EMPTY:
            start = int(word.row[conllu.ID]) - 1
            context = padded[word.sentence][start : start + 2 * _SAME_NEIGHBOURS + 1]
            by_context[tuple(context)].append(index)
    for indices in by_context.values():
        votes = Counter(tags[index] for index in indices)
        if len(votes) > 1:
            for index in indices:
                rival = next(tag for tag, _ in votes.most_common(2) if tag != tags[index])
                if votes[rival] >= votes[tags[index]]:
                    yield _Suspect(index, "inconsistent", rival)
