"""`spacy_bgtag.FeatureTagger.v1` holds the tagger as a thinc model.

The weights sit in a shim, thinc's holder for parameters that compiled code manages. Guided
learning needs them updated after every word, so they do not pass through thinc's optimizers.
"""

import json
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple, Self

import numpy as np
from spacy.util import registry
from thinc.api import Model, Shim

from ..archive import read_bytes
from ..serializable import BUNDLED_PIPELINE
from ..table import Tokens
from ..tagger import DEFAULT_TEMPLATES, Decoding, RuleUse, Settings, Tagger
from ..tagger.tagger import Confidence
from ..tagset import Label, Tagset

WEIGHTS_FILE = "weights.zip"


class TrainingBatch(NamedTuple):
    tokens: Tokens
    gold: Sequence[Label]
    tagset: Tagset
    rule_use: RuleUse


Prediction = tuple[list[Label], list[Confidence]]
TaggerModel = Model[tuple[Tokens, Decoding], Prediction]


class TaggerShim(Shim):
    """Holds the bundled weights until others are trained or loaded."""

    def __init__(self) -> None:
        super().__init__(None)

    @property
    def tagger(self) -> Tagger:
        if self._model is None:
            path = BUNDLED_PIPELINE / "bgtag_tagger" / WEIGHTS_FILE
            self.load(read_bytes(path), path)
        tagger: Tagger = self._model
        return tagger

    @tagger.setter
    def tagger(self, tagger: Tagger) -> None:
        self._model = tagger

    @property
    def tags(self) -> tuple[str, ...]:
        """`nlp.meta` asks for these before every load, which must not read the bundled weights."""
        if self._model is not None:
            return self.tagger.labels.seen_tags
        meta = BUNDLED_PIPELINE / "meta.json"
        return tuple(
            json.loads(meta.read_bytes())["labels"]["bgtag_tagger"] if meta.exists() else ()
        )

    def load(self, data: bytes, source: Path | str) -> None:
        self.tagger = Tagger.from_bytes(data, source)

    def to_bytes(self) -> bytes:
        return self.tagger.to_bytes()

    def from_bytes(self, data: bytes) -> Self:
        self.load(data, "model bytes")
        return self

    def finish_update(self, optimizer: Any) -> None:
        """The weights are already up to date."""

    def to_device(self, device_type: str, device_id: int) -> None:
        """The tagger stays on the CPU."""


def shim_of(model: TaggerModel) -> TaggerShim:
    (shim,) = model.shims
    if not isinstance(shim, TaggerShim):
        raise TypeError("bgtag_tagger needs the architecture spacy_bgtag.FeatureTagger.v1")
    return shim


@registry.architectures("spacy_bgtag.FeatureTagger.v1")
def build_feature_tagger(
    templates: list[str] | None = None,
    width: int = 64,
    min_count: int = 2,
    max_features: int = 100_000,
    temperature: float = 1.4,
) -> Model:  # type: ignore[type-arg]
    """Build the tagger's model. The arguments apply to training; stored weights bring their own.

    Args:
        templates: The feature templates. Without any, those of the bundled model are used.
        width: The number of values for each feature, a multiple of 16 up to 512.
        min_count: How often a feature must occur in the training data to be kept.
        max_features: How many of the commonest features are kept.
        temperature: What the scores are divided by after training, which calibrates confidence.
    """
    chosen = DEFAULT_TEMPLATES if templates is None else templates
    settings = Settings(chosen, width, min_count, max_features, temperature)
    settings.validate()
    return Model(
        "feature_tagger", _forward, init=_init, attrs={"settings": settings}, shims=[TaggerShim()]
    )


def _init(model: TaggerModel, X: TrainingBatch | None = None, Y: None = None) -> None:
    if X is not None:
        seed = np.random.randint(2**31 - 1)  # `spacy train` seeds this generator
        shim_of(model).tagger = Tagger.untrained(Settings(*model.attrs["settings"]), *X, seed)


def _forward(
    model: TaggerModel, request: tuple[Tokens, Decoding], is_train: bool
) -> tuple[Prediction, Callable[[Any], Any]]:
    # Words have no gradient to pass back.
    return shim_of(model).tagger.predict(*request), lambda _: None
