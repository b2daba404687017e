"""`spacy_bgtag.Segmenter.v1` is a tokenizer for text without spaces."""

import re
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..errors import BgtagError
from ..segmenter import WordModel
from ..serializable import Serializable

_FILE = "model.zip"
# As in spaCy, white space other than one space after a word is a token.
_PIECE = re.compile(r"(\S+)( ?)|\s+")


class Segmenter(Serializable):
    """Splits text with a learned model, and never changes it."""

    files = (_FILE,)

    def __init__(self, vocab: Vocab, path: str | Path | None = None) -> None:
        self.vocab = vocab
        self._path = path
        self._model: WordModel | None = None

    @property
    def model(self) -> WordModel:
        # Read on first use: a saved pipeline has its own copy, and its `path` may be long gone.
        if self._model is None:
            if self._path is None:
                raise BgtagError(
                    "the segmenter has no model; set `path` to a file from 'bgtag segment --save'"
                )
            self._model = WordModel.from_disk(self._path)
        return self._model

    @model.setter
    def model(self, model: WordModel) -> None:
        self._model = model

    def __call__(self, text: str) -> Doc:
        words: list[str] = []
        spaces: list[bool] = []
        for piece in _PIECE.finditer(text):
            found = self.model.words(piece[1]) if piece[1] else [piece[0]]
            words += found
            spaces += [False] * (len(found) - 1) + [bool(piece[2])]
        return Doc(self.vocab, words=words, spaces=spaces)

    def pipe(self, texts: Iterable[str], batch_size: int = 1000) -> Iterator[Doc]:
        return map(self, texts)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        return Scorer.score_tokenization(examples)

    def _to_files(self) -> dict[str, bytes]:
        return {_FILE: self.model.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._model = WordModel.from_bytes(files[_FILE], folder / _FILE)

    def __getstate__(self) -> dict[str, Any]:
        """Another process may not see the file."""
        return {**self.__dict__, "_model": self.model if self._path else self._model}


@registry.tokenizers("spacy_bgtag.Segmenter.v1")
def make_segmenter_factory(path: str | Path | None = None) -> Callable[[Language], Segmenter]:
    """Make the function that gives a pipeline a tokenizer for text without spaces.

    Args:
        path: A file from `bgtag segment --save`. A saved pipeline has its own copy.
    """
    return lambda nlp: Segmenter(nlp.vocab, path)
