"""A treebank sentence as words that can be changed, moved and cut out."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cache

from ...formats import conllu
from ...lexicon.lemma_style import strip_marker
from ...tagset import BulTreeBank

TAGSET = BulTreeBank()

_OPENERS = ("punct", "cc", "mark", "discourse")


@dataclass(eq=False)
class Word:
    """A token with its labels. A new word needs only a form, a tag and a lemma."""

    form: str
    tag: str
    lemma: str
    upos: str = ""
    features: str = ""
    relation: str = ""
    head: "Word | None" = field(default=None, repr=False)
    children: list["Word"] = field(default_factory=list, repr=False)

    def has(self, pattern: str) -> bool:
        """Return whether the tag starts with this regular expression."""
        return bool(re.match(pattern, self.tag))

    def dependents(self, *relations: str) -> list["Word"]:
        return [child for child in self.children if child.relation in relations]

    def subtree(self) -> set["Word"]:
        return {self}.union(*(child.subtree() for child in self.children))

    def become(self, form: str, tag: str, lemma: str | None = None) -> None:
        if tag != self.tag:
            self.features = _usual_reading(tag)[1]
        self.form, self.tag, self.lemma = form, tag, lemma or self.lemma


Words = list[Word]


@cache
def _usual_reading(tag: str) -> tuple[str, str]:
    return TAGSET.to_ud(tag)


def phrase(text: str) -> Words:
    """Make words from `form/tag/lemma` items. The lemma is the form unless it is given."""
    items = (item.split("/") for item in text.split())
    return [Word(form, tag, "".join(lemma) or form) for form, tag, *lemma in items]


def read_tree(sentence: conllu.Sentence) -> Words:
    """Return the words. The first loses its capital, unless it is a name or an acronym."""
    rows = sentence.words
    columns = (conllu.FORM, conllu.XPOS, conllu.LEMMA, conllu.UPOS, conllu.FEATS, conllu.DEPREL)
    words = [Word(*(conllu.value(row, column) for column in columns)) for row in rows]  # type: ignore[arg-type]
    for word, row in zip(words, rows, strict=True):
        word.lemma = strip_marker(word.lemma)
        if row[conllu.HEAD].isdigit() and 0 < int(row[conllu.HEAD]) <= len(words):
            word.head = words[int(row[conllu.HEAD]) - 1]
            word.head.children.append(word)
    first = next((word for word in words if word.tag != "punct"), words[0])
    if not first.has("Np|H") and first.form == first.form.capitalize():
        first.form = first.form.lower()
    return words


def within(words: Sequence[Word], *heads: Word) -> Words:
    """Return the heads with all that depends on them, in the sentence's order."""
    kept = set().union(*(head.subtree() for head in heads))
    return [word for word in words if word in kept]


def without(words: Sequence[Word], *heads: Word) -> Words:
    cut = set(within(words, *heads))
    return [word for word in words if word not in cut]


def trimmed(words: Iterable[Word]) -> Words:
    """Return a clause without the marks and conjunctions that tied it into its sentence."""
    kept = [word for word in words if word.form != '"']
    while kept and kept[0].relation in _OPENERS:
        del kept[0]
    while kept and kept[-1].tag == "punct":
        del kept[-1]
    return kept


def as_sentence(words: Words, mark: str) -> Words:
    """Capitalise the first word, and end with `mark` unless it is empty."""
    if first := next((word for word in words if word.tag != "punct"), None):
        first.form = first.form[0].upper() + first.form[1:]
    return [*words, Word(mark, "punct", mark)] if mark else words


def to_rows(words: Words) -> list[conllu.Row]:
    """Return CoNLL-U rows with a flat tree, since the edits leave the old one in pieces."""
    rows = []
    for number, word in enumerate(words, 1):
        upos, features = _usual_reading(word.tag)
        if word.upos:
            upos, features = word.upos, word.features
        link = ("1", "dep") if number > 1 else ("0", "root")
        cells = (str(number), word.form, word.lemma, upos, word.tag, features, *link, "", "")
        rows.append([cell or conllu.EMPTY for cell in cells])
    return rows
