"""Text in pieces that can be counted apart, and the temporary file that keeps them tokenized."""

import tempfile
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import count
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from ._decoder import TERMINALS, has_letter, key_of

Tokenize = Callable[[str], Iterable[str]]

EDGE = ""


class Shard(NamedTuple):
    """Holds paragraphs, each of whose words counts `weight` times."""

    lines: Sequence[str]
    weight: float = 1.0


class Encoded(NamedTuple):
    """A token is twice its place in `words`, plus one if it would have a capital in any case.

    Word 0 is `EDGE`, and two of it stand at each end of every sentence.
    """

    words: list[str]
    tokens: NDArray[np.int32]
    weight: float


def encode_shard(tokenize: Tokenize, shard: Shard) -> Encoded:
    return encode(map(tokenize, shard.lines), shard.weight, find_sentences=True)


def encode(texts: Iterable[Iterable[str]], weight: float, *, find_sentences: bool) -> Encoded:
    numbers: dict[str, int] = defaultdict(count(1).__next__, {EDGE: 0})
    stream = [0]
    for text in texts:
        stream += map(numbers.__getitem__, text)
        stream.append(0)
    words = list(map(key_of, numbers))

    def having(test: Callable[[str], bool]) -> NDArray[np.bool_]:
        return np.fromiter(map(test, words), bool, len(words))

    tokens = np.array(stream, np.int32)
    tokens = tokens[having(bool)[tokens] | (tokens == 0)]  # white space has an empty key
    is_lettered = having(has_letter)
    is_terminal = having(lambda word: word[:1] in TERMINALS) & ~is_lettered  # the edge too
    if find_sentences:
        can_start = having(lambda word: word[:1].isalnum() and not word[0].islower())
        ends = is_terminal[tokens[:-1]] & can_start[tokens[1:]]
        tokens = np.insert(tokens, np.flatnonzero(ends) + 1, 0)
    tokens = tokens[np.append(True, (tokens[1:] != 0) | (tokens[:-1] != 0))]
    tokens = np.repeat(tokens, 1 + (tokens == 0))

    telling = np.flatnonzero((is_lettered | is_terminal)[tokens])
    initial = telling[1:][is_terminal[tokens[telling[:-1]]] & is_lettered[tokens[telling[1:]]]]
    tokens *= 2
    tokens[initial] += 1
    return Encoded(words, tokens, weight)


class Spool:
    """Later passes read this, so the text is read and tokenized once and may come from a pipe."""

    def __enter__(self) -> Self:
        self._file = tempfile.TemporaryFile(prefix="bgtag-")
        self._weights: list[float] = []
        return self

    def __exit__(self, *_: object) -> None:
        self._file.close()

    def __len__(self) -> int:
        return len(self._weights)

    def append(self, shard: Encoded) -> None:
        spellings = "".join(shard.words).encode("utf-8", "surrogatepass")
        lengths = np.fromiter(map(len, shard.words), np.int32)
        for array in (np.frombuffer(spellings, np.uint8), lengths, shard.tokens):
            self._file.write(array.nbytes.to_bytes(8) + array.tobytes())
        self._weights.append(shard.weight)

    def __iter__(self) -> Iterator[Encoded]:
        self._file.seek(0)
        for weight in self._weights:
            spellings, lengths, tokens = (
                self._file.read(int.from_bytes(self._file.read(8))) for _ in range(3)
            )
            text = spellings.decode("utf-8", "surrogatepass")
            ends = np.frombuffer(lengths, np.int32).cumsum().tolist()
            words = [text[start:end] for start, end in zip([0, *ends], ends, strict=False)]
            yield Encoded(words, np.frombuffer(tokens, np.int32), weight)
