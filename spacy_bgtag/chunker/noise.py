"""Tagging errors for training, made without a tagger, so that the chunker depends on none."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from random import Random

from ..tagset import Label

# A tagger knows little more of a word this rare than its ending.
_RARE = 2
_ENDING = 3


def mistagged(
    words: Sequence[str], labels: Sequence[Label], share: float, chance: Random
) -> list[Label]:
    """Give a share of the words the label that the same word has somewhere else.

    A rare word takes that of another with its ending and its case.
    """
    counts = Counter(words)
    keys = [
        word if counts[word] > _RARE else f"{word.istitle()} {word[-_ENDING:]}" for word in words
    ]
    seen = defaultdict(list)
    for key, label in zip(keys, labels, strict=True):
        seen[key].append(label)
    return [
        chance.choice(seen[key]) if chance.random() < share else label
        for key, label in zip(keys, labels, strict=True)
    ]
