"""Reads the abbreviation list, whose marks `abbreviations.txt` explains."""

from collections.abc import Iterable
from functools import cache
from importlib import resources

DOUBTFUL = "?"
NEVER_FINAL = "+"


@cache
def default_abbreviations() -> tuple[str, ...]:
    return _read("abbreviations.txt")


@cache
def short_words() -> frozenset[str]:
    """Return the common words that only look like abbreviations."""
    return frozenset(_read("short_words.txt"))


def _read(name: str) -> tuple[str, ...]:
    text = resources.files(__package__).joinpath(name).read_text("utf-8")
    return tuple(word for line in text.splitlines() if line[:1] != "#" for word in line.split())


def stem_of(entry: str) -> str:
    return entry.rstrip("." + DOUBTFUL + NEVER_FINAL)


def spellings(entries: Iterable[str], mark: str) -> frozenset[str]:
    """Return the tokens, dot included, of the entries that have this mark."""
    tokens = [stem_of(entry).lower() + "." for entry in entries if mark in entry]
    return frozenset(
        spelling for token in tokens for spelling in (token, token.capitalize(), token.upper())
    )
