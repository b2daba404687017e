"""Trying a pipeline's rules on gold sentences and on their own examples."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

from spacy.language import Language
from spacy.tokens import Doc, Token

from ..components import LexiconRuler
from ..components.rules import RuleCascade
from ..doc import DocTokens, read_column, value_of
from ..errors import InputError
from ..formats.conllu import FORM, UPOS, XPOS, Sentence, read_conllu, value
from ..formats.files import name_of
from ..lexicon import Candidates
from ..rules import Action, Rule
from ..rules.audit import Audit, Corpus, Totals, audit
from ..rules.choice import with_choice
from ..rules.learner import LearnedRule, learn
from ..rules.syntax import Example


def gold_corpus(lexicon: LexiconRuler, sentences: Iterable[Sentence]) -> Corpus:
    """The candidates are those of a lexicon that has not counted the sentence they are for."""
    rows = [sentence.words for sentence in sentences]
    words = [[row[FORM] for row in sentence] for sentence in rows]
    # UPOS serves as the tag in a treebank without XPOS, as it does in training.
    column = XPOS if any(value(row, XPOS) for row in chain.from_iterable(rows)) else UPOS
    return Corpus(
        lexicon.respeller(list(chain.from_iterable(words)), list(map(len, words))),
        list(chain.from_iterable(map(lexicon.held_out_candidates, words))),
        list(map(len, words)),
        [value(row, column) for row in chain.from_iterable(rows)],
    )


def with_pipeline_choices(nlp: Language, corpus: Corpus) -> Corpus:
    """Return the corpus with the pipeline's tag as each word's top candidate."""
    chosen: list[Candidates] = []
    for span in filter(None, corpus.spans()):
        part = slice(span.start, span.stop)
        doc = _run(nlp, corpus.words[part], corpus.candidates[part])
        found = read_column(doc, "candidates")
        chosen += map(with_choice, found, [token.tag_ for token in doc])
    return corpus._replace(candidates=chosen)


def _run(nlp: Language, words: Sequence[str], candidates: Sequence[Candidates]) -> Doc:
    """Tag one sentence, with these candidates in place of the lexicon's."""
    starts: list[bool | int | None] = [index == 0 for index in range(len(words))]
    doc = Doc(nlp.vocab, words=list(words), sent_starts=starts)
    for _, pipe in nlp.pipeline:
        doc = pipe(doc)
        if isinstance(pipe, LexiconRuler):
            tokens = DocTokens(doc, pipe.table)
            tokens.candidates = tuple(candidates)
            tokens.write()
    return doc


class Failure(NamedTuple):
    example: Example
    cause: str


def try_examples(nlp: Language, lexicon: LexiconRuler, rule: Rule) -> Iterator[Failure]:
    for example in rule.examples:
        found = lexicon.candidates.many(lexicon.respeller([*example.words], [len(example.words)]))
        for index, tags in example.marks.items():
            if len(tags) > 1:
                found[index] = _with_rivals(found[index], tags)
        doc = _run(nlp, example.words, found)
        for index, (right, *_) in example.marks.items():
            if cause := _find_fault(rule, example.should_fire, doc[index], right):
                yield Failure(example, cause)


def _with_rivals(found: Candidates, tags: tuple[str, ...]) -> Candidates:
    """Return exactly these tags. Those that the lexicon offers keep its order and their levels."""
    levels = {
        tag: level for tag, level in zip(found.tags, found.levels, strict=True) if tag in tags
    }
    last = max(levels.values(), default=0)
    levels |= {tag: last for tag in tags if tag not in levels}
    return found._replace(tags=tuple(levels), levels=tuple(levels.values()), lemmas=())


def _find_fault(rule: Rule, should_fire: bool, token: Token, right: str) -> str | None:
    trace, word = token._.bg_trace, repr(token.text)
    found = Candidates._make(value_of(token, "candidates"))
    has_fired = any(step.rule == rule.name for step in trace)
    if not should_fire:
        return f"the rule fired on {word}" if has_fired else None
    if right not in found.before_rules[0]:
        return f"the lexicon does not offer {right} for {word}; add an entry, or use ASSIGN"
    if not has_fired:
        others = f" (these did: {' '.join(step.rule for step in trace)})" if trace else ""
        return f"the rule did not fire on {word}{others}"
    if right not in found.tags:
        culprits = [step.rule for step in trace if right in step.removed]
        return f"{culprits[-1]} removed {right} from {word}"
    # A grammar only narrows. The user's rules must settle the tag.
    tag = token.tag_ or found.tags[0]
    return f"{word} got {tag}, not {right}" if rule.is_users and tag != right else None


class RuleTrials(NamedTuple):
    """Tests, audits and learns the rules of one pipeline."""

    nlp: Language
    lexicon: LexiconRuler
    rules: RuleCascade

    def read_gold(self, path: Path, encoding: str | None) -> Corpus:
        corpus = gold_corpus(self.lexicon, read_conllu(path, encoding))
        tagset = self.lexicon.lexicon.tagset
        if not any(map(tagset.is_valid, corpus.gold)):
            raise InputError(name_of(path), None, f"no word has a tag of {tagset.name}")
        return corpus

    def failures(self, rule: Rule) -> list[Failure]:
        # What the learned rules later do to its example is not a grammar rule's fault.
        runs_alone = not rule.is_users and rule.action is not Action.CHANGE
        with self.rules.without_changes() if runs_alone else nullcontext():
            return list(try_examples(self.nlp, self.lexicon, rule))

    def audit(self, corpus: Corpus, examples: int) -> Audit:
        """Audit the CHANGE rules on the pipeline's choices, and the others on the candidates."""
        result = audit(self.rules.narrowing(), corpus, examples)
        if (changes := self.rules.cascade(Action.CHANGE)).rules:
            with self.rules.without_changes():
                chosen = with_pipeline_choices(self.nlp, corpus)
            result.records.extend(audit(changes, chosen, examples).records)
        return result

    def learn(
        self, corpus: Corpus, corrects_model: bool, min_gain: int, max_rules: int
    ) -> tuple[list[LearnedRule], int]:
        """Return new CHANGE rules, and the number of errors before them."""
        if corrects_model:
            corpus = with_pipeline_choices(self.nlp, corpus)
        else:
            corpus = corpus._replace(candidates=self.rules.narrowing().apply(*corpus[:3])[0])
        learned = list(islice(learn(corpus, self.lexicon.lexicon.tagset, min_gain), max_rules))
        right = Totals.of(corpus.candidates, corpus.gold).top_is_gold
        return learned, sum(map(bool, corpus.gold)) - right
