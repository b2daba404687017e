"""Draws the random lines of the genre sample, and writes their list."""

import argparse
import random
import zlib
from collections.abc import Iterator
from pathlib import Path

from spacy_bgtag.formats.files import read_lines

LINES = Path(__file__).parent / "sample" / "lines.tsv"
GENRES = {
    "Conversation": ("conversation-tatoeba", "dialogue-games", "mixed-xnli"),
    "Fiction": ("fiction-commonvoice",),
    "Parliament": ("parliament-stenograms",),
    "News and Wikipedia": ("news-parseme", "wiki-flores", "wiki-wikiann"),
    "Manuals and exams": ("howto-progit", "howto-softuni", "howto-djangogirls", "exams-questions"),
    "Interface strings": ("ui-chromium", "ui-mozilla-libreoffice"),
}

_SEED = 0
_WORDS_PER_GENRE = 600
# A few long lines would otherwise fill a genre.
_MOST_WORDS_PER_LINE = 60


def checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


def read_file(data: Path, name: str) -> list[str]:
    return list(read_lines(data / "genres" / f"{name}.txt.gz"))


def draw(data: Path) -> Iterator[tuple[str, int, str]]:
    """Yield the file, number and checksum of each line. A genre's files get equal shares."""
    for names in GENRES.values():
        for name in names:
            lines = list(enumerate(read_file(data, name), 1))
            random.Random(f"{_SEED} {name}").shuffle(lines)
            drawn, words = [], 0
            for number, text in lines:
                if words >= _WORDS_PER_GENRE / len(names):
                    break
                if len(text.split()) <= _MOST_WORDS_PER_LINE:
                    drawn.append((name, number, checksum(text)))
                    words += len(text.split())
            yield from sorted(drawn)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds genres/")
    rows = [("file", "line", "crc32"), *draw(parser.parse_args().data)]
    LINES.write_text("".join("\t".join(map(str, row)) + "\n" for row in rows), "utf-8")
