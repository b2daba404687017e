"""Turn `wordlists/` into what `bgtag lexicon build` reads. docs/training.md has the notation."""

import argparse
import re
import shutil
import sys
from collections import defaultdict
from collections.abc import Container, Iterable, Iterator
from pathlib import Path

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.errors import InputError
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.lexicon import Entry
from spacy_bgtag.lexicon.hunspell import expand, parse_affixes

_VERB_FLAGS = re.compile("[P-Z]")
# A perfective verb's ending, and the endings that make it imperfective.
_IMPERFECTIVE_ENDINGS = (
    ("на", ("вам", "ам", "авам", "ям")),
    ("ея", ("явам", "авам", "ейвам")),
    ("ая", ("авам", "айвам")),
    ("ия", ("ивам",)),
    ("ам", ("вам", "авам")),
    ("дя", ("ждам", "двам")),
    ("тя", ("щам", "щавам", "твам", "тявам", "тям")),
    ("я", ("ям", "вам", "явам")),
    ("а", ("ам", "вам", "авам")),
)
_NEUTRAL_PREFIXES = ("по", "за", "до")
_MIN_BASE = 4


def statements(path: Path) -> Iterator[tuple[int, list[str], list[str]]]:
    """Each `head: items`, with the indented lines after it."""
    pending = None
    for number, line in enumerate(read_lines(path), 1):
        if line.startswith("#") or not line.strip():
            continue
        if line[0].isspace() and pending:
            pending[2].extend(line.split())
            continue
        head, colon, items = line.partition(":")
        if not colon or len(head.split()) not in (1, 2):
            raise InputError(path, number, "expected one or two words and a colon")
        if pending:
            yield pending
        pending = number, head.split(), items.split()
    if pending:
        yield pending


class WordLists:
    def __init__(self, forms: Container[str]) -> None:
        self.entries: list[Entry] = []
        self.classes: dict[str, str] = {}
        self.models: list[tuple[str, str]] = []  # new words, each with one that inflects alike
        self._forms = forms
        self._paradigms: dict[str, list[tuple[str, str]]] = {}
        self._tagset = BulTreeBank()

    def read(self, path: Path) -> None:
        self._paradigms = {"": [("", "")]}
        for number, (kind, *names), items in statements(path):
            name = "".join(names)
            try:
                if kind == "class":
                    self.classes |= dict.fromkeys(items, name)
                elif kind == "like":
                    self.models += [(lemma, name) for lemma in items]
                elif kind == "paradigm":
                    self._paradigms[name] = [cell for item in items for cell in self._cells(item)]
                else:
                    for item in items:
                        self._add(item, kind, name)
            except BgtagError as error:
                raise InputError(path, number, str(error)) from None

    def _paradigm(self, name: str) -> list[tuple[str, str]]:
        if name not in self._paradigms:
            raise BgtagError(f"no paradigm {name!r} stands above this line")
        return self._paradigms[name]

    def _cells(self, item: str) -> list[tuple[str, str]]:
        ending, _, rest = item.partition("=")
        tag, _, continuation = rest.partition("+")
        return [(ending + more, tag + end) for more, end in self._paradigm(continuation)]

    def _add(self, item: str, start: str, paradigm: str) -> None:
        """A paradigm overgenerates, so it keeps only the dictionary's forms and valid tags."""
        word, _, lemma = item.partition("=")
        if not paradigm:
            self._tagset.validate(start)
            self.entries.append(Entry(word, start, lemma or word))
            return
        if not word.endswith(paradigm[1:]):
            raise BgtagError(f"{word} does not end in {paradigm}")
        stem = word.removesuffix(paradigm[1:])
        for ending, end in self._paradigm(paradigm):
            gaps = start.count("?")
            tag = start.replace("?", "{}").format(*end[:gaps]) + end[gaps:]
            if self._tagset.is_valid(tag) and stem + ending in self._forms:
                self.entries.append(Entry(stem + ending, tag, lemma or word))


def _imperfectives(verb: str, verbs: Container[str]) -> list[str]:
    for ending, replacements in _IMPERFECTIVE_ENDINGS:
        if verb.endswith(ending):
            options = (verb.removesuffix(ending) + new for new in replacements)
            if found := [option for option in options if option in verbs]:
                return found
    return []


def verb_classes(verbs: Iterable[str], listed: dict[str, str]) -> dict[str, str]:
    """Each verb's aspect, as its partners suggest it, and its valency."""
    known = dict.fromkeys(sorted(verbs, key=len))
    aspects: dict[str, str] = {}
    partners = defaultdict(list)
    for verb in known:
        for imperfective in _imperfectives(verb, known):
            aspects.setdefault(verb, "perfective")
            aspects[imperfective] = "imperfective"
            partners[imperfective].append(verb)
            partners[verb].append(imperfective)
    valencies: dict[str, str] = {}
    for verb in known:
        bases = [verb[2:]] if verb[:2] in _NEUTRAL_PREFIXES and len(verb) >= 2 + _MIN_BASE else []
        direct = (verb, verb.replace("ствувам", "ствам"), *partners[verb])
        derived = (f"{valencies[base]}+" for base in bases if valencies.get(base))
        valencies[verb] = next((listed[v] for v in direct if v in listed), next(derived, ""))
    return {verb: f"{aspects.get(verb, '')}/{valencies[verb].replace('++', '+')}" for verb in known}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("wordlists", type=Path)
    parser.add_argument("dictionary", type=Path, help="a .dic file, with its .aff beside it")
    parser.add_argument("output", type=Path, help="gets index.dic, index.aff and tagged.tsv")
    arguments = parser.parse_args()
    affixes, stems = (
        arguments.dictionary.with_suffix(".aff"),
        list(read_lines(arguments.dictionary)),
    )
    inflected = expand(stems, parse_affixes(read_lines(affixes), affixes), arguments.dictionary)
    lists = WordLists({row.form for row in inflected})
    for path in sorted(arguments.wordlists.glob("*.txt")):
        lists.read(path)

    rows = [line.partition("/") for line in stems]
    classes = verb_classes((row[0] for row in rows if _VERB_FLAGS.search(row[2])), lists.classes)
    lines = [
        line + f" po:{classes[stem]}" if _VERB_FLAGS.search(flags) else line
        for line, (stem, _, flags) in zip(stems, rows, strict=True)
    ]
    arguments.output.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(affixes, arguments.output / "index.aff")
    (arguments.output / "index.dic").write_text("\n".join(lines) + "\n", "utf-8")
    entries = ("\t".join(entry) + "\n" for entry in dict.fromkeys(lists.entries))
    (arguments.output / "tagged.tsv").write_text("".join(entries), "utf-8")


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
