"""The text as lemmas, with a line for each record or paragraph."""

from collections.abc import Iterator

from ..passages import Passage, Tagged, Word, Writer


class LemmaWriter(Writer):
    def text(self, tagged: Tagged) -> str:
        """An empty record gives an empty line, so that lines and records stay in step."""
        return "".join(
            lemmas + "\n" * passage.closes
            for passage, lemmas in passage_lemmas(tagged)
            if lemmas or self.has_records or not passage.opens
        )


def passage_lemmas(tagged: Tagged) -> Iterator[tuple[Passage, str]]:
    """Yield each passage with its lemmas, which start with a space if it continues another."""
    lemmas = tagged.rendered(_lemma)
    for index, _, lemma in tagged.chunk_marks():
        lemmas[index] = lemma.replace(" ", "_")
    for passage, edges in tagged:
        line = " ".join(filter(None, lemmas[edges[0] : edges[-1]]))
        yield passage, line if passage.opens or not line else f" {line}"


def _lemma(word: Word) -> str:
    return " ".join((word.lemma or word.form).split())
