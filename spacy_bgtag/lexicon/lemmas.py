"""The lemma of a normalised form with a tag: from the treebank if it has one, else by rule."""

import re
from collections.abc import Sequence

from ..tagset import Tagset
from ..text.token_class import PUNCTUATION, TokenClass, classify
from .colloquial import Colloquial
from .compounds import inflected_head, split_acronym, split_compound
from .dictionary import Dictionary
from .entries import Analysis
from .lemma_rules import LemmaRules, is_shortened
from .lemma_style import ADDRESSES, copy_capitals, strip_marker
from .paradigms import Paradigms, analyses_for
from .tables import Tables

_AS_WRITTEN = PUNCTUATION | ADDRESSES
# A name with the article or in the vocative inflects as a common noun or an adjective does.
_INFLECTED_NAME = re.compile("Np...?[dhfv]$|H..[dhf]$")
_INITIAL = re.compile(r"[А-Я][а-я]?\.")
_COMMON_CLASS = {"Np": "Nc", "H": "A"}
# The other articles are also the last letters of many names.
_UNMISTAKABLE_ARTICLE = re.compile(".{4}(ът|ията|ите)$")


class Lemmas:
    """Gives lemmas in the treebank's style and in the plain one."""

    def __init__(
        self, tables: Tables, dictionary: Dictionary, tagset: Tagset, colloquial: Colloquial
    ) -> None:
        self.dictionary = dictionary
        self.tagset = tagset
        self.name_tags = frozenset(tables.name_tags)
        paradigms = Paradigms(tables.paradigms, dictionary, tagset)
        self.rules = LemmaRules(tables.lemmas, dictionary, paradigms)
        self._tables = tables
        self._colloquial = colloquial

    def treebank(self, form: str, tag: str) -> str:
        """Return the lemma as the treebank would write it."""
        return self._seen(form.lower(), tag) or self.rules.with_marker(self._find(form, tag), tag)

    def plain(self, form: str, tag: str) -> str:
        """Return the lemma without markers. Names keep their capitals, and numbers their digits."""
        if not form.isalpha():
            if classify(form) in _AS_WRITTEN:
                return form
            if acronym := split_acronym(form):
                return acronym[0]
            if form[0].isdigit():
                parts = split_compound(form)
                return parts[0] + self.plain(parts[1], tag) if parts else form
            if _INITIAL.fullmatch(form) and tag[0] not in "AV":
                return form
        key = form.lower()
        lemma = strip_marker(self._find(form, tag, corrects=True))
        if form == key:
            return lemma
        if tag in self.name_tags or (
            lemma == key and (form.isascii() or self._needs_capitals(form, tag))
        ):
            return copy_capitals(form, lemma)
        head, hyphen, _ = form.partition("-")
        is_acronym = hyphen and (
            head.isascii() or (len(head) > 1 and head.isupper() != form.isupper())
        )
        return copy_capitals(head, lemma) if is_acronym else lemma

    def _needs_capitals(self, form: str, tag: str) -> bool:
        """Return whether the form is only known as a name, or is an acronym or a letter."""
        analyses = self.dictionary.analyses(form.lower())
        if analyses and all(row.is_name for row in analyses):
            return True
        if not (form.isupper() and self.tagset.word_class(tag) == "Nc"):
            return False
        return (
            all(row.is_name for row in self.dictionary.table.parse(form.lower())) or len(form) == 1
        )

    def _seen(self, key: str, tag: str) -> str:
        return self._tables.seen_lemmas.get(f"{key}\t{tag}", "")

    def _corrected(self, key: str, tag: str, lemma: str) -> str:
        """Replace a lemma of the treebank that does not inflect to the form: `чер` for `черна`."""
        if tag in self.name_tags or self.tagset.is_defective(tag):
            return lemma
        parse = self.dictionary.table.parse
        headwords = self.rules.headwords(key, tag, parse(key))
        if not headwords or lemma in headwords:
            return lemma
        # A headword may have a second spelling, as `зная` has `знам`, in the table or outside it.
        if self.dictionary.listed(lemma) and not any(row.slots[0] for row in parse(lemma)):
            return lemma
        slots = {row.slots[0] for row in parse(headwords[0]) if not (row.remove or row.add)}
        twins = (row.stem(lemma) for row in parse(lemma) if slots.intersection(row.slots))
        return lemma if headwords[0] in twins else headwords[0]

    def _find(self, form: str, tag: str, *, corrects: bool = False) -> str:
        key = form.lower()
        lemma: str | None
        if lemma := self._seen(key, tag):
            return self._corrected(key, tag, strip_marker(lemma)) if corrects else lemma
        token_class = classify(form)
        if token_class in _AS_WRITTEN:
            return key
        analyses = analyses_for(self.dictionary, form)
        if tag in self.name_tags:
            return self._of_name(key, tag, analyses)
        if form[0].isupper() and analyses and all(row.is_name for row in analyses):
            return key
        if not analyses and (lemma := self._of_compound(form, tag, corrects)):
            return lemma
        if lemma := self.rules.by_dictionary(key, tag, [row for row in analyses if row.tag == tag]):
            return lemma
        related = self._related(key, tag)
        if is_shortened(key) or key[0].isdigit() or not key[-1].isalpha():
            readings = {*related, *(row.stem(key) for row in analyses if row.tag)}
            return readings.pop() if len(readings) == 1 else key
        standard = self._colloquial.standard(key, common_only=bool(analyses))
        if standard and tag in self._tables.words.get(standard, ()):
            return self._find(standard, tag, corrects=corrects)
        if lemma := self.rules.by_dictionary(key, tag, analyses) or next(iter(related), None):
            return lemma
        if not analyses:
            is_foreign = token_class is TokenClass.LATIN and bool(self.dictionary.table)
            if is_foreign or form.isupper():
                return key
            if standard:
                return self._find(standard, tag, corrects=corrects)
        return self.rules.by_base(key, tag) or self.rules.by_guess(key, tag, analyses)

    def _related(self, key: str, tag: str) -> list[str]:
        """Return the form's lemmas under the treebank's other tags of the same word class."""
        word_class = self.tagset.word_class
        tags = (t for t in self._tables.words.get(key, ()) if word_class(t) == word_class(tag))
        return [lemma for other in tags if (lemma := self._seen(key, other))]

    def _of_name(self, key: str, tag: str, analyses: Sequence[Analysis]) -> str:
        """A name loses nothing but an article or a vocative ending."""
        if analyses and all(row.slots == ("Npmsh",) for row in analyses):
            return analyses[0].stem(key)
        if not (_INFLECTED_NAME.match(tag) and key[-1].isalpha()):
            return key
        if acronym := split_acronym(
            key.partition("-")[0].upper() + "".join(key.partition("-")[1:])
        ):
            return acronym[0].lower()
        word_class = self.tagset.word_class(tag)
        common = tag.replace(word_class, _COMMON_CLASS[word_class], 1)
        if exact := self.rules.headwords(key, tag, analyses):
            return exact[0]
        if known := self.rules.by_dictionary(key, common, analyses):
            return known
        guess = self.rules.by_base(key, common) or self.rules.by_guess(key, common, ())
        is_word = guess in self._tables.words or self.dictionary.analyses(guess)
        is_sure = _UNMISTAKABLE_ARTICLE.search(key) or (is_word and not analyses)
        return guess if is_sure else key

    def _of_compound(self, form: str, tag: str, corrects: bool) -> str | None:
        if acronym := split_acronym(form):
            return acronym[0].lower()
        if "-" not in form or not (parts := split_compound(form.lower())):
            return None
        head, tail = parts
        if noun := inflected_head(head[:-1], tag, self.dictionary):
            head = noun.stem(head[:-1]) + "-"
        return self._tables.heads.get(head, head) + self._find(tail, tag, corrects=corrects)
