"""What word classes buy the tagger, by training size, with and without the dictionary."""

import argparse
import random
import statistics
from collections.abc import Iterable, Sequence
from pathlib import Path

import spacy
from clusters_plot import Point, draw
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import fix_random_seed, minibatch
from spacy.vocab import Vocab

from spacy_bgtag import BulTreeBank
from spacy_bgtag.components.lexicon import bundled_lexicon
from spacy_bgtag.formats.conllu import FEATS, FORM, LEMMA, UPOS, XPOS, Row, read_conllu, value
from spacy_bgtag.lexicon import Dictionary, Entry, Lexicon
from spacy_bgtag.tagger import CLUSTER_TEMPLATES, DEFAULT_TEMPLATES

PLAIN_TEMPLATES = list(DEFAULT_TEMPLATES)
DROPOUT = 0.5
EPOCHS = 8

Treebank = Sequence[Sequence[Row]]


def read_split(data: Path, split: str) -> Treebank:
    return [sentence.words for sentence in read_conllu(data / "ud" / f"bg_btb-ud-{split}.conllu")]


def untagged(vocab: Vocab, rows: Sequence[Row]) -> Doc:
    starts: list[bool | int | None] = [index == 0 for index in range(len(rows))]
    return Doc(vocab, [row[FORM] for row in rows], sent_starts=starts)


def as_example(vocab: Vocab, rows: Sequence[Row]) -> Example:
    gold = untagged(vocab, rows)
    for token, row in zip(gold, rows, strict=True):
        token.tag_, token.pos_ = row[XPOS], row[UPOS]
        token.set_morph(value(row, FEATS))  # type: ignore[attr-defined]
    return Example(untagged(vocab, rows), gold)


def percent_right(found: Iterable[Sequence[str]], gold: Treebank, column: int) -> float:
    return 100 * statistics.mean(
        tag == row[column]
        for tags, rows in zip(found, gold, strict=True)
        for tag, row in zip(tags, rows, strict=True)
    )


def build_lexicon(train: Treebank, with_dictionary: bool) -> Lexicon:
    """The spelling dictionary has no tags: they are learned from `train` alone."""
    entries = [[Entry(row[FORM], row[XPOS], value(row, LEMMA)) for row in rows] for rows in train]
    dictionary = bundled_lexicon().dictionary if with_dictionary else Dictionary.build()
    return Lexicon.build(entries, dictionary, BulTreeBank())


def accuracy(
    lexicon: Lexicon,
    train: Treebank,
    test: Treebank,
    templates: list[str],
    seed: int,
    classes: str | None,
) -> float:
    fix_random_seed(seed)
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_lexicon")._use(lexicon)  # type: ignore[attr-defined]
    if templates != PLAIN_TEMPLATES:
        nlp.add_pipe("bgtag_clusters", config={"path": classes})
    tagger = nlp.add_pipe("bgtag_tagger", config={"model": {"templates": templates}})
    examples = [as_example(nlp.vocab, rows) for rows in train]
    tagger.initialize(lambda: examples, nlp=nlp)  # type: ignore[attr-defined]
    for _ in range(EPOCHS):
        random.shuffle(examples)
        for batch in minibatch(examples, 64):
            tagger.update(batch, drop=DROPOUT)  # type: ignore[attr-defined]
    docs = nlp.pipe(untagged(nlp.vocab, rows) for rows in test)
    return percent_right(([token.tag_ for token in doc] for doc in docs), test, XPOS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--split", default="test", choices=["dev", "test"])
    parser.add_argument("--classes", help="a folder of classes; by default the bundled ones")
    parser.add_argument("--every", type=int, nargs="+", default=[100, 20, 10, 1])
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--plot", type=Path, help="draw the curves in this .svg file")
    arguments = parser.parse_args()
    whole, test = read_split(arguments.data, "train"), read_split(arguments.data, arguments.split)
    print("| Sentences | Tokens | Dictionary | Without | With classes | Errors cut |")
    print("|---:|---:|---|---:|---:|---:|")
    results = []
    for with_dictionary in (False, True):
        for every in arguments.every:
            train = whole[::every]
            lexicon, tokens = build_lexicon(train, with_dictionary), sum(map(len, train))
            without, with_classes = (
                statistics.mean(
                    accuracy(lexicon, train, test, templates, seed, arguments.classes)
                    for seed in range(arguments.seeds)
                )
                for templates in (PLAIN_TEMPLATES, [*PLAIN_TEMPLATES, *CLUSTER_TEMPLATES])
            )
            print(
                f"| {1 / every:.0%} | {tokens:,} | {'yes' if with_dictionary else 'no'} "
                f"| {without:.2f} | {with_classes:.2f} "
                f"| {(with_classes - without) / (100 - without):.1%} |",
                flush=True,
            )
            results.append(Point(tokens, with_dictionary, without, with_classes))
    if arguments.plot:
        draw(results, arguments.plot)


if __name__ == "__main__":
    main()
