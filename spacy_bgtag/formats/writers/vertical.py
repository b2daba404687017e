"""Vertical files, as Sketch Engine and CWB read them: a word or a structure tag on each line."""

import re
from collections.abc import Iterator

from ..conllu import EMPTY
from ..passages import Tagged, Word, interleaved
from ..readers.vertical import GLUE
from .markup import DocumentWriter, escape, start_tag

# Word, tag, lemma, UPOS and features.
_OWN_COLUMNS = 5
_CHUNK = "noun_chunk"
_CHUNK_TAG = re.compile(rf"\s*</?{_CHUNK}[\s>]")
_PROBABILITY = re.compile(r"[01]\.[0-9]{3}")


class VerticalWriter(DocumentWriter):
    format = "vertical"

    def text(self, tagged: Tagged) -> str:
        rows = tagged.rendered(_row)
        ends = ["\n"] * len(rows)
        if tagged.confidence:
            ends = [
                f"\t{found[0]:.3f}\t{escape('|'.join(found[1]))}\n" if found else "\t_\t_\n"
                for found in tagged.confidence
            ]
        openings = [""] * len(rows)
        for start, end, head, lemma in tagged.chunks or ():
            openings[start] = start_tag(_CHUNK, {"lemma": lemma, "head": tagged.words[head]})
            ends[end - 1] += f"</{_CHUNK}>\n"
        if self.source_format == "vertical":
            return "".join(_among_structure(tagged, zip(openings, rows, ends, strict=True)))
        glues = ["" if gap else f"{GLUE}\n" for gap in tagged.gaps]
        parts = interleaved(openings, rows, ends, glues)

        def sentence(opening: str, start: int, end: int) -> str:
            *lines, glue = parts[4 * start : 4 * end]
            return f"{opening}{''.join(lines)}</s>\n{glue}"

        return self.structured(tagged, sentence)


def _row(word: Word) -> str:
    cells = (word.form, word.tag, word.lemma, word.upos, word.features)
    return escape("\t".join([cell or EMPTY for cell in cells]))


def _among_structure(tagged: Tagged, words: Iterator[tuple[str, str, str]]) -> Iterator[str]:
    for passage in tagged.passages:
        for line in passage.origin:
            if isinstance(line, str):
                if tagged.chunks is None or not _CHUNK_TAG.match(line):
                    yield line + "\n"
            else:
                opening, row, end = next(words)
                later = line[_OWN_COLUMNS:]
                if tagged.confidence and _has_confidence(line):
                    del later[-2:]
                yield opening + "\t".join([line[0], row.partition("\t")[2], *later]) + end


def _has_confidence(cells: list[str]) -> bool:
    """Whether an earlier run wrote the last two columns."""
    return (
        len(cells) >= _OWN_COLUMNS + 2
        and _PROBABILITY.fullmatch(cells[-2]) is not None
        and (cells[1] in cells[-1].split("|"))
    )
