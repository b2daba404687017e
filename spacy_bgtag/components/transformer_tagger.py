"""`bgtag_transformer_tagger` is `bgtag_tagger` with the scores of a transformer added."""

import os
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from math import inf
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.util import minibatch
from thinc.api import Model

from ..archive import read_bytes
from ..component import Scorer
from ..doc import DocTokens
from ..doc.gold import word_places
from ..errors import BgtagError
from ..serializable import BUNDLED_PIPELINE
from ..table import Tokens
from ..tagger import OutsideScores
from ..transformer import needing_extra
from ..transformer.adapter import ADAPTER_FILE, Adapter, label_map
from .feature_tagger import Prediction
from .tagger import FeatureTagger

if TYPE_CHECKING:
    from ..transformer.predictor import Predictor

FACTORY = "bgtag_transformer_tagger"
BUNDLED_ADAPTER = BUNDLED_PIPELINE.with_name("transformer") / ADAPTER_FILE

_PRECISIONS = ("auto", "bfloat16", "float32")
# All less likely labels count as equal to the last of these.
_BEST_LABELS = 12
_PLAIN = Language.get_factory_meta(FeatureTagger.factory)


class TransformerTagger(FeatureTagger):
    """Holds the bundled adapter until another is loaded. The base model is opened on first use."""

    # Without the file, a folder that bgtag_tagger wrote gains the bundled adapter.
    optional_files = (ADAPTER_FILE,)
    _adapter: Adapter | None = None
    _predictor: "Predictor | None" = None

    @property
    def adapter(self) -> Adapter:
        if self._adapter is None:
            self._adapter = Adapter.from_bytes(read_bytes(BUNDLED_ADAPTER), BUNDLED_ADAPTER)
        return self._adapter

    @adapter.setter
    def adapter(self, adapter: Adapter) -> None:
        self._adapter, self._predictor = adapter, None

    def open(self) -> "Predictor":
        """Load the base model, and download it if need be."""
        if self._predictor is None:
            with needing_extra():
                from ..transformer.predictor import Predictor
            self._predictor = Predictor(
                self.adapter,
                self.cfg["base_model"] or os.environ.get("BGTAG_BASE_MODEL"),
                self.cfg["device"] or os.environ.get("BGTAG_DEVICE") or "cpu",
                self.cfg["precision"],
            )
        return self._predictor

    def pipe(self, stream: Iterable[Doc], *, batch_size: int = 128) -> Iterator[Doc]:
        """Annotate the documents. The transformer reads a batch's sentences together."""
        for docs in minibatch(stream, batch_size):
            try:
                if self._order_fault:
                    raise BgtagError(self._order_fault)
                texts = [DocTokens(doc, self.table) for doc in docs]
                for tokens, outside in zip(texts, self._outside_scores(texts), strict=True):
                    self.annotate(tokens, outside)
                    tokens.write()
            except Exception as error:
                self.get_error_handler()(self.name, self, docs, error)  # type: ignore[arg-type]
            else:
                yield from docs

    def _predict(self, tokens: Tokens, outside: OutsideScores | None) -> Prediction:
        return super()._predict(tokens, outside or self._outside_scores([tokens])[0])

    def _outside_scores(self, texts: Sequence[Tokens]) -> list[OutsideScores]:
        if (tagset := self.engine.tagset.name) != self.adapter.tagset:
            raise BgtagError(
                f"{self.name} has the tagset {tagset}, but its adapter has {self.adapter.tagset}"
            )
        starts = list(accumulate(map(len, texts), initial=0))
        sentences = [
            [start + place for place in places]
            for start, tokens in zip(starts, texts, strict=False)
            for places in word_places(tokens)
        ]
        rows = list(chain.from_iterable(sentences))
        forms = [form for tokens in texts for form in tokens.forms]
        candidates = [found for tokens in texts for found in tokens.current_candidates]
        best, scores = self.open().best_labels(
            [forms[row] for row in rows],
            [candidates[row] for row in rows],
            list(map(len, sentences)),
            _BEST_LABELS,
        )
        labels = np.full((starts[-1], best.shape[1]), -1, np.int32)
        bonuses = np.zeros(labels.shape, np.float32)
        labels[rows] = label_map(self.adapter.labels, self.engine.labels)[best]
        bonuses[rows] = self.cfg["transformer_weight"] * (scores - scores[:, -1:])
        return [
            OutsideScores(labels[start:end], bonuses[start:end], self.cfg["tagger_weight"])
            for start, end in pairwise(starts)
        ]

    def _to_files(self) -> dict[str, bytes]:
        return super()._to_files() | {ADAPTER_FILE: self.adapter.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        super()._from_files(files, folder)
        if ADAPTER_FILE in files:
            self.adapter = Adapter.from_bytes(files[ADAPTER_FILE], folder / ADAPTER_FILE)

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy opens the base model for itself."""
        create, arguments, state = super().__reduce__()
        return create, arguments, state | {"_predictor": None}


@Language.factory(
    FACTORY,
    assigns=_PLAIN.assigns,
    requires=_PLAIN.requires,
    default_config=(_PLAIN.default_config or {})
    | {
        "base_model": None,
        "device": None,
        "precision": "auto",
        "transformer_weight": 0.5,
        "tagger_weight": 0.35,
    },
    default_score_weights=_PLAIN.default_score_weights or {},
)
def make_transformer_tagger(
    nlp: Language,
    name: str,
    model: Model,  # type: ignore[type-arg]
    base_model: str | None,
    device: str | None,
    precision: str,
    transformer_weight: float,
    tagger_weight: float,
    search: str,
    beam: int,
    haste: float,
    keep_tags: bool,
    overwrite: bool,
    alternatives_factor: float,
    rule_features: bool,
    rule_constraints: bool,
    learn_rate: float,
    lexicon_dropout: float,
    scorer: Scorer | None,
) -> TransformerTagger:
    """Make a `bgtag_transformer_tagger`. It also takes all settings of `bgtag_tagger`.

    Args:
        base_model: A folder, or a name on Hugging Face. The default is the environment variable
            `BGTAG_BASE_MODEL`, or else the name that the adapter was trained with.
        device: A device of PyTorch. The default is `BGTAG_DEVICE`, or else `"cpu"`.
        precision: `"bfloat16"`, `"float32"`, or `"auto"` for the faster on this hardware.
        transformer_weight: The factor of the transformer's log probabilities.
        tagger_weight: The factor of the tagger's own.
    """
    if precision not in _PRECISIONS:
        raise BgtagError(f"{name}: precision is one of {', '.join(_PRECISIONS)}, not {precision!r}")
    if not (0 <= transformer_weight < inf and 0 <= tagger_weight < inf):
        raise BgtagError(f"{name}: transformer_weight and tagger_weight are numbers from 0 up")
    tagger = TransformerTagger(
        nlp.vocab,
        model,
        name,
        search=search,
        beam=beam,
        haste=haste,
        keep_tags=keep_tags,
        overwrite=overwrite,
        alternatives_factor=alternatives_factor,
        rule_features=rule_features,
        rule_constraints=rule_constraints,
        learn_rate=learn_rate,
        lexicon_dropout=lexicon_dropout,
        scorer=scorer,
    )
    tagger.cfg.update(
        base_model=base_model,
        device=device,
        precision=precision,
        transformer_weight=transformer_weight,
        tagger_weight=tagger_weight,
    )
    return tagger
