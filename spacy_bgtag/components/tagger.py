"""`bgtag_tagger` gives every token its tag, UPOS and features."""

from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import chain
from pathlib import Path
from typing import Any, ClassVar

import numpy as np
from spacy.language import Language
from spacy.pipeline import TrainablePipe
from spacy.scorer import Scorer as SpacyScorer
from spacy.tokens import Doc, Token
from spacy.training import Example, validate_examples
from spacy.util import registry
from spacy.vocab import Vocab
from thinc.api import Model, Optimizer

from ..component import Scorer, Setting, add_view
from ..doc import DocTokens
from ..doc.gold import GoldSentence, gold_sentences
from ..errors import BgtagError
from ..lexicon.candidates import CERTAIN, Candidates, Source
from ..table import Tokens
from ..tagger import BEAM_LIMIT, Decoding, OutsideScores, RuleUse, Tagger
from ..tagger.tagger import Confidence
from ..tagset import Label, Tagset, prefixed_label, usual_label
from .feature_tagger import WEIGHTS_FILE, Prediction, TaggerModel, TrainingBatch, shim_of
from .lexicon import LexiconRuler
from .rules import CORRECTOR, RuleApplier, RuleCascade

_SEARCHES = ("guided", "left-to-right")
_MAX_HASTE = 5


