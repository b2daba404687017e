"""Which predicted word stands for which gold word, as the CoNLL 2018 shared task defined it."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from os.path import commonprefix
from typing import NamedTuple

from ..errors import BgtagError
from ..formats import conllu
from ..formats.conllu import Row, Sentence

# A place in the text without its white space.
Span = tuple[int, int]

_CONTEXT_WORDS = 4


class Word(NamedTuple):
    """The words of a multiword token all have that token's span."""

    row: Row
    sentence: int
    start: int
    end: int
    is_part: bool


def _surface_tokens(sentence: Sentence) -> Iterator[tuple[Row, list[Row]]]:
    """Yield each token as it stands in the text, with its words: several if it is a range."""
    words = sentence.words
    covered = 0
    for row in sentence.rows:
        first, _, last = row[conllu.ID].partition("-")
        if first.isdigit() and int(first) > covered:
            covered = max(int(first), int(last or first))
            yield row, words[int(first) - 1 : covered]


def text_of(sentences: Iterable[Sentence]) -> str:
    """Return the sentences as running text, which is what `bgtag evaluate --raw` tags.

    Args:
        sentences: Sentences from `read_conllu`. A space goes between each two.
    """
    return " ".join(
        "".join(
            row[conllu.FORM] + " " * conllu.has_space_after(row)
            for row, _ in _surface_tokens(sentence)
        ).rstrip()
        for sentence in sentences
    )


class Layout:
    """Holds sentences, tokens and words with their places. A sentence without words is left out."""

    def __init__(self, sentences: Iterable[Sentence]) -> None:
        self.sentences = [sentence for sentence in sentences if sentence.words]
        self.sentence_spans: list[Span] = []
        self.token_spans: list[Span] = []
        self.words: list[Word] = []
        pieces = []
        end = 0
        for number, sentence in enumerate(self.sentences):
            sentence_start = end
            for token, rows in _surface_tokens(sentence):
                pieces.append("".join(token[conllu.FORM].split()))
                start, end = end, end + len(pieces[-1])
                self.token_spans.append((start, end))
                is_range = not token[conllu.ID].isdigit()
                self.words += (Word(row, number, start, end, is_range) for row in rows)
            self.sentence_spans.append((sentence_start, end))
        self.characters = "".join(pieces)
        self._starts = [start for start, _ in self.sentence_spans]

    def sentence_at(self, offset: int) -> int:
        return bisect_right(self._starts, offset) - 1

    def name_of(self, sentence: int) -> str:
        """Return the sentence's `sent_id`, or else its number in the file."""
        for comment in self.sentences[sentence].comments:
            key, _, value = comment.lstrip("# ").partition("=")
            if key.strip() == "sent_id" and value.strip():
                return value.strip()
        return str(sentence + 1)

    def describe(self, word: Word) -> dict[str, str | int]:
        """Return enough for a person to find the word and judge it."""
        forms = [row[conllu.FORM] for row in self.sentences[word.sentence].words]
        number = int(word.row[conllu.ID])
        before = forms[max(0, number - 1 - _CONTEXT_WORDS) : number - 1]
        after = forms[number : number + _CONTEXT_WORDS]
        return {
            "sentence": self.name_of(word.sentence),
            "word": number,
            "form": forms[number - 1],
            "context": " ".join([*before, f"[{forms[number - 1]}]", *after]),
        }


class Alignment:
    """`matches` maps the index of a gold word to that of its predicted word, if it has one."""

    def __init__(self, gold: Layout, predicted: Layout) -> None:
        if not gold.words:
            raise BgtagError("no words to score")
        if gold.characters != predicted.characters:
            offset = len(commonprefix([gold.characters, predicted.characters]))  # noqa: RUF071
            name = gold.name_of(gold.sentence_at(offset))
            raise BgtagError(f"the predicted text differs from the gold text at sentence {name}")
        self.gold = gold
        self.predicted = predicted
        self.matches = dict(_match(gold.words, predicted.words))

    def pairs(self) -> Iterator[tuple[Word, Word]]:
        for gold, predicted in self.matches.items():
            yield self.gold.words[gold], self.predicted.words[predicted]


def _match(gold: Sequence[Word], predicted: Sequence[Word]) -> Iterator[tuple[int, int]]:
    """Words match by their span, and around multiword tokens by their forms."""
    g = p = 0
    while g < len(gold) and p < len(predicted):
        ours, theirs = gold[g], predicted[p]
        if ours.is_part or theirs.is_part:
            left, right = _multiword_region(gold, predicted, g, p)
            shared = _common_subsequence(_forms(gold, left), _forms(predicted, right))
            yield from ((left[i], right[j]) for i, j in shared)
            g, p = left.stop, right.stop
        elif (ours.start, ours.end) == (theirs.start, theirs.end):
            yield g, p
            g, p = g + 1, p + 1
        elif ours.start <= theirs.start:
            g += 1
        else:
            p += 1


def _multiword_region(
    gold: Sequence[Word], predicted: Sequence[Word], g: int, p: int
) -> tuple[range, range]:
    """Return the words of the shortest stretch from here that no multiword token sticks out of."""
    end = (gold[g] if gold[g].is_part else predicted[p]).end
    if not predicted[p].is_part and predicted[p].start < gold[g].start:
        p += 1
    elif not gold[g].is_part and gold[g].start < predicted[p].start:
        g += 1
    first_g, first_p = g, p
    while _is_inside(gold, g, end) or _is_inside(predicted, p, end):
        if p == len(predicted) or (g < len(gold) and gold[g].start <= predicted[p].start):
            word, g = gold[g], g + 1
        else:
            word, p = predicted[p], p + 1
        if word.is_part:
            end = max(end, word.end)
    return range(first_g, g), range(first_p, p)


def _is_inside(words: Sequence[Word], index: int, end: int) -> bool:
    if index == len(words):
        return False
    word = words[index]
    return word.start < end if word.is_part else word.end <= end


def _forms(words: Sequence[Word], indices: range) -> list[str]:
    return ["".join(words[index].row[conllu.FORM].lower().split()) for index in indices]


def _common_subsequence(left: list[str], right: list[str]) -> Iterator[tuple[int, int]]:
    """Find a longest common subsequence, which `difflib` does not promise."""
    longest = [[0] * (len(right) + 1) for _ in range(len(left) + 1)]
    for i in reversed(range(len(left))):
        for j in reversed(range(len(right))):
            with_both = longest[i + 1][j + 1] + (left[i] == right[j])
            longest[i][j] = max(with_both, longest[i + 1][j], longest[i][j + 1])
    i = j = 0
    while i < len(left) and j < len(right):
        if left[i] == right[j]:
            yield i, j
            i, j = i + 1, j + 1
        elif longest[i][j] == longest[i + 1][j]:
            i += 1
        else:
            j += 1
