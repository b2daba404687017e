"""What every reader gives to the pipeline, and what every writer gets back."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import chain, pairwise
from typing import Any, AnyStr, NamedTuple, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from ..memo import HashMemo

Rendered = TypeVar("Rendered")
TagCheck = Callable[[str], None]
Confidence = tuple[float, Sequence[str]]
Trace = Sequence[tuple[str, Sequence[str]]]

CHARACTERS_PER_WORD = 6
# About a tenth of a second's work: little memory, and little overhead for each batch.
_BATCH_CHARACTERS = 60_000
_OVERHEAD = 20
RECORD_FORMATS = ("jsonl", "json", "csv", "tsv", "xlsx")
# Stands on both sides of a sentence's id in rendered output. No text holds it.
ID_MARK = "\0"
NEW_ID = 2 * ID_MARK


@dataclass(slots=True)
class Passage:
    """A stretch of input that is tagged on its own: `text`, or else `words` that stay as given."""

    text: str = ""
    words: list[str] | None = None
    spaces: list[bool] | None = None
    # Tags to keep, with "" for a word that has none.
    tags: list[str] | None = None
    is_sentence: bool = False
    # What a writer of the input's own format needs to give everything else back.
    origin: Any = None
    # A record's other fields, or a CoNLL-U sentence's comments.
    fields: dict[str, Any] = field(default_factory=dict)
    # A long record or paragraph is several passages. This one may be its first or its last, and
    # starts at `offset` in a record's text.
    offset: int = 0
    opens: bool = True
    closes: bool = True

    @property
    def size(self) -> int:
        words = CHARACTERS_PER_WORD * len(self.words or ())
        return _OVERHEAD + len(self.text) + words + getattr(self.origin, "size", 0)

    def passages(self, check_tag: TagCheck | None) -> Iterable["Passage"]:
        return (self,)


class Record(NamedTuple):
    """The origin of a row of a table, or of an object in JSON."""

    # Its row or line in the file, or its place in a JSON list.
    number: int
    values: dict[str, Any]
    # A line of JSONL as it was typed.
    line: str = ""

    @property
    def size(self) -> int:
        return len(self.line) + CHARACTERS_PER_WORD * len(self.values)


class Table(NamedTuple):
    """What the records of one input share."""

    # The fields' names, which are unique, and the header as the file has it.
    columns: Sequence[str]
    header: Sequence[str]
    text_column: str
    delimiter: str = ","


class Part(Protocol):
    """A piece of a file. Readers only cut, and leave costly parsing to the worker's call."""

    @property
    def size(self) -> int:
        """Roughly how many characters of running text it is worth."""

    def passages(self, check_tag: TagCheck | None) -> Iterable[Passage]:
        """The input's own tags are looked at only if there is a check for them."""


AnyPart = TypeVar("AnyPart", bound=Part)


def batches(parts: Iterable[AnyPart], size: int = _BATCH_CHARACTERS) -> Iterator[list[AnyPart]]:
    batch: list[AnyPart] = []
    total = 0
    for part in parts:
        batch.append(part)
        total += part.size
        if total >= size:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


class Word(NamedTuple):
    """A form with its annotation, where "" is no value. `tag` may be a reduced `full_tag`."""

    form: str
    lemma: str
    tag: str
    upos: str
    features: str
    full_tag: str


class Chunk(NamedTuple):
    """A noun chunk: the indices of its first word, of the word after it and of its head."""

    start: int
    end: int
    head: int
    lemma: str


@lru_cache(2)
def _memo_for(how: Callable[[Word], Any]) -> "HashMemo[Any]":
    return HashMemo()


@dataclass
class Tagged:
    """The words of many passages laid end to end. White space is no word."""

    passages: Sequence[Passage]
    docs: Sequence[Any]
    # For each passage, the indices at which its sentences start, and the one where it ends.
    edges: list[list[int]]
    words: list[str]
    # The white space after each word. The end of a passage is a space too.
    gaps: list[str]
    # Where each word starts in its passage.
    starts: list[int]
    word_at: Callable[[int], Word]
    # A hash of each `Word`.
    keys: NDArray[np.uint64]
    # Filled on request, and only by a pipeline that has them.
    confidence: list[Confidence | None] | None = None
    traces: list[Trace] | None = None
    chunks: list[Chunk] | None = None
    # Each word's full tag in plain English and Bulgarian.
    explanations: list[tuple[str, str]] | None = None

    def __iter__(self) -> Iterator[tuple[Passage, list[int]]]:
        return zip(self.passages, self.edges, strict=True)

    def rendered(self, how: Callable[[Word], Rendered]) -> list[Rendered]:
        """`how` of each word. Most words have come before, and then cost almost nothing."""
        return _memo_for(how).many(self.keys, lambda index: how(self.word_at(index)))

    def chunk_marks(self) -> Iterator[tuple[int, str, str]]:
        """Yield the index and the BIO label of each word in a chunk. The head has its lemma."""
        for start, end, head, lemma in self.chunks or ():
            for index in range(start, end):
                yield index, "B-NP" if index == start else "I-NP", lemma if index == head else ""

    def sentences(self) -> Iterator[tuple[int, int]]:
        return chain.from_iterable(map(pairwise, self.edges))

    def text_of(self, passage: Passage, edges: list[int]) -> str:
        """Return the passage's text, also if it came as words."""
        if passage.words is None:
            return passage.text
        start, end = edges[0], edges[-1]
        return "".join(interleaved(self.words[start:end], self.gaps[start:end])).rstrip()

    def sentence_texts(self) -> Iterator[str]:
        """With any gap as one space."""
        parts = interleaved(self.words, [gap and " " for gap in self.gaps])
        return ("".join(parts[2 * start : 2 * end - 1]) for start, end in self.sentences())


def interleaved(*columns: list[AnyStr]) -> list[AnyStr]:
    """The first item of each column, then the second of each, and so on."""
    parts = columns[0] * len(columns)
    for index, column in enumerate(columns):
        parts[index :: len(columns)] = column
    return parts


@dataclass(frozen=True)
class Writer:
    """Turns tagged passages into one format. It keeps no state, so any worker can do any part."""

    source_format: str
    # The input's name, and whether the output must tell it from other inputs.
    source_name: str
    is_one_of_many: bool = False
    table: Table | None = None
    has_confidence: bool = False
    has_chunks: bool = False

    @property
    def has_records(self) -> bool:
        return self.source_format in RECORD_FORMATS

    @property
    def can_share_output(self) -> bool:
        """Whether other inputs with the same `head` can go to the same output."""
        return True

    def head(self) -> str:
        """What the output starts with."""
        return ""

    def tail(self) -> str:
        return ""

    def begin(self, first: bytes) -> str:
        """What each input starts with. `first` is what follows, and is empty if nothing does."""
        return ""

    def end(self) -> str:
        return ""

    def render(self, tagged: Tagged) -> list[bytes]:
        """Pieces of output. Each but the first is a sentence that needs an id.

        `NEW_ID` stands where its running number goes. An id of its own stands between two
        `ID_MARK`s, and is kept unless the output already has it.
        """
        return [self.text(tagged).encode()]

    def text(self, tagged: Tagged) -> str:
        raise NotImplementedError
