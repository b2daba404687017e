"""A tagger's weights through their life: set up, trained, quantised, stored."""

from collections.abc import Sequence
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..archive import Format
from ..errors import BgtagError
from ..table import Tokens
from ..tagset import Label, Tagset, get_tagset
from ._choices import PRIOR_COUNT
from ._features import Batch, Extractor
from ._learner import Learner
from ._rankings import Rankings
from ._scorer import WIDTH_LIMIT, WIDTH_STEP, Scorer
from ._search import Search
from .encoder import Encoder, RuleUse
from .labels import Labels
from .templates import parse_templates
from .weights import Average, Weights

FORMAT = Format("tagger", 1)

_FIRST_PART_ROW = 1 + PRIOR_COUNT
_COUNTING_CHUNK = 4000


class Settings(NamedTuple):
    templates: Sequence[str]
    width: int
    min_count: int
    max_features: int
    temperature: float = 1.0

    def validate(self) -> None:
        parse_templates(self.templates)
        if self.width % WIDTH_STEP or not 0 < self.width <= WIDTH_LIMIT:
            raise BgtagError(f"width must be a multiple of {WIDTH_STEP}, up to {WIDTH_LIMIT}")
        if self.max_features < 1:
            raise BgtagError("max_features must be at least 1")
        if not 0 < self.temperature < inf:
            raise BgtagError("temperature must be above 0")


class OutsideScores(NamedTuple):
    """Another model's opinion, with a row for each token, white space included.

    A label's score becomes `own_weight` times the tagger's own, plus its bonus if it is listed.
    A listed label competes even if it is no candidate, unless the candidates are binding.
    """

    labels: NDArray[np.int32]  # indices into `Tagger.labels.all`, or -1 for an empty place
    bonuses: NDArray[np.float32]
    own_weight: float = 1.0


class Decoding(NamedTuple):
    """An alternative has at least `min_ratio` times the best tag's probability."""

    is_guided: bool = True
    beam: int = 1
    min_ratio: float = 1.0
    rule_use: RuleUse = RuleUse()
    haste: float = 1.0


Confidence = tuple[float, tuple[str, ...]]


