"""`spacy_bgtag.Tokenizer.v1` splits text as the treebank does."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path
from types import MappingProxyType
from typing import Any

from spacy.attrs import NORM, ORTH, intify_attr
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc, Token
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..archive import Format
from ..component import add_extension
from ..doc import DocBuilder
from ..errors import BgtagError
from ..lexicon import Lexicon
from ..segmenter.run_together import WordSplitter
from ..serializable import Serializable
from ..text._chunks import Cutter
from ..text.abbreviations import default_abbreviations
from ..text.special_cases import Piece, SpecialCases
from ..text.tokenize import Splitter
from ..text.words import inspect
from .lexicon import default_lexicon, own_lexicon

# Version 2 added the special cases.
_FORMAT = Format("tokenizer", 2)
_FILE = "abbreviations.zip"

TokenAttributes = Mapping[int | str, str]


class _Unsupported:
    """Stands for a setting of spaCy's tokenizer that this one lacks, so that none is ignored."""

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __get__(self, tokenizer: object, owner: type) -> None:
        return None

    def __set__(self, tokenizer: object, value: object) -> None:
        raise BgtagError(
            f"spacy_bgtag.Tokenizer.v1 has no {self._name}; use add_special_case or the setting "
            "abbreviations, or put spaCy's own tokenizer in its place"
        )


class Tokenizer(Serializable):
    """Follows the treebank's conventions and never changes the text."""

    files = (_FILE,)
    prefix_search = _Unsupported()
    suffix_search = _Unsupported()
    infix_finditer = _Unsupported()
    token_match = _Unsupported()
    url_match = _Unsupported()
    faster_heuristics = _Unsupported()

    def __init__(self, vocab: Vocab, abbreviations: Iterable[str] = ()) -> None:
        self.vocab = vocab
        self.word_splitter: LexiconSplitter | None = None
        self._extra = list(abbreviations)
        self._special = SpecialCases({})
        self._build = DocBuilder()
        self._use(Splitter([*default_abbreviations(), *self._extra]))

    def _use(self, splitter: Splitter) -> None:
        self._splitter = splitter
        self._cutter = Cutter(self._split_chunk, splitter.longest)

    def __call__(self, text: str) -> Doc:
        if not self._special.cases:
            return self._build(self.vocab, *self._split(text))
        words, spaces, pieces = self._special.apply(text, *self._split(text))
        doc = self._build(self.vocab, words, spaces)
        for place, (_, piece) in pieces.items():
            if piece.norm:
                doc[place].norm_ = piece.norm
        return doc

    def split(self, text: str) -> tuple[list[str], list[bool]]:
        """Return the tokens and whether a space follows each, without making a `Doc`."""
        words, spaces = self._split(text)
        return (
            self._special.apply(text, words, spaces)[:2] if self._special.cases else (words, spaces)
        )

    def _split(self, text: str) -> tuple[list[str], list[bool]]:
        words, spaces = self._cutter(text) or self._splitter(text)
        return self.word_splitter(words, spaces) if self.word_splitter else (words, spaces)

    def _split_chunk(self, chunk: str) -> tuple[str, ...] | None:
        """Return None if the words around the chunk matter, which leaves it to the splitter."""
        words = self._splitter.split_chunk(chunk)
        return None if "." in chunk and any(map(self._splitter.needs_context, words)) else words

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def explain(self, text: str) -> list[tuple[str, str]]:
        """Say what each token is, leaving out white space, as spaCy's tokenizer does.

        Args:
            text: The text to split.

        Returns:
            For each token, `SPECIAL-1`, `SPECIAL-2` and so on if it comes from a special case, or
            else its token class in capitals, and then its text.
        """
        words, _, pieces = self._special.apply(text, *self._split(text))
        return [
            (f"SPECIAL-{pieces[place][0]}" if place in pieces else inspect(word)[1].name, word)
            for place, word in enumerate(words)
            if not word.isspace()
        ]

    def add_special_case(self, string: str, substrings: Iterable[TokenAttributes]) -> None:
        """Say how to split a string wherever it starts and ends at the edges of tokens.

        Args:
            string: The text to match. Case matters.
            substrings: A dict for each token, with `ORTH` and optionally `NORM`.

        Raises:
            BgtagError: The tokens do not add up to the string, or have other attributes.
        """
        self._special = SpecialCases(self._special.cases | {string: _pieces(string, substrings)})

    @property
    def rules(self) -> Mapping[str, list[TokenAttributes]]:
        """The special cases. Assign a dict to replace them all."""
        return MappingProxyType(
            {
                string: [{ORTH: text, NORM: norm} if norm else {ORTH: text} for text, norm in case]
                for string, case in self._special.cases.items()
            }
        )

    @rules.setter
    def rules(self, rules: Mapping[str, Iterable[TokenAttributes]] | None) -> None:
        cases = {string: _pieces(string, tokens) for string, tokens in (rules or {}).items()}
        self._special = SpecialCases(cases)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def _to_files(self) -> dict[str, bytes]:
        members = {"abbreviations": self._splitter.abbreviations, "cases": self._special.cases}
        return {_FILE: _FORMAT.pack(members)}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        def build(members: dict[str, Any]) -> tuple[Splitter, SpecialCases]:
            cases = {
                string: _pieces(string, [{ORTH: text, NORM: norm} for text, norm in case])
                for string, case in members.get("cases", {}).items()
            }
            return Splitter([*members["abbreviations"], *self._extra]), SpecialCases(cases)

        splitter, self._special = _FORMAT.unpack(files[_FILE], folder / _FILE, build)
        self._use(splitter)


