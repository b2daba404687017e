"""The dictionary form of a chunk: `новите електрически коли` is `нова електрическа кола`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from ..lexicon import LemmaStyle, Lexicon
from ..lexicon.lemma_style import copy_capitals, strip_marker
from ..memo import Memo
from ..table import Tokens
from ..tagset import BulTreeBank, Label
from ..text._scan import is_blank
from ..text.words import inspect
from .categories import features_of
from .heads import head_of
from .inflection import (
    FEMININE,
    MASCULINE,
    NEUTER,
    PLURAL,
    inflect_adjective,
    inflect_pronoun,
    without_article,
)
from .reference import NOUNS

_AGREEMENTS = {"Masc": MASCULINE, "Fem": FEMININE, "Neut": NEUTER}
_USUAL_FORMS = {"пръв": "първи"}
_ADJECTIVE = re.compile("A|H|Mo|V...c")
_PRONOUN = re.compile("P[^p]|Mc.s")
_POSSESSIVE_CLITIC = re.compile("Ps.t|Pp.t[ds]")
_CARDINAL = re.compile("Mc.p")
_QUANTIFIER = re.compile("Mc.p|M[dyf]|P.[qy]")
_INNER_CAPITAL = re.compile("[а-я][А-Я]")
_DIGITS_WITH_ENDING = re.compile("[0-9]-?[а-я]{1,5}$")
_CYRILLIC_END = re.compile("[а-я]$")


class PhraseWord(NamedTuple):
    """A word of a chunk. `is_first` says that a capital may only mark the start of a sentence."""

    text: str
    label: Label
    lemma: str
    has_space: bool
    is_first: bool


def lemmatize_phrase(words: Sequence[PhraseWord], lexicon: Lexicon) -> str:
    """Return the head's lemma with its modifiers in agreement, and without articles.

    With other tags than BulTreeBank's, the words' own lemmas are joined.
    """
    words = _without_blanks(words)
    if isinstance(lexicon.tagset, BulTreeBank) and all(word.label.tag for word in words):
        parts = _inflected(words, lexicon) if words else []
    else:
        parts = [word.lemma or word.text for word in words]
    spaced = (part + " " * word.has_space for part, word in zip(parts, words, strict=True) if part)
    return " ".join("".join(spaced).split())


def describe_chunks(
    tokens: Tokens, bounds: Iterable[tuple[int, int]], lexicon: Lexicon
) -> Iterator[tuple[int, int, int, str]]:
    """Yield the start, the end, the head and the lemma of each chunk."""
    texts, is_first = tokens.words, [False] * len(tokens)
    for start, end in pairwise(accumulate(tokens.lengths, initial=0)):
        places = (place for place in range(start, end) if any(map(str.isalnum, texts[place])))
        is_first[next(places, start)] = True
    labels, lemmas = tokens.labels or (), tokens.lemmas or [""] * len(tokens)
    columns = (texts, labels, lemmas, map(bool, tokens.spaces), is_first)
    words, known = tuple(zip(*columns, strict=True)), _memo_for(lexicon)
    for start, end in bounds:
        head, lemma = known[words[start:end]]
        yield start, end, start + head, lemma


@lru_cache(1)
def _memo_for(lexicon: Lexicon) -> "Memo[tuple[tuple[Any, ...], ...], tuple[int, str]]":
    def describe(rows: tuple[tuple[Any, ...], ...]) -> tuple[int, str]:
        words = list(map(PhraseWord._make, rows))
        return head_of([word.label.upos for word in words]), lemmatize_phrase(words, lexicon)

    return Memo(describe)


def _without_blanks(words: Sequence[PhraseWord]) -> list[PhraseWord]:
    kept: list[PhraseWord] = []
    for word in words:
        if not is_blank(word.text):
            kept.append(word)
        elif kept:
            kept[-1] = kept[-1]._replace(has_space=True)
    return kept


def _inflected(words: Sequence[PhraseWord], lexicon: Lexicon) -> list[str]:
    head = head_of([word.label.upos for word in words])
    parts = [_spelling(word) for word in words]
    own = _own_modifiers(words, head)
    parts[head], agreement = _head_form(words[head], [words[place] for place in own], lexicon)
    for place in own:
        if _INNER_CAPITAL.search(parts[place]):  # a brand such as `СофтУни` is no adjective
            continue
        form = _modifier_form(parts[place].lower(), words[place].label, agreement, lexicon)
        parts[place] = form and copy_capitals(parts[place], form)
    return parts


def _spelling(word: PhraseWord) -> str:
    """Return the look-up form, without a capital that it owes to its place or to a heading."""
    form = inspect(word.text)[0]
    if not form[0].isalpha():
        return word.text
    is_common = word.label.upos != "PROPN" and not word.label.tag.startswith("H")
    if word.label.upos == "NOUN" and not form[1:].islower():
        is_common = False  # perhaps an acronym
    has_capitals = (word.is_first and form[1:] == form[1:].lower()) or form[1:].isupper()
    is_lowered = is_common and has_capitals and _CYRILLIC_END.search(form.lower())
    return form.lower() if is_lowered else form


def _agreement(label: Label) -> str:
    features = features_of(label)
    if features.get("Number", "Sing") != "Sing":
        return PLURAL
    return _AGREEMENTS.get(features.get("Gender", ""), "")


def _own_modifiers(words: Sequence[PhraseWord], head: int) -> list[int]:
    """Leave out what belongs to an inner noun, as `новия` in `приетите от новия съвет мерки`."""
    own, inner = [], None
    for place in reversed(range(head)):
        label = words[place].label
        if label.upos in NOUNS:
            inner = _agreement(label)
        elif label.upos == "ADP":
            inner = None
        elif inner is None or place == 0 or _agreement(label) not in (inner, ""):
            own.append(place)
    return own


def _head_form(head: PhraseWord, modifiers: list[PhraseWord], lexicon: Lexicon) -> tuple[str, str]:
    """Return the head's form, and what its modifiers must agree with, or "" if they already do."""
    form, tag, features = inspect(head.text)[0], head.label.tag, features_of(head.label)
    gender = _AGREEMENTS.get(features.get("Gender", ""), "")
    lemma = strip_marker(head.lemma)
    # A lemma that the lexicon would not give is the user's own.
    if lemma.lower() in ("", lexicon.lemma(form, tag, LemmaStyle.PLAIN).lower()):
        inflects = _CYRILLIC_END.search(form.lower())
        lemma = lexicon.lemma(form, tag, LemmaStyle.SEARCH) if inflects else head.text
    written, tags = _spelling(head), [word.label.tag for word in modifiers]
    lemma = copy_capitals(written, lemma) if lemma.islower() and written.istitle() else lemma
    # A count form is easily taken for a singular with the article, but the numeral tells.
    if _agreement(head.label) != PLURAL and not any(map(_CARDINAL.match, tags)):
        return lemma, ""
    plural = without_article(written) if tag.endswith("d") else written
    is_counted = any(map(_QUANTIFIER.match, tags)) or any(
        _DIGITS_WITH_ENDING.search(word.text) for word in modifiers
    )
    is_name = any(_spelling(word).istitle() and word.label.tag[0] in "AV" for word in modifiers)
    if is_counted or is_name or not gender or lemma.lower() == plural.lower():
        return plural, PLURAL
    return lemma, gender


def _modifier_form(key: str, label: Label, agreement: str, lexicon: Lexicon) -> str:
    """Return "" for a short possessive, which cannot stand without the article."""
    tag, is_definite = label.tag, features_of(label).get("Definite") == "Def"
    if _POSSESSIVE_CLITIC.match(tag):
        return ""
    if not _CYRILLIC_END.search(key) or _DIGITS_WITH_ENDING.search(key):
        return key
    if _QUANTIFIER.match(tag):
        return without_article(key) if is_definite else key
    agreement = agreement or _agreement(label) or MASCULINE
    if agreement == _agreement(label) and not is_definite:
        return key
    if _PRONOUN.match(tag):
        return inflect_pronoun(key, agreement)
    if not _ADJECTIVE.match(tag):
        return key
    if agreement == _agreement(label) != MASCULINE:
        return without_article(key)
    form = inflect_adjective(key, tag, agreement, lexicon)
    return _USUAL_FORMS.get(form, form)
