"""Scoring clusters against the tags of a treebank."""

from pathlib import Path

from ..clusters import WordClasses
from ..clusters.scores import ClassScores, baseline_classes, score_classes
from ..errors import InputError
from ..formats import conllu
from ..formats.files import name_of


def score_clusters(
    classes: WordClasses, gold: Path, encoding: str | None, *, xpos: bool
) -> tuple[int, ClassScores, ClassScores]:
    """Return the number of words, their scores, and those of a baseline with as many clusters."""
    column = conllu.XPOS if xpos else conllu.UPOS
    tokens = [
        (row[conllu.FORM], label, row[column])
        for rows in (sentence.words for sentence in conllu.read_conllu(gold, encoding))
        for row, label in zip(rows, classes.tag([row[conllu.FORM] for row in rows]), strict=True)
        if conllu.value(row, column)
    ]
    if not tokens:
        raise InputError(name_of(gold), None, f"no words with {'XPOS' if xpos else 'UPOS'}")
    words, labels, tags = zip(*tokens, strict=True)
    induced = score_classes(labels, tags)
    baseline = score_classes(baseline_classes(words, induced.classes), tags)
    return len(words), induced, baseline
