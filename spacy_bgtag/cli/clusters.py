"""`bgtag clusters`"""

import json
import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from pathlib import Path
from typing import Annotated

import typer

from ..clusters import CLASSES_FILE, Settings, WordClasses
from ..clusters.neighbours import NEIGHBOURS_FILE, Neighbours
from ..distributed import shard_map
from ..errors import BgtagError, InputError
from ..evaluation.clusters import score_clusters
from ..formats.class_lists import read_class_list, table_lines
from ..formats.class_page import class_page
from ..formats.files import name_of, write_whole
from ..formats.raw_text import find_files, parse_weights, read_shards, weigh_files
from ..jobs.cluster_folders import check_writable, folder_of, save_clusters
from ..jobs.tokenizing import LineSplitter
from .options import EncodingOption, JobsOption, SchedulerOption

app = typer.Typer(help="Induce word classes from raw text, and inspect them.", no_args_is_help=True)

ClassesOption = Annotated[
    str,
    typer.Option("--model", help="'default', a folder of classes, or a pipeline's folder."),
]
FolderOption = Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")]

_OVERVIEW_WORDS = 10
_SETTINGS_HELP = "\b\nSettings, with their defaults:\n" + "\n".join(
    f"{f'{setting.name}={setting.default}':<22}{setting.metadata['about']}"
    for setting in fields(Settings)
)


@app.command(epilog=_SETTINGS_HELP)
def train(
    raw: Annotated[
        list[Path], typer.Argument(help="Plain or gzipped text, a paragraph a line, or folders.")
    ],
    output: FolderOption,
    weight: Annotated[
        list[str] | None,
        typer.Option(metavar="PATH=NUMBER", help="How much a text counts. Can be repeated."),
    ] = None,
    assignments: Annotated[
        list[str] | None,
        typer.Option("--set", metavar="NAME=VALUE", help="A setting, as below. Can be repeated."),
    ] = None,
    seed: Annotated[int, typer.Option(help="The same as --set seed=N.")] = 0,
    lang: Annotated[
        str | None, typer.Option(help="Use spaCy's tokenizer for this language. [default: bg]")
    ] = None,
    model: Annotated[str | None, typer.Option(help="Use this pipeline's tokenizer.")] = None,
    tokenized: Annotated[
        bool, typer.Option("--tokenized", help="Split at white space only.")
    ] = False,
    jobs: JobsOption = 1,
    scheduler: SchedulerOption = None,
    encoding: EncodingOption = None,
    quiet: Annotated[bool, typer.Option("--quiet", "-q", help="Show no progress.")] = False,
) -> None:
    """Induce word classes from raw text."""
    from ..clusters.induce import induce  # scipy would slow the start of every other command

    if (lang is not None) + (model is not None) + tokenized > 1:
        raise BgtagError("give only one of --lang, --model and --tokenized")
    settings = Settings.parse([f"seed={seed}", *(assignments or ())])
    found = find_files(raw, skipped=[output / CLASSES_FILE, output / NEIGHBOURS_FILE])
    files = weigh_files(found, parse_weights(weight or ()))
    check_writable(output)
    tokenize = str.split if tokenized else LineSplitter(lang or "bg", model)
    tokenize("")  # a wrong name fails here, and not in a worker
    with shard_map(scheduler, jobs) as map_shards, _progress(quiet) as progress:
        shards = read_shards(files, encoding)
        induced = induce(shards, tokenize, settings, map_shards=map_shards, progress=progress)
    save_clusters(output, induced.classes, induced.neighbours)
    print(f"{output}: {_size_of(induced.classes)}, from {induced.tokens:,} tokens")


