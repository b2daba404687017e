"""Words made of parts: with a hyphen, with a prefix, or as an acronym with an ending."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .dictionary import Dictionary
from .entries import Analysis
from .paradigm_table import RARE

_ENDING = re.compile(r".{1,2}|[вртм]?(?:ият?|ата|ото|ите)|има(?:та)?|мата|ина|ове(?:те)?|тата")
_ACRONYM_WITH_ENDING = re.compile(r"([А-Я]{2,}\d*|\d*[A-Za-z][-+#A-Za-z0-9]*)[-']([а-я]{1,5})")
_TAGS_BY_ENDING = {
    **dict.fromkeys(("а", "я"), ("Ncmsh", "Ncmt")),
    **dict.fromkeys(("ът", "ят"), ("Ncmsf",)),
    **dict.fromkeys(("и", "ове"), ("Ncmpi",)),
    **dict.fromkeys(("ите", "овете"), ("Ncmpd",)),
    "то": ("Ncnsd",),
    "та": ("Ncnpi", "Ncfsd"),
    "тата": ("Ncnpd",),
}
_NEGATION = "не"
_SHORT_PREFIX = re.compile(
    "(?:по|из|на|за|пре|про|при|раз|до|от|об|под|над|без|съ|де|ре|ко|су[бп]|екс|въз){1,2}"
)
_SHORTEST_BASE = 4
_SHORTEST_HEAD = 4
# A known word this long at the end of another is hardly there by chance.
_SURE_BASE = 7


class Prefixed(NamedTuple):
    """An unknown word as a prefix or a first stem, and a base that the dictionary inflects."""

    head: str
    base: str
    analyses: Sequence[Analysis] = ()

    @property
    def is_sure(self) -> bool:
        return self.head == _NEGATION or len(self.base) >= _SURE_BASE or self.makes_adjective

    @property
    def makes_adjective(self) -> bool:
        """Whether the head goes with a participle only, so that no verb has it."""
        is_stem = len(self.head) >= _SHORTEST_HEAD and self.head[-1] in "оу"
        return self.head == _NEGATION or (is_stem and self.head != "само")


def split_compound(form: str) -> tuple[str, str] | None:
    """`56-годишният` is `56-` and a word that inflects alone. `5-ият` only has an ending."""
    head, hyphen, tail = form.rpartition("-")
    if head and tail.isalpha() and not _ENDING.fullmatch(tail.lower()):
        return head + hyphen, tail
    return None


def split_acronym(form: str) -> tuple[str, tuple[str, ...]] | None:
    """Return the acronym of a form such as `PDF-ите`, and the tags that its ending shows."""
    match = _ACRONYM_WITH_ENDING.fullmatch(form)
    return (match[1], _TAGS_BY_ENDING[match[2]]) if match and match[2] in _TAGS_BY_ENDING else None


def split_prefix(key: str, dictionary: Dictionary, *, if_sure: bool = False) -> Prefixed | None:
    """Find the longest word of the paradigm table that ends a lower-cased word."""
    for size in range(2, len(key) - _SHORTEST_BASE + 1):
        if dictionary.index(base := key[size:]) is None:
            continue
        head = key[:size]
        is_likely = not if_sure and (size >= _SHORTEST_HEAD or _SHORT_PREFIX.fullmatch(head))
        if not (is_likely or Prefixed(head, base).is_sure):
            continue
        rows = [
            row
            for row in dictionary.table.parse(base)
            if row.slots[0] and not row.is_name and row.stem_class != RARE
        ]
        if rows:
            return Prefixed(head, base, rows)
    return None


def inflected_head(head: str, tag: str, dictionary: Dictionary) -> Analysis | None:
    """Return the analysis of the first noun in `градовете-домакини`, if it is no headword."""
    rows = [row for row in dictionary.table.parse(head) if row.stem_class != RARE]
    if any(row.stem(head) == head or row.slots[0].startswith("A") for row in rows):
        return None
    # An ending of one letter may be chance, so then the two nouns must agree.
    agreeing = (row for row in rows if row.slots[0].startswith("Nc" if row.remove[1:] else tag[:4]))
    return next(agreeing, None) if tag.startswith("Nc") else None
