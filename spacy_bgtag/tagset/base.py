"""The tagset interface, which is also the tagset of opaque labels."""

from collections.abc import Collection
from enum import IntEnum

from ..errors import BgtagError


class Role(IntEnum):
    """What a word is to the clause around it."""

    OTHER = 0
    NOUN = 1
    MODIFIER = 2
    MAIN_VERB = 3  # one whose tense can be the sentence's
    VERB = 4
    MARKER = 5  # makes the verb after it dependent
    CLITIC = 6
    PREPOSITION = 7
    BOUNDARY = 8


_ROLES = {
    **dict.fromkeys(("NOUN", "PROPN", "PRON"), Role.NOUN),
    **dict.fromkeys(("ADJ", "DET", "NUM", "ADV"), Role.MODIFIER),
    **dict.fromkeys(("VERB", "AUX"), Role.MAIN_VERB),
    **dict.fromkeys(("PUNCT", "CCONJ", "SCONJ"), Role.BOUNDARY),
    "ADP": Role.PREPOSITION,
}


def prefix_of(form: str) -> str:
    """What stands before a hyphen, in lower case."""
    prefix, _, rest = form.partition("-")
    return prefix.lower() if rest else ""


class Tagset:
    """Treats a tag as an unanalysed label. Subclasses say what is inside their tags."""

    name = "spacy_bgtag.PlainTags.v1"
    punctuation_tag = ""
    # The tag of links, e-mail addresses, handles and hashtags, if they always have the same.
    address_tag = ""

    @property
    def tags(self) -> Collection[str]:
        """Every valid tag, or nothing if the training data decides."""
        return ()

    def is_valid(self, tag: str) -> bool:
        return tag.split() == [tag] and tag != "_"

    def validate(self, tag: str) -> None:
        """Raise a `BgtagError` that says what is wrong with the tag, if anything is."""
        if not self.is_valid(tag):
            raise BgtagError(f"{tag!r} is not a tag")

    def word_class(self, tag: str) -> str:
        """The coarse class, within which the forms of one lemma stay."""
        return tag

    def agreement(self, tag: str) -> str:
        """What the word shares with the words it agrees with."""
        return ""

    def role(self, tag: str, upos: str) -> Role:
        return _ROLES.get(upos, Role.OTHER)

    def parts(self, tag: str) -> tuple[str, ...]:
        """Properties that the tag shares with others, so that rare tags learn from common ones."""
        return ()

    def split(self, tag: str) -> tuple[str, str]:
        """The lexical half, which a lemma keeps in all its forms, and the inflectional half."""
        return "", tag

    def join(self, lexical: str, inflection: str) -> str:
        """The inverse of `split`. The result need not be valid."""
        return inflection

    def to_ud(self, tag: str, form: str = "") -> tuple[str, str]:
        """The usual UPOS and features (in CoNLL-U order) of the tag, or empty strings.

        The form tells what the tag does not, such as an adjective's degree.
        """
        return "", ""

    def with_prefix(self, features: str, prefix: str) -> str:
        """These features for a word with `prefix` before a hyphen, or with none if it is empty.

        What follows from the prefix alone, the tagger then need not predict.
        """
        return features
