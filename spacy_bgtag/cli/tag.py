"""`bgtag tag`"""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..formats.catalog import InputFormat, OutputFormat
from ..formats.files import STDIN
from ..jobs.destination import Destination
from ..jobs.plan import Job, Rows
from ..jobs.run import tag_files
from ..tagset.reduced import REDUCTIONS
from .options import (
    EncodingOption,
    JobsOption,
    LemmaOption,
    LemmaStyle,
    LexiconOption,
    ModelOption,
    PipelineChoice,
    RulesOption,
    SchedulerOption,
)

Reduction = StrEnum("Reduction", {name: name for name in REDUCTIONS})  # type: ignore[misc]
_FULL = Reduction("full")
_INPUT_HELP = (
    f"One of {', '.join(InputFormat)}. 'lines' is a sentence a line. "
    "[default: by content and extension]"
)


def tag(
    files: Annotated[
        list[Path] | None,
        typer.Argument(
            help="Files, plain or compressed, and folders. None or '-' is standard input."
        ),
    ] = None,
    output: Annotated[
        str,
        typer.Option("--output", "-o", help="A file or a folder. '-' is standard output."),
    ] = "-",
    input_format: Annotated[
        InputFormat | None,
        typer.Option(metavar="FORMAT", help=_INPUT_HELP),
    ] = None,
    output_format: Annotated[
        OutputFormat | None,
        typer.Option("--format", help="[default: by the output's extension, else conllu]"),
    ] = None,
    compress: Annotated[
        bool, typer.Option("--gzip", help="Compress the output. A name such as a.xz does too.")
    ] = False,
    encoding: EncodingOption = None,
    text_field: Annotated[
        str | None,
        typer.Option(
            "--text-field",
            "--text-column",
            metavar="NAME",
            help="The field or column to tag, by name or number. [default: found by its name]",
        ),
    ] = None,
    join_hyphens: Annotated[
        bool, typer.Option("--join-hyphens", help="Join words that a line's end divides.")
    ] = False,
    rows: Annotated[
        Rows | None,
        typer.Option(help="Of CSV and TSV output. [default: a table's records, else tokens]"),
    ] = None,
    semicolons: Annotated[
        bool, typer.Option("--semicolons", help="Write CSV for Excel with Bulgarian settings.")
    ] = False,
    model: ModelOption = "default",
    lemmas: LemmaOption = LemmaStyle.PLAIN,
    tagset: Annotated[Reduction, typer.Option(help="Write coarser tags.")] = _FULL,
    confidence: Annotated[
        bool, typer.Option("--confidence", help="Add each tag's probability and its alternatives.")
    ] = False,
    chunks: Annotated[
        bool, typer.Option("--chunks", help="Mark noun chunks, with their heads and lemmas.")
    ] = False,
    keep_tags: Annotated[
        bool, typer.Option("--keep-tags", help="Tags in CoNLL-U or vertical input stay fixed.")
    ] = False,
    split_words: Annotated[
        bool, typer.Option("--split-words", help="Split hashtags and run-together words.")
    ] = False,
    lexicon: LexiconOption = None,
    rules: RulesOption = None,
    jobs: JobsOption = 1,
    scheduler: SchedulerOption = None,
) -> None:
    """Tag and lemmatize text, documents, web pages, tables, subtitles and corpora."""
    paths = files or [STDIN]
    destination = Destination.named(output, paths, compress)
    output_format, rows = destination.format(output_format, rows)
    choice = PipelineChoice(model, lexicon or [], encoding, lemmas, rules or [], split_words)
    job = Job(
        model=choice.from_anywhere() if scheduler else choice,
        model_digest=choice.digest(),
        output_format=output_format,
        encoding=encoding,
        text_field=text_field,
        tagset=tagset.value,
        confidence=confidence,
        keep_tags=keep_tags,
        join_hyphens=join_hyphens,
        rows=rows,
        semicolons=semicolons,
        chunks=chunks,
    )
    tag_files(job, paths, input_format, destination, scheduler, jobs)
