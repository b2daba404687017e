"""`bgtag_rules`: an ordered cascade of rules that narrows the lexicon's candidates."""

import io
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.training import Example

from ..errors import BgtagError, InputError
from ..formats.files import name_of, read_lines
from ..lexicon import Candidates, LemmaStyle
from ..rules import Action, Cascade, Program, Rule, RuleError
from ..rules.book import Role, RuleBook, RuleText, bundled_book
from ..tagger import Sentences
from .batch import DocBatch
from .columns import CANDIDATES
from .lexicon import LexiconRuler, default_lexicon, own_lexicon
from .respelling import lookup_words
from .rule_order import CORRECTOR, Neighbours
from .storage import Stored
from .stream import BatchPipe
from .tag_writer import TagWriter
from .trace import TRACES, extend_traces

_FILE = "rules.zip"


class _Compiled:
    """What is made from the rules and the lexicon that `owner` names. A copy starts empty."""

    def __init__(self, owner: object = None) -> None:
        self.owner = owner
        self.cascades: dict[tuple[Action, ...], Cascade] = {}
        self.writer: TagWriter | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _Compiled, ()


class RuleCascade(Stored, BatchPipe):
    """Runs the user's `before` rules, the grammar and the user's other rules, in that order."""

    files = (_FILE,)

    def __init__(
        self,
        nlp: Language,
        name: str = "bgtag_rules",
        *,
        grammar: bool = True,
        pick_tags: bool = False,
    ) -> None:
        self.name = name
        self.grammar = grammar
        self.pick_tags = pick_tags
        self._nlp = nlp
        self._book = bundled_book()
        self._skipped: tuple[Action, ...] = ()
        self._compiled = _Compiled()

    def add_file(
        self, path: str | Path, encoding: str | None = None, *, before: bool = False
    ) -> None:
        """Add a file's rules: all of them, or none if one is faulty.

        They run after the grammar, or else `before` it. Either way they win over it.
        """
        role = Role.BEFORE if before else Role.AFTER
        self._add(read_lines(Path(path), encoding), name_of(Path(path)), role)

    def add_rules(self, text: str, *, name: str = "", before: bool = False) -> None:
        """Like `add_file`, for rules in a string. Errors and unnamed rules carry `name`."""
        if not isinstance(text, str):
            raise BgtagError(f"add_rules takes the text of rules, not a {type(text).__name__}")
        name = name or f"<rules {1 + sum(old.is_users for old in self._book.texts)}>"
        lines = (line.rstrip("\n") for line in io.StringIO(text.lstrip("\ufeff"), newline=None))
        self._add(lines, name, Role.BEFORE if before else Role.AFTER)

    def replace_grammar(self, path: str | Path, encoding: str | None = None) -> None:
        """Use this file as the grammar. Only its HARD rules bind the tagger."""
        self._add(read_lines(Path(path), encoding), name_of(Path(path)), Role.GRAMMAR)
        self.grammar = True

    def reset(self) -> None:
        """Drop the user's rules, and go back to the grammar of this release."""
        self._book = bundled_book()

    def _add(self, lines: Iterable[str], source: str, role: Role) -> None:
        tagset = self._lexicon().lexicon.tagset
        text = RuleText.from_lines(lines, source, role, tagset.name)
        Program(text.rules, tagset)  # refuses what is too large, before anything changes
        self._book = self._book.with_text(text)
        changes_tags = text.is_users and any(rule.action is Action.CHANGE for rule in text.rules)
        if changes_tags and (tagger := Neighbours(self._nlp, self).uncorrected_tagger):
            self._nlp.add_pipe(CORRECTOR, after=tagger)

    @property
    def rules(self) -> list[Rule]:
        """The rules in use, in the order in which they run."""
        roles = [Role.BEFORE, Role.AFTER]
        if self.grammar:
            roles[1:1] = [Role.GRAMMAR, Role.LEARNED] if self.pick_tags else [Role.GRAMMAR]
        rules = self._book.rules(self._lexicon().lexicon.tagset, roles)
        return [r for r in rules if self.pick_tags or r.is_users or r.action is not Action.CHANGE]

    @property
    def grammar_text(self) -> str | None:
        texts = (text.text for text in self._book.texts if text.role is Role.GRAMMAR)
        return next(texts, None) if self.grammar else None

    @contextmanager
    def without_changes(self) -> Iterator[None]:
        """Lets an audit see the choices that the CHANGE rules start from."""
        self._skipped = (Action.CHANGE,)
        try:
            yield
        finally:
            self._skipped = ()

    def cascade(self, *actions: Action) -> Cascade:
        """The compiled rules that have one of these actions."""
        lexicon = self._lexicon()
        # The lexicon replaces `candidates` whenever its entries or lemmas change.
        owner = (self._book, lexicon.candidates, self.grammar, self.pick_tags)
        if owner != self._compiled.owner:
            self._compiled = _Compiled(owner)
        cascades = self._compiled.cascades
        actions = tuple(action for action in actions if action not in self._skipped)
        if actions not in cascades:
            rules = [rule for rule in self.rules if rule.action in actions]
            program = Program(rules, lexicon.lexicon.tagset)
            cascades[actions] = Cascade(program, partial(lexicon.lemma, style=LemmaStyle.PLAIN))
        return cascades[actions]

    def narrowing(self) -> Cascade:
        return self.cascade(Action.SELECT, Action.REMOVE, Action.ASSIGN)

    def tag_writer(self) -> TagWriter:
        self._compiled.writer = self._compiled.writer or TagWriter(self._lexicon().lexicon.tagset)
        return self._compiled.writer

    def annotate(self, batch: DocBatch) -> None:
        neighbours = Neighbours(self._nlp, self)
        neighbours.check_order()
        sentences = self.sentences_of(batch)
        found, traces = self._own_cascade(neighbours).apply(*sentences[:3])
        CANDIDATES.write(batch, found)
        (extend_traces if neighbours.follows_rules else TRACES.write)(batch, traces)
        if self.pick_tags:
            self.tag_writer().write(batch, sentences.words, [stored[0][0] for stored in found])

    def prepare(self, sentences: Sentences) -> Sentences:
        found, _ = self.narrowing().apply(sentences.words, sentences.candidates, sentences.lengths)
        return sentences._replace(candidates=found)

    def sentences_of(self, batch: DocBatch) -> Sentences:
        """Words as the lexicon reads them, with what it left on them or else a fresh look-up."""
        lexicon = self._lexicon()
        words, found = lookup_words(batch, lexicon.respeller), CANDIDATES.read(batch)
        if not all(found):
            fresh = lexicon.candidates.many(words)
            found = [old or new for old, new in zip(found, fresh, strict=True)]
        starts = np.flatnonzero(batch.sentence_starts())
        return Sentences(words, found, np.diff(starts, append=len(words)).tolist())

    def _own_cascade(self, neighbours: Neighbours) -> Cascade:
        """CHANGE rules wait for the tagger's choice, if there is a tagger."""
        if self.pick_tags or not neighbours.tagger:
            return self.cascade(*Action)
        if (tagger := neighbours.uncorrected_tagger) and self.cascade(Action.CHANGE).rules:
            raise BgtagError(
                f"{self.name} has CHANGE rules, which run after {tagger}; add their component "
                f"with nlp.add_pipe({CORRECTOR!r}, after={tagger!r})"
            )
        return self.narrowing()

    def _lexicon(self) -> LexiconRuler:
        return own_lexicon(self._nlp) or default_lexicon()

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        grammar: str | None = None,
        before: Sequence[str] = (),
        after: Sequence[str] = (),
    ) -> None:
        """Read the rule files that a training config names."""
        self._nlp = nlp or self._nlp
        if grammar is not None:
            self.replace_grammar(grammar)
        for path in before:
            self.add_file(path, before=True)
        for path in after:
            self.add_file(path)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """The shares of tokens that lose their gold tag, and of ambiguous ones resolved."""
        examples = list(examples)
        tokens = lost = ambiguous = resolved = 0
        for example in examples:
            stored = CANDIDATES.read(DocBatch([example.predicted]))
            for gold, row in zip(example.get_aligned("TAG", as_string=True), stored, strict=True):
                if gold and row:
                    found = Candidates._make(row)
                    offered = found.before_rules[0]
                    tokens += 1
                    lost += gold in offered and gold not in found.tags
                    ambiguous += len(offered) > 1
                    resolved += len(offered) > 1 and len(found.tags) == 1
        scores = {
            "rules_gold_lost": lost / tokens if tokens else None,
            "rules_resolved": resolved / ambiguous if ambiguous else None,
        }
        for attribute in ("tag", "pos") if self.pick_tags else ():
            scores |= Scorer.score_token_attr(examples, attribute)
        return scores

    def _to_files(self) -> dict[str, bytes]:
        return {_FILE: self._book.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        earlier, self._book = self._book, RuleBook.from_bytes(files[_FILE], folder / _FILE)
        try:
            self.narrowing()  # a fault shows now, and not in the middle of a run
        except RuleError as error:
            self._book = earlier
            raise InputError(folder / _FILE, None, str(error)) from None


@Language.factory(
    "bgtag_rules",
    assigns=["token._.bg_candidates", "token._.bg_trace"],
    requires=["token._.bg_candidates"],
    default_config={"grammar": True, "pick_tags": False},
    default_score_weights={"rules_resolved": 0.0, "rules_gold_lost": None},
)
def make_rules(nlp: Language, name: str, grammar: bool, pick_tags: bool) -> RuleCascade:
    return RuleCascade(nlp, name, grammar=grammar, pick_tags=pick_tags)


def rules_of(nlp: Language) -> RuleCascade:
    """The pipeline's rules. A pipeline without any gets the component, without a grammar."""
    for _, pipe in reversed(nlp.components):
        if isinstance(pipe, RuleCascade):
            return pipe
    lexicon = own_lexicon(nlp)
    if lexicon is None:
        raise BgtagError("rules need a pipeline with a bgtag_lexicon")
    nlp.add_pipe("bgtag_rules", after=lexicon.name, config={"grammar": False})
    return rules_of(nlp)
