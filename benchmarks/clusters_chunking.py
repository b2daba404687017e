"""The chunker's F with no tags, induced classes, predicted tags and both, by training size."""

import argparse
from pathlib import Path

import numpy as np
from clusters_curve import Treebank, read_split
from clusters_tasks import FEATURE_SETS, GAINS, Annotator, gain, print_table, with_interval
from noun_chunks import joined_chunks, tally

from spacy_bgtag.chunker import ChunkModel, Templates
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.formats.conllu import FEATS, FORM, UPOS, XPOS, value
from spacy_bgtag.tagset import Label


def forms(treebank: Treebank) -> list[list[str]]:
    return [[row[FORM] for row in rows] for rows in treebank]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--split", default="test", choices=["dev", "test"])
    parser.add_argument("--every", type=int, nargs="+", default=[100, 20, 5, 1])
    parser.add_argument("--samples", type=int, default=3, help="disjoint samples of each size")
    arguments = parser.parse_args()
    whole, test = read_split(arguments.data, "train"), read_split(arguments.data, arguments.split)
    annotate = Annotator()
    test_sentences = [annotate([words]) for words in forms(test)]

    def scores(train: Treebank, seed: int) -> list[Tally]:
        # The tagger has seen these sentences, so their gold tags with some noise stand in for its.
        tokens, chunks = annotate(forms(train), tags=False), joined_chunks(train)
        tokens.labels = tuple(
            Label(row[XPOS], row[UPOS], value(row, FEATS)) for rows in train for row in rows
        )
        models = (
            ChunkModel.train(tokens, chunks, Templates.reading(tags=tags, clusters=classes), seed)
            for classes, tags in FEATURE_SETS.values()
        )
        return [tally(map(model.find, test_sentences), test) for model in models]

    columns = {}
    for every in arguments.every:
        runs = [
            scores(whole[first::every], first) for first in range(min(every, arguments.samples))
        ]
        pooled = (Tally(*counts) for counts in np.sum(runs, axis=0))
        columns[f"{1 / every:.0%}"] = dict(zip(FEATURE_SETS, pooled, strict=True))
    rows = [
        [name, *(with_interval(column[name]) for column in columns.values())]
        for name in FEATURE_SETS
    ]
    rows += [
        [name, *(gain(column[ours], column[other]) for column in columns.values())]
        for name, (ours, other) in GAINS.items()
    ]
    print_table(["Share of the train split", *columns], rows)


if __name__ == "__main__":
    main()