class Tagger:
    """Always predicts with the weights that it would store: averaged and quantised."""

    def __init__(
        self,
        templates: Sequence[str],
        labels: Labels,
        tagset: Tagset,
        weights: Weights,
        temperature: float,
    ) -> None:
        self._temperature = temperature
        self.labels = labels
        self._templates = list(templates)
        self.tagset = tagset
        self._encoder = Encoder(templates, labels, tagset)
        self._rankings = Rankings(labels.all)
        parts, _ = labels.part_lists(tagset)
        self._label_rows = [[_FIRST_PART_ROW + part for part in row] for row in parts]
        self._weights = weights
        self._learner: Learner | None = None
        self._average = Average()
        self._idle_searches: dict[tuple[Scorer, bool, int, float], Search] = {}
        self._frozen: tuple[Weights, Scorer] | None = None

    @classmethod
    def untrained(
        cls,
        settings: Settings,
        tokens: Tokens,
        gold: Sequence[Label],
        tagset: Tagset,
        rule_use: RuleUse,
        seed: int,
    ) -> "Tagger":
        """Choose the labels and the features, and draw random weights."""
        labels = Labels.collect(gold, tagset)
        if not labels.seen_count:
            raise BgtagError(f"the training data has no valid tags of {tagset.name}")
        encoder = Encoder(settings.templates, labels, tagset)
        batch = encoder.encode(tokens, rule_use)
        keys = _common_keys(settings, encoder.extractor, batch, _indices(gold, labels))
        random = np.random.default_rng(seed)
        rows = _FIRST_PART_ROW + labels.part_lists(tagset)[1]
        weights = Weights(
            keys,
            0.01 * random.standard_normal((len(keys), settings.width), np.float32),
            1.0,
            0.05 * random.standard_normal((rows, settings.width), np.float32),
        )
        return cls(settings.templates, labels, tagset, weights, settings.temperature)

    def predict(
        self, tokens: Tokens, decoding: Decoding, outside: OutsideScores | None = None
    ) -> tuple[list[Label], list[Confidence]]:
        """Return each token's label, and the probability of its tag with the alternatives."""
        is_guided, beam, min_ratio, rule_use, haste = decoding
        batch = self._encoder.encode(tokens, rule_use)
        if outside is not None:
            batch.add_outside(*outside)
        # A search serves one thread at a time, and is put back so that its memory is used again.
        key = self._freeze()[1], is_guided, beam, haste
        search = self._idle_searches.pop(key, None) or Search(*key)
        prediction = search.decode(batch, self._rankings, min_ratio)
        self._idle_searches = {key: search}
        return prediction

    def learn(
        self, tokens: Tokens, gold: Sequence[Label], decoding: Decoding, rate: float, dropout: float
    ) -> float:
        """Update the weights after each word, and return the loss."""
        if not 0 <= dropout < 1:
            raise BgtagError(f"dropout must be at least 0 and below 1, not {dropout}")
        if self._learner is None:
            self._weights = self._weights.trainable()
            scorer = self._scorer(self._weights)
            seed = int(self._weights.keys.sum())
            self._learner = Learner(scorer, decoding.is_guided, decoding.beam == 1, seed)
        self._frozen = None
        batch = self._encoder.encode(tokens, decoding.rule_use)
        loss = self._learner.learn(batch, _indices(gold, self.labels), rate, dropout)
        self._average.record(self._weights, len(batch))
        return loss

    def _scorer(self, weights: Weights) -> Scorer:
        return Scorer(
            self._encoder.extractor,
            *weights,
            self._label_rows,
            PRIOR_COUNT,
            self.labels.seen_count,
        )

    def _freeze(self) -> tuple[Weights, Scorer]:
        if self._frozen is None:
            weights = self._weights
            if weights.embeddings.dtype != np.int8:
                weights = self._average.including(weights).quantised()
            # ReLU commutes with a positive factor, so scaling the embeddings scales every score.
            cooled = weights._replace(scale=weights.scale / self._temperature)
            self._frozen = weights, self._scorer(cooled)
        return self._frozen

    def to_bytes(self) -> bytes:
        return FORMAT.pack(
            {
                "templates": self._templates,
                "tagset": self.tagset.name,
                "temperature": self._temperature,
                "labels": self.labels.all,
                "seen_count": self.labels.seen_count,
                **self._freeze()[0]._asdict(),
            }
        )

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "Tagger":
        def build(members: dict[str, Any]) -> "Tagger":
            labels = Labels([Label(*row) for row in members["labels"]], members["seen_count"])
            weights = Weights(*(members[name] for name in Weights._fields))
            tagset, temperature = get_tagset(members["tagset"]), members["temperature"]
            if not np.isfinite(weights.scale / temperature * weights.outputs).all():
                raise ValueError("some weights are not numbers")
            tagger = cls(members["templates"], labels, tagset, weights, temperature)
            tagger._freeze()
            return tagger

        return FORMAT.unpack(data, source, build)

    def __reduce__(self) -> tuple[Any, ...]:
        return Tagger.from_bytes, (self.to_bytes(), "pickle")


def _indices(gold: Sequence[Label], labels: Labels) -> NDArray[np.int32]:
    return np.fromiter(map(labels.index, gold), np.int32)


def _common_keys(
    settings: Settings, extractor: Extractor, batch: Batch, gold: NDArray[np.int32]
) -> NDArray[np.uint64]:
    """Return the commonest features, the most common first so that they share cache lines."""
    keys = np.zeros(0, np.uint64)
    counts: NDArray[Any] = np.zeros(0)
    for first in range(0, batch.sentence_count, _COUNTING_CHUNK):
        found = extractor.gold_keys(batch, gold, slice(first, first + _COUNTING_CHUNK))
        new_keys, new_counts = np.unique(found, return_counts=True)
        keys, places = np.unique(np.concatenate([keys, new_keys]), return_inverse=True)
        counts = np.bincount(places, np.concatenate([counts, new_counts]))
    ranked = np.argsort(-counts, kind="stable")[: settings.max_features]
    return keys[ranked[counts[ranked] >= settings.min_count]]
