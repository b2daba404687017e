"""The treebank's way to write a lemma, and the plain one that dictionaries use."""

import re
from enum import StrEnum

from ..text.token_class import TokenClass, classify

_MARKER = re.compile(r"(?:-(?:\((?:се|си|ми|ме)\)|се|си|ми|ме))+$")
_ACRONYM_WITH_ENDING = re.compile(r"[^\W\d_]{2,}(?=-[а-я])")
_AS_WRITTEN = (TokenClass.URL, TokenClass.EMAIL, TokenClass.HASHTAG)


class LemmaStyle(StrEnum):
    """The conventions by which a lemma is written."""

    PLAIN = "plain"
    TREEBANK = "treebank"


def strip_marker(lemma: str) -> str:
    """`родя-(се)` without its clitics."""
    return _MARKER.sub("", lemma) or lemma if "-" in lemma else lemma


def plain_style(form: str, lemma: str, is_name: bool) -> str:
    """Without the marker. Names, acronyms and Latin words keep their capitals."""
    lemma = strip_marker(lemma)
    if not form.isalpha() and classify(form) in _AS_WRITTEN:
        return form
    if is_name or (form.isascii() and form.lower() == lemma):
        return _copy_capitals(form, lemma)
    acronym = _ACRONYM_WITH_ENDING.match(form)
    if acronym and acronym.group().isupper():
        return _copy_capitals(acronym.group(), lemma)
    return lemma


def _copy_capitals(form: str, lemma: str) -> str:
    if form.lower() == lemma:
        return form
    shared = 0
    for written, letter in zip(form, lemma, strict=False):
        if written.lower() != letter.lower():
            break
        shared += 1
    return form[:shared] + lemma[shared:]
