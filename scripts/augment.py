"""Write variants of a treebank's sentences. docs/training.md lists the kinds."""

import argparse
import sys
from pathlib import Path

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.formats.conllu import read_conllu
from spacy_bgtag.formats.entries import read_entries
from spacy_bgtag.formats.lexicon_sources import read_lexemes
from spacy_bgtag.lexicon import Dictionary
from spacy_bgtag.lexicon.paradigm_table import ParadigmTable
from spacy_bgtag.training.augmentation import augment


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("dictionary", type=Path, help="a folder with tagged.tsv and paradigms.tsv")
    parser.add_argument("output", type=Path)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    tagset, folder = BulTreeBank(), arguments.dictionary
    dictionary = Dictionary.build(tagged=read_entries(folder / "tagged.tsv", tagset))
    dictionary.table = ParadigmTable.build(read_lexemes(folder / "paradigms.tsv", tagset))
    variants = augment(list(read_conllu(arguments.treebank)), dictionary, arguments.seed)
    arguments.output.write_text("".join(variant.to_text() for variant in variants), "utf-8")


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
