"""A class model: words with their classes, two affix tries and class trigrams."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..archive import Format, read_bytes
from ..errors import InputError
from ._decoder import Decoder
from .tables import Distributions, Trie
from .transitions import Transitions

FORMAT = Format("word classes", 1)
CLASSES_FILE = "classes.zip"


class WordClasses:
    """Gives every word a class in its context. Classes are numbered from 0."""

    def __init__(
        self,
        lines: str,
        counts: NDArray[np.float32],
        known: Distributions,
        prefixes: Trie,
        suffixes: Trie,
        transitions: Transitions,
    ) -> None:
        """`lines` has a line feed after each word: one string loads faster than a list."""
        self._lines = lines
        self.counts = counts
        self.known = known
        self._tries = {"prefix": prefixes, "suffix": suffixes}
        self._transitions = transitions
        self._decoder = Decoder(lines, counts, known, prefixes, suffixes, transitions)
        self._stored: bytes | None = None

    def __len__(self) -> int:
        return self._transitions.class_count

    @cached_property
    def words(self) -> list[str]:
        """The commonest first, in step with `counts` and `known`."""
        return self._lines.split("\n")[:-1]

    def tag(self, words: Sequence[str], lengths: Sequence[int] = ()) -> list[int]:
        """Return the clusters of one sentence, or of several that have these lengths."""
        flags = b"".join(b"\1".ljust(size, b"\0") for size in lengths or [len(words)] if size)
        labels: list[int] = self._decoder.decode(list(words), flags).tolist()
        return labels

    def row_of(self, word: str) -> int | None:
        """Return the word's place in `words`."""
        row = self._decoder.row_of(word)
        return None if row < 0 else row

    def classes_of(self, word: str) -> list[tuple[int, float]]:
        """Return the word's classes and their probabilities out of context, or guess them."""
        row = self.row_of(word)
        return self._decoder.guesses(word) if row is None else self.known.row(row)

    def members(self) -> list[list[str]]:
        """Return for each class the words whose likeliest class it is, the commonest first."""
        members: list[list[str]] = [[] for _ in range(len(self))]
        for word, label in zip(self.words, self.known.best.tolist(), strict=True):
            members[label].append(word)
        return members

    def to_bytes(self) -> bytes:
        if self._stored is None:
            members = {"words": self._lines.encode(), "counts": self.counts}
            members |= _named("word", self.known) | self._transitions._asdict()
            for name, trie in self._tries.items():
                members |= {f"{name}_parents": trie.parents, f"{name}_letters": trie.letters}
                members |= _named(name, trie.classes)
            self._stored = FORMAT.pack(members)
        return self._stored

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "WordClasses":
        def build(members: dict[str, Any]) -> "WordClasses":
            def classes(name: str) -> Distributions:
                return Distributions(*(members[f"{name}_{part}"] for part in Distributions._fields))

            prefixes, suffixes = (
                Trie(members[f"{name}_parents"], members[f"{name}_letters"], classes(name))
                for name in ("prefix", "suffix")
            )
            transitions = Transitions(*(members[name] for name in Transitions._fields))
            lines, counts = members["words"].decode(), members["counts"]
            return cls(lines, counts, classes("word"), prefixes, suffixes, transitions)

        model = FORMAT.unpack(data, source, build)
        model._stored = data
        return model

    @classmethod
    def from_disk(cls, folder: str | Path) -> "WordClasses":
        path = Path(folder) / CLASSES_FILE
        if not path.exists():
            cause = f"no {CLASSES_FILE} here; give a folder from 'bgtag clusters train'"
            raise InputError(folder, None, cause)
        return cls.from_bytes(read_bytes(path), path)

    def __reduce__(self) -> tuple[Any, ...]:
        return WordClasses.from_bytes, (self.to_bytes(), "pickle")


def _named(name: str, table: Distributions) -> dict[str, Any]:
    return {f"{name}_{part}": array for part, array in table._asdict().items()}
