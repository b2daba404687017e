"""The rule cascade: its audit, the rules profile's accuracy, its cost, and which rules may bind."""

import argparse
import multiprocessing
import re
import statistics
import tempfile
import time
from collections.abc import Callable, Sequence
from itertools import chain
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc

import spacy_bgtag
from spacy_bgtag.components.rules import rules_of
from spacy_bgtag.evaluation.rule_trials import gold_corpus
from spacy_bgtag.formats.conllu import read_conllu
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.rules import Cascade, Program, parse
from spacy_bgtag.rules.audit import Corpus, audit
from spacy_bgtag.rules.book import GRAMMAR_FILE
from spacy_bgtag.table import Tokens
from spacy_bgtag.tagset.reduced import REDUCTIONS

LONG = 10_000


def read_split(nlp: Language, data: Path, split: str) -> Corpus:
    sentences = read_conllu(data / "ud" / f"bg_btb-ud-{split}.conllu")
    return gold_corpus(nlp.get_pipe("bgtag_lexicon"), sentences)  # type: ignore[arg-type]


def with_grammar() -> Language:
    """The default pipeline, with the grammar of this source tree."""
    nlp = spacy_bgtag.load()
    rules_of(nlp).replace_grammar(GRAMMAR_FILE)
    return nlp


def accuracy(nlp: Language, corpus: Corpus, reductions: Sequence[str] = ("full",)) -> list[int]:
    """How many words are right under each reduction."""
    docs = (
        Doc(
            nlp.vocab,
            words=[corpus.words[index] for index in span],
            sent_starts=[index == span.start for index in span],
        )
        for span in corpus.spans()
    )
    tags = [token.tag_ for token in chain.from_iterable(nlp.pipe(docs))]
    return [
        sum(reduce(tag) == reduce(gold) for tag, gold in zip(tags, corpus.gold, strict=True))
        for reduce in map(REDUCTIONS.__getitem__, reductions)
    ]


def show_accuracy(arguments: argparse.Namespace) -> None:
    nlp = spacy_bgtag.load("rules")
    corpus = read_split(nlp, arguments.data, arguments.split)
    result, size = audit(rules_of(nlp).narrowing(), corpus), len(corpus.words)
    print(f"Rules: {len(result.records)}, binding: {sum(r.rule.binds for r in result.records)}")
    for name, totals in (("Lexicon", result.before), ("Grammar", result.after)):
        print(
            f"{name}: recall {totals.with_gold / size:.2%}, {totals.tags / size:.2f} tags a token, "
            f"{totals.ambiguous / size:.1%} ambiguous, top right {totals.top_is_gold / size:.2%}"
        )
    print(f"Ambiguous tokens cut {result.ambiguity_cut:.1%}, gold lost {result.gold_lost:.3%}")
    for name, right in zip(REDUCTIONS, accuracy(nlp, corpus, list(REDUCTIONS)), strict=True):
        print(f"Rules profile, {name}: {right / size:.2%}")


def cold_times(text: Path) -> tuple[float, float, float]:
    """Microseconds a token in the cascade and in the whole pipeline, and seconds to compile."""
    nlp = with_grammar()
    nlp("Проба.")
    lines = list(read_lines(text))
    cascade, spent = rules_of(nlp), []
    annotate = cascade.annotate

    def timed(tokens: Tokens) -> None:
        clock = time.process_time()
        annotate(tokens)
        spent.append(time.process_time() - clock)

    cascade.annotate = timed  # type: ignore[method-assign]
    clock = time.process_time()
    tokens = sum(map(len, nlp.pipe(lines)))
    whole = time.process_time() - clock
    tagset, clock = spacy_bgtag.BulTreeBank(), time.process_time()
    rules = parse(GRAMMAR_FILE.read_text("utf-8"), "", tagset, is_users=False)
    Cascade(Program(rules, tagset), lambda word, _: word)
    compiling = time.process_time() - clock
    return 1e6 * sum(spent) / tokens, 1e6 * whole / tokens, compiling


def least_time(work: Callable[[], object]) -> float:
    def once() -> float:
        clock = time.process_time()
        work()
        return time.process_time() - clock

    return min(once() for _ in range(30))


def show_speed(arguments: argparse.Namespace) -> None:
    text = arguments.data / "raw" / "news-bulnc.txt.gz"
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
        runs = pool.map(cold_times, [text] * arguments.rounds, chunksize=1)
    cascade, whole, compiling = map(statistics.median, zip(*runs, strict=True))
    print(f"Cold caches: {cascade:.2f} of {whole:.2f} µs a token, {cascade / whole:.1%}")
    print(f"Compiling the grammar: {compiling:.3f} s")

    nlp = with_grammar()
    corpus, rules = read_split(nlp, arguments.data, arguments.split), rules_of(nlp)
    starts = {span.start for span in corpus.spans()}
    for name, edges in (("the treebank's sentences", starts), ("one sentence", {0})):
        flags: list[bool | int | None] = [index in edges for index in range(LONG)]
        doc = Doc(nlp.vocab, words=list(corpus.words[:LONG]), sent_starts=flags)
        lexicon = nlp.get_pipe("bgtag_lexicon")
        both = least_time(lambda: rules(lexicon(doc)))  # noqa: B023
        alone = least_time(lambda: lexicon(doc))  # noqa: B023
        print(f"{LONG:,} tokens as {name}: {1e6 * (both - alone) / LONG:.2f} µs a token")


def show_binding(arguments: argparse.Namespace) -> None:
    """What each HARD rule does to dev accuracy when it alone binds, and what they do together."""
    nlp = with_grammar()
    corpus, text = read_split(nlp, arguments.data, "dev"), GRAMMAR_FILE.read_text("utf-8")
    names = [rule.name for rule in rules_of(nlp).rules if rule.binds]

    def binding_only(chosen: Sequence[str]) -> str:
        return re.sub(r":(\S+) HARD ", lambda m: m[0] if m[1] in chosen else f":{m[1]} SOFT ", text)

    def right(chosen: Sequence[str]) -> int:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "grammar.rules")
            path.write_text(binding_only(chosen), "utf-8")
            rules_of(nlp).replace_grammar(path)
        return accuracy(nlp, corpus)[0]

    unbound = right([])
    gains = {name: right([name]) - unbound for name in names}
    for name in filter(gains.get, gains):
        print(f"{name}: {gains[name]:+} words")
    harmless = [name for name in names if gains[name] >= 0]
    print(f"Dev XPOS with no rule binding: {unbound / len(corpus.words):.2%}")
    print(f"With the {len(harmless)} that lose nothing: {right(harmless) / len(corpus.words):.2%}")
    if arguments.demote:
        GRAMMAR_FILE.write_text(binding_only(harmless), "utf-8")


def main() -> None:
    parts = {"accuracy": show_accuracy, "speed": show_speed, "binding": show_binding}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds ud/ and raw/")
    parser.add_argument("--only", choices=parts, help="run one part")
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--rounds", type=int, default=3, help="timed runs, each in a new process")
    parser.add_argument(
        "--demote", action="store_true", help="mark the rules that lower dev accuracy SOFT"
    )
    arguments = parser.parse_args()
    for name in [arguments.only] if arguments.only else parts:
        parts[name](arguments)


if __name__ == "__main__":
    main()
