"""Silver text: raw sentences that a fast model is unsure of, labelled by a slower, better one."""

import hashlib
import random
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from math import sqrt
from pathlib import Path

from spacy.language import Language

from ..annotate import tag_passages
from ..errors import BgtagError
from ..formats.conllu import FORM, XPOS, Sentence
from ..formats.conllu_tagging import new_sentences, passage_of, updated_sentences
from ..formats.files import write_whole
from ..formats.passages import Passage, batches
from ..formats.raw_text import read_shards

Advance = Callable[[int], None]
# The CoNLL-U comment that counts the words whose tag the teacher changed.
CHANGED = "changed_tags"

# The student reads this many times as much text as the teacher, and passes on its worst part.
_POOL_FACTOR = 4
_SENTENCE_LENGTHS = range(3, 61)
# Code and foreign text are all doubt, and teach nothing.
_MAX_FOREIGN_SHARE = 0.2
_PART_CHARACTERS = 60_000
_SHARED_RUN = 8
_WORD = re.compile(r"\w+")
_FOREIGN_WORD = re.compile("[A-Za-z]")
_SENTENCE_END = re.compile(r"[.!?…]+\s")


class HeldOut:
    """Holds a line if it shares eight words in a row, or a shorter sentence, with these lines."""

    def __init__(self, lines: Iterable[str]) -> None:
        self._runs = {run for line in lines for run in _runs(line)}

    def __contains__(self, line: str) -> bool:
        return not self._runs.isdisjoint(_runs(line))


def _runs(line: str) -> Iterator[tuple[str, ...]]:
    words = tuple(_WORD.findall(line.lower()))
    for start in range(max(1, len(words) - _SHARED_RUN + 1)):
        yield words[start : start + _SHARED_RUN]
    for sentence in _SENTENCE_END.split(line.lower()):
        # A shorter piece is as a rule cut off by the dot of an abbreviation.
        if 3 <= len(words := tuple(_WORD.findall(sentence))) < _SHARED_RUN:
            yield words


def lines_of(path: Path, encoding: str | None = None) -> Iterator[str]:
    return (line for shard in read_shards({path: 1.0}, encoding) for line in shard.lines)


def quotas(sizes: Mapping[Path, int], weights: Mapping[Path, float], total: int) -> dict[Path, int]:
    """Share the words among files by weight and the root of the size, so that none drowns the rest.

    What a small file cannot supply goes to the others.
    """
    claims = {path: weights[path] * sqrt(size) for path, size in sizes.items() if size}
    shares = dict.fromkeys(sizes, 0)
    unserved = sum(claims.values())
    for path in sorted(claims, key=lambda path: sizes[path] / claims[path]):
        shares[path] = min(sizes[path], round(total * claims[path] / unserved))
        total, unserved = total - shares[path], unserved - claims[path]
    return shares


def choose(
    student: Language,
    files: Mapping[Path, float],
    words: int,
    held_out: HeldOut,
    *,
    encoding: str | None = None,
    seed: int = 0,
    advance: Advance = lambda _: None,
) -> list[Sentence]:
    """Return about `words` words of sentences, with the student's tags, in a random order.

    `files` gives each file's weight. `advance` is told of each batch of chosen words.
    """
    sizes = {path: sum(len(line.split()) for line in lines_of(path, encoding)) for path in files}
    draw = random.Random(seed)
    chosen: dict[tuple[str, ...], Sentence] = {}
    for path, quota in quotas(sizes, files, words).items():
        share = _POOL_FACTOR * quota / max(1, sizes[path])
        pool = (line for line in lines_of(path, encoding) if draw.random() < share)
        doubts = _doubts(student, (line for line in pool if line not in held_out))
        taken = 0
        for _, sentence in sorted(doubts, key=lambda pair: -pair[0]):
            if taken >= quota:
                break
            if chosen.setdefault(tuple(row[FORM] for row in sentence.rows), sentence) is sentence:
                sentence.comments.append(f"# source = {' '.join(path.name.split())}")
                taken += len(sentence.comments[0].split()) - len(["#", "text", "="])
        advance(quota)
    if not chosen:
        raise BgtagError("the texts have no sentences to learn from, or all of them are excluded")
    return draw.sample(list(chosen.values()), len(chosen))


def _doubts(student: Language, lines: Iterable[str]) -> Iterator[tuple[float, Sentence]]:
    """Yield each usable sentence with the share of its tags that the student expects are wrong."""
    for passages in batches(map(Passage, lines)):
        tagged = tag_passages(student, passages, confidence=True)
        doubts = [1 - found[0] if found else 0 for found in tagged.confidence or ()]
        for (start, end), sentence in zip(tagged.sentences(), new_sentences(tagged), strict=True):
            foreign = sum(bool(_FOREIGN_WORD.match(word)) for word in tagged.words[start:end])
            if (size := end - start) in _SENTENCE_LENGTHS and foreign <= _MAX_FOREIGN_SHARE * size:
                # Without the constant, nearly all would be headings and fragments.
                yield sum(doubts[start:end]) / (size + 5), sentence


def label(
    teacher: Language,
    sentences: Sequence[Sentence],
    output: Path,
    advance: Advance = lambda _: None,
) -> None:
    """Write the sentences as the teacher tags them. `advance` is told of each batch of them.

    Finished parts wait in a folder beside `output`, where a run that was interrupted finds them.
    """
    folder = output.with_name(f".{output.name}.parts")
    folder.mkdir(parents=True, exist_ok=True)
    parts = []
    for passages in batches(map(passage_of, sentences), _PART_CHARACTERS):
        given = "".join(passage.origin.to_text() for passage in passages)
        parts.append(folder / f"{hashlib.sha256(given.encode()).hexdigest()[:16]}.conllu")
        if not parts[-1].exists():
            labelled = "".join(sentence.to_text() for sentence in _relabelled(teacher, passages))
            with write_whole(parts[-1]) as stream:
                stream.write(labelled.encode())
        advance(len(passages))
    with write_whole(output) as stream:
        stream.writelines(part.read_bytes() for part in parts)
    for part in parts:
        part.unlink(missing_ok=True)
    with suppress(OSError):  # the parts of another run stay
        folder.rmdir()


def _relabelled(teacher: Language, passages: Sequence[Passage]) -> Iterator[Sentence]:
    tagged = tag_passages(teacher, passages, confidence=True)
    for passage, sentence in zip(passages, updated_sentences(tagged), strict=True):
        pairs = zip(passage.origin.rows, sentence.rows, strict=True)
        changed = sum(old[XPOS] != new[XPOS] for old, new in pairs)
        yield Sentence([*sentence.comments, f"# {CHANGED} = {changed}"], sentence.rows)
