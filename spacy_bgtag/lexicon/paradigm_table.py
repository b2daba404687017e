"""Headwords with their full paradigms: parsing a form, inflecting a lemma, and analogy.

A lexeme is a stem that all its forms share, and a paradigm that lists their endings. Each ending
fills some slots. A slot is a tag, or the inflectional half of one where the table does not know
the lexical half, or empty where it knows neither.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import chain
from os.path import commonprefix
from typing import Any, NamedTuple

import marisa_trie
import numpy as np

from ..archive import Format
from .entries import Analysis, Entry, ending_rule

FORMAT = Format("paradigm table", 1)

# Two classes of stems mean something: forms that are possible but seldom used, and recent words,
# which show what unknown words look like.
RARE, NEW = "rare", "new"

_LONGEST_ENDING = 5
# An ending that fewer lexemes share is an exception, and no model for new words.
_MIN_ANALOGIES = 2
_MAX_RULES = 3
_CACHE_SIZE = 4096


class Lexeme(NamedTuple):
    """A headword with the form and the slot of each of its cells. A name has a capital."""

    lemma: str
    paradigm: str
    stem_class: str
    cells: list[tuple[str, str]]


class _Paradigm(NamedTuple):
    name: str
    is_name: bool
    lemma_ending: str
    slots: dict[str, tuple[str, ...]]  # by ending


class ParadigmTable:
    """Holds each lexeme as a row of its stem, its paradigm and its class, in the stems' order."""

    def __init__(self, members: dict[str, Any]) -> None:
        self._members = members
        self._stems = marisa_trie.Trie().frombytes(members["stems"])
        self._analogies = marisa_trie.Trie().frombytes(members["analogies"])
        self._paradigms = list(map(_read_paradigm, members["paradigms"].decode().splitlines()))
        self._endings = frozenset(chain.from_iterable(row.slots for row in self._paradigms))
        self._classes: list[str] = members["classes"]
        self._rows = members["lexemes"]
        limits = (len(self._stems), len(self._paradigms), len(self._classes))
        if self._rows.shape[1:] != (3,) or (self._rows >= limits).any():
            raise ValueError("a lexeme has no stem or no paradigm")
        self._starts = np.searchsorted(self._rows[:, 0], np.arange(len(self._stems) + 1)).data
        # This returns the analyses of a lower-cased form. One is parsed several times in a row.
        self.parse = lru_cache(_CACHE_SIZE)(self._parse)

    @classmethod
    def build(cls, lexemes: Iterable[Lexeme]) -> "ParadigmTable":
        paradigms: dict[str, int] = {}
        classes: dict[str, int] = {}
        rows = []
        votes: dict[str, Counter[tuple[str, str]]] = defaultdict(Counter)
        for lemma, name, stem_class, cells in lexemes:
            is_name, lemma = lemma[0].isupper(), lemma.lower()
            cells = [(form.lower(), slot) for form, slot in dict.fromkeys(cells)]
            stem = commonprefix([lemma, *(form for form, _ in cells)])  # noqa: RUF071
            fields = [name, "name" * is_name, lemma[len(stem) :]]
            fields += [f"{form[len(stem) :]} {slot}" for form, slot in cells]
            paradigm = paradigms.setdefault("\t".join(fields), len(paradigms))
            rows.append((stem, paradigm, classes.setdefault(stem_class, len(classes))))
            for form, slot in () if is_name else cells:
                votes[f"{slot} {form[-_LONGEST_ENDING:]}"][ending_rule(form, lemma)] += 1
        stems = marisa_trie.Trie({stem for stem, _, _ in rows})
        table = sorted({(stems[stem], *rest) for stem, *rest in rows})
        return cls(
            {
                "stems": stems.tobytes(),
                "lexemes": np.array(table, np.uint32).reshape(-1, 3),
                "paradigms": "\n".join(paradigms).encode(),
                "classes": list(classes),
                "analogies": marisa_trie.Trie(_analogies(votes)).tobytes(),
            }
        )

    def __len__(self) -> int:
        return len(self._rows)

    def _parse(self, key: str) -> tuple[Analysis, ...]:
        found = []
        for stem, stem_id in self._stems.iter_prefixes_with_ids(key):
            if (ending := key[len(stem) :]) not in self._endings:
                continue
            for paradigm, stem_class in self._lexemes(stem_id):
                if slots := paradigm.slots.get(ending):
                    rule = ending_rule(ending, paradigm.lemma_ending)
                    found.append(
                        Analysis(paradigm.name, "", *rule, paradigm.is_name, stem_class, slots)
                    )
        return tuple(found)

    def inflect(self, lemma: str, slot: str) -> list[str]:
        """Return the lower-cased forms that fill this slot of a lower-cased headword."""
        return [
            stem + ending
            for stem, stem_id in self._stems.iter_prefixes_with_ids(lemma)
            for paradigm, _ in self._lexemes(stem_id)
            if stem + paradigm.lemma_ending == lemma
            for ending, slots in paradigm.slots.items()
            if slot in slots
        ]

    def by_analogy(self, key: str, slot: str) -> Iterator[str]:
        """Yield the lemmas that words with this ending have in this slot, the likeliest first."""
        for size in range(min(_LONGEST_ENDING, len(key) - 1), 0, -1):
            for line in self._analogies.iterkeys(f"{slot} {key[-size:]} "):
                endings = line.split(" ")[2:]
                for remove, add in zip(endings[::2], endings[1::2], strict=True):
                    yield key.removesuffix(remove) + add

    def entries(self, stem_class: str) -> Iterator[Entry]:
        """Yield every cell of the lexemes of one class."""
        wanted = [number for number, name in enumerate(self._classes) if name == stem_class]
        for stem_id, number, _ in self._rows[np.isin(self._rows[:, 2], wanted)].tolist():
            stem, paradigm = self._stems.restore_key(stem_id), self._paradigms[number]
            for ending, slots in paradigm.slots.items():
                lemma = stem + paradigm.lemma_ending
                yield from (Entry(stem + ending, slot, lemma) for slot in slots)

    def _lexemes(self, stem_id: int) -> list[tuple[_Paradigm, str]]:
        rows = self._rows[self._starts[stem_id] : self._starts[stem_id + 1]].tolist()
        return [(self._paradigms[number], self._classes[kind]) for _, number, kind in rows]

    def to_bytes(self) -> bytes:
        return FORMAT.pack(self._members)

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "ParadigmTable":
        return FORMAT.unpack(data, source, cls)


