"""Words that a hyphen divides at the end of a line."""

import re
from collections.abc import Callable, Mapping

# Returns what belongs between the letters before a line-end hyphen and those after it.
LineEndHyphen = Callable[[str, str], str]

HYPHENS = "-\u2010\u2011"
# These only ever divide a word. Text recognition writes the second.
SOFT_HYPHENS = "\u00ad¬"

_LINE_END = re.compile(rf"[{HYPHENS}{SOFT_HYPHENS}](?<=\w.)[^\S\n]*+\n\s*+(?=(\w{{1,60}}))")
_LAST_WORD = re.compile(r"\w+\Z")
_FIRST_WORD = re.compile(r"\w+")
_LONGEST_WORD = 60
_DEGREES = ("по", "най")
_CONJUNCTIONS = ("и", "или")
# Words of their own that more often start a longer one.
_PREFIXES = (
    "анти", "без", "все", "зад", "извън", "между", "над", "под", "полу", "пред", "при", "против",
    "само", "свръх", "след", "супер",
)  # fmt: skip
_SHORTEST_PART = 3


def join_hyphenated(text: str, line_end_hyphen: LineEndHyphen) -> str:
    def joint(found: re.Match[str]) -> str:
        if found[0][0] in SOFT_HYPHENS:
            return ""
        left = last_word(text[max(found.start() - _LONGEST_WORD, 0) : found.start()])
        return line_end_hyphen(left, found[1])

    return _LINE_END.sub(joint, text)


def last_word(text: str) -> str:
    return found[0] if (found := _LAST_WORD.search(text[-_LONGEST_WORD:])) else ""


def first_word(text: str) -> str:
    return found[0] if (found := _FIRST_WORD.match(text[:_LONGEST_WORD])) else ""


class HyphenJudge:
    """Tells a hyphen that only divides a word from one that the word has anyway."""

    def __init__(self, is_word: Callable[[str], bool], counts: Mapping[str, int]) -> None:
        self._is_word = is_word
        self._counts = counts

    def __call__(self, left: str, right: str) -> str:
        if not (left[-1:].isalpha() and right[:1].isalpha()):
            return "-"
        if right[0].isupper() != (left.isupper() and len(left) > 1):
            return "-"  # Стара-Загора, ДНК-анализ
        left, right = left.lower(), right.lower()
        if self._counts.get(f"{left}-{right}", 0) > self._counts.get(left + right, 0):
            return "-"
        if self._is_word(left + right) or left + right in self._counts:
            return ""
        if right in _CONJUNCTIONS:
            return "- "  # радио- и телевизия
        if left in _DEGREES:
            return "-" if left == "най" or self._is_word(right) else ""
        are_words = all(
            len(part) >= _SHORTEST_PART and self._is_word(part) for part in (left, right)
        )
        is_compound = self._is_word(f"{left}-{right}") or (are_words and left not in _PREFIXES)
        return "-" if is_compound else ""
