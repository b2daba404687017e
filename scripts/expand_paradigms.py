"""Make the table for `bgtag lexicon build --paradigms` from BG Office and `wordlists/`."""

import argparse
import csv
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import groupby
from os.path import commonprefix
from pathlib import Path

from expand_wordlists import WordLists, verb_classes

from spacy_bgtag import BgtagError
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.lexicon.paradigm_table import NEW, RARE, Lexeme

# The source's inflection types.
_PLURAL_ONLY = ("74", "75")
_UNINFLECTED = ("188", "189", "190", "191", "192")
_PLACES = ("194", "195", "196", "197", "198", "199")
_LANDSCAPE = ("194", "199")
# `wordlists/pronouns.txt` has these with their whole tags.
_AUXILIARIES = ("съм", "бъда")
# The imperfect participle takes no article.
_UNUSED_SLOT = re.compile("V...cam...[dhf]")
_ASPECTS = {"perf": "perfective", "impf": "imperfective"}
_NAME_TAGS = {"given": "Np{}si", "surname": "H{}si"}

# The first pattern that matches a headword turns it into its vocative.
_FEMININE_VOCATIVES = (
    ("(?<=иц)а$|(?<=ичк)а$", "е"),
    ("(?<=[аеиоу])я$", "йо"),
    ("я$", "ьо"),
    ("а$", "о"),
)
_MASCULINE_VOCATIVES = (
    ("й$", "ю"),
    ("(?<=тел)$", "ю"),
    ("(?<=[кгхшжчц])$", "о"),
    ("(?<=[тдв])ър$", "ре"),
    ("(?<=[^аеиоуъюя])$", "е"),
)
_VOCATIVES = {
    "Ncfsi": _FEMININE_VOCATIVES,
    "Npfsi": (("(?<=к)а$", "е"), *_FEMININE_VOCATIVES),
    "Ncmsi": _MASCULINE_VOCATIVES,
    "Npmsi": (("й$", "е"), ("(?<=ав)ел$", "ле"), *_MASCULINE_VOCATIVES),
}


def _rows(path: Path) -> Iterator[list[str]]:
    """Yield the rows under a table's header."""
    rows = csv.reader(read_lines(path), delimiter="\t", quoting=csv.QUOTE_NONE)
    next(rows, None)
    return rows


def source_lexemes(folder: Path) -> Iterator[Lexeme]:
    """Yield the source's words but the pronouns, and the names that only the name list has."""
    for (lemma, kind), rows in groupby(
        _rows(folder / "bgoffice-forms.tsv.gz"), lambda row: (row[1], row[3])
    ):
        cells = [(form, "" if tag == "Mc" else tag) for form, _, tag, _ in rows]
        cells = [cell for cell in cells if not _UNUSED_SLOT.match(cell[1])]
        if kind in _PLURAL_ONLY:
            cells = [(form, "Nc-l" + tag[-1]) for form, tag in cells]
        if cells[0][1] != "P" and lemma not in _AUXILIARIES:
            yield Lexeme(lemma, kind, "", cells)
    for lemma, kind, _ in _rows(folder / "bgoffice-lemmas.tsv.gz"):
        if kind in _UNINFLECTED:
            yield Lexeme(lemma, kind, "", [(lemma, "")])
        elif kind in _PLACES and (vocative := vocative_of(lemma, "Npfsi")):
            yield vocative
        elif kind in _LANDSCAPE and re.search("[^аеиоуъюяй]$", lemma):
            yield Lexeme(lemma, "article", "", [(f"{lemma}а", "Npmsh"), (f"{lemma}ът", "Npmsf")])


def given_names(path: Path, known: Iterable[Lexeme]) -> Iterator[Lexeme]:
    forms = {form for lexeme in known if not lexeme.stem_class for form, _ in lexeme.cells}
    for name, kind, gender in _rows(path):
        if name not in forms and name.isalpha():
            yield Lexeme(name, kind + gender, "", [(name, _NAME_TAGS[kind].format(gender))])


def vocative_of(lemma: str, tag: str) -> Lexeme | None:
    for pattern, ending in _VOCATIVES.get(tag, ()):
        form, count = re.subn(pattern, ending, lemma, count=1)
        if count:
            return Lexeme(lemma, f"{tag[:3]}-v", RARE, [(form, f"{tag[:4]}-v")])
    return None


def missing_vocatives(lexemes: Iterable[Lexeme]) -> Iterator[Lexeme]:
    """The source gives a vocative only to some words for people, yet anything can be addressed."""
    for lexeme in lexemes:
        if not any(tag.endswith("-v") for _, tag in lexeme.cells):
            yield from filter(None, (vocative_of(*cell) for cell in lexeme.cells))


def inflected_like(lemma: str, model: Lexeme) -> Lexeme:
    """Return a new word with the model's endings."""
    size = len(commonprefix([form for form, _ in model.cells]))  # noqa: RUF071
    if not lemma.endswith(model.lemma[size:]):
        raise BgtagError(f"{lemma} does not end as {model.lemma} does")
    stem = lemma.removesuffix(model.lemma[size:])
    return Lexeme(lemma, model.paradigm, NEW, [(stem + f[size:], tag) for f, tag in model.cells])


def all_lexemes(folder: Path, lists: WordLists) -> list[Lexeme]:
    lexemes = list(source_lexemes(folder))
    models = {lexeme.lemma: lexeme for lexeme in reversed(lexemes)}
    for lemma, model in lists.models:
        if model not in models:
            raise BgtagError(f"{lemma} is to inflect like {model}, which {folder} does not have")
        lexemes.append(inflected_like(lemma, models[model]))
    lexemes += list(given_names(folder / "given-names.tsv.gz", lexemes))
    lexemes += list(missing_vocatives(lexemes))

    is_verb = [lexeme.cells[0][1].startswith("V") for lexeme in lexemes]
    verbs = [lexeme.lemma for lexeme, verb in zip(lexemes, is_verb, strict=True) if verb]
    classes = verb_classes(verbs, lists.classes)
    for lemma, _, aspect, *_ in _rows(folder / "gf-aspect.tsv.gz"):
        if lemma in classes and aspect in _ASPECTS:
            classes[lemma] = f"{_ASPECTS[aspect]}/{classes[lemma].partition('/')[2]}"
    return [
        lexeme._replace(stem_class=classes[lexeme.lemma]) if verb else lexeme
        for lexeme, verb in zip(lexemes, is_verb, strict=True)
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wordlists", type=Path)
    parser.add_argument("paradigms", type=Path, help="a folder; if empty, so is the table")
    parser.add_argument("output", type=Path)
    arguments = parser.parse_args()
    lists = WordLists(())
    for path in sorted(arguments.wordlists.glob("*.txt")):
        lists.read(path)
    has_source = any(arguments.paradigms.glob("*"))
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    with arguments.output.open("w", encoding="utf-8") as output:
        for lemma, *rest, cells in all_lexemes(arguments.paradigms, lists) if has_source else ():
            output.writelines("\t".join((form, lemma, tag, *rest)) + "\n" for form, tag in cells)


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
