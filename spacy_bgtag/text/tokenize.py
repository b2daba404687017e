"""Splits text into tokens the way the BulTreeBank does."""

import re
import unicodedata
from collections.abc import Iterable
from itertools import accumulate, groupby, pairwise

from ..errors import BgtagError
from ._chunks import Cutter
from .abbreviations import stem_of
from .dots import CONSONANTS, MOVABLE_DOT, Dots, names_a_letter, takes_dot
from .normalize import APOSTROPHES, ENTITIES, HYPHENS, in_one_script
from .token_class import DEGREES, EMAIL, EMOTICON, HASHTAG, PLACEHOLDER, SLASHED, URL

# Counted between white space, so that nothing longer reaches a pattern.
MAX_TOKEN_LENGTH = 100_000

_RUN = r"[^\W_]++"
_HYPHEN = f"[{HYPHENS}]"
# Word processors put dashes for hyphens, but `София–Варна` is still three tokens.
_DASH_FOR_HYPHEN = r"[\u2012–−](?![А-ЯA-Z])|(?:(?<=\d)|(?<=\b(?i:по))|(?<=\b(?i:най)))[–—]"
_JOINT = rf"{_HYPHEN}|_|[{APOSTROPHES}]|(?<=\d)[.,:/](?=\d)|(?<=[A-Z])&(?=[A-Z])|{_DASH_FOR_HYPHEN}"
_WORD = rf"{_RUN}(?:(?:{_JOINT}){_RUN})*+"
# An abbreviation gives its dot up to an ellipsis.
_DOT = r"\.(?!\.\.(?!\.))"
# A chunk of these has no stress marks, and no word that mixes the two scripts.
_USUAL = re.compile(r"(?:[А-я]++(?![A-Za-z])|[A-Za-z]++(?![А-я])|[ -@\[-`{-~«»–—„“”…№])*+")
_ATTACHED_CATEGORIES = ("Mn", "Mc", "Me", "Cf")
_JOINER = "\u200d"
_UNITS_OR_LABELS = frozenset("глмтч")
_REFERENCES = frozenset({"чл.", "ал.", "т.", "бл.", "§", "№"})
# Other letters after a number are an ending or a part of a name: `5ти`, `7б`, `4K`.
_UNIT = (
    rf"(?:[глмтч]|(?i:[{CONSONANTS}]{{2,4}}|мин|сек|час|дни|ден|год|хил|лев|евро|дка|ха|к?кал|куб)"
    r"|часа|лева|години|минути|месеца|метра|грама|литра|броя|пъти"
    r"|(?i:[kmc]?m|[km]g|ml|[kmgt]b|[kmg]?hz|[km]wh?|mah|[kmg]bps|px|pt|ms|min|fps|dpi|hp|eur|usd"
    r"|bgn|kcal)|[glhVW])[23²³]?(?![\w-])"
)
_RATE = (
    r"(?i:(?:[кмс]?м|[км]?г|м?л|лв|об|[кмг]б)/(?:ч|час|с|сек|мин|[мд]?л|кг|км|м[23²³]?)"
    r"|(?:k?m|[km]?g|mol|[kmg]b)/(?:[hs]|[md]?l|kg|mol))(?!\w)"
)
# These are names of technologies and files: `C#`, `Node.js`, `.NET`.
_TECHNICAL = (
    r"(?:[A-Za-z]++|С)(?:\+\+\d{0,2}|(?<!\w\w)#)(?![\w+#])"
    r"|[A-Z][A-Za-z]{2,30}+\+(?![\w+])"
    r"|[A-Za-z][A-Za-z0-9_-]{0,63}+(?:\.(?:[a-z0-9][A-Za-z0-9_]*+|[A-Z]{2,4}(?!\w)))++"
    rf"(?:{_HYPHEN}{_WORD})?"
    r"|(?<![^(\"„“«/])(?:\.[A-Za-z]{2}|--[a-z])[A-Za-z0-9-]*+|\d++(?:\.\d++){0,3}\.x(?!\w)"
)


def _any_of(stems: Iterable[str]) -> str:
    """Return a pattern for the stems, grouped by first letter so that a miss is quick."""
    return "|".join(
        f"{re.escape(first)}(?:{'|'.join(re.escape(stem[1:]) for stem in group)})"
        for first, group in groupby(sorted(stems), key=lambda stem: stem[0])
    )


