"""BulTreeBank tags: parsing, validation, explanations and the mapping to UD."""

import re
from collections.abc import Collection, Iterator
from functools import cached_property

from ..errors import BgtagError
from .base import Role, Tagset, prefix_of
from .btb_positions import PUNCTUATION, PUNCTUATION_TAG, TAG_PATTERNS, WORD_CLASSES, Value

_SYMBOL = re.compile(r"\[.*?\]|.")
_BLANK = "?"
_LEXICAL_POSITIONS = {"V": slice(1, 4), "N": slice(2, 3)}
_SHARED_POSITIONS = ("gender", "number", "article", "person")
_DEGREES = {"по": "Cmp", "най": "Sup"}

# The first match wins.
_UPOS = (
    ("punct", "PUNCT"),
    ("Nc", "NOUN"),
    ("Np|H..i", "PROPN"),
    ("A|H|Mo|V...car|V...c.{5}[dhf]", "ADJ"),
    ("D|Md|V...g|P[^ps][ltmqcs]$", "ADV"),
    ("M", "NUM"),
    ("V[xyi]|Tx", "AUX"),
    ("V", "VERB"),
    ("Ps.l|P.[ap]|P[dcf]e-o(p|s-[mf])", "DET"),
    ("P", "PRON"),
    ("Cs", "SCONJ"),
    ("C", "CCONJ"),
    ("Tt", "PROPN"),
    ("T", "PART"),
    ("R", "ADP"),
    ("I", "INTJ"),
)

# Where UD_Bulgarian-BTB departs from the features of the positions: (tags, changes).
# An empty value removes the feature.
_FEATURE_CONVENTIONS = (
    ("Mo|Md|V...car|V...c.{5}[dhf]", {"Degree": "Pos"}),
    ("V...g", {"Aspect": ""}),
    ("Vx..u", {"Tense": ""}),
    ("Vx..c", {"Mood": "Ind", "Tense": ""}),
    ("Pds|Prc", {"PronType": ""}),
    ("P[^ps]q$", {"NumType": "Card"}),
    ("P[^ps]e-[ad]", {"Animacy": "Anim"}),
    ("Ppxts", {"Case": "Dat", "Poss": "Yes"}),
    ("Psxl|Nc|Pde-o(p|s-m)", {"Case": ""}),
    ("M[cdy].-", {"Number": "Plur"}),
)
_UPOS_PATTERNS = [(re.compile(tags), upos) for tags, upos in _UPOS]
_CONVENTIONS = [(re.compile(tags), changes) for tags, changes in _FEATURE_CONVENTIONS]
_FEATURE = re.compile(r"(\w+)=([\w,]+)")

# Where UPOS does not tell the role. The first match wins.
_ROLES = (
    (re.compile("P[ps].t|Tn|Ti"), Role.CLITIC),
    (re.compile("Tx"), Role.MARKER),
    (re.compile("Ps|V...c(v|ar|.{5}[dhf])"), Role.MODIFIER),
    (re.compile("V...[zg]|V.p.f-r"), Role.VERB),
)


def _parse_features(text: str) -> dict[str, str]:
    return dict(_FEATURE.findall(text))


def _join_features(features: dict[str, str]) -> str:
    names = sorted(filter(features.get, features), key=str.lower)
    return "|".join([f"{name}={features[name]}" for name in names])


def _expand(symbols: Iterator[str]) -> list[str]:
    """Return every string that a pattern matches, up to its closing parenthesis."""
    finished: list[str] = []
    current = [""]
    for symbol in symbols:
        if symbol == ")":
            break
        if symbol == "|":
            finished, current = finished + current, [""]
            continue
        options = _expand(symbols) if symbol == "(" else symbol.strip("[]")
        current = [start + option for start in current for option in options]
    return finished + current