@app.command()
def show(
    words: Annotated[list[str] | None, typer.Argument(help="Words to look up.")] = None,
    labels: Annotated[
        list[int] | None, typer.Option("--class", help="List its words. Can be repeated.")
    ] = None,
    html: Annotated[Path | None, typer.Option(help="Write all classes as one page.")] = None,
    limit: Annotated[int, typer.Option(min=0, help="Words listed for --class; 0 is all.")] = 100,
    model: ClassesOption = "default",
) -> None:
    """Show a word's classes and neighbours, a class's words, or else the top of every class."""
    folder = folder_of(model)
    classes = WordClasses.from_disk(folder)
    neighbours, members = Neighbours.from_disk(folder, classes), classes.members()
    for label in labels or ():
        if not 0 <= label < len(classes):
            raise BgtagError(f"no class {label}; the classes are 0 to {len(classes) - 1}")
    for word in words or ():
        if not word.strip():
            raise BgtagError("cannot look up an empty word")
        if os.path.isfile(Path(word, CLASSES_FILE)):  # noqa: PTH113 (a word may be no valid path)
            raise BgtagError(f"{word} is a folder of classes; write --model {word}")
    for word in map(str.strip, words or ()):
        row = classes.row_of(word)
        print(word if row is not None else f"{word} (unknown; guessed from its affixes)")
        for label, share in classes.classes_of(word):
            print(f"  class {label} ({share:.0%}):", *members[label][:_OVERVIEW_WORDS])
        if row is not None and (nearest := neighbours.of(row)):
            print("  neighbours:", *(classes.words[other] for other in nearest))
    for label in labels or ():
        print(label, len(members[label]), " ".join(members[label][: limit or None]), sep="\t")
    if html:
        with write_whole(html) as stream:
            stream.write(class_page(classes, neighbours).encode())
    elif not words and not labels:
        for label, listed in enumerate(members):
            print(label, len(listed), " ".join(listed[:_OVERVIEW_WORDS]), sep="\t")


@app.command()
def evaluate(
    gold: Annotated[Path, typer.Argument(help="A CoNLL-U file.")],
    model: ClassesOption = "default",
    xpos: Annotated[bool, typer.Option("--xpos", help="Compare with XPOS, not UPOS.")] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    encoding: EncodingOption = None,
) -> None:
    """Score the classes against gold tags, beside the baseline with as many classes."""
    classes = WordClasses.from_disk(folder_of(model))
    words, induced, baseline = score_clusters(classes, gold, encoding, xpos=xpos)
    if as_json:
        scores = {"induced": induced._asdict(), "baseline": baseline._asdict()}
        print(json.dumps({"words": words, **scores}))
        return
    print(f"{'':<18}{'Induced':>9}{'Baseline':>10}")
    print(f"{'Classes':<18}{induced.classes:>9}{baseline.classes:>10}")
    titles = ("Perplexity", "Entropy precision", "V-measure")
    for title, ours, theirs in zip(titles, induced[1:], baseline[1:], strict=True):
        print(f"{title:<18}{ours:>9.3f}{theirs:>10.3f}")


@app.command()
def export(
    model: ClassesOption = "default",
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="[default: standard output]")
    ] = None,
) -> None:
    """Write each word and its likeliest class as TSV."""
    lines = table_lines(WordClasses.from_disk(folder_of(model)))
    if output is None or str(output) == "-":
        sys.stdout.writelines(lines)
        return
    with write_whole(output) as stream:
        stream.writelines(map(str.encode, lines))


@app.command("import")
def import_classes(
    path: Annotated[Path, typer.Argument(help="A Brown 'paths' file, or TSV of word and class.")],
    output: FolderOption,
    bits: Annotated[
        int | None, typer.Option(min=1, help="Cut Brown's paths to this length, for fewer classes.")
    ] = None,
    encoding: EncodingOption = None,
) -> None:
    """Make a folder of classes from clusters made elsewhere."""
    from ..clusters.supervised import from_word_list

    check_writable(output)
    counts = read_class_list(path, bits, encoding)
    try:
        classes = from_word_list(counts)
    except BgtagError as error:
        raise InputError(name_of(path), None, f"{error} (see --bits)") from None
    save_clusters(output, classes, Neighbours.none(classes))
    print(f"{output}: {_size_of(classes)}")


def _size_of(classes: WordClasses) -> str:
    return f"{len(classes):,} classes of {len(classes.counts):,} words"


@contextmanager
def _progress(quiet: bool) -> Iterator[Callable[[str, int], None]]:
    """Show a line for each step, and on a terminal a running count of tokens."""
    from rich.console import Console

    console = Console(stderr=True, quiet=quiet, highlight=False)
    steps: set[str] = set()

    def report(step: str, tokens: int) -> None:
        if step not in steps:
            steps.add(step)
            console.print(step)
        status.update(f"{tokens:,} tokens" if tokens else "")

    with console.status("") as status:
        yield report
