"""`bgtag lexicon`"""

from pathlib import Path
from typing import Annotated

import typer

from ..components import LexiconRuler
from ..errors import BgtagError
from ..formats.lexicon_sources import build_lexicon
from .options import (
    EncodingOption,
    LemmaOption,
    LemmaStyle,
    LexiconOption,
    ModelOption,
    lexicon_of,
    open_pipeline,
)

app = typer.Typer(help="Build a lexicon, or look words up.", no_args_is_help=True)


@app.command()
def build(
    output: Annotated[Path, typer.Option("--output", "-o", help="The folder to write.")],
    treebank: Annotated[
        list[Path] | None, typer.Option(help="A CoNLL-U file. Can be repeated.")
    ] = None,
    hunspell: Annotated[
        Path | None, typer.Option(help="A .dic file, with its .aff beside it. Needs --treebank.")
    ] = None,
    tagged: Annotated[
        list[Path] | None,
        typer.Option(help="A full lexicon in TSV, CSV or JSONL. Can be repeated."),
    ] = None,
    tagset: Annotated[
        str | None, typer.Option(help="A registered tagset. [default: the one that fits the tags]")
    ] = None,
    encoding: EncodingOption = None,
    paradigms: Annotated[
        Path | None, typer.Option(help="A table of full paradigms in TSV. Needs --treebank.")
    ] = None,
) -> None:
    """Compile a lexicon from a treebank, a Hunspell dictionary and tagged word lists."""
    lexicon = build_lexicon(treebank or [], hunspell, tagged or [], tagset, encoding, paradigms)
    LexiconRuler(lexicon=lexicon).to_disk(output)
    print(f"{output}: {len(lexicon.dictionary)} dictionary forms, tagset {lexicon.tagset.name}")


@app.command()
def lookup(
    words: list[str],
    model: ModelOption = "default",
    lemmas: LemmaOption = LemmaStyle.PLAIN,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Print each word's candidates, likeliest first: form, tag, lemma and source."""
    words = [" ".join(word.split()) for word in words]
    if not all(words):
        raise BgtagError("cannot look up an empty word")
    ruler = lexicon_of(open_pipeline(model, lexicon, encoding, lemmas), model)
    for word, found in zip(words, ruler.candidates.many(words), strict=True):
        for tag in found.tags:
            lemma = ruler.lemma(word, tag, lemmas)
            print(word, tag, lemma, found.source, sep="\t")
