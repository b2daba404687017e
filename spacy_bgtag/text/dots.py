"""Whether a dot belongs to the word before it, where only the words around it can tell."""

import re
from collections.abc import Sequence

from .abbreviations import DOUBTFUL, NEVER_FINAL, short_words, spellings
from .function_words import FUNCTION_WORDS, OPENING
from .normalize import normalize

CONSONANTS = "бвгджзклмнпрстфхцчшщ"
_SURNAME = r"[А-Я][а-я]+(?:[ое]ва?|[сцчш]к[иа])\b"
# These endings and suffixes show that a word is written in full.
_INFLECTED = r"(?:[а-я]{2,}(?:[ъяа]т|[аяеи][мш]|[аяеио]х|[аяие]л|[еъ]н|ост|ък|[а-я](?:ник|ец|инг)))"
# Bulgarian shortens a word after a consonant.
_TRUNCATED = re.compile(rf"(?!(?i:{_INFLECTED})\Z)[А-я][а-я]{{0,7}}[{CONSONANTS}]")
_UNPRONOUNCEABLE = re.compile(rf"(?i:[{CONSONANTS}])[{CONSONANTS}]+|[а-я]+[бвгдзкпстфхчш][лмнр]")
_VERB = re.compile(r"[а-я]{2,}(?:[ая]м|[аяеи](?:ш|ше|ме)|[аяеио]х(?:ме|те|а)?|йте)")
_COMMON_WORD = re.compile(r"[а-я]{2,}(?:[ъя]т|[аяое]т[аое]|ите|йте|[аяеи]х?ме|[аяеи]ха|ше)")
# In capitals, these words look like initials at the end of a sentence.
_WORDS_OR_INITIALS = frozenset({"Е.", "Й.", "Я."})
_LOOK_BACK = 60

# This matches after every final dot that `Dots` may move, beside those of `is_doubtful`.
MOVABLE_DOT = re.compile(
    rf"(?<=[А-я][{CONSONANTS}]\.)\s+[а-я\d]"
    rf"|(?:(?<=[А-Я][{CONSONANTS}]\.)|(?<=[А-Я][а-я][{CONSONANTS}]\.))\s+{_SURNAME}"
    r"|(?<=\b[а-я]\. [аеиоуюя]\.)"
    rf"|(?<=[а-я]{{3}} [А-ЯA-Z]\.)(?! (?:{_SURNAME}|[а-я]))"
)


def is_truncated(form: str) -> bool:
    """Return whether the form has the shape of a word that was cut short."""
    return _TRUNCATED.fullmatch(form) is not None and form.lower() not in FUNCTION_WORDS


class Dots:
    """Decides on the dot of the token at an index, from the tokens around it."""

    def __init__(self, abbreviations: Sequence[str]) -> None:
        self._doubtful = spellings(abbreviations, DOUBTFUL) | _WORDS_OR_INITIALS
        self._titles = spellings(abbreviations, NEVER_FINAL)

    def is_doubtful(self, word: str) -> bool:
        """Return whether the word is listed both as an abbreviation and as something else."""
        return "." in word[1:] and normalize(word) in self._doubtful

    def gives_up_dot(self, words: list[str], index: int) -> bool:
        """Return whether the token's dot is a full stop: `5 км. Там` against `5 км. от`."""
        form, before, after = normalize(words[index]), _next(words, index, -1), _next(words, index)
        if form in _WORDS_OR_INITIALS and before.isupper() and before.isalpha():
            return True
        if form not in self._doubtful or form in _WORDS_OR_INITIALS:
            return False
        if after[0].islower():
            return after in OPENING and not _starts_with_capital(words, index)
        if after[0].isdigit() or after[0] in ",;:)/":
            return before[0].isdigit() and _ends_line(words, index)
        return not (form in self._titles and (after == '"' or _may_be_name(after)))


def names_a_letter(words: list[str], index: int) -> bool:
    """Return whether what looks like an initial is a letter before a full stop: `група А.`"""
    before, after = _next(words, index, -1), _next(words, index)
    return (
        len(words[index]) == 2
        and words[index][0].isupper()
        and before.islower()
        and before.isalpha()
        and before not in FUNCTION_WORDS
        and (after == "." or (after[0].isupper() and not _may_be_name(after)))
    )


def takes_dot(words: list[str], index: int) -> bool:
    """Return whether an unlisted word is an abbreviation, because its sentence clearly goes on."""
    form, after = normalize(words[index]), _next(words, index + 1)
    if len(form) == 1:  # as in `т. е.`
        before = _next(words, index, -1)
        return form.islower() and len(before) == 2 and before[1] == "." and after != "."
    if not is_truncated(form) or _ends_line(words, index + 1):
        return False
    is_no_word = _UNPRONOUNCEABLE.fullmatch(form) is not None
    if re.match(_SURNAME, after):
        is_first_name = form[0].isupper() and len(form) <= 3
        return is_first_name and (is_no_word or form.lower() not in short_words())
    if form.lower() in short_words() or after in OPENING or _VERB.fullmatch(after):
        return False
    if is_no_word:
        return after[0].islower() or after[0].isdigit()
    return after[0].islower() and _starts_with_capital(words, index)


def _next(words: list[str], index: int, step: int = 1) -> str:
    """Return the look-up form of the nearest word on one side, or a full stop if there is none."""
    for at in (index + step, index + 2 * step):
        if 0 <= at < len(words) and not words[at].isspace():
            return normalize(words[at])
    return "."


def _ends_line(words: list[str], index: int) -> bool:
    return index + 1 == len(words) or "\n" in words[index + 1]


def _may_be_name(form: str) -> bool:
    word = form.lower()
    return form[0].isupper() and word not in FUNCTION_WORDS and not _COMMON_WORD.fullmatch(word)


def _starts_with_capital(words: list[str], index: int) -> bool:
    """Return whether the sentence has a capital first, so that the next would have one too."""
    first = words[index]
    for word in reversed(words[max(index - _LOOK_BACK, 0) : index]):
        if word in ("!", "?") or word.count("\n") > 1:
            break
        if word[0].isalpha():
            first = word
        elif first[0].isupper() and (word == "." or "\n" in word):
            break
    return first[0].isupper()