def _token_pattern(stems: Iterable[str], longest: int) -> re.Pattern[str]:
    listed = _any_of(stems)
    alternatives = (
        # Shortcuts for the commonest tokens.
        r"[А-я]++(?=[,;!?\"“”)]|\Z)",
        r"[,.;:\"„“”()]\Z",
        r"\d++\Z",
        r"\s+",
        EMAIL,
        URL,
        HASHTAG,
        rf"(?<!\d)(?:{PLACEHOLDER}|{EMOTICON})",
        "|".join(ENTITIES),
        r"\d{1,2}\.[IVX]{1,4}\.\d{2,4}(?!\d)",
        r"\d++(?:[-–.,:/]\d++){0,3}(?=(?i:г|лв|ч|млн|млрд|хил)\.|с\.л)",
        rf"\d++(?:[-–.,:/xх]\d++){{0,3}}(?={_UNIT})",
        r"(?:[А-ЯA-Z]|[а-яa-z]{1,2}|куб)\.(?:(?:[а-яa-z]|нар|вкл|сл)\.){1,4}(?![а-яa-z])",
        r"Т\.(?:Е|Н|НАР|Г)\.|М\.Г\.|(?:[A-Z]\.){2,4}(?![A-Za-z])",
        # These chains are often typed without their last dot.
        r"(?:т\.(?:нар|[енк])|[чс]\.л|б\.[ра])(?![\w.-])",
        r"\d++%-[а-я]++",
        rf"(?=\w{{1,{longest}}}\.)(?:(?i:{listed})|[А-ЯA-Z]){_DOT}(?:{_HYPHEN}{_WORD})?",
        # No sentence ends before a comma, so this is an abbreviation that is not listed.
        rf"[а-я]{{1,8}}[{CONSONANTS}]\.(?=[,;:])",
        _RATE,
        rf"(?<!/){SLASHED}(?![\w/])|{DEGREES}(?!\w)",
        _TECHNICAL,
        r"[иИ][`´](?!\w)",
        # The hyphen of `радио- и телевизия` stays with its word.
        rf"{_WORD}(?:(?<=[оеОЕ]){_HYPHEN}\Z)?",
        r"_{2,}|\*{2,}|={2,}|#{2,}|[-=]>",
        r"[.…]+|-+|\A,,(?=\w)|''|``",
        "[\U0001f1e6-\U0001f1ff]{2}",
        ".",
    )
    return re.compile("|".join(alternatives), re.DOTALL)


def _skeleton(chunk: str) -> tuple[str, list[int]]:
    """Return the characters that decide where tokens end, and the place of each in the chunk.

    Stress marks, invisible characters and the parts of an emoji stay with what they follow.
    """
    kept: list[str] = []
    places: list[int] = []
    for place, character in enumerate(chunk):
        category = unicodedata.category(character)
        if character == "\u0306" and kept and kept[-1] in "иИ":
            kept[-1] = unicodedata.normalize("NFC", kept[-1] + character)
        elif not (
            category in _ATTACHED_CATEGORIES
            or (kept and "\U0001f3fb" <= character <= "\U0001f3ff")
            or (kept and category == "So" and chunk[place - 1] == _JOINER and kept[-1] > "\u2190")
        ):
            kept.append(character)
            places.append(place)
    return in_one_script("".join(kept)), places


class Splitter:
    """Splits text into words and spaces that join back into exactly that text."""

    def __init__(self, abbreviations: Iterable[str]) -> None:
        self.abbreviations = sorted(set(abbreviations))
        stems = list(filter(None, map(stem_of, self.abbreviations)))
        self.longest = max(map(len, stems), default=1)
        self._pattern = _token_pattern(stems, self.longest)
        self._dots = Dots(self.abbreviations)
        self._cutter = Cutter(self.split_chunk, self.longest, False)

    def __call__(self, text: str) -> tuple[list[str], list[bool]]:
        """Return the tokens, and whether a space follows each.

        As in spaCy, white space other than one space after a word is a token.
        """
        words, spaces = self._cutter(text) or ([], [])
        new_words: list[str] = []
        new_spaces: list[bool] = []
        end = 0
        for index, (word, has_space) in enumerate(zip(words, spaces, strict=True)):
            end += len(word)
            if "." in word:
                is_movable = word[-1] == "." and MOVABLE_DOT.match(text, end)
                if word == ".":
                    if is_movable and not new_spaces[-1] and takes_dot(words, index - 1):
                        word = new_words.pop() + word
                        new_spaces.pop()
                elif (is_movable and names_a_letter(words, index)) or (
                    self.needs_context(word) and self._dots.gives_up_dot(words, index)
                ):
                    stem, dot, rest = word.rpartition(".")
                    new_words.append(stem)
                    new_spaces.append(False)
                    word = dot + rest
            elif word in _UNITS_OR_LABELS and _ends_label(words, spaces, index):
                word = new_words.pop() + word
                new_spaces.pop()
            new_words.append(word)
            new_spaces.append(has_space)
            end += has_space
        return new_words, new_spaces

    def split_chunk(self, chunk: str) -> tuple[str, ...]:
        """Return the tokens of text that is all white space or has none."""
        if len(chunk) > MAX_TOKEN_LENGTH and not chunk.isspace():
            raise BgtagError(
                f"{len(chunk):,} characters without white space, from {chunk[:20]!r}; "
                f"the limit is {MAX_TOKEN_LENGTH:,}"
            )
        if chunk.isalpha():
            return (chunk,)
        if _USUAL.fullmatch(chunk):
            return tuple(self._pattern.findall(chunk))
        skeleton, places = _skeleton(chunk)
        *ends, _ = accumulate(map(len, self._pattern.findall(skeleton) or [""]))
        cuts = [0, *(places[end] for end in ends), len(chunk)]
        return tuple(chunk[start:end] for start, end in pairwise(cuts))

    def needs_context(self, word: str) -> bool:
        """Return whether the words around this one decide if it keeps its dot."""
        return self._dots.is_doubtful(word)


def _ends_label(words: list[str], spaces: list[bool], index: int) -> bool:
    """Return whether the letter is part of a reference such as `чл. 12г`, and so is no unit."""
    return (
        index > 1
        and words[index - 1].isdigit()
        and not spaces[index - 1]
        and words[index - 2].lower() in _REFERENCES
    )
