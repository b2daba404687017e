"""Print `spacy_bgtag/text/short_words.txt`, from text files that may be gzipped."""

import argparse
import textwrap
from collections import Counter
from pathlib import Path

from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.text.dots import is_truncated

_MIN_COUNT = 3
_HEADER = "# Whole words that are shaped like an abbreviation; see scripts/list_short_words.py."


def short_words(chunks: Counter[str]) -> list[str]:
    """Return the words that stand without a dot several times, and in over a third of uses."""
    bare, dotted = Counter[str](), Counter[str]()
    for chunk, count in chunks.items():
        word = chunk.strip('()„“”"«»,;:!?').lower()
        (dotted if word.endswith(".") else bare)[word.rstrip(".")] += count
    return sorted(
        word
        for word, count in bare.items()
        if count >= _MIN_COUNT and 2 * count > dotted[word] and is_truncated(word)
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="+", type=Path)
    lines = (line for path in parser.parse_args().files for line in read_lines(path))
    words = short_words(Counter(chunk for line in lines for chunk in line.split()))
    print(_HEADER, textwrap.fill(" ".join(words), 100), sep="\n")


if __name__ == "__main__":
    main()
