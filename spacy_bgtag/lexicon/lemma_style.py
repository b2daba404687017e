"""The styles of lemma, and the markers and capitals that set the plain one apart."""

import re
from enum import StrEnum

from ..text.token_class import TokenClass
from .entries import ending_rule

_MARKER = re.compile(r"(?:-(?:\((?:се|си|ми|ме)\)|се|си|ми|ме))+$")
# These stand for a name, and never inflect.
ADDRESSES = frozenset(
    {TokenClass.URL, TokenClass.EMAIL, TokenClass.HASHTAG, TokenClass.PLACEHOLDER}
)


class LemmaStyle(StrEnum):
    """The conventions by which a lemma is written."""

    PLAIN = "plain"
    TREEBANK = "treebank"
    SEARCH = "search"


def strip_marker(lemma: str) -> str:
    """Return `родя` for `родя-(се)`."""
    return _MARKER.sub("", lemma) or lemma if "-" in lemma else lemma


def copy_capitals(form: str, lemma: str) -> str:
    """Return the lemma with the form's capitals, as far as the two are spelt alike."""
    if form.lower() == lemma:
        return form
    shared = len(form) - len(ending_rule(form.lower(), lemma)[0])
    return form[:shared] + lemma[shared:] if len(form) == len(form.lower()) else lemma
