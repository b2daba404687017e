"""Tags for the forms of a spelling dictionary, which has paradigms but no grammar.

The treebank teaches which inflections each ending of a paradigm expresses, and which lexical
features (gender, aspect, transitivity) each stem has. A form's tags are the product of the two.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, partial
from itertools import filterfalse
from typing import NamedTuple

from ..memo import Memo
from ..tagset import Tagset
from .backoff import Counts, Distribution, Table, endings, find
from .dictionary import Dictionary
from .entries import Analysis, Entry
from .lemma_style import strip_marker
from .paradigm_table import RARE

_ATTESTED_STEM_BOOST = 4.0
_RARE_WEIGHT = 0.1
_MIN_SLOT_SHARE = 0.005
_MAX_LISTED_COUNT = 10
_LONGEST_PREFIX = 5
_MIN_WEIGHT = 0.002


class ParadigmTables(NamedTuple):
    word_classes: dict[str, str]  # by paradigm
    inflections: Table
    lexical: Table
    reliability: dict[str, float]  # how often a signature is the right one of a form's analyses
    stems: dict[str, int]  # forms in the treebank, by paradigm and stem


def _paradigm(analysis: Analysis) -> str:
    return analysis.paradigm or ("name" if analysis.is_name else "listed")


def _signature(analysis: Analysis) -> str:
    return f"{_paradigm(analysis)} {analysis.remove} {analysis.add}"


def _inflection_contexts(key: str, analysis: Analysis, word_class: str) -> list[str]:
    if not analysis.paradigm:
        return endings(f"{_paradigm(analysis)}|", key, 5)
    signature = _signature(analysis)
    general = endings(f"{word_class}|", analysis.remove, 5)
    if analysis.slots:
        general = [f"slots {' '.join(analysis.slots).strip() or analysis.paradigm}"]
        signature += f" {general[0]}"
    specific = [f"{signature}|{key[-size - len(analysis.remove) :]}" for size in (4, 2)]
    return [*specific, signature, *general]


def _fills(analysis: Analysis, tag: str, tagset: Tagset) -> bool:
    return bool(analysis.slots) and (
        tag in analysis.slots or tagset.split(tag)[1] in analysis.slots
    )


def _is_prefixed(stem: str, paradigm: str, dictionary: Dictionary) -> bool:
    """Whether the stem is another of its paradigm plus a prefix, which makes verbs perfective."""
    roots = (stem[size:] for size in range(1, min(_LONGEST_PREFIX, len(stem) - 3) + 1))
    return any(row.paradigm == paradigm for root in roots for row in dictionary.analyses(root))


def _lexical_contexts(
    stem: str, paradigm: str, stem_class: str, kind: str, dictionary: Dictionary
) -> list[str]:
    group, is_prefixed = f"{kind} {paradigm}", _is_prefixed(stem, paradigm, dictionary)
    built = f"{group} {stem_class}{is_prefixed:d}"
    general = [f"{kind} +{stem_class}{is_prefixed:d}", f"{kind} +{stem_class}"]
    specific = [f"{group}={stem}", *endings(f"{built} ", stem, 4)[:-2], built]
    return [*specific, *(general if stem_class else [group]), kind]


def analyses_for(dictionary: Dictionary, form: str) -> Sequence[Analysis]:
    """Return a form's analyses. One letter in lower case is never a name."""
    analyses = dictionary.analyses(form.lower())
    if len(form) == 1 and form.islower():
        analyses = [analysis for analysis in analyses if not analysis.is_name]
    if len(analyses) < 2:
        return analyses
    # A tagged entry explains a form that the dictionary only lists.
    explained = {row.is_name for row in analyses if row.tag}
    return [row for row in analyses if row.tag or row.paradigm or row.is_name not in explained]


def learn_paradigms(
    counts: Mapping[Entry, int], dictionary: Dictionary, tagset: Tagset, name_tags: set[str]
) -> ParadigmTables:
    offered: Counter[str] = Counter()
    chosen: list[tuple[str, str, Analysis]] = []
    entries: Counter[Entry] = Counter()
    for (form, tag, lemma), count in counts.items():
        entries[Entry(form.lower(), tag, strip_marker(lemma).lower())] += count
    for (key, tag, lemma), count in entries.items():
        is_name = tag in name_tags
        # Frequent words without a paradigm are function words, unlike the rest of that list.
        analyses = [
            row
            for row in dictionary.analyses(key)
            if not row.tag and (row.paradigm or row.is_name or count <= _MAX_LISTED_COUNT)
        ]
        fitting = [row for row in analyses if row.is_name == is_name]
        by_lemma = [row for row in fitting if row.paradigm and row.stem(key) == lemma]
        by_slot = [row for row in by_lemma or fitting if _fills(row, tag, tagset)]
        usual = [row for row in by_lemma or fitting if row.stem_class != RARE]
        untagged = [row for row in usual if not any(row.slots)]
        chosen += [(key, tag, row) for row in by_slot or untagged or usual]
        offered.update(_signature(row) for row in analyses if is_name or not row.is_name)

    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for _, tag, analysis in chosen:
        votes[_paradigm(analysis)][tagset.word_class(tag)] += 1
    word_classes = {paradigm: votes[paradigm].most_common(1)[0][0] for paradigm in votes}

    inflections, lexical = Counts(), Counts()
    stems: Counter[str] = Counter()
    stem_contexts = cache(partial(_lexical_contexts, dictionary=dictionary))
    counted: set[tuple[str, str]] = set()
    for key, tag, analysis in chosen:
        features, inflection = tagset.split(tag)
        paradigm, stem = _paradigm(analysis), analysis.stem(key)
        inflections.add(_inflection_contexts(key, analysis, word_classes[paradigm]), inflection)
        stems[f"{paradigm}={stem}"] += 1
        if features:
            contexts = stem_contexts(stem, paradigm, analysis.stem_class, inflection[:2])
            # A stem's many forms say no more about other stems than one of them does.
            lexical.add(contexts, features, depth=1 if (contexts[0], features) in counted else None)
            counted.add((contexts[0], features))
    right = Counter(_signature(analysis) for _, _, analysis in chosen)
    return ParadigmTables(
        word_classes,
        inflections.smooth(min_count=2),
        lexical.smooth(min_count=1),
        {key: round((right[key] + 0.5) / (total + 1), 2) for key, total in offered.items()},
        dict(stems),
    )


