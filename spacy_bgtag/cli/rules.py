"""`bgtag rules`"""

import json
import sys
from contextlib import nullcontext
from enum import StrEnum
from itertools import islice
from pathlib import Path
from typing import Annotated, Any, NamedTuple

import typer
from spacy.language import Language

from ..components import LexiconRuler
from ..components.rules import RuleCascade, rules_of
from ..doc import value_of
from ..errors import InputError
from ..evaluation.rule_trials import gold_corpus, try_examples, with_pipeline_choices
from ..formats.conllu import read_conllu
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
from ..rules import Action, limits
from ..rules.audit import Audit, Corpus, Totals
from ..rules.audit import audit as audit_rules
from ..rules.learner import learn as learn_rules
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


class _Setup(NamedTuple):
    nlp: Language
    lexicon: LexiconRuler
    rules: RuleCascade

    def read_gold(self, path: Path, encoding: str | None) -> Corpus:
        corpus = gold_corpus(self.lexicon, read_conllu(path, encoding))
        tagset = self.lexicon.lexicon.tagset
        if not any(map(tagset.is_valid, corpus.gold)):
            raise InputError(name_of(path), None, f"no word has a tag of {tagset.name}")
        return corpus


def _open(
    model: str,
    files: list[Path] | None,
    grammar: Path | None,
    lexicons: list[Path] | None,
    encoding: str | None,
) -> _Setup:
    nlp = open_pipeline(model, lexicons, encoding, LemmaStyle.PLAIN, files)
    setup = _Setup(nlp, lexicon_of(nlp, model), rules_of(nlp))
    if grammar is not None:
        setup.rules.replace_grammar(grammar, encoding_unless_utf8(grammar, encoding))
    return setup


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
    setup = _open(model, rules, grammar, lexicon, encoding)
    reasons = {rule.name: rule.reason for rule in setup.rules.rules}
    lines = [" ".join(text)] if text else read_lines(STDIN, encoding)
    for doc in map(setup.nlp, (line for line in lines if line.strip())):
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
    setup = _open(model, files, grammar, lexicon, encoding)
    sources = set(map(name_of, files or ()))
    rules = [rule for rule in setup.rules.rules if not files or rule.place.source in sources]
    failed = set()
    for rule in rules:
        # What the learned rules later do to its example is not a grammar rule's fault.
        runs_alone = not rule.is_users and rule.action is not Action.CHANGE
        with setup.rules.without_changes() if runs_alone else nullcontext():
            failures = list(try_examples(setup.nlp, setup.lexicon, rule))
        for example, cause in failures:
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
    setup = _open(model, rules, grammar, lexicon, encoding)
    corpus = setup.read_gold(gold, encoding)
    result = audit_rules(setup.rules.narrowing(), corpus, examples)
    if setup.rules.cascade(Action.CHANGE).rules:
        with setup.rules.without_changes():
            chosen = with_pipeline_choices(setup.nlp, corpus)
        result.records.extend(
            audit_rules(setup.rules.cascade(Action.CHANGE), chosen, examples).records
        )
    if as_json:
        print(json.dumps(_figures(result), ensure_ascii=False))
    else:
        _print_audit(result)


def _shares(totals: Totals, tokens: int) -> dict[str, float]:
    return {
        "recall": round(100 * totals.with_gold / tokens, 2),
        "tags_per_token": round(totals.tags / tokens, 2),
        "ambiguous": round(100 * totals.ambiguous / tokens, 2),
        "top_is_gold": round(100 * totals.top_is_gold / tokens, 2),
    }


def _figures(result: Audit) -> dict[str, Any]:
    return {
        "tokens": result.tokens,
        "before": _shares(result.before, result.tokens),
        "after": _shares(result.after, result.tokens),
        "ambiguity_cut": round(100 * result.ambiguity_cut, 2),
        "gold_lost": round(100 * result.gold_lost, 3),
        "rules": [
            {
                "name": record.rule.name,
                "binds": record.rule.binds,
                "fired": record.fired,
                "wrong": record.wrong,
                "examples": record.examples,
            }
            for record in result.records
        ],
    }


def _print_audit(result: Audit) -> None:
    figures = _figures(result)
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
    setup = _open(model, rules, grammar, lexicon, encoding)
    with nullcontext(sys.stdout.buffer) if output == STDIN else write_whole(output) as stream:
        corpus = setup.read_gold(gold, encoding)
        if start is Start.MODEL:
            corpus = with_pipeline_choices(setup.nlp, corpus)
        else:
            found, _ = setup.rules.narrowing().apply(*corpus[:3])
            corpus = corpus._replace(candidates=found)
        learned = list(
            islice(learn_rules(corpus, setup.lexicon.lexicon.tagset, min_gain), max_rules)
        )
        prefix = "learned" if output == STDIN else "".join(filter(_is_nameable, output.stem))
        header = f"# Written by `bgtag rules learn --start {start} --min-gain {min_gain}`.\n"
        texts = (rule.to_text(f"{prefix}-{number}") for number, rule in enumerate(learned, 1))
        stream.write("\n".join([header, *texts]).encode())
        stream.flush()
    errors = sum(map(bool, corpus.gold)) - Totals.of(corpus.candidates, corpus.gold).top_is_gold
    gain = sum(rule.corrected - rule.spoiled for rule in learned)
    print(f"rules: {len(learned)}, errors: {errors} before, {errors - gain} after", file=sys.stderr)


def _is_nameable(character: str) -> bool:
    return character.isalnum() or character in "-_"


@app.command("grammar")
def print_grammar(model: ModelOption = "default") -> None:
    """Print the model's grammar, to read it or to edit a copy for --grammar."""
    text = _open(model, None, None, None, None).rules.grammar_text
    if text is None:
        raise InputError(model, None, "this model has no grammar")
    print(text.rstrip("\n"))