def tagger_score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Score the tags, the UPOS and the features, each as a whole."""
    examples = list(examples)
    return {
        **SpacyScorer.score_token_attr(examples, "tag"),
        **SpacyScorer.score_token_attr(examples, "pos"),
        **SpacyScorer.score_token_attr(examples, "morph", getter=_morph_key),
    }


def _morph_key(token: Token, _: str) -> int:
    """Return the hash of the token's features, or 0 if it has none. spaCy's scorer skips 0."""
    return int(token.morph.key)  # type: ignore[attr-defined]


@registry.scorers("spacy_bgtag.tagger_scorer.v1")
def make_tagger_scorer() -> Scorer:
    return tagger_score


class FeatureTagger(RuleApplier, TrainablePipe):
    """Chooses among all tags, with the lexicon's candidates as a soft constraint."""

    factory = "bgtag_tagger"
    files = (WEIGHTS_FILE,)
    misplaced: ClassVar[dict[str, str]] = {
        LexiconRuler.factory: "{name} runs before {other}, whose candidates it needs; add the "
        "lexicon with nlp.add_pipe('bgtag_lexicon', before={name!r})",
        RuleCascade.factory: "{other} runs after {name}, which must see its decisions; add it "
        "with nlp.add_pipe('bgtag_rules', before={name!r})",
    }
    keep_tags = Setting()
    overwrite = Setting()

    def __init__(
        self,
        vocab: Vocab,
        model: TaggerModel,
        name: str = factory,
        *,
        scorer: Scorer | None = tagger_score,
        **cfg: Any,
    ) -> None:
        """`cfg` has the settings that `make_tagger` lists."""
        super().__init__(vocab, name, scorer, **cfg)
        self.model = model
        self._shim = shim_of(model)
        self._checked: tuple[dict[str, Any], Decoding] = dict(self.cfg), self._read_settings()

    def _read_settings(self) -> Decoding:
        cfg = self.cfg
        if (search := cfg["search"]) not in _SEARCHES:
            raise BgtagError(f"{self.name}: search is {' or '.join(_SEARCHES)}, not {search!r}")
        if not 1 <= (beam := cfg["beam"]) <= BEAM_LIMIT:
            raise BgtagError(f"{self.name}: beam is from 1 to {BEAM_LIMIT}, not {beam}")
        if not (factor := cfg["alternatives_factor"]) >= 1:
            raise BgtagError(f"{self.name}: alternatives_factor is at least 1, not {factor}")
        if not 0 <= (haste := cfg["haste"]) <= _MAX_HASTE:
            raise BgtagError(f"{self.name}: haste is from 0 to {_MAX_HASTE}, not {haste}")
        if not 0 <= (share := cfg["lexicon_dropout"]) <= 1:
            raise BgtagError(f"{self.name}: lexicon_dropout is from 0 to 1, not {share}")
        rule_use = RuleUse(cfg["rule_features"], cfg["rule_constraints"])
        return Decoding(search == "guided", beam, 1 / factor, rule_use, haste)

    @property
    def decoding(self) -> Decoding:
        """The settings of the search, which follow changes to `cfg`."""
        if self._checked[0] != self.cfg:
            self._checked = dict(self.cfg), self._read_settings()
        return self._checked[1]

    @property
    def labels(self) -> tuple[str, ...]:
        """The tags seen in training."""
        return self._shim.tags

    @property
    def engine(self) -> Tagger:
        return self._shim.tagger

    def add_label(self, label: str) -> int:
        """Return 0 for a tag that the tagger can give. It takes new ones only in `initialize`."""
        if label not in self.engine.labels.by_tag:
            raise BgtagError(
                f"{self.name} takes its tags from the examples that it is initialized with, and "
                f"cannot add {label!r} later"
            )
        return 0

    def annotate(self, tokens: Tokens, outside: OutsideScores | None = None) -> None:
        self._set(tokens, self._predict(tokens, outside))

    def predict(self, docs: Iterable[Doc]) -> list[Prediction]:
        """Return the labels and the confidences of each document's tokens, without setting them."""
        return [self._predict(DocTokens(doc, self.table), None) for doc in docs]

    def set_annotations(self, docs: Iterable[Doc], predictions: Iterable[Prediction]) -> None:
        """Set what `predict` has returned."""
        for doc, (labels, confidences) in zip(docs, predictions, strict=True):
            tokens = DocTokens(doc, self.table)
            self._set(tokens, (list(labels), confidences))
            tokens.write()

    def _predict(self, tokens: Tokens, outside: OutsideScores | None) -> Prediction:
        engine, offered = self._shim.tagger, tokens.candidates
        is_from_lexicon = self._ruler is not None or offered is None or None in offered
        if is_from_lexicon and self.ruler.lexicon.tagset.name != engine.tagset.name:
            raise self._needs_lexicon(f"with the tagset {engine.tagset.name}")
        if tokens.labels is None or not self._keeps_tags():
            return engine.predict(tokens, self.decoding, outside)
        # A tag that the tagger does not know cannot tell it anything.
        tokens.candidates = tuple(
            _fixed(label.tag) if label.tag in engine.labels.by_tag else found
            for label, found in zip(tokens.labels, tokens.current_candidates, strict=True)
        )
        prediction = engine.predict(tokens, self.decoding, outside)
        tokens.candidates = offered
        return prediction

    def _keeps_tags(self) -> bool:
        return bool(self.keep_tags or not self.overwrite)

    def _set(self, tokens: Tokens, prediction: Prediction) -> None:
        given, (labels, confidences) = tokens.labels, prediction
        tokens.set_labels(labels, self._shim.tagger.tagset)
        tokens.confidences = tuple(confidences)
        if given and tokens.labels and self._keeps_tags():
            tokens.labels = tuple(
                old.completed(new) if old.tag or not self.overwrite else new
                for old, new in zip(given, tokens.labels, strict=True)
            )
            pairs = zip(given, confidences, strict=True)
            tokens.confidences = tuple((1.0, (old.tag,)) if old.tag else new for old, new in pairs)
        if tokens.pending_rules and all(
            getattr(pipe, "factory", None) != CORRECTOR for pipe in self.later
        ):
            self.apply_pending_rules(tokens)

    def _needs_lexicon(self, purpose: str) -> BgtagError:
        return BgtagError(
            f"{self.name} needs a lexicon {purpose}; add one with "
            f"nlp.add_pipe('bgtag_lexicon', before={self.name!r})"
        )

    def initialize(
        self, get_examples: Callable[[], Iterable[Example]], *, nlp: Language | None = None
    ) -> None:
        """Start from random weights, if the examples have tags. Otherwise nothing changes."""
        if gold := list(gold_sentences(get_examples())):
            self.model.initialize(X=self._training_batch(gold, 0.0))

    def update(
        self,
        examples: Iterable[Example],
        *,
        drop: float = 0.0,
        sgd: Optimizer | None = None,
        losses: dict[str, float] | None = None,
    ) -> dict[str, float]:
        """Learn from the gold tokens and sentences. `sgd` is not used; see `learn_rate`."""
        examples = list(examples)
        validate_examples(examples, "FeatureTagger.update")
        losses = {} if losses is None else losses
        losses.setdefault(self.name, 0.0)
        if gold := list(gold_sentences(examples)):
            batch = self._training_batch(gold, self.cfg["lexicon_dropout"])
            decoding = self.decoding._replace(rule_use=batch.rule_use)
            rate = self.cfg["learn_rate"]
            losses[self.name] += self.engine.learn(batch.tokens, batch.gold, decoding, rate, drop)
        return losses

    def _training_batch(self, gold: Sequence[GoldSentence], dropout: float) -> TrainingBatch:
        """Most errors are on unknown words, so some sentences get a lexicon that knows few."""
        if self._order_fault:
            raise BgtagError(self._order_fault)
        if (ruler := self._ruler) is None:
            raise self._needs_lexicon("to train")
        tagset, sentences = ruler.lexicon.tagset, [row.words for row in gold]
        lengths = list(map(len, sentences))
        is_sparse = (np.random.random(len(gold)) < dropout).tolist()
        forms = ruler.respeller(list(chain.from_iterable(sentences)), lengths)
        found = chain.from_iterable(map(ruler.held_out_candidates, sentences, is_sparse))
        tokens = Tokens.of_sentences(forms, found, lengths, self.table)
        for component in self.earlier:
            component.prepare_training(tokens)
        labels = [gold_label(tagset, label) for row in gold for label in row.labels]
        # Rules bind at run time only, so that the tagger also does well without them.
        rule_use = self.decoding.rule_use._replace(constraints=False)
        return TrainingBatch(tokens, labels, tagset, rule_use)

    def _to_files(self) -> dict[str, bytes]:
        return {WEIGHTS_FILE: self._shim.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._shim.load(files[WEIGHTS_FILE], folder / WEIGHTS_FILE)


@lru_cache(maxsize=10_000)
def _fixed(tag: str) -> Candidates:
    return Candidates((tag,), (0,), Source.TREEBANK.value, CERTAIN)


@lru_cache(maxsize=10_000)
def gold_label(tagset: Tagset, label: Label) -> Label:
    """Where the data has tags alone, the tagset supplies UPOS and features."""
    if not label.upos and tagset.is_valid(label.tag):
        label = usual_label(tagset, label.tag)
    features = prefixed_label(tagset, label, "").features
    # In spaCy's order, so that one reading has one spelling.
    return label._replace(features="|".join(sorted(features.split("|"))))


@Language.factory(
    FeatureTagger.factory,
    assigns=[
        "token.tag",
        "token.pos",
        "token.morph",
        "token._.bg_confidence",
        "token._.bg_alternatives",
    ],
    requires=["token._.bg_candidates"],
    default_config={
        "model": {"@architectures": "spacy_bgtag.FeatureTagger.v1"},
        "search": "guided",
        "beam": 1,
        "haste": 1.0,
        "keep_tags": False,
        "overwrite": True,
        "alternatives_factor": 130.0,
        "rule_features": False,
        "rule_constraints": True,
        "learn_rate": 0.015,
        "lexicon_dropout": 0.35,
        "scorer": {"@scorers": "spacy_bgtag.tagger_scorer.v1"},
    },
    default_score_weights={"tag_acc": 0.6, "pos_acc": 0.2, "morph_acc": 0.2},
)
def make_tagger(
    nlp: Language,
    name: str,
    model: Model,  # type: ignore[type-arg]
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
) -> FeatureTagger:
    """Make a `bgtag_tagger`, which sets the tag, UPOS, features, confidence and alternatives.

    Args:
        nlp: The pipeline.
        name: The component's name.
        model: A model of the architecture `spacy_bgtag.FeatureTagger.v1`.
        search: `"guided"` tags the surest word first, and `"left-to-right"` the leftmost.
        beam: How many hypotheses the search keeps, up to 8.
        haste: From 0 to 5. With more, the search spends less on words that it is nearly sure of.
        keep_tags: Whether the tags that tokens already have stay, and inform their neighbours.
        overwrite: If false, given tags stay as with `keep_tags`, and so do UPOS and features.
        alternatives_factor: How many times less likely than the best tag an alternative may be.
        rule_features: Whether features see the candidates as the rules left them.
        rule_constraints: Whether the user's rules and the grammar's HARD rules bind the tagger.
        learn_rate: AdaGrad's rate in training.
        lexicon_dropout: The share of training sentences that get a lexicon of a tenth of the data.
        scorer: The function that `nlp.evaluate` calls.
    """
    return FeatureTagger(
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


def _probability(confidence: Confidence) -> float:
    return float(confidence[0])


def _alternatives(confidence: Confidence) -> tuple[str, ...]:
    return tuple(confidence[1])


add_view("bg_confidence", "confidences", _probability)
add_view("bg_alternatives", "confidences", _alternatives, ())
