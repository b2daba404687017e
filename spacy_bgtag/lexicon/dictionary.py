"""The compact store of a dictionary's forms. Nothing in it comes from a treebank."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import Any

import marisa_trie
import numpy as np
from numpy.typing import NDArray

from ..archive import Format
from ..text.normalize import normalize
from .entries import Analysis, Entry, ending_rule
from .hunspell import Inflected
from .paradigm_table import RARE, ParadigmTable

FORMAT = Format("dictionary", 1)


class Dictionary:
    """Maps each lower-cased form to its analyses, which whole paradigms share.

    `table` is stored apart, because its source may have other terms.
    """

    def __init__(
        self,
        forms: marisa_trie.Trie,
        group_of_form: NDArray[np.uint32],
        groups: list[tuple[Analysis, ...]],
    ) -> None:
        if len(forms) != len(group_of_form) or (group_of_form >= len(groups)).any():
            raise ValueError("forms and analyses do not match")
        self._forms = forms
        self._group_of_form = group_of_form
        self._groups = groups
        self.table = ParadigmTable.build(())
        self.index: Callable[[str], int | None] = forms.get

    @classmethod
    def build(
        cls, inflected: Iterable[Inflected] = (), tagged: Iterable[Entry] = ()
    ) -> "Dictionary":
        rows = chain(
            ((*row, "") for row in inflected),
            ((form, lemma or form, "", "", tag) for form, tag, lemma in tagged),
        )
        ids: dict[Analysis, int] = {}
        analyses: dict[str, tuple[int, ...]] = defaultdict(tuple)
        for form, stem, paradigm, stem_class, tag in rows:
            key = normalize(form).lower()
            rule = ending_rule(key, normalize(stem).lower())
            analysis = Analysis(paradigm, tag, *rule, form[0].isupper(), stem_class)
            index = ids.setdefault(analysis, len(ids))
            if index not in analyses[key]:
                analyses[key] += (index,)
        forms = marisa_trie.Trie(analyses, num_tries=1, cache_size=marisa_trie.HUGE_CACHE)
        group_ids: dict[tuple[int, ...], int] = {}
        group_of_form = np.zeros(len(forms), np.uint32)
        for key, group in analyses.items():
            group_of_form[forms[key]] = group_ids.setdefault(group, len(group_ids))
        by_id = list(ids)
        return cls(forms, group_of_form, [tuple(by_id[i] for i in group) for group in group_ids])

    def __len__(self) -> int:
        return len(self._forms)

    def items(self) -> Iterator[tuple[str, int]]:
        """Each form with its index."""
        return iter(self._forms.iteritems())

    def analyses(self, key: str) -> Sequence[Analysis]:
        """Return a lower-cased form's analyses. The table's replace those that they explain."""
        listed, parsed = self.listed(key), self.table.parse(key)
        if not parsed:
            return listed
        explained = {
            (row.is_name, rule)
            for row in parsed
            if row.stem_class != RARE
            for rule in (row[2:4], None)
        }
        return [*parsed] + [
            row
            for row in listed
            if row.tag or (row.is_name, row[2:4] if row.paradigm else None) not in explained
        ]

    def listed(self, key: str) -> tuple[Analysis, ...]:
        """Return the analyses of the spelling dictionary and the word lists alone."""
        index = self.index(key)
        return () if index is None else self._groups[self._group_of_form.item(index)]

    def tagged_entries(self, limit: int) -> Iterator[Entry]:
        """An even sample of about `limit` of the forms that come with tags."""
        is_tagged = np.array([any(row.tag for row in group) for group in self._groups], bool)
        indices = np.flatnonzero(is_tagged[self._group_of_form])
        for index in indices[:: 1 + len(indices) // limit].tolist():
            key = self._forms.restore_key(index)
            for analysis in self.listed(key):
                if analysis.tag:
                    form = key.capitalize() if analysis.is_name else key
                    yield Entry(form, analysis.tag, analysis.stem(key))

    def to_bytes(self) -> bytes:
        ids = {row: i for i, row in enumerate(dict.fromkeys(chain.from_iterable(self._groups)))}
        return FORMAT.pack(
            {
                "forms": self._forms.tobytes(),
                "group_of_form": self._group_of_form,
                "groups": [[ids[row] for row in group] for group in self._groups],
                "analyses": [row[:-1] for row in ids],
            }
        )

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "Dictionary":
        def build(members: dict[str, Any]) -> "Dictionary":
            analyses = [Analysis(*row) for row in members["analyses"]]
            groups = [tuple(analyses[i] for i in group) for group in members["groups"]]
            forms = marisa_trie.Trie().frombytes(members["forms"])
            return cls(forms, members["group_of_form"], groups)

        return FORMAT.unpack(data, source, build)
