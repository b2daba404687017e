"""The tagset interface, which is also the tagset of opaque labels."""

from collections.abc import Collection
from enum import IntEnum

from ..errors import BgtagError


class Role(IntEnum):
    """Says what a word is to the clause around it."""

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
    """Return what stands before a hyphen, in lower case."""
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
        """Return whether the string is a tag of this tagset."""
        return tag.split() == [tag] and tag != "_"

    def validate(self, tag: str) -> None:
        """Raise a `BgtagError` that says what is wrong with the tag, if anything is."""
        if not self.is_valid(tag):
            raise BgtagError(f"{tag!r} is not a tag")

    def word_class(self, tag: str) -> str:
        """Return the coarse class, within which the forms of one lemma stay."""
        return tag

    def agreement(self, tag: str) -> str:
        """Return what the word shares with the words it agrees with."""
        return ""

    def role(self, tag: str, upos: str) -> Role:
        """Return what a word with this tag and UPOS is to its clause. By default UPOS decides."""
        return _ROLES.get(upos, Role.OTHER)

    def parts(self, tag: str) -> tuple[str, ...]:
        """Return properties that the tag shares with others, so that rare tags learn from common
        ones.
        """
        return ()

    def split(self, tag: str) -> tuple[str, str]:
        """Return the lexical half, which all forms of a lemma share, and the inflectional one."""
        return "", tag

    def join(self, lexical: str, inflection: str) -> str:
        """Do the inverse of `split`. The result need not be valid."""
        return inflection

    def is_defective(self, tag: str) -> bool:
        """Return whether the word lacks the form that is the headword of others in its class."""
        return False

    def to_ud(self, tag: str, form: str = "") -> tuple[str, str]:
        """Return the tag's usual UPOS and features, or empty strings if the tagset has none.

        Args:
            tag: A valid tag.
            form: The word, which tells what the tag does not, such as an adjective's degree.

        Returns:
            The UPOS, and the features as CoNLL-U writes them.
        """
        return "", ""

    def with_prefix(self, features: str, prefix: str) -> str:
        """Return these features for a word with `prefix` before a hyphen, or with none if it is
        empty.

        What follows from the prefix alone, the tagger then need not predict.
        """
        return features
