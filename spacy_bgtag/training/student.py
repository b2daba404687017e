"""Training a pipeline's tagger anew on gold and silver sentences."""

import random
from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc
from spacy.training import Example
from spacy.util import minibatch

from ..components import FeatureTagger
from ..errors import BgtagError, InputError
from ..formats.conllu import FEATS, FORM, UPOS, XPOS, Sentence, read_conllu, value
from ..tagger import Settings

_BATCH_SENTENCES = 70
# The silver has unknown words of its own. More text makes a tagger surer than it should be, and
# haste wins back the time that a higher temperature costs the search.
_SETTINGS = {"lexicon_dropout": 0.2, "haste": 2.0}
_TEMPERATURE = 1.8


def read_examples(nlp: Language, paths: Iterable[Path]) -> list[Example]:
    """Return an example for each sentence of the CoNLL-U files."""
    examples = []
    for path in paths:
        found = [_example(nlp, sentence, path) for sentence in read_conllu(path)]
        if not any(example.reference.has_annotation("TAG") for example in found):
            raise InputError(path, None, "it has no tagged sentences")
        examples += found
    return examples


def _example(nlp: Language, sentence: Sentence, path: Path) -> Example:
    rows = sentence.words
    words = [row[FORM] for row in rows]
    tags, upos, features = ([value(row, at) for row in rows] for at in (XPOS, UPOS, FEATS))
    starts: list[bool | int | None] = [place == 0 for place in range(len(rows))]
    try:
        doc = Doc(nlp.vocab, words, tags=tags, pos=upos, morphs=features, sent_starts=starts)
    except ValueError as error:
        raise InputError(path, sentence.line, f"bad UPOS or features ({error})") from None
    return Example(doc, doc)


def tagger_of(nlp: Language) -> FeatureTagger:
    for _, pipe in nlp.pipeline:
        if type(pipe) is FeatureTagger:
            return pipe
    raise BgtagError("the student must be a pipeline with a bgtag_tagger, such as 'default'")


def configure(nlp: Language, max_features: int) -> None:
    """Give the tagger a student's settings, which apply when it is next initialized."""
    tagger = tagger_of(nlp)
    config = nlp.get_pipe_config(tagger.name)
    changes: dict[str, Any] = {"max_features": max_features, "temperature": _TEMPERATURE}
    tagger.model.attrs["settings"] = Settings(*tagger.model.attrs["settings"])._replace(**changes)
    config["model"].update(changes)
    config.update(_SETTINGS)
    tagger.cfg.update(_SETTINGS)


def schedule(
    gold: Sequence[Example], silver: Sequence[Example], epochs: int, passes: int, seed: int
) -> list[Example]:
    """Return every epoch's examples in turn: all the gold, and a share of the silver.

    The silver is read `passes` times in all. The last epoch is gold alone, if there are several.
    """
    draw = random.Random(seed)
    mixed = max(1, epochs - 1)
    stream = [example for _ in range(passes) for example in draw.sample(silver, len(silver))]
    edges = [len(stream) * min(epoch, mixed) // mixed for epoch in range(epochs + 1)]
    turns = ([*gold, *stream[edges[epoch] : edges[epoch + 1]]] for epoch in range(epochs))
    return [example for turn in turns for example in draw.sample(turn, len(turn))]


def train_student(
    nlp: Language,
    gold: Sequence[Example],
    silver: Sequence[Example],
    ordered: Sequence[Example],
    *,
    seed: int = 0,
    advance: Callable[[int], None] = lambda _: None,
) -> None:
    """Choose the features from gold and silver, and learn from the examples as `ordered`."""
    tagger = tagger_of(nlp)
    np.random.seed(seed)
    tagger.initialize(lambda: chain(gold, silver), nlp=nlp)
    for batch in minibatch(ordered, _BATCH_SENTENCES):
        tagger.update(batch, drop=nlp.config["training"]["dropout"])
        advance(len(batch))
