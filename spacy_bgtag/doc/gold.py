"""Gold annotation in spaCy's examples, sentence by sentence."""

from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise
from typing import NamedTuple

from spacy.training import Example

from ..table import Tokens, WordTable
from ..tagset import Label
from ..text._scan import is_blank
from ._tokens import DocTokens


class GoldSentence(NamedTuple):
    """The columns are parallel, and an empty string is a missing value."""

    words: list[str]
    labels: list[Label]
    lemmas: list[str]


def gold_sentences(examples: Iterable[Example]) -> Iterator[GoldSentence]:
    """Yield the sentences that have tags. UPOS serves as the tag in a treebank without XPOS."""
    for example in examples:
        tokens = DocTokens(example.reference, WordTable())
        words = tokens.words
        labels = [Label(*map(_value, label)) for label in tokens.labels or ()]
        lemmas = list(map(_value, tokens.lemmas or [""] * len(words)))
        if not any(label.tag for label in labels):
            labels = [label._replace(tag=label.upos) for label in labels]
        for places in word_places(tokens) if labels else ():
            if any(labels[place].tag for place in places):
                yield GoldSentence(
                    [words[place] for place in places],
                    [labels[place] for place in places],
                    [lemmas[place] for place in places],
                )


def word_places(tokens: Tokens) -> Iterator[list[int]]:
    """Yield the places of each sentence's words, without white space."""
    words = tokens.words
    for start, end in pairwise([0, *accumulate(tokens.lengths)]):
        if places := [place for place in range(start, end) if not is_blank(words[place])]:
            yield places


def _value(text: str) -> str:
    return "" if text == "_" else text
