"""A look-up form is one spelling for the many ways to type a word. The text never changes."""

import re

from .unicode_forms import nfc, nfd

QUOTES = '"„“”‟«»‹›″＂〝〞❝❞'
APOSTROPHES = "'’‘‚‛ʼ`´"
HYPHENS = "-\u2010\u2011"
DASHES = "\u2012–—―−"
# The soft hyphen, zero-width characters and marks of writing direction.
INVISIBLE = (
    "\u00ad\u034f\u061c\u180e\u200b\u200c\u200d\u200e\u200f\u202a\u202b\u202c\u202d\u202e"
    "\u2060\u2061\u2062\u2063\u2064\u2066\u2067\u2068\u2069\ufeff"
)
LATIN_TWINS, CYRILLIC_TWINS = "aceopxykABCEHKMOPTXY", "асеорхукАВСЕНКМОРТХУ"
TO_CYRILLIC = str.maketrans(LATIN_TWINS, CYRILLIC_TWINS)
# What careless extraction from web pages leaves behind.
ENTITIES = {"&quot;": '"', "&apos;": "'", "&#39;": "'", "&amp;": "&", "&lt;": "<", "&gt;": ">"}

_ALREADY_NORMAL = re.compile(r"[А-я0-9]+\.?|[A-Za-z]+|[0-9]+,[0-9]+|[-.,\"()?!:]")
_PLAIN_MARKS = str.maketrans(
    dict.fromkeys(QUOTES, '"')
    | dict.fromkeys(APOSTROPHES, "'")
    | dict.fromkeys(HYPHENS + DASHES, "-")
    | dict.fromkeys(INVISIBLE, "")
    | {"…": "...", "\u00a0": " ", "\u2007": " ", "\u2009": " ", "\u202f": " "}
)
# The treebank spells the pronoun ѝ as й.
_WHOLE_FORMS = (
    dict.fromkeys(("ѝ", "ì", "ù", "и'"), "й")
    | dict.fromkeys(("Ѝ", "Ì", "И'"), "Й")
    | dict.fromkeys((",,", "''"), '"')
    | ENTITIES
)
# Roman numerals are often typed with the Ukrainian І.
_TO_LATIN = str.maketrans(CYRILLIC_TWINS + "Іі", LATIN_TWINS + "Ii")
_LETTERS = re.compile(r"[A-Za-zÀ-ÖØ-öø-ÿỲỳЀ-ѿ\u0300-\u036f]+")
_CYRILLIC = re.compile("[Ѐ-ѿ]")
_LATIN = re.compile("[A-Za-zІ]")
_STRESS = re.compile("[\u0300\u0301]")
_TYPED_STRESS = re.compile("(?<=[аеиоуъюяАЕИОУЪЮЯ])[`´](?=[А-я])")
_DOTS = re.compile(r"\.{2,}")
_DASH_RUN = re.compile("-{2,}")


def normalize(text: str) -> str:
    """Return the form as the treebank would spell it. Case is kept."""
    if _ALREADY_NORMAL.fullmatch(text):
        return text
    form = nfc(_TYPED_STRESS.sub("", text).translate(_PLAIN_MARKS))
    if form in _WHOLE_FORMS:
        return _WHOLE_FORMS[form]
    form = _LETTERS.sub(_unstressed, form)
    return _DASH_RUN.sub("-", _DOTS.sub("...", form)) or text


def in_one_script(text: str) -> str:
    """Put each word's look-alikes in the script of its other letters, letter for letter."""
    return _LETTERS.sub(lambda letters: _in_one_script(letters.group()), text)


def _in_one_script(word: str) -> str:
    if not (_CYRILLIC.search(word) and _LATIN.search(word)):
        return word
    if not _LATIN.search(cyrillic := word.translate(TO_CYRILLIC)):
        return cyrillic
    return word if _CYRILLIC.search(latin := word.translate(_TO_LATIN)) else latin


def _unstressed(letters: re.Match[str]) -> str:
    """Drop stress marks and look-alikes, unless the letters are really Latin."""
    word = letters.group()
    if not _CYRILLIC.search(word):
        return word
    bare = _STRESS.sub("", nfd(word.replace("ì", "и")))
    plain = nfc(_in_one_script(bare))
    return _in_one_script(word) if _LATIN.search(plain) else plain
