"""Everything that the lexicon learns from tagged words."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any, NamedTuple

from ..errors import BgtagError
from ..tagset import Tagset
from ..text.token_class import PUNCTUATION, classify
from .backoff import Table
from .dictionary import Dictionary
from .entries import Entry
from .guesser import learn_guesser
from .lemma_rules import LemmaTables, is_shortened, learn_lemmas
from .paradigm_table import NEW
from .paradigms import ParadigmTables, learn_paradigms

_NAME_SHARE = 0.75
_MIN_EXPANSIONS = 3
_TAGGED_SAMPLE = 60_000


class Tables(NamedTuple):
    words: dict[str, dict[str, int]]  # counts, by lower-cased form and tag
    seen_lemmas: dict[str, str]  # by lower-cased form and tag, with a tab between them
    name_tags: list[str]
    punctuation_tag: str
    heads: dict[str, str]  # what the part before a hyphen becomes in the lemma
    guesser: Table
    paradigms: ParadigmTables
    lemmas: LemmaTables

    @classmethod
    def from_json(cls, fields: list[Any]) -> "Tables":
        stored = cls(*fields)
        return stored._replace(
            paradigms=ParadigmTables(*stored.paradigms), lemmas=LemmaTables(*stored.lemmas)
        )


def learn_tables(
    counts: Mapping[Entry, int], dictionary: Dictionary, tagset: Tagset, *, with_lemmas: bool = True
) -> Tables:
    listed = dict.fromkeys(dictionary.tagged_entries(_TAGGED_SAMPLE), 1)
    # A short list holds exceptions, which would mislead the guesser. A full lexicon teaches it.
    is_full = not counts or 2 * len(listed) > min(len(dictionary), _TAGGED_SAMPLE // 2)
    examples = (listed if is_full else {}) | dict(counts)
    if not examples:
        raise BgtagError("a lexicon needs tagged words: give a treebank or a tagged lexicon")
    names = _name_classes(examples, tagset)
    tags = {*tagset.tags, *(entry.tag for entry in examples)}
    name_tags = {tag for tag in tags if tagset.word_class(tag) in names}
    marks = Counter(entry.tag for entry in examples if classify(entry.form) in PUNCTUATION)
    recent = Counter(entry for entry in dictionary.table.entries(NEW) if entry.tag in tags)
    return Tables(
        words=_words(counts),
        seen_lemmas=_seen_lemmas(counts if with_lemmas else {}, name_tags),
        name_tags=sorted(name_tags),
        punctuation_tag=marks.most_common(1)[0][0] if marks else tagset.punctuation_tag,
        heads=_heads(counts),
        guesser=learn_guesser(_as_typed_inside_sentences(examples, name_tags) + recent),
        paradigms=learn_paradigms(counts, dictionary, tagset, name_tags),
        lemmas=learn_lemmas(examples if with_lemmas else {}, dictionary, tagset),
    )


def _words(counts: Mapping[Entry, int]) -> dict[str, dict[str, int]]:
    words: dict[str, dict[str, int]] = defaultdict(dict)
    for (form, tag, _), count in counts.items():
        by_tag = words[form.lower()]
        by_tag[tag] = by_tag.get(tag, 0) + count
    return dict(words)


def _seen_lemmas(counts: Mapping[Entry, int], name_tags: set[str]) -> dict[str, str]:
    """What an initial, or an abbreviation seen once or twice, stood for says nothing of others."""
    votes: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
    for (form, tag, lemma), count in counts.items():
        key = form.lower()
        if lemma and not (tag in name_tags and len(lemma) > len(key)):
            votes[key, tag][lemma] += count
    return {
        f"{key}\t{tag}": lemmas.most_common(1)[0][0]
        for (key, tag), lemmas in votes.items()
        if lemmas.total() >= _MIN_EXPANSIONS or not is_shortened(key) or key[0].isdigit()
    }


def _name_classes(counts: Mapping[Entry, int], tagset: Tagset) -> set[str]:
    """The word classes that are capitalised wherever they stand."""
    forms: dict[str, list[bool]] = defaultdict(list)
    for form, tag, _ in counts:
        forms[tagset.word_class(tag)].append(form[0].isupper())
    return {name for name, cases in forms.items() if sum(cases) >= _NAME_SHARE * (len(cases) + 1)}


def _as_typed_inside_sentences(counts: Mapping[Entry, int], name_tags: set[str]) -> Counter[Entry]:
    """Adds the lower-case spelling of words that are capitalised only by their position."""
    entries = Counter(counts)
    for (form, tag, lemma), count in counts.items():
        if form.istitle() and tag not in name_tags:
            entries[Entry(form.lower(), tag, lemma)] += count
    return entries


def _heads(counts: Mapping[Entry, int]) -> dict[str, str]:
    """Find that `по-` is dropped from lemmas, and that `зам.-` and `10-` are spelt out."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for form, _, lemma in counts:
        head, hyphen, tail = form.lower().partition("-")
        if head and len(tail) > 2 and lemma and not head[0].isdigit():
            lemma_head, lemma_hyphen, _ = lemma.lower().partition("-")
            is_compound = lemma_hyphen and lemma_head[:1] == head[0]
            votes[head + hyphen][lemma_head + hyphen if is_compound else ""] += 1
        elif head.isdigit() and len(tail) > 4 and tail[:4] in lemma:
            votes[head + hyphen][lemma.partition(tail[:4])[0]] += _MIN_EXPANSIONS
    best = {head: options.most_common(1)[0] for head, options in votes.items()}
    return {head: new for head, (new, n) in best.items() if n >= _MIN_EXPANSIONS and new != head}
