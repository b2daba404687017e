"""Puts a Bulgarian modifier into the form without an article that agrees with a noun."""

import re

from ..lexicon import LemmaStyle, Lexicon

# What a modifier agrees with: a singular noun of one of the genders, or a plural one.
MASCULINE, FEMININE, NEUTER, PLURAL = AGREEMENTS = "mfnp"

# The paradigm table does not tell the forms of pronouns apart.
_PRONOUNS = """
    мой моя мое мои, твой твоя твое твои, свой своя свое свои, негов негова негово негови,
    неин нейна нейно нейни, наш наша наше наши, ваш ваша ваше ваши, техен тяхна тяхно техни,
    този тази това тези, тоя тая туй тия, онзи онази онова онези, оня оная онуй ония,
    един една едно едни, всеки всяка всяко всички, кой коя кое кои, който която което които,
    някой някоя някое някои, никой никоя никое никои, чий чия чие чии, чийто чиято чието чиито,
    нечий нечия нечие нечии, ничий ничия ничие ничии, такъв такава такова такива,
    какъв каква какво какви, какъвто каквато каквото каквито, някакъв някаква някакво някакви,
    никакъв никаква никакво никакви, всякакъв всякаква всякакво всякакви
"""
_PRONOUN_FORMS = {form: row.split() for row in _PRONOUNS.split(",") for form in row.split()}
_ADJECTIVE_SLOTS = dict(zip(AGREEMENTS, ("msi", "fsi", "nsi", "-pi"), strict=True))
_PARTICIPLE_SLOTS = dict(zip(AGREEMENTS, ("smi", "sfi", "sni", "p-i"), strict=True))
_ENDINGS = {FEMININE: "а", NEUTER: "о", PLURAL: "и"}
_ENDING = re.compile("(ият|ия|ата|ята|ото|ето|ите|[аяоеи])$")
_ARTICLE = re.compile("т[аое]$")
_FLEETING_VOWEL = re.compile("(?<![аеиоуъя])л$")
_SOFT_MASCULINE = ("ск", "шк", "чк", "жк")


def without_article(form: str) -> str:
    """Return a definite form that is not masculine singular without its article."""
    return _ARTICLE.sub("", form)


def inflect_pronoun(key: str, agreement: str) -> str:
    """A pronoun that does not agree stays as it is."""
    bare = (key, without_article(key), key.removesuffix("т"), re.sub("ят?$", "", key))
    forms = next(filter(None, map(_PRONOUN_FORMS.get, bare)), None)
    return forms[AGREEMENTS.index(agreement)] if forms else key


def inflect_adjective(key: str, tag: str, agreement: str, lexicon: Lexicon) -> str:
    """Inflect an adjective, an ordinal or a participle. Of a compound, the last part changes."""
    prefix, hyphen, key = key.rpartition("-")
    tag = re.sub("^H", "A", tag)
    forms = _listed_forms(key, tag, agreement, lexicon)
    return prefix + hyphen + (forms[0] if forms else _guessed_form(key, tag, agreement, lexicon))


def _listed_forms(key: str, tag: str, agreement: str, lexicon: Lexicon) -> list[str]:
    """The table may file the word under another class than the tagger, so any of the three do."""
    table = lexicon.dictionary.table
    readings = [
        (slot, analysis.stem(key))
        for analysis in table.parse(key)
        for slot in analysis.slots
        if slot.startswith(("A", "Mo")) or slot[:1] + slot[4:5] == "Vc"
    ]
    for slot, lemma in sorted(readings, key=lambda reading: reading[0][0] != tag[0]):
        slots = _PARTICIPLE_SLOTS if slot[0] == "V" else _ADJECTIVE_SLOTS
        if forms := table.inflect(lemma, slot[:-3] + slots[agreement]):
            return forms
    return []


def _guessed_form(key: str, tag: str, agreement: str, lexicon: Lexicon) -> str:
    stem = _ENDING.sub("", key)
    if stem == key:  # it does not inflect, as `онлайн`
        return key
    if agreement != MASCULINE:
        return stem + _ENDINGS[agreement]
    if tag.startswith("V"):
        return _FLEETING_VOWEL.sub("ъл", stem)
    if stem.endswith(_SOFT_MASCULINE):
        return f"{stem}и"
    return lexicon.lemma(key, tag, LemmaStyle.PLAIN)
