"""Accuracy by genre on a model-labelled sample of today's text. Writes docs/benchmarks.md."""

import argparse
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
import page
import records
from genre_labels import Label, Line, read_sample
from records import Record
from spacy.language import Language
from spacy.tokens import Doc, Token

from spacy_bgtag import BgtagError, load
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.evaluation.significance import interval

Measure = Callable[[Label, Token], bool]
MEASURES: dict[str, Measure] = {
    "tokens": lambda label, token: True,
    "xpos": lambda label, token: token.tag_ == label.tag,
    "letter": lambda label, token: token.tag_[:1] == label.tag[:1],
    "lemmas": lambda label, token: token.lemma_ == label.lemma,
}


def _count_right(line: Line, doc: Doc, agrees: Measure) -> int:
    """A labelled token that the tokenizer did not find is wrong."""
    tokens = {(token.idx, token.idx + len(token)): token for token in doc}
    pairs = ((label, tokens.get((label.start, label.end))) for label in line.labels)
    return sum(token is not None and agrees(label, token) for label, token in pairs)


def score(nlp: Language, lines: Sequence[Line]) -> Record:
    """Tag each line as raw text, and return each measure with its interval over lines."""
    docs = list(nlp.pipe(line.text for line in lines))
    sizes = np.array([len(line.labels) for line in lines])
    scores: Record = {"lines": len(lines), "size": int(sizes.sum())}
    for name, agrees in MEASURES.items():
        right = [_count_right(line, doc, agrees) for line, doc in zip(lines, docs, strict=True)]
        # A tally is an F1, which is the accuracy when both sides have the same units.
        tally = Tally(np.array(right), 2 * sizes)
        scores[name] = {"percent": round(tally.percent, 2), "interval": interval(tally)}
    return scores


def measure(model: str, sample: dict[str, list[Line]]) -> Record:
    nlp = load(model)
    groups = sample | {"All": [line for lines in sample.values() for line in lines]}
    return {genre: score(nlp, lines) for genre, lines in groups.items()}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds genres/")
    parser.add_argument(
        "--models",
        nargs="+",
        default=["default", "rules"],
        help="profiles, folders or model packages",
    )
    parser.add_argument("--json", type=Path, help="write here, and leave the stored results alone")
    arguments = parser.parse_args()

    sample = read_sample(arguments.data)
    results = {"models": {model: measure(model, sample) for model in arguments.models}}
    records.save(arguments.json or records.RESULTS / "genres.json", results)
    print(page.genre_table(results))
    if not arguments.json:
        page.write()


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
