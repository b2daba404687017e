"""What the chunking and word-sense experiments share: the feature sets and their comparison."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import spacy_bgtag
from spacy_bgtag.component import Component
from spacy_bgtag.components.lexicon import own_lexicon
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.evaluation.significance import compare, interval
from spacy_bgtag.table import Tokens


class FeatureSet(NamedTuple):
    """What a learner sees besides the words."""

    classes: bool
    tags: bool


FEATURE_SETS = {
    "no tags": FeatureSet(classes=False, tags=False),
    "induced classes": FeatureSet(classes=True, tags=False),
    "predicted tags": FeatureSet(classes=False, tags=True),
    "both": FeatureSet(classes=True, tags=True),
}
# Each gain is of the first set over the second.
GAINS = {
    "classes over no tags": ("induced classes", "no tags"),
    "tags over no tags": ("predicted tags", "no tags"),
    "both over tags": ("both", "predicted tags"),
}


class Annotator:
    """Gives sentences the bundled word classes, and the bundled pipeline's tags."""

    def __init__(self) -> None:
        self._nlp = spacy_bgtag.load(exclude=["bgtag_senter", "bgtag_lemmatizer"])
        self._nlp.add_pipe("bgtag_clusters")

    def __call__(self, sentences: Sequence[Sequence[str]], *, tags: bool = True) -> Tokens:
        lexicon = own_lexicon(self._nlp)
        assert lexicon
        tokens = Tokens(lexicon.table, chain.from_iterable(sentences))
        tokens.set_sentences(list(map(len, sentences)))
        for name, pipe in self._nlp.pipeline:
            if isinstance(pipe, Component) and (tags or name == "bgtag_clusters"):
                pipe.annotate(tokens)
        return tokens


def with_interval(tally: Tally) -> str:
    low, high = interval(tally)
    return f"{tally.percent:.1f} ({low:.1f} to {high:.1f})"


def gain(ours: Tally, other: Tally) -> str:
    """Return the difference with its paired 95% interval."""
    found = compare(ours, other)
    low, high = found["interval"]
    return f"{found['difference']:+.1f} ({low:+.1f} to {high:+.1f})"


def print_table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    print(f"| {' | '.join(header)} |\n|---|{'---:|' * (len(header) - 1)}")
    for row in rows:
        print(f"| {' | '.join(row)} |")
    print()
