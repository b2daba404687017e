"""Tags for a form that nothing lists, from its shape and ending."""

import re
from collections.abc import Mapping

from ..text.token_class import TokenClass, classify
from .backoff import Counts, Distribution, Table, endings
from .entries import Entry
from .lemma_style import ADDRESSES

_LONGEST_ENDING = 5
# Unknown words behave like rare ones.
_MAX_COUNT = 10
# An ending seen a few times must not rule other tags out.
_CAUTION = 4.0
_ROMAN_NUMERAL = re.compile("[IVX]+")


def _contexts(form: str, token_class: TokenClass, is_latin_native: bool = True) -> list[str]:
    if token_class is not TokenClass.WORD and (fixed := _without_endings(form, token_class)):
        return fixed
    case = "XX" if form.isupper() and len(form) < 6 else "Xx" if form[0].isupper() else "x"
    longest = _LONGEST_ENDING if is_latin_native or token_class is not TokenClass.LATIN else 0
    return [*endings(f"{token_class} {case} ", form.lower(), longest), str(token_class), ""]


def _without_endings(form: str, token_class: TokenClass) -> list[str]:
    """Return the contexts of a form whose ending says nothing, or none for any other."""
    if token_class is TokenClass.NUMBER:
        shape = str(min(len(form), 5)) if form.isdigit() else "fraction"
        return [f"number {shape}", "number", ""]
    if token_class in (TokenClass.DATE, TokenClass.TIME):
        return ["number fraction", "number", ""]
    if token_class in ADDRESSES:
        return ["latin Xx ", "latin", ""]
    if token_class is TokenClass.SYMBOL:
        return ["symbol", ""]
    if _ROMAN_NUMERAL.fullmatch(form):
        return ["roman", "number", ""]
    if token_class is TokenClass.ALPHANUMERIC and form[0].isupper():
        return ["latin Xx ", "latin", ""]
    return []


def learn_guesser(counts: Mapping[Entry, int]) -> Table:
    guesses = Counts()
    rare = max(_MAX_COUNT, min(counts.values()))
    classes = [classify(entry.form) for entry in counts]
    # The endings of foreign words say nothing.
    is_latin_native = classes.count(TokenClass.LATIN) > classes.count(TokenClass.WORD)
    for ((form, tag, _), count), token_class in zip(counts.items(), classes, strict=True):
        if count <= rare or token_class is TokenClass.SYMBOL:
            guesses.add(_contexts(form, token_class, is_latin_native), tag)
    return guesses.smooth(min_count=3, caution=_CAUTION)


def context_of(guesser: Table, form: str, token_class: TokenClass) -> str:
    """Return the most specific of the form's contexts that the guesser knows."""
    return next(filter(guesser.__contains__, _contexts(form, token_class)))


def name_contexts(guesser: Table, form: str, token_class: TokenClass) -> tuple[str, str]:
    """Add the last letter's context, as an ending that looks native says little about a name."""
    masked = form[0] + "-" * _LONGEST_ENDING + form[-1].lower()
    return context_of(guesser, form, token_class), context_of(guesser, masked, token_class)


def guess(guesser: Table, form: str, token_class: TokenClass) -> Distribution:
    return guesser[context_of(guesser, form, token_class)]
