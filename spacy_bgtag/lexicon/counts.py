"""A treebank reduced to counts of tagged forms, kept apart by fold.

A tagger that trains on the sentences its lexicon came from learns to trust the lexicon blindly.
Folds let each training sentence be looked up in a lexicon made without it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import Any, NamedTuple

import numpy as np

from ..text.normalize import normalize
from .entries import Entry

FOLDS = 10
# The CoNLL-U comment that gives the id of the sentence that a variant was made from.
VARIANT_OF = "variant_of"
_MEMBERS = ("entries", "counts", "sentences", "sentence_folds")


class Variant(NamedTuple):
    """A training sentence made from another. It is not counted, and shares its source's fold."""

    words: Sequence[str]
    source: int  # a position among the counted sentences


def _fingerprint(words: Iterable[str]) -> int:
    digest = blake2b("\n".join(map(normalize, words)).encode(), digest_size=8).digest()
    return int.from_bytes(digest, "little")


class FoldedCounts:
    """Stores fingerprints of the sentences, never their text."""

    def __init__(self, members: dict[str, Any]) -> None:
        self.members = {name: members[name] for name in _MEMBERS}
        self._folds = dict(
            zip(members["sentences"].tolist(), members["sentence_folds"].tolist(), strict=True)
        )

    @classmethod
    def count(
        cls, sentences: Sequence[Sequence[Entry]], variants: Iterable[Variant] = ()
    ) -> "FoldedCounts":
        """Entries with an empty tag are not counted."""
        folds: dict[int, int] = {}
        counts: Counter[tuple[Entry, int]] = Counter()
        for position, sentence in enumerate(sentences):
            # Runs of sentences stay together, or an article's names would never be unknown.
            fold = position * FOLDS // len(sentences)
            fold = folds.setdefault(_fingerprint(entry.form for entry in sentence), fold)
            counts.update(
                (Entry(normalize(form), tag, lemma), fold) for form, tag, lemma in sentence if tag
            )
        for words, source in variants:
            fold = folds[_fingerprint(entry.form for entry in sentences[source])]
            folds.setdefault(_fingerprint(words), fold)
        rows = {entry: row for row, entry in enumerate(sorted({entry for entry, _ in counts}))}
        matrix = np.zeros((len(rows), FOLDS), np.uint32)
        for (entry, fold), count in counts.items():
            matrix[rows[entry], fold] = count
        ordered = sorted(folds)
        return cls(
            {
                "entries": "\n".join("\t".join(entry) for entry in rows).encode(),
                "counts": matrix,
                "sentences": np.array(ordered, np.uint64),
                "sentence_folds": np.array([folds[key] for key in ordered], np.uint8),
            }
        )

    def fold_of(self, words: Iterable[str]) -> int | None:
        """The fold that counted this sentence, if one did."""
        return self._folds.get(_fingerprint(words))

    def totals(self, folds: Iterable[int] = range(FOLDS)) -> dict[Entry, int]:
        totals = self.members["counts"][:, list(folds)].sum(axis=1)
        lines = self.members["entries"].decode().split("\n") if len(totals) else []
        pairs = zip(lines, totals.tolist(), strict=True)
        return {Entry(*line.split("\t")): total for line, total in pairs if total}
