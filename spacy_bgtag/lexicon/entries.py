"""Tagged forms, and the ending rules that lead from a form to its lemma."""

from typing import NamedTuple


class Entry(NamedTuple):
    """A form with its tag. An empty lemma is an unknown one."""

    form: str
    tag: str
    lemma: str = ""


class Analysis(NamedTuple):
    """One way to derive a form from a headword.

    A spelling dictionary gives a paradigm, a word list a tag, and a paradigm table a paradigm
    with the slots that the form fills in it.
    """

    paradigm: str
    tag: str
    remove: str
    add: str
    is_name: bool
    stem_class: str = ""
    slots: tuple[str, ...] = ()

    def stem(self, form: str) -> str:
        return form.removesuffix(self.remove) + self.add


def ending_rule(form: str, lemma: str) -> tuple[str, str]:
    """Return the ending to remove from the form and the ending to add."""
    shared = min(len(form), len(lemma))
    while form[:shared] != lemma[:shared]:
        shared -= 1
    return form[shared:], lemma[shared:]
