"""`bgtag_clusters` gives every token a cluster of words that raw text uses alike."""

from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..clusters import CLASSES_FILE, NO_CLASS, WordClasses
from ..clusters.scores import score_classes
from ..component import Scorer, add_view
from ..doc import read_column
from ..serializable import BUNDLED_PIPELINE
from ..table import Tokens, WordTable
from .lexicon import LexiconReader

BUNDLED_CLASSES = BUNDLED_PIPELINE.parent / "clusters"

_SCORES = ("cluster_v_measure", "cluster_perplexity", "cluster_entropy_precision")


def clusters_score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Score how well the clusters match the gold UPOS."""
    pairs = [
        (cluster, gold)
        for example in examples
        for cluster, gold in zip(
            read_column(example.predicted, "clusters"), example.get_aligned("POS"), strict=True
        )
        if gold and cluster not in (None, NO_CLASS)
    ]
    if not pairs:
        return dict.fromkeys(_SCORES)
    scores = score_classes(*zip(*pairs, strict=True))
    return {name: getattr(scores, name.removeprefix("cluster_")) for name in _SCORES}


@registry.scorers("spacy_bgtag.clusters_scorer.v1")
def make_clusters_scorer() -> Scorer:
    return clusters_score


@cache
def bundled_classes() -> WordClasses:
    return WordClasses.from_disk(BUNDLED_CLASSES)


class ClusterTagger(LexiconReader):
    """Gives an ambiguous or unknown word the cluster that fits its sentence."""

    factory = "bgtag_clusters"
    files = (CLASSES_FILE,)

    def __init__(
        self,
        vocab: Vocab,
        name: str = factory,
        *,
        path: str | None = None,
        scorer: Scorer | None = clusters_score,
    ) -> None:
        super().__init__(vocab, name, scorer)
        self._classes: WordClasses | str | None = path
        self._own_table = WordTable()

    @property
    def table(self) -> WordTable:
        """The lexicon's table, or without a lexicon one that takes words as they are typed."""
        self._own_table = self._own_table.with_room()
        return self._ruler.table if self._ruler else self._own_table

    @property
    def classes(self) -> WordClasses:
        # Read on first use: a saved pipeline brings its own copy, and the folder may be long gone.
        if isinstance(self._classes, str):
            self._classes = WordClasses.from_disk(self._classes)
        return self._classes or bundled_classes()

    def annotate(self, tokens: Tokens) -> None:
        tokens.clusters = tuple(self.classes.tag(tokens.forms, tokens.lengths))

    prepare_training = annotate

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        path: str | None = None,
    ) -> None:
        """Open the clusters in the folder `path`. Without one, nothing changes."""
        if path is not None:
            self._classes = WordClasses.from_disk(path)

    def _to_files(self) -> dict[str, bytes]:
        return {CLASSES_FILE: self.classes.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._classes = WordClasses.from_bytes(files[CLASSES_FILE], folder / CLASSES_FILE)

    def __reduce__(self) -> tuple[Any, ...]:
        # The clusters travel along, because another machine may not have the folder.
        self._classes = self.classes
        return super().__reduce__()


@Language.factory(
    ClusterTagger.factory,
    assigns=["token._.bg_cluster"],
    default_config={"path": None, "scorer": {"@scorers": "spacy_bgtag.clusters_scorer.v1"}},
    default_score_weights=dict.fromkeys(_SCORES) | {"cluster_v_measure": 0.0},
)
def make_clusters(
    nlp: Language, name: str, path: str | None, scorer: Scorer | None
) -> ClusterTagger:
    """Make a `bgtag_clusters`, which sets `token._.bg_cluster`.

    Args:
        nlp: The pipeline.
        name: The component's name.
        path: A folder from `bgtag clusters train`. Without one, the bundled clusters are used.
        scorer: The function that `nlp.evaluate` calls.
    """
    return ClusterTagger(nlp.vocab, name, path=path, scorer=scorer)


add_view("bg_cluster", "clusters", int)