def _pieces(string: str, substrings: Iterable[TokenAttributes]) -> list[Piece]:
    tokens = [{intify_attr(key): value for key, value in token.items()} for token in substrings]
    if any(token.keys() - {ORTH, NORM} for token in tokens):
        raise BgtagError(f"the special case {string!r} may set only ORTH and NORM")
    pieces = [Piece(token.get(ORTH, ""), token.get(NORM) or "") for token in tokens]
    texts = [piece.text for piece in pieces]
    if not (string and all(texts) and "".join(texts) == string):
        raise BgtagError(f"the tokens {texts} do not add up to the special case {string!r}")
    return pieces


class LexiconSplitter:
    """Splits run-together words with the lexicon that the pipeline has at the time.

    A tokenizer is made before the components are, and never moves to another pipeline.
    """

    def __init__(self, nlp: Language) -> None:
        self._nlp = nlp
        self._current: tuple[object, WordSplitter] | None = None

    def __call__(self, words: list[str], spaces: list[bool]) -> tuple[list[str], list[bool]]:
        ruler = own_lexicon(self._nlp) or default_lexicon()
        if self._current is None or self._current[0] is not ruler.candidates:
            self._current = ruler.candidates, _word_splitter(ruler.lexicon, tuple(ruler.own_forms))
        return self._current[1](words, spaces)

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_current": None}


@lru_cache(2)
def _word_splitter(lexicon: Lexicon, own_forms: tuple[str, ...]) -> WordSplitter:
    listed = (form for form, _ in lexicon.dictionary.items())
    return WordSplitter(lexicon.form_counts(), listed, own_forms)


@registry.tokenizers("spacy_bgtag.Tokenizer.v1")
def make_tokenizer_factory(
    abbreviations: list[str] | None = None, split_words: bool = False
) -> Callable[[Language], Tokenizer]:
    """Make the function that gives a pipeline its tokenizer.

    Args:
        abbreviations: Abbreviations to know beside the built-in ones.
        split_words: Whether to split run-together words with the pipeline's lexicon.
    """

    def make(nlp: Language) -> Tokenizer:
        tokenizer = Tokenizer(nlp.vocab, abbreviations or ())
        tokenizer.word_splitter = LexiconSplitter(nlp) if split_words else None
        return tokenizer

    return make


def _token_class(token: Token) -> str:
    return inspect(token.text)[1].value


add_extension("bg_token_class", _token_class)