class Expected(NamedTuple):
    """What the dictionary says about a form."""

    shares: Distribution
    regular: list[str]  # the tags of its slots, however rare the treebank has them
    signatures: str


class Paradigms:
    """Applies the tables to a form's analyses."""

    def __init__(self, tables: ParadigmTables, dictionary: Dictionary, tagset: Tagset) -> None:
        self._lexical: Memo[tuple[str, str, str, str], Distribution] = Memo(
            lambda key: find(tables.lexical, _lexical_contexts(*key, dictionary))
        )
        self._tables = tables
        self.tagset = tagset

    def fills(self, analysis: Analysis, tag: str) -> bool:
        """Return whether a word list or the paradigm table gives the form this very tag."""
        return analysis.tag == tag or _fills(analysis, tag, self.tagset)

    def fit(self, key: str, analysis: Analysis, tag: str) -> float:
        """Return how well the analysis explains the form with this tag."""
        shares = self.expect(key, [analysis]).shares
        return self._weight(key, analysis) * shares.get(tag, _MIN_WEIGHT)

    def expect(self, key: str, analyses: Sequence[Analysis], name_weight: float = 1.0) -> Expected:
        """Weigh the tags of a lower-cased form. `name_weight` scales its readings as a name."""
        tags: Distribution = {}
        regular: list[str] = []
        for analysis in analyses:
            weight = self._weight(key, analysis) if len(analyses) > 1 else 1.0
            weight *= name_weight if analysis.is_name else 1.0
            shares, vouched = self._tags_of(key, analysis)
            regular += vouched if name_weight == 1 or not analysis.is_name else ()
            for tag, share in shares.items():
                tags[tag] = tags.get(tag, 0.0) + weight * share
        total = sum(tags.values())
        signatures = ",".join([_signature(analysis) for analysis in analyses if not analysis.tag])
        return Expected({tag: weight / total for tag, weight in tags.items()}, regular, signatures)

    def _weight(self, key: str, analysis: Analysis) -> float:
        weight = self._tables.reliability.get(_signature(analysis), 0.5)
        if f"{_paradigm(analysis)}={analysis.stem(key)}" in self._tables.stems:
            return weight * _ATTESTED_STEM_BOOST
        return weight * _RARE_WEIGHT if analysis.stem_class == RARE else weight

    def _tags_of(self, key: str, analysis: Analysis) -> tuple[Distribution, list[str]]:
        """Return the shares of one analysis's tags, and the likeliest tag in each of its slots."""
        if analysis.tag:
            return {analysis.tag: 1.0}, [analysis.tag]
        tagset, stem, paradigm = self.tagset, analysis.stem(key), _paradigm(analysis)
        word_class = self._tables.word_classes.get(paradigm, "")
        inflections = find(
            self._tables.inflections, _inflection_contexts(key, analysis, word_class)
        )
        slots = {tagset.split(slot)[1]: slot for slot in analysis.slots if slot}
        floor = _MIN_SLOT_SHARE if inflections else 1.0
        tags: Distribution = {}
        vouched: list[str] = []
        for inflection, share in (dict.fromkeys(slots, floor) | inflections).items():
            if tagset.is_valid(tag := slots.get(inflection, inflection)):
                options = {tag: 1.0}
            else:
                lexical = self._lexical[stem, paradigm, analysis.stem_class, inflection[:2]]
                joined = ((tagset.join(half, inflection), part) for half, part in lexical.items())
                options = {tag: part for tag, part in joined if tagset.is_valid(tag)}
            if inflection in slots:
                # A verb that the treebank has only without a subject can still take one.
                vouched += list(filterfalse(tagset.is_defective, options))[:1]
            for tag, part in options.items():
                if share * part > _MIN_WEIGHT or tag in vouched:
                    tags[tag] = share * part
        return tags, vouched
