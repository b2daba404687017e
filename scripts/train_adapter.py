"""Train the adapter of the accurate profile. An interrupted run goes on from its checkpoint."""

import argparse
import random
import sys
from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from tqdm import tqdm

from spacy_bgtag import BgtagError, load
from spacy_bgtag.cli.options import lexicon_of
from spacy_bgtag.components.lexicon import LexiconRuler
from spacy_bgtag.components.tagger import gold_label
from spacy_bgtag.formats.conllu import FEATS, FORM, UPOS, XPOS, read_conllu, value
from spacy_bgtag.formats.files import write_whole
from spacy_bgtag.jobs.plan import digest_of
from spacy_bgtag.tagger.labels import Labels
from spacy_bgtag.tagset import Label, Tagset
from spacy_bgtag.transformer.adapter import Shape
from spacy_bgtag.transformer.fit import Trainer, TrainingSet

# These epochs read the treebank alone. The later ones share the variants among them.
PLAIN_EPOCHS = 2
# The share of sentences whose lexicon knows few words, as for the tagger.
LEXICON_DROPOUT = 0.25
COLUMNS = (XPOS, UPOS, FEATS)


class Gold(NamedTuple):
    words: list[str]
    labels: list[Label]


def read_gold(path: Path, tagset: Tagset) -> list[Gold]:
    return [
        Gold(
            [row[FORM] for row in rows],
            [gold_label(tagset, Label(*(value(row, at) for at in COLUMNS))) for row in rows],
        )
        for rows in (sentence.words for sentence in read_conllu(path))
    ]


def training_set(sentences: Sequence[Gold], lexicon: LexiconRuler, seed: str) -> TrainingSet:
    draw = random.Random(seed).random
    words, labels = zip(*sentences, strict=True)
    lengths = list(map(len, words))
    found = (lexicon.held_out_candidates(row, draw() < LEXICON_DROPOUT) for row in words)
    forms = lexicon.respeller(list(chain(*words)), lengths)
    return TrainingSet(forms, list(chain(*found)), lengths, list(chain(*labels)))


def train(arguments: argparse.Namespace) -> None:
    lexicon = lexicon_of(load("rules"), "rules")
    tagset = lexicon.from_disk(arguments.lexicon).lexicon.tagset
    gold = read_gold(arguments.treebank, tagset)
    variants = read_gold(arguments.variants, tagset) if arguments.variants else []
    random.Random(arguments.seed).shuffle(variants)
    labels = Labels.collect((label for sentence in gold for label in sentence.labels), tagset)
    shape, epochs, seed = Shape(arguments.base), arguments.epochs, arguments.seed
    # The name ties a checkpoint to what its weights and its schedule depend on.
    run = digest_of([arguments.treebank], repr((shape, epochs, seed)))
    arguments.checkpoints.mkdir(parents=True, exist_ok=True)
    checkpoint = arguments.checkpoints / f"{run[:12]}.safetensors"
    trainer = Trainer(
        shape, labels, tagset, checkpoint, epochs=epochs, seed=seed, device=arguments.device
    )
    for epoch in range(trainer.epoch, epochs):
        turn = epoch - PLAIN_EPOCHS
        added = variants[turn :: epochs - PLAIN_EPOCHS] if turn >= 0 else []
        steps = trainer.steps(training_set(gold + added, lexicon, f"{seed} {epoch}"))
        with tqdm(desc=f"Epoch {epoch + 1} of {epochs}", unit="batch", mininterval=5) as bar:
            for step in steps:
                bar.total = step.total
                bar.set_postfix(loss=f"{step.loss:.3f}", refresh=False)
                bar.update(step.done - bar.n)
    arguments.output.parent.mkdir(parents=True, exist_ok=True)
    with write_whole(arguments.output) as stream:
        stream.write(trainer.adapter().to_bytes())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("treebank", type=Path)
    parser.add_argument("output", type=Path)
    parser.add_argument("--lexicon", type=Path, required=True, help="built from the treebank")
    parser.add_argument("--variants", type=Path, help="of the treebank's sentences, in CoNLL-U")
    parser.add_argument("--checkpoints", type=Path, required=True, help="a folder")
    parser.add_argument("--base", default=Shape().base, help="a folder or a model's name")
    parser.add_argument("--device", default="cpu")
    parser.add_argument("--epochs", type=int, default=5)
    parser.add_argument("--seed", type=int, default=0)
    train(parser.parse_args())


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
