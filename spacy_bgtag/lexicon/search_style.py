"""The lemma style `search`: the headword that a dictionary gives, for indexing and counting."""

import re

from ..text.token_class import TokenClass, classify
from .compounds import split_compound, split_prefix
from .lemma_rules import is_shortened
from .lemmas import Lemmas

# The treebank files many pronouns under one lemma. The first pattern that starts the tag wins.
_PRONOUNS = [
    (re.compile(tags), headword)
    for tags, headword in {
        "Pph|Ppe..p2": "вие",
        "Ppe..s1": "аз",
        "Ppe..s2": "ти",
        "Ppe..s3m": "той",
        "Ppe..s3f": "тя",
        "Ppe..s3n": "то",
        "Ppe..p1": "ние",
        "Ppe..p3": "те",
        "Ppxt[ds]": "си",
        "Psx": "свой",
        "Psh|Psz...2": "ваш",
        "Psz...1": "наш",
        "Psz...3": "техен",
        "Pso...1": "мой",
        "Pso...2": "твой",
        "Pso...3..f": "неин",
        "Pso...3": "негов",
    }.items()
]
_PRONOMINAL_ADVERB = re.compile("P[drcifn][ltmqcs]$")
# Forms with a headword of their own: the plain lemma, the start of the form, and the headword.
_OWN_HEADWORDS = (
    ("някой", "нещ", "нещо"),
    ("някой", "нящ", "нещо"),
    ("никой", "нищ", "нищо"),
    ("всеки", "всичко", "всичко"),
    ("всеки", "всички", "всички"),
    ("този", "он", "онзи"),
    ("който", "дето", "дето"),
    ("пръв", "", "първи"),
    ("трябвам", "", "трябва"),
    ("трябва", "", "трябва"),
    ("пара", "пари", "пари"),
)
_DEGREE = re.compile("^(?:по|най)-")
_ROMAN_NUMERAL = re.compile("[IVXLCХ]+")
# The start of a participle's tag, which its gender, number and article follow.
_PARTICIPLE = re.compile("V...(c..)-")
_LONGEST_UNIT = 4


def search_lemma(form: str, tag: str, lemmas: Lemmas) -> str:
    """Return the headword of a normalised form with a BulTreeBank tag."""
    for tags, headword in _PRONOUNS:
        if tags.match(tag):
            return headword
    key, plain = form.lower(), lemmas.plain(form, tag)
    if form[0].isdigit():
        return plain
    if (parts := split_compound(form)) and parts[0].endswith(".-"):
        return parts[0].lower() + search_lemma(parts[1], tag, lemmas)
    if _is_as_written(form, tag, plain, lemmas):
        return form
    if tag in lemmas.name_tags:
        return form.removesuffix("те") if re.match("Np.[pl]d", tag) else plain
    key = _DEGREE.sub("", key)
    if _PRONOMINAL_ADVERB.match(tag):
        return key if lemmas.dictionary.index(key) is not None else plain
    return _own_headword(key, plain) or _in_dictionary(key, tag, plain, lemmas)


def _is_as_written(form: str, tag: str, plain: str, lemmas: Lemmas) -> bool:
    """Return whether the form is a symbol, an abbreviation, a unit or a Roman numeral."""
    if classify(form) is TokenClass.ABBREVIATION or _ROMAN_NUMERAL.fullmatch(form):
        return True
    if len(form) > _LONGEST_UNIT or plain == form.lower():
        return False
    is_spelt_out = tag.startswith("Nc") and len(plain) > len(form) + 1
    return (
        not form.isalpha()
        or (is_shortened(form) and tag[0] in "NA")
        or (is_spelt_out and not any(row.slots for row in lemmas.dictionary.analyses(form.lower())))
    )


def _own_headword(key: str, plain: str) -> str | None:
    found = (
        own for lemma, start, own in _OWN_HEADWORDS if lemma == plain and key.startswith(start)
    )
    return next(found, None)


def _in_dictionary(key: str, tag: str, plain: str, lemmas: Lemmas) -> str:
    """Replace what is a lemma only by the treebank's convention: `данна`, `може`."""
    table = lemmas.dictionary.table
    analyses = table.parse(key)
    if not any(row.slots[0][:1] == tag[0] for row in analyses):
        return _with_prefix(key, tag, plain, lemmas) or plain
    if tag[0] not in "NV" or tag.startswith(("Nc-l", "Vx", "Vy")):
        return plain
    headwords = [
        row.stem(key) for row in analyses if row.slots[0][:1] == tag[0] and not row.is_name
    ]
    is_headword = plain in headwords or (
        not lemmas.tagset.is_defective(tag)
        and any(row.stem(plain) == plain for row in table.parse(plain))
    )
    if is_headword or not headwords:
        return plain
    headword = next(iter(lemmas.rules.headwords(key, tag, analyses)), headwords[0])
    return lemmas.plain(headword, "Vpiif-r1s") if tag[0] == "V" else headword


def _with_prefix(key: str, tag: str, verb: str, lemmas: Lemmas) -> str | None:
    """Keep the prefix of `непоканени`, without which it would be found under its opposite."""
    participle, prefixed = _PARTICIPLE.match(tag), split_prefix(key, lemmas.dictionary)
    if not (participle and prefixed and prefixed.makes_adjective):
        return None
    forms = lemmas.dictionary.table.inflect(verb, f"V???{participle[1]}-smi")
    return prefixed.head + forms[0] if forms else None
