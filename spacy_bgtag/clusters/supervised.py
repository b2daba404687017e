"""The trigram tagger with classes that are given: gold tags, or clusters made elsewhere."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ..errors import BgtagError
from ._decoder import key_of
from .assemble import assemble
from .graphs import matrix_of, normalised
from .model import WordClasses
from .settings import Settings
from .shards import encode
from .tables import CLASS_LIMIT
from .tally import Tally
from .transitions import count_trigrams
from .vocabulary import WordCounts

# Brants (2000) learns endings of up to ten letters from words seen up to ten times.
_TNT = Settings(prefix_length=0, suffix_length=10, min_affix_words=2, max_trigrams=10_000_000)
_TNT_RARE_COUNT = 10


class TrigramTagger(NamedTuple):
    """Tags in the style of TnT. It is a supervised baseline, and has no stored form."""

    tags: list[str]
    model: WordClasses

    @classmethod
    def train(cls, sentences: Iterable[Sequence[tuple[str, str]]]) -> "TrigramTagger":
        """Each sentence is pairs of a word and its tag."""
        rows = [[pair for pair in sentence if key_of(pair[0])] for sentence in sentences]
        numbers = _numbered(Counter(tag for row in rows for _, tag in row))
        encoded = encode(([word for word, _ in row] for row in rows), 1.0, find_sentences=False)
        words = WordCounts()
        words.add(encoded)
        vocabulary = words.vocabulary(1, words.tokens)
        ranks = vocabulary.number(encoded).tokens
        labels = np.full(len(ranks), len(numbers))
        labels[ranks != vocabulary.edge] = [numbers[tag] for row in rows for _, tag in row]
        is_word = ranks < len(vocabulary)
        shape = len(vocabulary), len(numbers)
        classes = matrix_of(np.ones(is_word.sum()), ranks[is_word], labels[is_word], shape)
        trigrams = count_trigrams(labels, len(numbers))
        counts = vocabulary.counts
        model = assemble(
            vocabulary.words, counts, normalised(classes), trigrams, _TNT, _TNT_RARE_COUNT
        )
        return cls(list(numbers), model)

    def tag(self, words: Sequence[str]) -> list[str]:
        """Return the tags of one sentence. White space gets an empty one."""
        return [self.tags[label] if label >= 0 else "" for label in self.model.tag(words)]


def from_word_list(counts: Mapping[tuple[str, str], float]) -> WordClasses:
    """Build a model from the count of each word in each class, with no order of classes."""
    counts = {(word, name): count for (word, name), count in counts.items() if key_of(word)}
    by_class: Counter[str] = Counter()
    by_word: Counter[str] = Counter()
    for (word, name), count in counts.items():
        by_class[name] += count  # type: ignore[assignment]
        by_word[key_of(word)] += count  # type: ignore[assignment]
    numbers = _numbered(by_class)
    ranks = {word: rank for rank, (word, _) in enumerate(by_word.most_common())}
    cells = np.array([(ranks[key_of(word)], numbers[name]) for word, name in counts])
    shape = len(ranks), len(numbers)
    classes = matrix_of(np.array(list(counts.values()), float), cells[:, 0], cells[:, 1], shape)
    totals = classes.sum(axis=1)
    return assemble(list(ranks), totals, normalised(classes), Tally.empty(), Settings())


def _numbered(classes: Counter[str]) -> dict[str, int]:
    """Names that are already the numbers from 0 stay. Otherwise the commonest class is first."""
    if not 0 < len(classes) <= CLASS_LIMIT:
        raise BgtagError(f"found {len(classes):,} classes; a model has from 1 to {CLASS_LIMIT:,}")
    numbers = list(map(str, range(len(classes))))
    names = numbers if set(numbers) == set(classes) else [name for name, _ in classes.most_common()]
    return {name: number for number, name in enumerate(names)}
