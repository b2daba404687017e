"""The `bgtag` command."""

import io
import os
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from ..errors import BgtagError
from . import clusters, distil, evaluate, explain, lexicon, rules, segment, tag

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(tag.tag)
app.command()(evaluate.evaluate)
app.command()(explain.explain)
app.command()(segment.segment)
app.add_typer(lexicon.app, name="lexicon")
app.add_typer(rules.app, name="rules")
app.add_typer(clusters.app, name="clusters")
app.add_typer(distil.app, name="distil")


def _show_version(wanted: bool) -> None:
    if wanted:
        print(f"spacy-bgtag {version('spacy-bgtag')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Tag and lemmatize Bulgarian text."""


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    try:
        app(prog_name="bgtag")
    except BgtagError as error:
        sys.exit(f"bgtag: {error}")
    except OSError as error:
        # Or Python would try to flush the unwritten output once more, and fail aloud.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(f"bgtag: {error.filename or 'output'}: {error.strerror or error}")
