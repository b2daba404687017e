"""What learning leaves behind: words and their counts, enough to split new text."""

import re
from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from math import log2
from pathlib import Path
from types import MappingProxyType
from typing import Any

from ..archive import Format, read_bytes
from .decoder import Decoder

FORMAT = Format("segmenter", 1)
CHUNK = re.compile(r"\S+")


class WordModel:
    """Splits text without spaces into the words that were learned, and into new ones like them.

    Args:
        counts: How often each word occurs.
    """

    def __init__(self, counts: Mapping[str, int]) -> None:
        for word, count in counts.items():
            if word.split() != [word] or not 1 <= count < 2**63:
                raise ValueError(f"{word!r} with the count {count!r} is not a word")
        self.counts = MappingProxyType(dict(counts))
        self._bits_of_one = log2(sum(counts.values()) + 2)

    @cached_property
    def _decoder(self) -> Decoder:
        costs = ((word, self._bits_of_one - log2(count)) for word, count in self.counts.items())
        return Decoder(costs, self.counts)

    def words(self, chunk: str) -> list[str]:
        """Return the words of a text without white space."""
        # As in the description length, a new word pays for one token and for one parameter.
        starts, _ = self._decoder.best_path(chunk, novelty=1.5 * self._bits_of_one)
        return [chunk[start:end] for start, end in pairwise([*starts, len(chunk)])]

    def segment(self, text: str) -> str:
        """Return the text with a space at each boundary that has no white space yet."""
        return CHUNK.sub(lambda chunk: " ".join(self.words(chunk.group())), text)

    def to_bytes(self) -> bytes:
        return FORMAT.pack({"counts": dict(sorted(self.counts.items()))})

    @classmethod
    def from_bytes(cls, data: bytes, source: object = "segmenter bytes") -> "WordModel":
        return FORMAT.unpack(data, source, lambda members: cls(members["counts"]))

    @classmethod
    def from_disk(cls, path: str | Path) -> "WordModel":
        """Open a model.

        Args:
            path: A file from `bgtag segment --save`.

        Raises:
            BgtagError: The file cannot be read, or is damaged.
        """
        return cls.from_bytes(read_bytes(Path(path)), path)

    def __reduce__(self) -> tuple[Any, ...]:
        return WordModel, (dict(self.counts),)
