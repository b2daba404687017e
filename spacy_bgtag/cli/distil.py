"""`bgtag distil`: teach the fast tagger with text that the accurate profile has labelled."""

from itertools import chain
from pathlib import Path
from typing import Annotated

import typer
from tqdm import tqdm

from ..formats.files import check_not_input
from ..formats.raw_text import find_files, parse_weights, weigh_files
from ..lexicon import LemmaStyle
from ..pipeline import add_transformer, load
from ..training import silver, student
from .options import EncodingOption, LexiconOption, ModelOption, RulesOption, open_pipeline

app = typer.Typer(
    no_args_is_help=True, rich_markup_mode=None, help="Train a fast tagger from raw text."
)

SeedOption = Annotated[int, typer.Option(min=0, max=2**32 - 1, help="For the random choices.")]


@app.command()
def label(
    texts: Annotated[list[Path], typer.Argument(help="Files and folders of raw text.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The CoNLL-U file to write.")],
    words: Annotated[int, typer.Option(min=1, help="How many words to label.")] = 300_000,
    weight: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=NUMBER", help="Take more or less of a text. Can be repeated."),
    ] = None,
    exclude: Annotated[
        list[Path] | None,
        typer.Option(help="Text or CoNLL-U whose sentences stay out. Can be repeated."),
    ] = None,
    model: ModelOption = "default",
    teacher: Annotated[
        str | None, typer.Option(help="The model that labels. [default: --model and transformer]")
    ] = None,
    lexicon: LexiconOption = None,
    rules: RulesOption = None,
    encoding: EncodingOption = None,
    seed: SeedOption = 0,
) -> None:
    """Label the sentences that the model is least sure of. Run it again to resume."""
    excluded = find_files(exclude or ())
    found = find_files(texts, excluded)
    check_not_input(output, [*found, *excluded])
    files = weigh_files(found, parse_weights(weight or ()))
    pupil = load(model)
    student.tagger_of(pupil)
    labeller = open_pipeline(teacher or model, lexicon, encoding, LemmaStyle.TREEBANK, rules)
    if teacher is None:
        add_transformer(labeller)
    held_out = silver.HeldOut(chain(*(silver.lines_of(path, encoding) for path in excluded)))
    with tqdm(desc="Choosing", total=words, unit=" words", mininterval=2) as bar:
        sentences = silver.choose(
            pupil, files, words, held_out, encoding=encoding, seed=seed, advance=bar.update
        )
    with tqdm(desc="Labelling", total=len(sentences), unit=" sentences", mininterval=2) as bar:
        silver.label(labeller, sentences, output, bar.update)


@app.command()
def train(
    labelled: Annotated[list[Path], typer.Argument(help="CoNLL-U files from 'distil label'.")],
    gold: Annotated[list[Path], typer.Option(help="A treebank in CoNLL-U. Can be repeated.")],
    output: Annotated[Path, typer.Option("--output", "-o", help="The pipeline's folder.")],
    model: ModelOption = "default",
    epochs: Annotated[int, typer.Option(min=1, help="How often the gold is read.")] = 12,
    passes: Annotated[int, typer.Option(min=1, help="How often the labelled text is read.")] = 2,
    max_features: Annotated[int, typer.Option(min=1, help="The size of the tagger.")] = 160_000,
    seed: SeedOption = 0,
) -> None:
    """Write a copy of the model whose tagger has learned from the gold and the labelled text."""
    nlp = load(model)
    student.configure(nlp, max_features)
    output.mkdir(parents=True, exist_ok=True)
    examples = student.read_examples(nlp, gold), student.read_examples(nlp, labelled)
    ordered = student.schedule(*examples, epochs, passes, seed)
    with tqdm(desc="Training", total=len(ordered), unit=" sentences", mininterval=2) as bar:
        student.train_student(nlp, *examples, ordered, seed=seed, advance=bar.update)
    nlp.meta["performance"] = {}  # those were the scores of the old tagger
    nlp.to_disk(output)
