"""A dictionary and a treebank's tables, stored side by side."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..archive import Format, read_bytes
from ..memo import Memo
from ..tagset import BulTreeBank, Tagset, get_tagset
from .compiled import CompiledForms
from .counts import FOLDS, FoldedCounts, Variant
from .dictionary import Dictionary
from .entries import Entry
from .lemma_style import LemmaStyle
from .lemmas import Lemmas
from .lookup import Lookup
from .paradigm_table import ParadigmTable
from .search_style import search_lemma
from .tables import Tables, learn_tables

FORMAT = Format("treebank tables", 1)
# Several files, because their sources have different terms.
DICTIONARY_FILE = "dictionary.zip"
TREEBANK_FILE = "treebank.zip"
PARADIGMS_FILE = "paradigms.zip"
FILES = (DICTIONARY_FILE, TREEBANK_FILE)
OPTIONAL_FILES = (PARADIGMS_FILE,)

_CAPITALISED = re.compile("[А-Я][а-я]+")


class Lexicon:
    def __init__(
        self, dictionary: Dictionary, counts: FoldedCounts, tables: Tables, tagset: Tagset
    ) -> None:
        self.dictionary = dictionary
        self.tagset = tagset
        self.lookup = Lookup(tables, dictionary, tagset)
        self.lemmas = Lemmas(tables, dictionary, tagset, self.lookup.colloquial)
        self._counts = counts
        self._tables = tables
        self._by_folds = Memo(self._learn_from)
        self._files: dict[str, bytes] = {}

    @classmethod
    def build(
        cls,
        sentences: Sequence[Sequence[Entry]],
        dictionary: Dictionary,
        tagset: Tagset,
        variants: Sequence[Variant] = (),
    ) -> "Lexicon":
        """Words with a malformed tag are not counted."""
        counts = FoldedCounts.count(
            [
                [entry if tagset.is_valid(entry.tag) else Entry(entry.form, "") for entry in row]
                for row in sentences
            ],
            variants,
        )
        return cls(dictionary, counts, learn_tables(counts.totals(), dictionary, tagset), tagset)

    def compile(self) -> None:
        """Work out every listed form's candidates now, which makes later look-ups fast."""
        self.lookup.compiled = CompiledForms.build(
            self.lookup.derive, self.lemmas.plain, self.dictionary, self._tables.words
        )
        self._files = {}

    def lemma(self, form: str, tag: str, style: LemmaStyle) -> str:
        if style == LemmaStyle.TREEBANK:
            return self.lemmas.treebank(form, tag)
        if style == LemmaStyle.SEARCH and isinstance(self.tagset, BulTreeBank):
            return search_lemma(form, tag, self.lemmas)
        if (compiled := self.lookup.compiled) is None:
            return self.lemmas.plain(form, tag)
        lemma = compiled.lemma(form, tag)
        if not lemma and _CAPITALISED.fullmatch(form) and tag not in self.lookup.name_tags:
            lemma = compiled.lemma(form.lower(), tag)
        return lemma or self.lemmas.plain(form, tag)

    def form_counts(self) -> dict[str, int]:
        """How often the treebank has each lower-cased form."""
        return {form: sum(by_tag.values()) for form, by_tag in self._tables.words.items()}

    def lookup_without(self, sentence: Sequence[str], sparse: bool = False) -> Lookup:
        """A look-up whose tables have not counted this sentence.

        A sparse one has counted only a single other fold, and so finds far more words unknown.
        """
        fold = self._counts.fold_of(sentence)
        if fold is None:
            return self.lookup
        others = tuple(other for other in range(FOLDS) if other != fold)
        return self._by_folds[((fold + FOLDS // 2) % FOLDS,) if sparse else others]

    def _learn_from(self, folds: tuple[int, ...]) -> Lookup:
        counts = self._counts.totals(folds)
        if not counts:  # a treebank with fewer sentences than there are folds
            return self.lookup
        tables = learn_tables(counts, self.dictionary, self.tagset, with_lemmas=False)
        return Lookup(tables, self.dictionary, self.tagset)

    def to_files(self) -> dict[str, bytes]:
        if not self._files:
            members = {"tagset": self.tagset.name, "tables": self._tables, **self._counts.members}
            members |= self.lookup.compiled.members if self.lookup.compiled else {}
            self._files = {
                DICTIONARY_FILE: self.dictionary.to_bytes(),
                TREEBANK_FILE: FORMAT.pack(members),
            }
            if self.dictionary.table:
                self._files[PARADIGMS_FILE] = self.dictionary.table.to_bytes()
        return dict(self._files)

    @classmethod
    def from_files(cls, files: dict[str, bytes], folder: Path = Path()) -> "Lexicon":
        dictionary = Dictionary.from_bytes(files[DICTIONARY_FILE], folder / DICTIONARY_FILE)
        if data := files.get(PARADIGMS_FILE):
            dictionary.table = ParadigmTable.from_bytes(data, folder / PARADIGMS_FILE)

        def build(members: dict[str, Any]) -> "Lexicon":
            tables, tagset = Tables.from_json(members["tables"]), get_tagset(members["tagset"])
            lexicon = cls(dictionary, FoldedCounts(members), tables, tagset)
            if "records" in members:
                lexicon.lookup.compiled = CompiledForms(members, dictionary)
            return lexicon

        lexicon = FORMAT.unpack(files[TREEBANK_FILE], folder / TREEBANK_FILE, build)
        lexicon._files = {name: files[name] for name in FILES + OPTIONAL_FILES if name in files}
        return lexicon

    @classmethod
    def from_disk(cls, folder: Path) -> "Lexicon":
        names = [*FILES, *(name for name in OPTIONAL_FILES if (folder / name).exists())]
        return cls.from_files({name: read_bytes(folder / name) for name in names}, folder)

    def __reduce__(self) -> tuple[Any, ...]:
        return Lexicon.from_files, (self.to_files(),)
