"""`bgtag evaluate`"""

import json
from pathlib import Path
from typing import Annotated

import typer

from ..components.lexicon import own_lexicon
from ..errors import BgtagError, InputError
from ..evaluation.prediction import Prediction, predict
from ..evaluation.render import render
from ..evaluation.report import Evaluation
from ..formats.conllu import read_conllu
from ..formats.files import extension_of, name_of
from ..tagset.reduced import REDUCTIONS
from .options import EncodingOption, LemmaStyle, LexiconOption, RulesOption, open_pipeline

_SYSTEMS = "'default', 'accurate', 'rules', a folder, a model package or a tagged .conllu file"


def evaluate(
    gold: Annotated[Path, typer.Argument(help="A CoNLL-U file.")],
    model: Annotated[str, typer.Option("--model", help=f"{_SYSTEMS}.")] = "default",
    raw: Annotated[
        bool, typer.Option("--raw", help="Start from running text, not from the gold tokens.")
    ] = False,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
    rules: RulesOption = None,
    tagset: Annotated[
        str, typer.Option(help=f"Compare reduced tags: {', '.join(REDUCTIONS)}.")
    ] = "full",
    against: Annotated[
        str | None,
        typer.Option(help="Test the difference from a second model, which gets no files of yours."),
    ] = None,
    top: Annotated[
        int,
        typer.Option(min=0, help="How many confused pairs and likely annotation errors to list."),
    ] = 10,
) -> None:
    """Score a model against a treebank, in percent. Lemmas are in the treebank's style."""
    if tagset not in REDUCTIONS:
        raise BgtagError(f"--tagset is one of {', '.join(REDUCTIONS)}, not {tagset!r}")
    sentences = [sentence for sentence in read_conllu(gold, encoding) if sentence.words]
    try:
        evaluation = Evaluation(sentences, raw=raw, reduction=tagset)
    except BgtagError as error:
        raise InputError(name_of(gold), None, str(error)) from None

    look_up = other = None
    if _is_tagged_file(model):
        if lexicon or rules:
            raise BgtagError(f"{model} is tagged already, so --lexicon and --rules cannot apply")
        prediction = _read(Path(model), encoding, evaluation)
    else:
        nlp = open_pipeline(model, lexicon, encoding, LemmaStyle.TREEBANK, rules)
        prediction = predict(nlp, sentences, raw=raw)
        if ruler := own_lexicon(nlp):
            look_up = ruler.candidates.many
    if against is not None and _is_tagged_file(against):
        other = _read(Path(against), encoding, evaluation)
    elif against is not None:
        nlp = open_pipeline(against, None, encoding, LemmaStyle.TREEBANK)
        other = predict(nlp, sentences, raw=raw)

    report = evaluation.report(prediction, look_up=look_up, against=other, top=top)
    print(json.dumps(report, ensure_ascii=False) if as_json else render(report))


def _is_tagged_file(model: str) -> bool:
    return extension_of(Path(model)) == ".conllu" and not Path(model).is_dir()


def _read(path: Path, encoding: str | None, evaluation: Evaluation) -> Prediction:
    prediction = Prediction(list(read_conllu(path, encoding)))
    try:
        evaluation.align(prediction)
    except BgtagError as error:
        raise InputError(path, None, str(error)) from None
    return prediction
