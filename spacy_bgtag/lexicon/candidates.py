"""What the lexicon says about one form."""

from collections.abc import Container, Sequence
from enum import StrEnum
from math import log2
from typing import NamedTuple

from .backoff import Distribution
from .lemma_style import LemmaStyle, strip_marker

# How far candidates can be trusted: guessed, derived from a dictionary, counted in the treebank
# once, a few times or often, or counted so often with one tag that no other is worth scoring.
GUESSED, DERIVED, SEEN_ONCE, SEEN_RARELY, SEEN_OFTEN, CERTAIN = EVIDENCE = range(6)
LEVELS = 10

_LEVELS_PER_BIT = 1.5
_MIN_SHARE = 0.012
_MAX_TAGS = 10


class Source(StrEnum):
    USER = "user"
    TREEBANK = "treebank"
    DICTIONARY = "dictionary"
    PUNCTUATION = "punctuation"
    GUESSER = "guesser"
    SPACE = "space"


class Candidates(NamedTuple):
    """A form's tags, likeliest first. Plain values only, so that `DocBin` can store them.

    A tag's level rises from 0 as its probability falls. Only the user's entries have `lemmas`.
    Once rules have narrowed `tags`, `unfiltered` holds the lexicon's tags and levels. Once a
    binding rule has matched, the tagger must choose among `allowed`.
    """

    tags: tuple[str, ...]
    levels: tuple[int, ...]
    source: str
    evidence: int
    paradigm: str = ""
    lemmas: tuple[str, ...] = ()
    allowed: tuple[str, ...] = ()
    unfiltered: tuple[tuple[str, ...], tuple[int, ...]] = ((), ())

    def narrowed(self, kept: Sequence[str], allowed: Sequence[str]) -> "Candidates":
        """`kept` are some of the tags, in their new order. `allowed` is empty or includes them."""
        tags, levels = self.before_rules
        kept_levels = tuple([levels[tags.index(tag)] for tag in kept])
        return Candidates(tuple(kept), kept_levels, *self[2:6], tuple(allowed), (tags, levels))

    @property
    def before_rules(self) -> tuple[tuple[str, ...], tuple[int, ...]]:
        return self.unfiltered if self.unfiltered[0] else (self.tags, self.levels)

    @property
    def shares(self) -> Distribution:
        """The probability of each tag, as nearly as its level tells."""
        pairs = zip(self.tags, self.levels, strict=True)
        return {tag: 2 ** ((0.5 - level) / _LEVELS_PER_BIT) if level else 1 for tag, level in pairs}

    @property
    def is_known(self) -> bool:
        return self.source not in (Source.GUESSER, Source.SPACE)

    @property
    def is_binding(self) -> bool:
        """Whether the tagger must not look beyond the candidates."""
        return bool(self.allowed) or self.evidence == CERTAIN or self.source == Source.USER

    def own_lemma(self, tag: str, style: LemmaStyle) -> str:
        """The user's lemma for this tag, if there is one."""
        lemma = dict(zip(self.before_rules[0], self.lemmas, strict=False)).get(tag, "")
        return lemma if style == LemmaStyle.TREEBANK else strip_marker(lemma)


def level(share: float) -> int:
    return 0 if share > 0.95 else min(LEVELS - 1, 1 + int(-_LEVELS_PER_BIT * log2(share)))


def rank(
    weights: Distribution,
    source: Source,
    evidence: int,
    paradigm: str = "",
    keep: Container[str] = (),
) -> Candidates:
    """Candidates from weighted tags. Unlikely tags are left out unless they are in `keep`."""
    total = sum(weights.values())
    floor = _MIN_SHARE * total
    ranked = sorted(weights, key=weights.__getitem__, reverse=True)
    likely = [tag for tag in ranked[:_MAX_TAGS] if weights[tag] >= floor] or ranked[:1]
    tags = likely + [tag for tag in ranked[len(likely) :] if tag in keep]
    levels = [level(weights[tag] / total) for tag in tags]
    return Candidates(tuple(tags), tuple(levels), str(source), evidence, paradigm)