def _read_paradigm(line: str) -> _Paradigm:
    name, is_name, lemma_ending, *cells = line.split("\t")
    slots: dict[str, tuple[str, ...]] = {}
    for cell in cells:
        ending, _, slot = cell.rpartition(" ")
        slots[ending] = (*slots.get(ending, ()), slot)
    return _Paradigm(name, bool(is_name), lemma_ending, slots)


def _analogies(votes: dict[str, Counter[tuple[str, str]]]) -> Iterator[str]:
    """Yield each slot and ending with its commonest rules, unless a shorter ending has them."""
    by_ending: dict[tuple[str, str], Counter[tuple[str, str]]] = defaultdict(Counter)
    for context, rules in votes.items():
        slot, _, longest = context.partition(" ")
        for start in range(len(longest)):
            for rule, count in rules.items():
                by_ending[slot, longest[start:]][rule] += count
    best: dict[tuple[str, str], list[tuple[str, str]]] = {}
    for slot, ending in sorted(by_ending, key=lambda context: len(context[1])):
        ranked = by_ending[slot, ending].most_common(_MAX_RULES)
        fitting = [
            (remove, add)
            for (remove, add), count in ranked
            if count >= _MIN_ANALOGIES and len(remove) <= len(ending) and " " not in ending + add
        ]
        best[slot, ending] = inherited = best.get((slot, ending[1:]), [])
        if fitting != inherited[: len(fitting)]:
            best[slot, ending] = fitting
            yield " ".join((slot, ending, *chain.from_iterable(fitting)))
