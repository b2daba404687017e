"""What the edits draw on: inflection, and words collected from the treebank."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from random import Random
from typing import TypeVar

from ...formats.conllu import Sentence
from ...lexicon import Dictionary, Entry
from .tree import TAGSET, Word, Words, read_tree

Item = TypeVar("Item")

_NATIVE_SURNAME = re.compile("([ое]в|ин|[сцчш]к[иа]|ич)а?$")
_ALL_LISTED = 10**9


class Unsuitable(Exception):
    """The edit does not apply to this sentence."""


def require(condition: object) -> None:
    if not condition:
        raise Unsuitable


class Stock:
    """All chance comes from `random`, so one seed gives one result."""

    def __init__(self, sentences: Sequence[Sentence], dictionary: Dictionary, seed: int) -> None:
        self.random = Random(seed)
        self.table = dictionary.table
        self.sentences = sentences
        self.listed: dict[str, list[Entry]] = defaultdict(list)
        for entry in sorted(dictionary.tagged_entries(_ALL_LISTED)):
            self.listed[entry.tag].append(entry)

        trees = list(map(read_tree, sentences))
        words = [word for tree in trees for word in tree]
        self.nouns = [word for word in words if word.has("Nc[mfn]si") and word.form.isalpha()]
        self.acronyms = [word for word in words if word.has("N") and _is_acronym(word.form)]
        self.foreign_names = sorted(
            {
                word.form
                for word in words
                if word.has("H[mf]si")
                and re.fullmatch("[А-Я][а-я]{3,}", word.form)
                and not _NATIVE_SURNAME.search(word.form)
            }
        )
        pairs = [pair for tree in trees for pair in pairwise(tree)]
        self.given_names = [
            word for word, after in pairs if word.has("Np[mf]si") and after.has("H[mf]si")
        ]
        # A noun that stands before a full name says what the person is.
        people = set(self.given_names)
        self.titles = [
            word
            for word, after in pairs
            if word.has("Nc[mf]s") and after.head is word and (after in people or after.has("H"))
        ]

        self._people = {word.lemma for word in self.titles}

    def is_person(self, word: Word) -> bool:
        return word.has("Ppe-os[13][mf]?$|Np[mf]si|H") or word.lemma in self._people

    def pick(self, items: Sequence[Item]) -> Item:
        require(items)
        return self.random.choice(items)

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def tree(self) -> Words:
        """Return a fresh copy of any sentence."""
        return read_tree(self.pick(self.sentences))

    def form_of(self, lemma: str, tag: str) -> str:
        forms = [entry.form for entry in self.listed.get(tag, ()) if entry.lemma == lemma]
        forms = forms or self.table.inflect(lemma, tag)
        forms = forms or self.table.inflect(lemma, TAGSET.split(tag)[1])
        require(forms and TAGSET.is_valid(tag))
        return self.pick(forms)

    def inflect(self, word: Word, tag: str) -> None:
        word.become(self.form_of(word.lemma, tag), tag)

    def made_up_name(self) -> str:
        """Return the halves of two foreign names, which no lexicon knows."""
        first, second = self.pick(self.foreign_names), self.pick(self.foreign_names)
        start, end = (
            re.match(".+?[аеиоуъюя]", first),
            re.search("[^аеиоуъюя][аеиоуъюя].{0,3}$", second),
        )
        if not (start and end):
            raise Unsuitable
        return start.group() + end.group().lower()


def _is_acronym(form: str) -> bool:
    return form.isalpha() and form.isupper() and 1 < len(form) < 5
