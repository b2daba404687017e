"""The parameters of induction."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace
from typing import Any

from ..errors import BgtagError
from .tables import CLASS_LIMIT, Floats

_ANY = 2**31 - 1


def _setting(default: float, about: str, low: float = 1, high: float = _ANY) -> Any:
    return field(default=default, metadata={"about": about, "low": low, "high": high})


@dataclass(frozen=True)
class Settings:
    """Names in capitals are those of Biemann (2010). A 0 marked "adapts" follows the corpus."""

    seed: int = _setting(0, "seed of Chinese Whispers", 0)
    rounds: int = _setting(20, "most rounds of Chinese Whispers")
    min_tokens: int = _setting(20_000, "least text to accept")
    min_count: int = _setting(1, "rarer words are left to the affix tries")
    max_words: int = _setting(200_000, "most words in the vocabulary")
    max_pairs: int = _setting(5_000_000, "most pairs of adjacent words in memory")
    targets: int = _setting(0, "frequent words to compare (TARG); adapts", 0)
    features: int = _setting(200, "context words that describe them (FEAT)")
    damping: float = _setting(0.5, "power to which context counts are raised", 0.01, 1)
    clustered: int = _setting(0, "frequent words that get an edge (CWTARG); adapts", 0)
    loosely_linked: int = _setting(0, "words in the looser graph (TOPADD); adapts", 0)
    max_edges: int = _setting(25, "most edges that a word chooses, in either graph")
    singletons: int = _setting(200, "top words that form a class if left over (SING_ADD)", 0)
    top_cosine: float = _setting(0.83, "least cosine for an edge to one of those", 0, 1)
    behead: int = _setting(0, "rank at which the rarer words begin (BEHEAD); adapts", 0)
    max_neighbours: int = _setting(150, "significant neighbours on each side (NB_MAX)")
    min_significance: float = _setting(1.0, "their least log-likelihood ratio (NB_SIG)", 0)
    min_shared: int = _setting(2, "shared neighbours on each side for an edge (NB_THRESH)")
    min_overlap: int = _setting(2, "shared words that join two clusters (CONF_OVERLAP)")
    max_classes: int = _setting(1000, "most classes; the rarest are dissolved", 2, CLASS_LIMIT)
    min_class_words: int = _setting(10, "smaller classes without a top word are dissolved")
    placing_rounds: int = _setting(6, "rounds that place words by all their contexts", 0)
    anchored: int = _setting(0, "top words that placing does not move", 0)
    agreement: float = _setting(0.5, "weight of the neighbours' endings in placing", 0, 10)
    prefix_length: int = _setting(3, "longest prefix in its trie", 0, 30)
    suffix_length: int = _setting(6, "longest suffix in its trie", 0, 30)
    min_affix_words: int = _setting(4, "words that must share an affix")
    max_trigrams: int = _setting(150_000, "most class trigrams in the model", 0)

    def __post_init__(self) -> None:
        for setting in fields(self):
            value, limits = getattr(self, setting.name), setting.metadata
            low, high = limits["low"], limits["high"]
            if not isinstance(value, int | type(setting.default)) or not low <= value <= high:
                kind = "a whole number" if setting.type is int else "a number"
                raise BgtagError(f"{setting.name} is {kind} from {low} to {high}, not {value!r}")

    @classmethod
    def parse(cls, assignments: Iterable[str]) -> "Settings":
        """Read the settings from strings such as `targets=5000`."""
        defaults = {setting.name: setting.default for setting in fields(cls)}
        values: dict[str, Any] = {}
        for assignment in assignments:
            name, _, text = assignment.partition("=")
            name = name.strip().replace("-", "_")
            if name not in defaults:
                raise BgtagError(f"no setting {name!r}; there are {', '.join(defaults)}")
            try:
                values[name] = float(text) if isinstance(defaults[name], float) else int(text)
            except ValueError:
                values[name] = text
        return cls(**values)

    def adapted(self, counts: Floats) -> "Settings":
        """`counts` are the vocabulary's. Large corpora reach the sizes of Biemann (2010)."""
        targets = self.targets or min(max(int((counts >= 20).sum()), 200), 10_000)
        targets = min(targets, len(counts))
        return replace(
            self,
            targets=targets,
            features=min(self.features, len(counts)),
            clustered=self.clustered or max(targets // 2, 1),
            loosely_linked=self.loosely_linked or max(targets * 19 // 20, 1),
            behead=self.behead or max(targets // 5, 1),
        )
