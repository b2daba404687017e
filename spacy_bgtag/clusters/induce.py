"""Inducing word classes from raw text (Biemann 2010).

Three passes count the text: words, their contexts, and class trigrams. Each maps a function over
the shards and adds the results up in order, so it does not matter where the shards are counted.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..errors import BgtagError
from .assemble import assemble
from .contexts import Contexts, count_class_trigrams, count_contexts
from .frequent import linking, similarities
from .graphs import Matrix, chinese_whispers, matrix_of, normalised, ranked, scaled
from .merge import lasting_classes, merge_partitions, with_ambiguous_words, with_singletons
from .model import WordClasses
from .neighbours import Neighbours
from .placing import place_words
from .rare import shared_neighbours
from .settings import Settings
from .shards import Shard, Spool, Tokenize, encode_shard
from .tables import NO_CLASS
from .tally import Tally
from .vocabulary import Numbered, Vocabulary, WordCounts

# Like the built-in `map` with one iterable: lazy, and in order.
Map = Callable[[Callable[[Any], Any], Iterable[Any]], Iterable[Any]]
# Told the step, and the number of tokens that it has been through.
Progress = Callable[[str, int], None]

_MIN_WORDS = 10
_NEIGHBOURS = 8
_MAX_COUNTED_TRIGRAMS = 5_000_000


class Induced(NamedTuple):
    classes: WordClasses
    neighbours: Neighbours
    tokens: int


class Corpus:
    """Holds text that has had its first pass, and can be counted again."""

    def __init__(self, spool: Spool, map_shards: Map, progress: Progress) -> None:
        self._spool, self._map, self._progress = spool, map_shards, progress
        self.words = WordCounts()

    def read(self, shards: Iterable[Shard], tokenize: Tokenize) -> None:
        self._progress("counting words", 0)
        for encoded in self._map(partial(encode_shard, tokenize), shards):
            self._spool.append(encoded)
            self.words.add(encoded)
            self._progress("counting words", self.words.tokens)

    def contexts(self, vocabulary: Vocabulary, settings: Settings) -> Contexts:
        count = partial(count_contexts, vocabulary.edge, settings.targets, settings.features)
        total = Contexts(Tally.empty(), Tally.empty())
        for part in self._map(count, self._numbered("counting contexts", vocabulary)):
            total = total.merged(part, settings.max_pairs)
        return total

    def class_trigrams(self, vocabulary: Vocabulary, classes: Matrix) -> Tally:
        """An ambiguous word counts as its likeliest class."""
        best, class_count = ranked(classes, 1), classes.shape[1]
        labels = np.full(vocabulary.edge + 1, NO_CLASS, np.int16)
        labels[np.flatnonzero(np.diff(best.indptr))] = best.indices
        labels[vocabulary.edge] = class_count
        count = partial(count_class_trigrams, labels, class_count)
        total = Tally.empty()
        for part in self._map(count, self._numbered("counting class trigrams", vocabulary)):
            total = total.merged(part).commonest(_MAX_COUNTED_TRIGRAMS)
        return total

    def _numbered(self, step: str, vocabulary: Vocabulary) -> Iterator[Numbered]:
        tokens = 0
        for shard in self._spool:
            yield vocabulary.number(shard)
            tokens += int(np.count_nonzero(shard.tokens))
            self._progress(step, tokens)


def induce(
    shards: Iterable[Shard],
    tokenize: Tokenize,
    settings: Settings | None = None,
    *,
    map_shards: Map = map,
    progress: Progress = lambda step, tokens: None,
) -> Induced:
    """`tokenize` splits a line into words. It must be picklable if `map_shards` sends it away."""
    settings = settings or Settings()
    with Spool() as spool:
        corpus = Corpus(spool, map_shards, progress)
        corpus.read(shards, tokenize)
        vocabulary = corpus.words.vocabulary(settings.min_count, settings.max_words)
        _check_size(corpus.words.tokens, len(vocabulary), settings)
        settings = settings.adapted(vocabulary.counts)
        contexts = corpus.contexts(vocabulary, settings)
        classes, graph = find_classes(vocabulary, contexts, settings, progress)
        trigrams = corpus.class_trigrams(vocabulary, classes)
    progress("building the tagger", 0)
    model = assemble(vocabulary.words, vocabulary.counts, classes, trigrams, settings)
    kept = np.flatnonzero(np.diff(classes.indptr))
    nearest = ranked(graph[kept][:, kept], _NEIGHBOURS)
    neighbours = Neighbours(nearest.indptr.astype(np.int32), nearest.indices.astype(np.int32))
    return Induced(model, neighbours, corpus.words.tokens)


def _check_size(tokens: int, words: int, settings: Settings) -> None:
    if tokens < settings.min_tokens:
        raise BgtagError(
            f"too little text: found {tokens:,} tokens, and word classes need at least "
            f"{settings.min_tokens:,}; a million or more give good ones"
        )
    if words < _MIN_WORDS:
        raise BgtagError(
            f"too little text: the vocabulary has {words} words, "
            f"and word classes need at least {_MIN_WORDS}"
        )


def find_classes(
    vocabulary: Vocabulary, contexts: Contexts, settings: Settings, progress: Progress
) -> tuple[Matrix, Matrix]:
    """Return each word's shares of the classes, and a graph of similar words."""
    size, side = len(vocabulary), vocabulary.edge + 1
    progress("clustering frequent words", 0)
    cosines = similarities(contexts.features, settings, size)
    strict = linking(cosines, settings.clustered, settings)
    frequent = chinese_whispers(strict, settings.rounds, settings.seed)
    frequent = with_singletons(frequent, settings.singletons)

    progress("clustering rarer words", 0)
    pairs = matrix_of(contexts.pairs.counts, *np.divmod(contexts.pairs.keys, side), (side, side))
    shared = shared_neighbours(pairs, settings, size)
    rare = chinese_whispers(shared, settings.rounds, settings.seed)

    progress("placing the other words", 0)
    labels = merge_partitions(frequent, rare, settings)
    labels = lasting_classes(labels, vocabulary.counts, settings)
    if (labels == NO_CLASS).all():
        raise BgtagError("the words form no classes; give more text, or set singletons above 0")
    classes = with_ambiguous_words(labels, linking(cosines, settings.loosely_linked, settings))
    classes = place_words(vocabulary.words, classes, pairs, settings)
    # Placing can empty a class, and changes the order of their sizes.
    used = np.unique(ranked(classes, 1).indices)
    used = used[np.argsort(-(vocabulary.counts @ classes)[used], kind="stable")]
    classes = normalised(classes[:, used])
    is_rare = np.arange(size) >= settings.targets
    return classes, scaled(cosines, 1.0 - is_rare) + scaled(shared, 1.0 * is_rare)