class BulTreeBank(Tagset):
    """Reads the positional tags of the BulTreeBank, in which each letter is one property."""

    name = "spacy_bgtag.BulTreeBank.v1"
    punctuation_tag = PUNCTUATION_TAG
    address_tag = "Npmsi"

    @cached_property
    def tags(self) -> Collection[str]:
        return dict.fromkeys(_expand(iter(_SYMBOL.findall("|".join(TAG_PATTERNS)))))

    def is_valid(self, tag: str) -> bool:
        return tag in self.tags

    def validate(self, tag: str) -> None:
        if tag not in self.tags:
            raise BgtagError(f"{tag!r} is not a BulTreeBank tag: {self._find_fault(tag)}")

    def parse(self, tag: str) -> dict[str, Value]:
        """Return the meaning of each filled position, by the position's name."""
        self.validate(tag)
        if tag == PUNCTUATION_TAG:
            return {"class": PUNCTUATION}
        word_class = WORD_CLASSES[tag[0]]
        values = {"class": word_class.value}
        for position, letter in zip(word_class.positions, tag[1:], strict=False):
            if letter != "-":
                values[position.name] = position.values[letter]
        return values

    def explain(self, tag: str, lang: str = "en") -> str:
        """Return the tag in words.

        Args:
            tag: A tag such as `Ncmsi`.
            lang: `"en"` for English, or `"bg"` for Bulgarian.

        Raises:
            BgtagError: The tag is not valid. The message names the position that is wrong.
        """
        if lang not in ("en", "bg"):
            raise BgtagError(f"tags are explained in 'en' or 'bg', not {lang!r}")
        values = self.parse(tag).values()
        return ", ".join(value.english if lang == "en" else value.bulgarian for value in values)

    def to_ud(self, tag: str, form: str = "") -> tuple[str, str]:
        if tag not in self._usual:
            meanings = self.parse(tag).values()
            features = _parse_features("|".join(meaning.features for meaning in meanings))
            for tags, changes in _CONVENTIONS:
                if tags.match(tag):
                    features.update(changes)
            upos = next(upos for tags, upos in _UPOS_PATTERNS if tags.match(tag))
            self._usual[tag] = upos, _join_features(features)
        upos, usual = self._usual[tag]
        return upos, self.with_prefix(usual, prefix_of(form))

    @cached_property
    def _usual(self) -> dict[str, tuple[str, str]]:
        """The UPOS and features of the tags that have been asked for."""
        return {}

    def with_prefix(self, features: str, prefix: str) -> str:
        if "Degree=" not in features and not (prefix in _DEGREES and "VerbForm=Part" in features):
            return features
        return _join_features(_parse_features(features) | {"Degree": _DEGREES.get(prefix, "Pos")})

    def word_class(self, tag: str) -> str:
        return tag[:2] if tag[0] in "NPM" else tag[0]

    def agreement(self, tag: str) -> str:
        letters = self._letters(tag)
        return letters.get("gender", "-") + letters.get("number", "-")

    def role(self, tag: str, upos: str) -> Role:
        return next((role for tags, role in _ROLES if tags.match(tag)), super().role(tag, upos))

    def parts(self, tag: str) -> tuple[str, ...]:
        letters = self._letters(tag)
        parts = [tag[0], tag[:2] + "*", *filter(None, self.split(tag))]
        parts += [f"{tag[0]}.{name}={letter}" for name, letter in letters.items()]
        parts += [f"{name}={letters[name]}" for name in _SHARED_POSITIONS if name in letters]
        return tuple(dict.fromkeys(parts))

    def split(self, tag: str) -> tuple[str, str]:
        lexical = _LEXICAL_POSITIONS.get(tag[0])
        if lexical is None or len(tag) <= lexical.stop:
            return "", tag
        blanks = _BLANK * (lexical.stop - lexical.start)
        return tag[: lexical.stop], tag[: lexical.start] + blanks + tag[lexical.stop :]

    def join(self, lexical: str, inflection: str) -> str:
        return lexical + inflection[len(lexical) :]

    def is_defective(self, tag: str) -> bool:
        return tag.startswith(("Vn", "Nc-l"))

    def _letters(self, tag: str) -> dict[str, str]:
        positions = WORD_CLASSES[tag[0]].positions if tag[0] in WORD_CLASSES else ()
        pairs = zip(positions, tag[1:], strict=False)
        return {position.name: letter for position, letter in pairs if letter != "-"}

    def _find_fault(self, tag: str) -> str:
        if not tag.isascii():
            return "tags are written in Latin letters"
        if tag[:1] not in WORD_CLASSES:
            return f"it must be {PUNCTUATION_TAG!r} or start with one of {' '.join(WORD_CLASSES)}"
        for length in range(1, len(tag) + 1):
            start, letter = tag[:length], tag[length : length + 1]
            allowed = {known[length : length + 1] for known in self.tags if known.startswith(start)}
            if letter not in allowed:
                break
        if allowed == {""}:
            return f"nothing may follow {start!r}"
        name = WORD_CLASSES[tag[0]].positions[length - 1].name
        choices = " ".join(sorted(allowed - {""}))
        return f"after {start!r}, position {length + 1} ({name}) takes one of {choices}"
