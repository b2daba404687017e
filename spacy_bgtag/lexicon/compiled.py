"""The candidates and plain lemmas of every listed form, worked out in advance.

Deriving them takes ten times as long as finding them here, with the same result. A record is a
line of fields between tabs: the candidates, then for each tag the number of letters to remove and
the ending to add for its lemma.
"""

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np

from ._records import Records
from .candidates import Candidates
from .dictionary import Dictionary
from .entries import ending_rule

_LOWER, _TITLE = range(2)
_MEMBERS = ("records", "record_by_index", "record_by_form")


class CompiledForms:
    """Dictionary forms are known by their index alone, so no dictionary word is stored here."""

    def __init__(self, members: dict[str, Any], dictionary: Dictionary) -> None:
        self.members = {name: members[name] for name in _MEMBERS}
        by_index = members["record_by_index"]
        if by_index.shape != (len(dictionary), 2):
            raise ValueError("it was built with another dictionary")
        records = Records(members["records"], members["record_by_form"], by_index, dictionary.index)
        self.candidates = records.candidates
        self.lemma = records.lemma

    @classmethod
    def build(
        cls,
        derive: Callable[[str], Candidates],
        lemma: Callable[[str, str], str],
        dictionary: Dictionary,
        seen: Iterable[str],
    ) -> "CompiledForms":
        ids = {"": 0}

        def record(form: str) -> int:
            found = derive(form)
            rules = (ending_rule(form, lemma(form, tag)) for tag in found.tags)
            endings = "\t".join([f"{len(remove)} {add}" for remove, add in rules])
            return ids.setdefault(f"{_to_text(found)}\t{endings}", len(ids))

        by_form = {form: record(form) for key in seen for form in (key, key.capitalize())}
        by_index = np.zeros((len(dictionary), 2), np.uint32)
        for key, index in sorted(dictionary.items()):  # the forms of one word share its cached stem
            if key not in by_form:
                names = [analysis.is_name for analysis in dictionary.analyses(key)]
                if any(names):
                    by_index[index, _TITLE] = record(key.capitalize())
                if not all(names):
                    by_index[index, _LOWER] = record(key)
        members = {
            "record_by_index": by_index,
            "record_by_form": by_form,
            "records": "\n".join(ids).encode(),
        }
        return cls(members, dictionary)


def _to_text(found: Candidates) -> str:
    levels = "".join(map(str, found.levels))
    return " ".join((*found.tags, levels, found.source, f"{found.evidence}\r{found.paradigm}"))
