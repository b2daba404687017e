"""Coarser views of a BulTreeBank tag, for output and scoring."""

import re
from collections.abc import Callable
from functools import lru_cache

from .btb_positions import PUNCTUATION_TAG

# The classes of Doychinova and Mihov (2004). The first match wins. Where their inventory is
# silent, UD decides: family names are nouns, and pronominal adverbs and `много` are adverbs.
_CLASSES = {
    "punct": PUNCTUATION_TAG,
    "noun-vocative": "N....v",
    "noun-count": "N..t",
    "noun-plural": "N..[pl]|H.pi",
    "noun-neuter": "N.nsi",
    "noun-singular": "N|H[mf]si",
    "adjective-plural": "[AH].p",
    "adjective-neuter": "[AH]nsi",
    "adjective-singular": "[AH]",
    "verb-imperative": "V...z",
    "participle-adverbial": "V...g",
    "participle-present-plural": "V...car.p",
    "participle-present-singular": "V...car",
    "participle-past-plural": "V...ca..p",
    "participle-past-singular": "V...ca",
    "participle-passive-plural": "V...cv..p",
    "participle-passive-singular": "V...cv",
    "verb-present-plural": "V...f.r.p",
    "verb-present-singular": "V...f.r",
    "verb-past-plural": "V...[fu]...p",
    "verb-past-singular": "V...[fu]",
    "adverb": "D|Md|P[^ps][ltmqcs]$",
    "personal-reflexive-short": "Ppxt",
    "personal-reflexive": "Ppx",
    "personal-plural-short": "Pp.t.p",
    "personal-singular-short": "Pp.t",
    "personal-plural": "Pp...p",
    "personal-singular": "Pp",
    "possessive-short": "Ps.t",
    "possessive-plural": "Ps...p",
    "possessive-neuter": "Ps...s.n",
    "possessive-singular": "Ps",
    "pronoun-plural": "P....p",
    "pronoun-neuter": "P....s.n",
    "pronoun-singular": "P",
    "ordinal": "Mo",
    "cardinal": "M",
    "conjunction": "C",
    "preposition": "R",
    "other": "",
}
CLASS_NAMES = tuple(_CLASSES)


def _is_positional(tag: str) -> bool:
    """Return False for `punct`, `_SP` and a missing value, which no reduction changes."""
    return tag[:1].isupper()


def _full(tag: str) -> str:
    return tag


def _letter(tag: str) -> str:
    return tag[:1] if _is_positional(tag) else tag


def _two_letters(tag: str) -> str:
    return tag[:2] if _is_positional(tag) else tag


@lru_cache(4096)
def _class(tag: str) -> str:
    if not _is_positional(tag):
        return tag
    return next(name for name, pattern in _CLASSES.items() if re.match(pattern, tag))


REDUCTIONS: dict[str, Callable[[str], str]] = {
    "full": _full,
    "letter": _letter,
    "two-letters": _two_letters,
    "classes": _class,
}
