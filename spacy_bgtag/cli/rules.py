"""`bgtag rules`"""

import json
import sys
from contextlib import nullcontext
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..components.rules import rules_of
from ..doc import value_of
from ..errors import InputError
from ..evaluation.rule_trials import RuleTrials
from ..formats.files import (
    STDIN,
    check_not_input,
    check_readable,
    encoding_unless_utf8,
    name_of,
    read_lines,
    write_whole,
)
from ..lexicon import Candidates
from ..rules import limits
from ..rules.audit import Audit
from ..rules.learner import rule_file
from .options import (
    EncodingOption,
    LemmaStyle,
    LexiconOption,
    ModelOption,
    RulesOption,
    lexicon_of,
    open_pipeline,
)

app = typer.Typer(help="Trace, test, audit and learn rules.", no_args_is_help=True)

GoldArgument = Annotated[Path, typer.Argument(help="A CoNLL-U file.")]
GrammarOption = Annotated[
    Path | None, typer.Option("--grammar", help="A file to use in place of the model's grammar.")
]


class Start(StrEnum):
    MODEL = "model"
    LEXICON = "lexicon"


def _open(
    model: str,
    files: list[Path] | None,
    grammar: Path | None,
    lexicons: list[Path] | None,
    encoding: str | None,
) -> RuleTrials:
    nlp = open_pipeline(model, lexicons, encoding, LemmaStyle.PLAIN, files)
    trials = RuleTrials(nlp, lexicon_of(nlp, model), rules_of(nlp))
    if grammar is not None:
        trials.rules.replace_grammar(grammar, encoding_unless_utf8(grammar, encoding))
    return trials


@app.command()
def trace(
    text: Annotated[
        list[str] | None, typer.Argument(help="The text. Without it, standard input is read.")
    ] = None,
    model: ModelOption = "default",
    rules: RulesOption = None,
    grammar: GrammarOption = None,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Show each word's tag, its candidates, and what each rule removed."""
    trials = _open(model, rules, grammar, lexicon, encoding)
    reasons = {rule.name: rule.reason for rule in trials.rules.rules}
    lines = [" ".join(text)] if text else read_lines(STDIN, encoding)
    for doc in map(trials.nlp, (line for line in lines if line.strip())):
        for token in doc:
            if token.is_space:
                continue
            found = Candidates._make(value_of(token, "candidates"))
            offered = found.before_rules[0]
            print(f"{token.text:<15} {token.tag_ or found.tags[0]:<12} {' '.join(offered)}")
            for name, removed in token._.bg_trace:
                effect = f"removed {' '.join(removed)}" if removed else "bound the tagger"
                print(f"    {name} {effect}", *filter(None, [reasons.get(name)]), sep="  # ")
        print()


@app.command()
def test(
    files: Annotated[
        list[Path] | None, typer.Argument(help="Your rules. Without any, the model's are tested.")
    ] = None,
    model: ModelOption = "default",
    grammar: GrammarOption = None,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Check rule files and run their examples. Exits with 1 if one fails."""
    trials = _open(model, files, grammar, lexicon, encoding)
    sources = set(map(name_of, files or ()))
    rules = [rule for rule in trials.rules.rules if not files or rule.place.source in sources]
    failed = set()
    for rule in rules:
        for example, cause in trials.failures(rule):
            failed.add(example.place)
            print(f"{example.place.source}, line {example.place.line}: {rule.name}: {cause}")
    examples = sum(len(rule.examples) for rule in rules)
    print(f"rules: {len(rules)}, examples: {examples}, failed: {len(failed)}")
    raise typer.Exit(1 if failed else 0)


@app.command()
def audit(
    gold: GoldArgument,
    model: ModelOption = "default",
    rules: RulesOption = None,
    grammar: GrammarOption = None,
    examples: Annotated[int, typer.Option(min=0, help="Errors to show for each rule.")] = 3,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Count how often each rule fires, and how often it removes the gold tag.

    A sentence that the lexicon was built from gets the candidates of a lexicon built without it.
    """
    check_readable(gold)
    trials = _open(model, rules, grammar, lexicon, encoding)
    result = trials.audit(trials.read_gold(gold, encoding), examples)
    if as_json:
        print(json.dumps(result.figures(), ensure_ascii=False))
    else:
        _print_audit(result)


def _print_audit(result: Audit) -> None:
    figures = result.figures()
    width = max([28, *(len(record.rule.name) for record in result.records)])
    print(f"{'Rule':<{width}}{'Fired':>8}{'Wrong':>8}")
    for record in result.records:
        print(f"{record.rule.name:<{width}}{record.fired:>8}{record.wrong:>8}")
        for example in record.examples:
            print(f"    {example}")
    print(f"\n{f'{result.tokens} tokens':<{width}}{'Before':>8}{'After':>8}")
    for key, title in (
        ("recall", "Gold tag is a candidate, %"),
        ("top_is_gold", "Gold tag is the first, %"),
        ("tags_per_token", "Tags a token"),
        ("ambiguous", "Ambiguous tokens, %"),
    ):
        print(f"{title:<{width}}{figures['before'][key]:>8.2f}{figures['after'][key]:>8.2f}")
    print(f"{'Ambiguous tokens cut, %':<{width}}{figures['ambiguity_cut']:>16.2f}")
    print(f"{'Gold tag lost, %':<{width}}{figures['gold_lost']:>16.2f}")


@app.command()
def learn(
    gold: GoldArgument,
    output: Annotated[Path, typer.Option("--output", "-o", help="'-' is standard output.")] = STDIN,
    model: ModelOption = "default",
    start: Annotated[
        Start, typer.Option(help="Correct the model's tags, or the first candidate that is left.")
    ] = Start.MODEL,
    min_gain: Annotated[
        int, typer.Option(min=1, help="Words that a rule must correct, net of those it spoils.")
    ] = 3,
    max_rules: Annotated[int, typer.Option(min=1, max=limits.FILE_RULES)] = 1000,
    rules: RulesOption = None,
    grammar: GrammarOption = None,
    lexicon: LexiconOption = None,
    encoding: EncodingOption = None,
) -> None:
    """Learn CHANGE rules from the errors on a tagged corpus."""
    check_readable(gold)
    check_not_input(output, filter(None, [gold, grammar, *(rules or ()), *(lexicon or ())]))
    trials = _open(model, rules, grammar, lexicon, encoding)
    with nullcontext(sys.stdout.buffer) if output == STDIN else write_whole(output) as stream:
        corpus = trials.read_gold(gold, encoding)
        learned, errors = trials.learn(corpus, start is Start.MODEL, min_gain, max_rules)
        header = f"Written by `bgtag rules learn --start {start} --min-gain {min_gain}`."
        name = "learned" if output == STDIN else output.stem
        stream.write(rule_file(learned, name, header).encode())
        stream.flush()
    gain = sum(rule.corrected - rule.spoiled for rule in learned)
    print(f"rules: {len(learned)}, errors: {errors} before, {errors - gain} after", file=sys.stderr)


@app.command("grammar")
def print_grammar(model: ModelOption = "default") -> None:
    """Print the model's grammar, to read it or to edit a copy for --grammar."""
    text = _open(model, None, None, None, None).rules.grammar_text
    if text is None:
        raise InputError(model, None, "this model has no grammar")
    print(text.rstrip("\n"))
