"""`bgtag segment`"""

import json
import sys
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from ..errors import BgtagError, InputError
from ..evaluation.segmentation import score_segmentation
from ..formats.files import (
    STDIN,
    check_not_input,
    check_readable,
    encoding_unless_utf8,
    name_of,
    read_lines,
    write_whole,
)
from ..jobs.tokenizing import make_spacer
from ..segmenter import WordModel, learn
from .options import EncodingOption, LemmaStyle, LexiconOption, open_pipeline

_LEXICON = "lexicon"


def segment(
    file: Annotated[
        Path, typer.Argument(help="Plain or compressed text. '-' is standard input.")
    ] = STDIN,
    model: Annotated[
        str | None,
        typer.Option(help="Do not learn: use a saved model, or 'lexicon' for Bulgarian words."),
    ] = None,
    save: Annotated[Path | None, typer.Option(help="Write the learned model to this file.")] = None,
    statistics: Annotated[
        list[Path] | None, typer.Option(help="More text to learn from. Can be repeated.")
    ] = None,
    gold: Annotated[
        Path | None,
        typer.Option(help="The same lines with the right spaces. Prints scores instead of text."),
    ] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print the scores as JSON.")] = False,
    ignore_spaces: Annotated[
        bool, typer.Option("--ignore-spaces", help="Remove the spaces that the text has first.")
    ] = False,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
    output: Annotated[Path, typer.Option("--output", "-o", help="'-' is standard output.")] = STDIN,
) -> None:
    """Put spaces into text that lacks them, line for line."""
    if model is not None and (save or statistics):
        raise BgtagError("--save and --statistics are for learning, so they cannot go with --model")
    if lexicon and model != _LEXICON:
        raise BgtagError(f"--lexicon needs --model {_LEXICON}")
    if as_json and not gold:
        raise BgtagError("--json prints scores, so it needs --gold")
    others = [*(statistics or ()), *([gold] if gold else ())]
    _check_files(file, others, save, output)

    def read_other(path: Path) -> Iterable[str]:
        return read_lines(path, encoding_unless_utf8(path, encoding))

    lines: Iterable[str] = read_lines(file, encoding)
    if ignore_spaces:
        lines = ("".join(line.split()) for line in lines)
    if gold:
        lines, gold_lines = list(lines), list(read_other(gold))
        score_segmentation(gold_lines, lines, name_of(gold))  # refuses a wrong file before the work
        if not any(map(str.split, gold_lines)):
            raise InputError(name_of(gold), None, "no words to score")
    with (
        nullcontext(sys.stdout.buffer) if output == STDIN else write_whole(output) as stream,
        write_whole(save) if save else nullcontext() as model_stream,
    ):
        if model is None:
            learned = learn(lines, (line for path in statistics or () for line in read_other(path)))
            lines = learned.lines
            if model_stream:
                model_stream.write(learned.model.to_bytes())
        elif model == _LEXICON:
            nlp = open_pipeline("default", lexicon, encoding, LemmaStyle.PLAIN)
            lines = map(make_spacer(nlp), lines)
        else:
            lines = map(WordModel.from_disk(model).segment, lines)
        if gold:
            lines = list(lines)
        if not gold or output != STDIN:
            stream.writelines(f"{line}\n".encode() for line in lines)
            stream.flush()
    if gold:
        _print_scores(score_segmentation(gold_lines, lines), as_json)


def _check_files(file: Path, others: list[Path], save: Path | None, output: Path) -> None:
    for path in (file, *others):
        check_readable(path)
    if [file, *others].count(STDIN) > 1:
        raise BgtagError("standard input can be read only once; name the other files")
    if save == STDIN:
        raise BgtagError("--save needs the name of a file")
    if save and save.resolve() in [path.resolve() for path in (file, *others, output)]:
        raise InputError(save, None, "--save would overwrite a text; choose another name")
    for written in filter(None, (output, save)):
        check_not_input(written, (file, *others))


def _print_scores(scores: dict[str, dict[str, float]], as_json: bool) -> None:
    if as_json:
        print(json.dumps(scores))
        return
    print(f"{'':<15}{'precision':>10}{'recall':>10}{'F':>10}")
    for measure, values in scores.items():
        print(f"{measure.replace('_', ' '):<15}" + "".join(f"{v:>10.4f}" for v in values.values()))
