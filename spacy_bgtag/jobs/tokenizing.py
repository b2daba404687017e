"""Tokenizing lines of raw text without tagging them."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import spacy
from spacy.language import Language
from spacy.tokens import Doc

from ..components.tokenizer import LexiconSplitter
from ..errors import BgtagError
from ..pipeline import load
from ..text.abbreviations import default_abbreviations
from ..text.tokenize import MAX_TOKEN_LENGTH, Splitter

# The last tokens of a window may be cut short, so the next window reads them again.
_WINDOW_OVERLAP = 8


class LineSplitter:
    """Pickles as its two names, and opens the tokenizer again where it arrives."""

    def __init__(self, lang: str = "bg", model: str | None = None) -> None:
        self._lang, self._model = lang, model

    def __call__(self, line: str) -> list[str]:
        return self._split(line)

    @cached_property
    def _split(self) -> Callable[[str], list[str]]:
        if self._model is None and self._lang == "bg":
            # The bundled tokenizer's engine, which spares making a `Doc` of every line.
            splitter = Splitter(default_abbreviations())
            return lambda line: splitter(line)[0]
        tokenizer = load(self._model).tokenizer if self._model else _tokenizer_of(self._lang)
        return lambda line: [token.text for token in tokenizer(line)]

    def __reduce__(self) -> tuple[Any, ...]:
        return LineSplitter, (self._lang, self._model)


def _tokenizer_of(lang: str) -> Callable[[str], Doc]:
    try:
        return spacy.blank(lang).tokenizer
    except (ImportError, AttributeError, ValueError) as error:
        cause = " ".join(str(error).split())
        raise BgtagError(f"spaCy cannot tokenize the language {lang!r} ({cause})") from None


def make_spacer(nlp: Language) -> Callable[[str], str]:
    """Make a function that puts spaces between a line's words, with the pipeline's lexicon."""
    tokenize = Splitter(default_abbreviations())
    split_words = LexiconSplitter(nlp)

    def tokens(line: str) -> Iterator[str]:
        """Yield each token with its space. The tokenizer gets a long line in windows."""
        start = 0
        while window := line[start : start + MAX_TOKEN_LENGTH]:
            words, spaces = split_words(*tokenize(window))
            found = [word + " " * gap for word, gap in zip(words, spaces, strict=True)]
            if start + len(window) < len(line) and len(found) > 2 * _WINDOW_OVERLAP:
                del found[-_WINDOW_OVERLAP:]
            start += sum(map(len, found))
            yield from found

    def spaced(line: str) -> str:
        pieces: list[str] = []
        for token in tokens(line):
            if pieces and not pieces[-1][-1].isspace() and not token[0].isspace():
                pieces.append(" ")
            pieces.append(token)
        return "".join(pieces)

    return spaced
