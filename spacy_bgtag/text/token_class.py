"""A token's class is told from the look-up form alone."""

import re
import unicodedata
from enum import StrEnum

from ._scan import is_plain
from .normalize import INVISIBLE


class TokenClass(StrEnum):
    WORD = "word"
    LATIN = "latin"
    ABBREVIATION = "abbreviation"
    NUMBER = "number"
    DATE = "date"
    TIME = "time"
    ALPHANUMERIC = "alphanumeric"
    URL = "url"
    EMAIL = "email"
    HASHTAG = "hashtag"
    PLACEHOLDER = "placeholder"
    SYMBOL = "symbol"
    SPACE = "space"
    TERMINAL = "terminal"
    COMMA = "comma"
    COLON = "colon"
    DASH = "dash"
    QUOTE = "quote"
    BRACKET = "bracket"
    MARK = "mark"


PUNCTUATION = frozenset(
    {
        TokenClass.TERMINAL,
        TokenClass.COMMA,
        TokenClass.COLON,
        TokenClass.DASH,
        TokenClass.QUOTE,
        TokenClass.BRACKET,
        TokenClass.MARK,
    }
)

# An address ends before a sentence whose space is missing.
_NEW_SENTENCE = r"(?<=[a-z]\.)[А-Я]"
# Bounded repeats keep matching linear in the length of the text.
_URL_END = (
    rf"(?:(?:(?!{_NEW_SENTENCE})[^\s<>\"„“”«»])*(?!{_NEW_SENTENCE})[^\s<>\"„“”«».,;:!?…)\]'’])"
)
_DOMAINS = "bg|com|org|net|eu|info|edu|gov|io|co|uk|de|ru|fr|tv|biz|app|dev"
URL = (
    rf"(?i:(?:https?|ftp)://|www\.){_URL_END}"
    rf"|(?:[A-Za-z0-9-]{{1,63}}\.){{1,6}}(?:{_DOMAINS}|{_DOMAINS.upper()})(?!\w)(?:/{_URL_END}?)?"
)
EMAIL = rf"\w[\w.+-]{{0,63}}@(?:[\w-]{{1,63}}\.(?!{_NEW_SENTENCE})){{1,6}}[^\W\d_]{{2,}}"
HASHTAG = r"@[A-Za-z_]\w*(?:[.-][a-z0-9]\w*)*|[#@][^\W\d]\w*|#\d{1,8}[^\W\d]\w*"
# These are the slots of printf, of `str.format` and of shell and template languages.
PLACEHOLDER = (
    r"%(?:\d{1,2}\$|\([a-z_]{1,40}\))?[-+0]?\d{0,2}(?:\.\d{1,2})?l{0,2}[sSdiufx@](?!\w)"
    r"|%[A-Z_]{2,40}%?|%\d(?!\d|[.,]\d)|\$[A-Za-z_]\w*\$?"
    r"|\{\{[\w.]{1,40}\}\}|[$%#]?\{\$?[\w.]{0,40}(?::[\w.<>]{1,9})?\}"
)
EMOTICON = (
    r"(?:[:;]['’]?-?|=)(?:\)++|\(++(?!\w)|(?:D++|[PpOoДРр*|/])(?![\w/*]))"
    r"|</?3++(?![\d.,]?\d)|\^_*\^|-_+-|[oO]_[oO](?!\w)|[xX]D++(?!\w)"
)
# A contraction keeps the two ends of a word: `в/у`, `д-р`.
SLASHED = r"(?i:(?!м/[чс]|[гт]/[лмч])[бвгджзкмнпрстфхцчшщ]/[а-я])"
_HYPHENATED = r"(?i:[бвгдкмнпрстф]-(?:[вкнрлтс]|[жцдн][ае]|[вщ][оеа])|у-ще|[оп]-о?ви?)"
DEGREES = r"[°º][CFСK]"

_DAY, _MONTH = r"(?:0?[1-9]|[12]\d|3[01])", r"(?:0?[1-9]|1[0-2])"
_PATTERNS = {
    TokenClass.SPACE: rf"[\s{INVISIBLE}]+",
    TokenClass.TERMINAL: r"[.!?]+",
    TokenClass.COMMA: r",+",
    TokenClass.COLON: r"[:;]",
    TokenClass.DASH: r"-",
    TokenClass.QUOTE: r"[\"']+",
    TokenClass.BRACKET: r"[()\[\]{}]",
    TokenClass.MARK: EMOTICON,
    TokenClass.PLACEHOLDER: PLACEHOLDER,
    TokenClass.DATE: (
        rf"{_DAY}[./-](?:{_MONTH}|[IVX]{{1,4}})[./-](?:\d\d){{1,2}}|\d{{4}}-{_MONTH}-{_DAY}"
    ),
    TokenClass.TIME: r"(?:[01]?\d|2[0-4])(?::[0-5]\d){1,2}",
    TokenClass.NUMBER: r"[-+]?\d+(?:[-.,:/ ]\d+)*|[½¼¾⅓⅔]",
    TokenClass.EMAIL: EMAIL,
    TokenClass.URL: URL,
    TokenClass.HASHTAG: HASHTAG,
    TokenClass.SYMBOL: rf"[%‰§№°&+]|{DEGREES}",
    TokenClass.ABBREVIATION: (
        rf"(?:[^\W\d_]+\.)+|(?:[а-я]{{1,3}}\.)+[а-я]|{SLASHED}|{_HYPHENATED}"
    ),
}
_CLASSES = re.compile("|".join(f"(?P<{name}>{pattern})" for name, pattern in _PATTERNS.items()))
_BY_NAME: dict[str | None, TokenClass] = {member.value: member for member in TokenClass}


def classify(form: str) -> TokenClass:
    """Return the class of a normalised form."""
    if is_plain(form):
        return TokenClass.WORD
    if form.isascii() and form.isdigit():
        return TokenClass.NUMBER
    if match := _CLASSES.fullmatch(form):
        return _BY_NAME[match.lastgroup]
    letters = [character for character in form if character.isalpha()]
    if any(character.isdigit() for character in form):
        return TokenClass.ALPHANUMERIC
    if letters:
        is_latin = all(unicodedata.name(letter, "").startswith("LATIN") for letter in letters)
        return TokenClass.LATIN if is_latin else TokenClass.WORD
    is_currency = len(form) == 1 and unicodedata.category(form) == "Sc"
    return TokenClass.SYMBOL if is_currency else TokenClass.MARK
