"""Lemmas for forms that the treebank lacks: rules of the kind (tag, remove, add)."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from typing import NamedTuple

from ..tagset import Tagset
from .backoff import Counts, Table, endings, find
from .compounds import split_prefix
from .dictionary import Dictionary
from .entries import Analysis, Entry, ending_rule
from .lemma_style import strip_marker
from .paradigm_table import RARE
from .paradigms import Paradigms

_LONGEST_ENDING = 6
# Their words do not inflect, or each inflects in its own way.
_CLOSED_CLASSES = ("ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "PART", "PRON", "SCONJ")
_ASPECT_SUFFIX = re.compile("(?<=...)(?:[ая]?вам|[ая]м|на|е?я|а)$")
_VERB_PREFIX = re.compile("^(?:пред|пре|при|про|раз|под|над|въз|из|за|на|по|от|об|до|съ|[свуо])")
_SHORTENED = re.compile(r".*[^\w'-].*|[бвгджзйклмнпрстфхцчшщь-]+|[бвгджзклмнпрстф]-.{1,3}")


class LemmaTables(NamedTuple):
    rules: Table  # "remove add", by inflection and ending
    markers: Table  # by lexical features and the lemma, or its ending
    stem_is_lemma: dict[str, bool]  # by word class and paradigm


def is_shortened(form: str) -> bool:
    """Return whether the form is an abbreviation or a symbol, which no ending rule fits."""
    return bool(_SHORTENED.fullmatch(form.lower()))


@cache
def _is_uninflected(tag: str, tagset: Tagset) -> bool:
    upos, features = tagset.to_ud(tag) if tagset.is_valid(tag) else ("", "")
    return upos in _CLOSED_CLASSES and "VerbForm" not in features


def _rule_contexts(key: str, tag: str, tagset: Tagset) -> list[str]:
    return endings(f"{tagset.split(tag)[1]} ", key, _LONGEST_ENDING)


def _marker_contexts(lemma: str, tag: str, tagset: Tagset, dictionary: Dictionary) -> list[str]:
    """Go by the lemma, by its root with and without a prefix, then by its class or ending."""
    word_class = tagset.word_class(tag)
    lexical = tagset.split(tag)[0] or word_class
    own = [f"{lexical}={lemma}", f"{word_class}={lemma}"]
    classes = (row.stem_class for row in dictionary.table.parse(lemma) if row.stem(lemma) == lemma)
    if (stem_class := next(filter(None, classes), None)) is None:
        return [*own, *endings(f"{lexical} ", lemma, 4)]
    root, valency = _ASPECT_SUFFIX.sub("", lemma), stem_class.partition("/")[2]
    kind = lexical[-1]
    general = [f"{kind} {valency}/", f"{kind} "] if valency else endings(f"{kind} ", lemma, 4)
    return [*own, f"{kind}~{root}", f"{kind}-{_VERB_PREFIX.sub('', root)}", *general]


def learn_lemmas(
    counts: Mapping[Entry, int], dictionary: Dictionary, tagset: Tagset
) -> LemmaTables:
    rules, markers = Counts(), Counts()
    agreements: dict[str, Counter[bool]] = defaultdict(Counter)
    entries = dict.fromkeys(Entry(form.lower(), tag, lemma.lower()) for form, tag, lemma in counts)
    marked = {tagset.word_class(tag) for _, tag, lemma in entries if strip_marker(lemma) != lemma}
    for key, tag, full_lemma in entries:
        lemma = strip_marker(full_lemma)
        if not lemma:
            continue
        word_class = tagset.word_class(tag)
        remove, add = ending_rule(key, lemma)
        # A suppletive or a spelt-out lemma teaches nothing about other words.
        if remove != key and not (dictionary.table or is_shortened(key)):
            rules.add(_rule_contexts(key, tag, tagset), f"{remove}\t{add}")
        if word_class in marked:
            markers.add(_marker_contexts(lemma, tag, tagset, dictionary), full_lemma[len(lemma) :])
        analyses = [
            analysis
            for analysis in dictionary.analyses(key)
            if analysis.paradigm and not any(analysis.slots)
        ]
        matching = [analysis for analysis in analyses if analysis.stem(key) == lemma]
        for analysis in matching or analyses:
            agreements[f"{word_class} {analysis.paradigm}"][bool(matching)] += 1
    return LemmaTables(
        _without_repeats(rules.smooth(min_count=1)),
        markers.smooth(min_count=1, caution=0.5),
        {key: votes[True] > 2 * votes[False] for key, votes in agreements.items()},
    )


def _without_repeats(rules: Table) -> Table:
    """Drop the endings that rank their rules as the ending one letter shorter does."""
    kept = {}
    for context, distribution in rules.items():
        inflection, _, ending = context.partition(" ")
        parent = rules.get(f"{inflection} {ending[1:]}", {})
        if not ending or list(distribution) != list(parent)[: len(distribution)]:
            kept[context] = distribution
    return kept


class LemmaRules:
    """Finds a headword of the dictionary, or a guess that inflects back, or keeps the form."""

    def __init__(self, tables: LemmaTables, dictionary: Dictionary, paradigms: Paradigms) -> None:
        self._tables = tables
        self._dictionary = dictionary
        self._paradigms = paradigms
        self._tagset = paradigms.tagset

    def with_marker(self, lemma: str, tag: str) -> str:
        if strip_marker(lemma) != lemma or is_shortened(lemma):
            return lemma
        markers = find(
            self._tables.markers, _marker_contexts(lemma, tag, self._tagset, self._dictionary)
        )
        return lemma + next(iter(markers), "")

    def headwords(self, key: str, tag: str, analyses: Sequence[Analysis]) -> list[str]:
        """Return the headwords that have the form under this very tag, the likeliest first."""
        return self._ranked(key, tag, [row for row in analyses if self._paradigms.fills(row, tag)])

    def by_dictionary(self, key: str, tag: str, analyses: Sequence[Analysis]) -> str | None:
        """Return a headword that has the form under this tag, or else in its word class."""
        if exact := self.headwords(key, tag, analyses):
            return exact[0]
        if self._tagset.is_defective(tag) and (own := self._by_analogy(key, tag)):
            # A noun that is only plural is not the plural of a singular that looks alike.
            return own if self._dictionary.analyses(own) else None
        word_class = self._tagset.word_class(tag)
        akin = [
            row
            for row in analyses
            if not row.is_name
            and row.stem_class != RARE
            and (
                self._tagset.word_class(known) == word_class
                if (known := row.tag or "".join(row.slots[:1]))
                else self._tables.stem_is_lemma.get(f"{word_class} {row.paradigm}")
            )
        ]
        return next(iter(self._ranked(key, tag, akin)), None)

    def by_base(self, key: str, tag: str) -> str | None:
        """Return the lemma of a known word with a prefix. `непоканени` has `поканя`."""
        prefixed = split_prefix(key, self._dictionary)
        if not (prefixed and (bases := self.headwords(prefixed.base, tag, prefixed.analyses))):
            return None
        is_verb = "VerbForm" in self._features(tag)
        return bases[0] if is_verb and prefixed.makes_adjective else prefixed.head + bases[0]

    def by_guess(self, key: str, tag: str, analyses: Sequence[Analysis]) -> str:
        """Guess from the ending. For a known word, any headword is better than a non-word."""
        if _is_uninflected(tag, self._tagset):
            return next((row.stem(key) for row in analyses if row.tag[:1] == tag[0]), key)
        guess = self._by_analogy(key, tag) if self._dictionary.table else self._by_ending(key, tag)
        usable = [row for row in analyses if row.slots and not row.is_name]
        if usable and not (guess and self._dictionary.analyses(guess)):
            return self._ranked(key, tag, usable)[0]
        return guess or key

    def _features(self, tag: str) -> str:
        return self._tagset.to_ud(tag)[1] if self._tagset.is_valid(tag) else ""

    def _ranked(self, key: str, tag: str, analyses: Sequence[Analysis]) -> list[str]:
        if len({row.stem(key) for row in analyses}) > 1:
            analyses = sorted(analyses, key=lambda row: -self._paradigms.fit(key, row, tag))
        return [row.stem(key) for row in analyses]

    def _by_analogy(self, key: str, tag: str) -> str | None:
        """Take the likeliest lemma, or a less likely one if only that is a headword of its kind."""
        table = self._dictionary.table
        for slot in (tag, self._tagset.split(tag)[1]):
            if options := list(dict.fromkeys(table.by_analogy(key, slot))):
                known = (
                    lemma
                    for lemma in options
                    for row in table.parse(lemma)
                    if not (row.remove or row.add) and row.slots[0][:3] == slot[:3]
                )
                return next(known, options[0])
        return None

    def _by_ending(self, key: str, tag: str) -> str | None:
        """Apply the likeliest rule, or a less likely one if only that leads to a known word."""
        options = []
        for context in _rule_contexts(key, tag, self._tagset):
            for rule in self._tables.rules.get(context, ()):
                remove, add = rule.split("\t")
                if key.endswith(remove) and remove != key:
                    options.append(key.removesuffix(remove) + add)
            if options:
                break
        listed = (lemma for lemma in options if self._dictionary.analyses(lemma))
        return next(listed, options[0] if options else None)
