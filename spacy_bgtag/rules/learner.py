"""Transformation-based learning (Brill 1995) of CHANGE rules.

Every possible rule has a running score. Applying a rule recounts only the words near those that
it changed, and a heap with stale entries finds the next best.
"""

import heapq
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from ..lexicon import Candidates
from ..memo import Memo
from ..tagset import Tagset
from .audit import Corpus
from .templates import VIEWS, WINDOW, Patterns, Sentence

Change = tuple[str, str]


class LearnedRule(NamedTuple):
    change: Change
    conditions: tuple[str, ...]
    corrected: int
    spoiled: int

    def to_text(self, name: str) -> str:
        conditions = f" IF {' '.join(self.conditions)}" if self.conditions else ""
        return (
            f"# Learned: corrected {self.corrected} and spoiled {self.spoiled}.\n"
            f"CHANGE:{name} {self.change[0]} TO {self.change[1]}{conditions} ;\n"
        )


class _Site:
    """Stands for a word whose tag a rule could change.

    `results` is the tag that each change would give.
    """

    __slots__ = ("conditions", "gold", "index", "listed", "live", "neighbours", "results", "row")

    def __init__(self, row: Sentence, index: int, found: Candidates, gold: str) -> None:
        self.row, self.index, self.gold = row, index, gold
        self.listed, self.live = found.before_rules[0], set(found.tags)
        self.results: dict[Change, str] = {}
        self.conditions: frozenset[int] = frozenset()
        self.neighbours: list[_Site] = []

    @property
    def tag(self) -> str:
        return self.row.tags[self.index]

    def gain(self, result: str) -> int:
        return (result == self.gold) - (self.tag == self.gold)


def learn(corpus: Corpus, tagset: Tagset, min_gain: int) -> Iterator[LearnedRule]:
    """Yield rules that correct the top candidates, best first, while one nets `min_gain` words."""
    return _Learner(corpus, tagset, max(min_gain, 1)).rules()


class _Learner:
    def __init__(self, corpus: Corpus, tagset: Tagset, min_gain: int) -> None:
        self._min_gain = min_gain
        tags = (tag for found in set(corpus.candidates) for tag in found.before_rules[0])
        self._patterns = Patterns(tags, tagset)
        self._results = Memo(self._find_results)
        self._numbers: dict[tuple[str, ...], int] = {}
        self._conditions: list[tuple[str, ...]] = []
        self._scores: dict[Change, Counter[int]] = defaultdict(Counter)
        self._sites: dict[Change, set[_Site]] = defaultdict(set)
        self._heap: list[tuple[int, int, Change, tuple[str, ...]]] = []
        self._count_first(
            site for span in corpus.spans() for site in self._read(corpus, span, tagset)
        )

    def _read(self, corpus: Corpus, span: range, tagset: Tagset) -> Iterable[_Site]:
        found = corpus.candidates[span.start : span.stop]
        row = Sentence(corpus.words[span.start : span.stop], found, self._patterns, tagset)
        sites = {
            index: _Site(row, index, found[index], corpus.gold[at])
            for index, at in enumerate(span)
            if len(found[index].before_rules[0]) > 1
        }
        for index, site in sites.items():
            near = range(index - WINDOW, index + WINDOW + 1)
            site.neighbours = [sites[other] for other in near if other in sites]
        return sites.values()

    def _count_first(self, sites: Iterable[_Site]) -> None:
        """`Counter.update` adds in C, so gains and losses are counted apart."""
        losses: dict[Change, Counter[int]] = defaultdict(Counter)
        for site in sites:
            self._describe(site)
            for change, result in site.results.items():
                if gain := site.gain(result):
                    (self._scores if gain > 0 else losses)[change].update(site.conditions)
        while losses:
            change, counts = losses.popitem()
            self._scores[change].subtract(counts)
        for change, scores in self._scores.items():
            for number, score in scores.items():
                if score >= self._min_gain:
                    self._offer(change, number)

    def _describe(self, site: _Site) -> None:
        for change in site.results:
            self._sites[change].remove(site)
        # As the automata do, prefer the tags that no rule has removed.
        pool = sorted(site.listed, key=lambda tag: tag not in site.live)
        site.results = self._results[site.tag, tuple(pool)]
        for change in site.results:
            self._sites[change].add(site)
        site.conditions = frozenset(map(self._number, site.row.conditions(site.index)))

    def _number(self, conditions: tuple[str, ...]) -> int:
        number = self._numbers.setdefault(conditions, len(self._conditions))
        if number == len(self._conditions):
            self._conditions.append(conditions)
        return number

    def _find_results(self, request: tuple[str, tuple[str, ...]]) -> dict[Change, str]:
        tag, pool = request
        results: dict[Change, str] = {}
        patterns = self._patterns.of
        for other in pool:
            for view in VIEWS if other != tag else ():
                for old in patterns[tag][view]:
                    for new in patterns[other][view]:
                        if old != new:
                            results.setdefault((old, new), other)
        return results

    def _offer(self, change: Change, number: int) -> None:
        """Of equal scores the rule with fewer conditions wins, then the first by alphabet."""
        score, conditions = self._scores[change][number], self._conditions[number]
        if score >= self._min_gain:
            heapq.heappush(self._heap, (-score, len(conditions), change, conditions))

    def rules(self) -> Iterator[LearnedRule]:
        while self._heap:
            loss, _, change, conditions = heapq.heappop(self._heap)
            number = self._numbers[conditions]
            if self._scores[change][number] == -loss:
                sites = [site for site in self._sites[change] if number in site.conditions]
                gains = [site.gain(site.results[change]) for site in sites]
                self._apply(change, sites)
                yield LearnedRule(change, conditions, gains.count(1), gains.count(-1))

    def _apply(self, change: Change, sites: list[_Site]) -> None:
        affected = {neighbour for site in sites for neighbour in site.neighbours}
        differences: dict[Change, Counter[int]] = defaultdict(Counter)
        self._tally(affected, differences, -1)
        for site in sites:
            site.live.discard(site.tag)
            site.row.tags[site.index] = site.results[change]
            site.live.add(site.tag)
        for site in affected:
            self._describe(site)
        self._tally(affected, differences, 1)
        for other, counts in differences.items():
            for number, difference in counts.items():
                if difference:
                    self._scores[other][number] += difference
                    self._offer(other, number)

    @staticmethod
    def _tally(sites: set[_Site], counts: dict[Change, Counter[int]], sign: int) -> None:
        for site in sites:
            for change, result in site.results.items():
                if gain := sign * site.gain(result):
                    (counts[change].update if gain > 0 else counts[change].subtract)(
                        site.conditions
                    )


def rule_file(rules: Iterable[LearnedRule], name: str, comment: str) -> str:
    """Return the text of a rule file in which the rules are numbered after `name`."""
    prefix = "".join(letter for letter in name if letter.isalnum() or letter in "-_")
    texts = (rule.to_text(f"{prefix}-{number}") for number, rule in enumerate(rules, 1))
    return "\n".join([f"# {comment}\n", *texts])
