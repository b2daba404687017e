"""How rules fare against gold tags."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ..lexicon import Candidates
from ._cascade import Cascade
from .syntax import Rule

_WINDOW = 5


class Corpus(NamedTuple):
    """Holds sentences laid end to end. A word without a gold tag has an empty one."""

    words: Sequence[str]
    candidates: Sequence[Candidates]
    lengths: Sequence[int]
    gold: Sequence[str]

    def spans(self) -> Iterator[range]:
        start = 0
        for length in self.lengths:
            yield range(start, start + length)
            start += length


@dataclass
class Record:
    """`wrong` counts the firings that removed the gold tag, and `examples` shows some."""

    rule: Rule
    fired: int = 0
    wrong: int = 0
    examples: list[str] = field(default_factory=list)


class Totals(NamedTuple):
    """Counts of tokens, except for `tags`."""

    with_gold: int
    tags: int
    ambiguous: int
    top_is_gold: int

    @classmethod
    def of(cls, candidates: Sequence[Candidates], gold: Sequence[str]) -> "Totals":
        pairs = [(found.tags, tag) for found, tag in zip(candidates, gold, strict=True) if tag]
        return cls(
            sum(tag in tags for tags, tag in pairs),
            sum(len(tags) for tags, _ in pairs),
            sum(len(tags) > 1 for tags, _ in pairs),
            sum(tags[0] == tag for tags, tag in pairs),
        )

    def shares(self, tokens: int) -> dict[str, float]:
        return {
            "recall": round(100 * self.with_gold / tokens, 2),
            "tags_per_token": round(self.tags / tokens, 2),
            "ambiguous": round(100 * self.ambiguous / tokens, 2),
            "top_is_gold": round(100 * self.top_is_gold / tokens, 2),
        }


class Audit(NamedTuple):
    tokens: int
    before: Totals
    after: Totals
    records: list[Record]

    @property
    def ambiguity_cut(self) -> float:
        return 1 - self.after.ambiguous / self.before.ambiguous if self.before.ambiguous else 0.0

    @property
    def gold_lost(self) -> float:
        return (self.before.with_gold - self.after.with_gold) / max(self.tokens, 1)

    def figures(self) -> dict[str, Any]:
        """Return the audit as plain data, with shares in percent."""
        return {
            "tokens": self.tokens,
            "before": self.before.shares(self.tokens),
            "after": self.after.shares(self.tokens),
            "ambiguity_cut": round(100 * self.ambiguity_cut, 2),
            "gold_lost": round(100 * self.gold_lost, 3),
            "rules": [
                {
                    "name": record.rule.name,
                    "binds": record.rule.binds,
                    "fired": record.fired,
                    "wrong": record.wrong,
                    "examples": record.examples,
                }
                for record in self.records
            ],
        }


def audit(cascade: Cascade, corpus: Corpus, examples: int = 3) -> Audit:
    """Rules that share a name share a record."""
    found, traces = cascade.apply(corpus.words, corpus.candidates, corpus.lengths)
    records = {rule.name: Record(rule) for rule in cascade.rules}
    for span in corpus.spans():
        for index in span:
            for name, removed in traces[index] if corpus.gold[index] else ():
                record = records[name]
                record.fired += 1
                if corpus.gold[index] in removed:
                    record.wrong += 1
                    if len(record.examples) < examples:
                        record.examples.append(_in_context(corpus, span, index))
    before, after = Totals.of(corpus.candidates, corpus.gold), Totals.of(found, corpus.gold)
    return Audit(sum(map(bool, corpus.gold)), before, after, list(records.values()))


def _in_context(corpus: Corpus, span: range, index: int) -> str:
    left = corpus.words[max(span.start, index - _WINDOW) : index]
    right = corpus.words[index + 1 : min(span.stop, index + 1 + _WINDOW)]
    return " ".join([*left, f"[{corpus.words[index]}/{corpus.gold[index]}]", *right])
