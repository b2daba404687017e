"""XML: word elements inserted into the user's document, or a new document of them."""

from collections.abc import Iterator
from functools import lru_cache

from ..passages import Tagged, Word, interleaved
from ..readers.xml_text import Run
from .markup import DocumentWriter, escape, escape_attribute

# Where a word's element starts and ends in the markup, and its two tags.
_Insertion = tuple[int, int, str, str]


class XmlWriter(DocumentWriter):
    format = "xml"

    def head(self) -> str:
        return "" if self._inserts else '<?xml version="1.0" encoding="UTF-8"?>\n<corpus>\n'

    def tail(self) -> str:
        return "" if self._inserts else "</corpus>\n"

    @property
    def can_share_output(self) -> bool:
        return not self._inserts

    @property
    def _inserts(self) -> bool:
        return self.source_format == self.format

    def text(self, tagged: Tagged) -> str:
        openings = _openings(tagged)
        if self._inserts:
            return "".join(_with_words(tagged, openings))
        words = tagged.rendered(_rest)
        parts = interleaved(openings, words, list(map(lru_cache(None)(escape), tagged.gaps)))

        def sentence(opening: str, start: int, end: int) -> str:
            return f"{opening.rstrip()}{''.join(parts[3 * start : 3 * end - 1])}</s>\n"

        return self.structured(tagged, sentence)


def _opening(word: Word) -> str:
    tag, lemma, upos, features = map(
        escape_attribute, (word.tag, word.lemma, word.upos, word.features)
    )
    return f'<w tag="{tag}" lemma="{lemma}" pos="{upos}" msd="{features}"'


def _rest(word: Word) -> str:
    return f">{escape(word.form)}</w>"


def _openings(tagged: Tagged) -> list[str]:
    """Each word's start tag, without its `>`."""
    openings = tagged.rendered(_opening)
    for index, found in enumerate(tagged.confidence or ()):
        if found:
            alternatives = escape_attribute(" ".join(found[1]))
            openings[index] += f' cert="{found[0]:.3f}" alternatives="{alternatives}"'
    for index, label, lemma in tagged.chunk_marks():
        openings[index] += f' chunk="{label}"'
        if lemma:
            openings[index] += f' chunk_lemma="{escape_attribute(lemma)}"'
    return openings


def _with_words(tagged: Tagged, openings: list[str]) -> Iterator[str]:
    """Yield the source with the words of each passage, and of the notes that follow it."""
    hosts: list[tuple[str, list[_Insertion]]] = []
    for passage, edges in tagged:
        if passage.origin.markup is not None:
            hosts.append((passage.origin.markup, []))
        words = range(edges[0], edges[-1])
        hosts[-1][1].extend(_insertions(passage.origin.runs, tagged, openings, words))
    for markup, insertions in hosts:
        position = 0
        for left, right, opening, closing in sorted(insertions):
            yield f"{markup[position:left]}{opening}{markup[left:right]}{closing}"
            position = right
        yield markup[position:]


def _insertions(
    runs: list[Run], tagged: Tagged, openings: list[str], words: range
) -> Iterator[_Insertion]:
    """A word that markup divides gets an element for each part, marked as TEI does."""
    position, first_run = 0, 0
    for index in words:
        start = tagged.starts[index]
        end = start + len(tagged.words[index])
        while first_run < len(runs) and runs[first_run].end <= start:
            first_run += 1
        parts: list[tuple[int, int, Run]] = []
        for number in range(first_run, len(runs)):
            run = runs[number]
            if run.start >= end:
                break
            left, right = run.source_start, run.source_end
            if not run.is_reference:
                left, right = left + max(0, start - run.start), right - max(0, run.end - end)
            if parts and parts[-1][1] == left:
                left = parts.pop()[0]
            if left >= position:  # or the word before took the reference that they share
                parts.append((left, right, run))
        for number, (left, position, run) in enumerate(parts, 1):
            name, place = f"{run.word_prefix}w", ""
            if len(parts) > 1:
                letter = "I" if number == 1 else "F" if number == len(parts) else "M"
                place = f' part="{letter}"'
            opening, closing = f"<{name}{openings[index].removeprefix('<w')}{place}>", f"</{name}>"
            if run.in_cdata:
                opening, closing = f"]]>{opening}<![CDATA[", f"]]>{closing}<![CDATA["
            yield left, position, opening, closing
