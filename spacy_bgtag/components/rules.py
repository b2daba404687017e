"""`bgtag_rules` narrows the lexicon's candidates with an ordered cascade of rules."""

import io
import weakref
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

from spacy.language import Language
from spacy.pipeline import Tagger
from spacy.scorer import Scorer as SpacyScorer
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..component import Component, Scorer, Setting, add_view
from ..errors import BgtagError, InputError
from ..formats.files import name_of, read_lines
from ..lexicon import Candidates, LemmaStyle
from ..memo import Memo
from ..rules import Action, Cascade, Program, Rule, RuleError
from ..rules.book import Role, RuleBook, RuleText, bundled_book
from ..rules.choice import with_choice
from ..table import Column, Tokens
from ..tagset import NO_LABEL, Label, Tagset, usual_label
from .lexicon import LexiconReader, LexiconRuler, offered_candidates, own_lexicon

CORRECTOR = "bgtag_corrector"

_FILE = "rules.zip"
_NARROWING = (Action.SELECT, Action.REMOVE, Action.ASSIGN)
_CHANGES = (Action.CHANGE,)
_ALL = (*_NARROWING, *_CHANGES)


def rules_score(examples: Iterable[Example], pick_tags: bool = False, **_: Any) -> dict[str, Any]:
    """Score the shares of tokens that lose their gold tag, and of ambiguous ones resolved."""
    examples = list(examples)
    tokens = lost = ambiguous = resolved = 0
    for gold, found in offered_candidates(examples):
        offered = found.before_rules[0]
        tokens += 1
        lost += gold in offered and gold not in found.tags
        ambiguous += len(offered) > 1
        resolved += len(offered) > 1 and len(found.tags) == 1
    scores = {
        "rules_gold_lost": lost / tokens if tokens else None,
        "rules_resolved": resolved / ambiguous if ambiguous else None,
    }
    for attribute in ("tag", "pos") if pick_tags else ():
        scores |= SpacyScorer.score_token_attr(examples, attribute)
    return scores


@registry.scorers("spacy_bgtag.rules_scorer.v1")
def make_rules_scorer() -> Scorer:
    return rules_score


class _Compiled:
    """Holds the cascades that are made from the sources that `key` lists. A copy starts empty."""

    def __init__(self, key: object = None, tagset: Tagset | None = None) -> None:
        self.key = key
        self.cascades: dict[tuple[Action, ...], Cascade] = {}
        self.top_labels: Column[Label] = Column(lambda found: usual_label(tagset, found.tags[0]))

    def __reduce__(self) -> tuple[Any, ...]:
        return _Compiled, ()


class _Home:
    """Lets new CHANGE rules add `bgtag_corrector` to the pipeline that made their component.

    It lets go once the component has been linked into another pipeline, or has been copied.
    """

    def __init__(self, nlp: Language | None = None) -> None:
        self._nlp = None if nlp is None else weakref.ref(nlp)
        self._expected: list[object] | None = []

    def pipeline(self, rules: Component) -> Language | None:
        if rules.later != self._expected:
            self._nlp = None
        return self._nlp() if self._nlp else None

    def relink(self, rules: Component) -> None:
        """Note what spaCy will show the component, if it is this pipeline that is being linked."""
        nlp = self.pipeline(rules)
        pipes: list[object] = [pipe for _, pipe in nlp.pipeline] if nlp else []
        self._expected = pipes[pipes.index(rules) + 1 :] if rules in pipes else None

    def add_corrector(self, rules: Component) -> None:
        if (nlp := self.pipeline(rules)) is None or rules.name not in nlp.component_names:
            return
        later = nlp.component_names[nlp.component_names.index(rules.name) + 1 :]
        taggers = [name for name in later if "token.tag" in nlp.get_pipe_meta(name).assigns]
        if taggers and all(nlp.get_pipe_meta(name).factory != CORRECTOR for name in taggers):
            nlp.add_pipe(CORRECTOR, after=taggers[-1])

    def __reduce__(self) -> tuple[Any, ...]:
        return _Home, ()


class RuleCascade(LexiconReader):
    """Runs the user's `before` rules, the grammar and the user's other rules, in that order."""

    factory = "bgtag_rules"
    files = (_FILE,)
    misplaced: ClassVar[dict[str, str]] = {
        LexiconRuler.factory: "{name} runs before {other}, whose candidates it narrows; add it "
        "with nlp.add_pipe('bgtag_rules', after={other!r})"
    }
    grammar = Setting()
    pick_tags = Setting()
    overwrite = Setting()

    def __init__(
        self,
        vocab: Vocab,
        name: str = factory,
        *,
        grammar: bool = True,
        pick_tags: bool = False,
        overwrite: bool = True,
        scorer: Scorer | None = rules_score,
    ) -> None:
        super().__init__(
            vocab, name, scorer, grammar=grammar, pick_tags=pick_tags, overwrite=overwrite
        )
        self._book = bundled_book()
        self._skips_changes = False
        self._compiled = _Compiled()
        self._home = _Home()

    def add_file(
        self, path: str | Path, encoding: str | None = None, *, before: bool = False
    ) -> None:
        """Add all the rules of a file, or none if one of them is faulty. They win over the grammar.

        Args:
            path: A file in the rule language.
            encoding: The file's encoding. Without one, it is recognised.
            before: Whether the rules run before the grammar, and not after it.

        Raises:
            BgtagError: The file cannot be read, or a rule is faulty. The message names the place.
        """
        role = Role.BEFORE if before else Role.AFTER
        self._add(read_lines(Path(path), encoding), name_of(Path(path)), role)

    def add_rules(self, text: str, *, name: str = "", before: bool = False) -> None:
        """Add the rules in a string, as `add_file` adds those in a file.

        Args:
            text: Rules in the rule language.
            name: What errors and traces call the text.
            before: Whether the rules run before the grammar, and not after it.

        Raises:
            BgtagError: A rule is faulty. The message names the place.
        """
        if not isinstance(text, str):
            raise BgtagError(f"add_rules takes the text of rules, not a {type(text).__name__}")
        name = name or f"<rules {1 + sum(old.is_users for old in self._book.texts)}>"
        lines = (line.rstrip("\n") for line in io.StringIO(text.lstrip("\ufeff"), newline=None))
        self._add(lines, name, Role.BEFORE if before else Role.AFTER)

    def replace_grammar(self, path: str | Path, encoding: str | None = None) -> None:
        """Use a file as the grammar. Only its HARD rules bind the tagger.

        Args:
            path: A file in the rule language.
            encoding: The file's encoding. Without one, it is recognised.

        Raises:
            BgtagError: The file cannot be read, or a rule is faulty. The message names the place.
        """
        self._add(read_lines(Path(path), encoding), name_of(Path(path)), Role.GRAMMAR)
        self.grammar = True

    def reset(self) -> None:
        """Drop the user's rules, and go back to the grammar of this release."""
        self._book = bundled_book()

    def _add(self, lines: Iterable[str], source: str, role: Role) -> None:
        tagset = self.ruler.lexicon.tagset
        text = RuleText.from_lines(lines, source, role, tagset.name)
        Program(text.rules, tagset)  # refuses what is too large, before anything changes
        self._book = self._book.with_text(text)
        if text.is_users and any(rule.action is Action.CHANGE for rule in text.rules):
            self._home.add_corrector(self)

    @property
    def rules(self) -> list[Rule]:
        """The rules in use, in the order in which they run."""
        roles = [Role.BEFORE, Role.AFTER]
        if self.grammar:
            roles[1:1] = [Role.GRAMMAR, Role.LEARNED] if self.pick_tags else [Role.GRAMMAR]
        rules = self._book.rules(self.ruler.lexicon.tagset, roles)
        return [r for r in rules if self.pick_tags or r.is_users or r.action is not Action.CHANGE]

    @property
    def grammar_text(self) -> str | None:
        texts = (text.text for text in self._book.texts if text.role is Role.GRAMMAR)
        return next(texts, None) if self.grammar else None

    @contextmanager
    def without_changes(self) -> Iterator[None]:
        """Leave the CHANGE rules out, so that an audit sees the choices that they start from."""
        self._skips_changes = True
        try:
            yield
        finally:
            self._skips_changes = False

    def cascade(self, *actions: Action) -> Cascade:
        """Return the compiled rules that have one of these actions."""
        compiled = self._compile()
        return compiled.cascades.get(actions) or self._add_cascade(compiled, actions)

    def narrowing(self) -> Cascade:
        return self.cascade(*_NARROWING)

    def _compile(self) -> _Compiled:
        ruler, cfg = self.ruler, self.cfg
        tagset = ruler.lexicon.tagset
        key = self._book, ruler, tagset, cfg["grammar"], cfg["pick_tags"]
        if key != self._compiled.key:
            self._compiled = _Compiled(key, tagset)
        return self._compiled

    def _add_cascade(self, compiled: _Compiled, actions: tuple[Action, ...]) -> Cascade:
        rules = [rule for rule in self.rules if rule.action in actions]
        lemma = partial(self.ruler.lemma, style=LemmaStyle.PLAIN)
        compiled.cascades[actions] = Cascade(Program(rules, self.ruler.lexicon.tagset), lemma)
        return compiled.cascades[actions]

    def annotate(self, tokens: Tokens) -> None:
        compiled, picks_tags = self._compile(), self.cfg["pick_tags"]
        changes = compiled.cascades.get(_CHANGES) or self._add_cascade(compiled, _CHANGES)
        actions: tuple[Action, ...] = _NARROWING
        if changes.rules and not self._skips_changes:
            if picks_tags or not self._waits_for_tagger():
                actions = _ALL
            else:
                earlier = tokens.pending_rules[0] if tokens.pending_rules else None
                tokens.pending_rules = ((*(earlier or ()), self.name),) * len(tokens)
        (compiled.cascades.get(actions) or self._add_cascade(compiled, actions)).run(tokens)
        if picks_tags:
            given = tokens.labels
            tokens.set_labels(compiled.top_labels.of_candidates(tokens), self.ruler.lexicon.tagset)
            if given and tokens.labels and not self.overwrite:
                tokens.labels = tuple(map(Label.completed, given, tokens.labels))

    def _waits_for_tagger(self) -> bool:
        """Return whether the CHANGE rules have a later tagger's choice to correct."""
        if any(isinstance(pipe, RuleApplier) for pipe in self.later):
            return True
        for tagger in (pipe for pipe in self.later if type(pipe) is Tagger):
            raise BgtagError(
                f"{self.name} has CHANGE rules, which run after {tagger.name}; add their "
                f"component with nlp.add_pipe({CORRECTOR!r}, after={tagger.name!r})"
            )
        return False

    def correct(self, tokens: Tokens) -> None:
        """Run the CHANGE rules on the tags that the tokens have."""
        tagset, size = self.ruler.lexicon.tagset, len(tokens)
        found, old_traces = list(tokens.current_candidates), tokens.traces or [()] * size
        tags = [label.tag for label in tokens.labels or [NO_LABEL] * size]
        tokens.candidates = tuple(map(_CHOSEN.__getitem__, zip(found, tags, strict=True)))
        self.cascade(*_CHANGES).run(tokens)
        labels: list[Label | None] = [None] * size
        confidences = list(tokens.confidences or [None] * size)
        for place, (old, new) in enumerate(zip(old_traces, tokens.traces or (), strict=True)):
            if len(new) > len(old or ()):
                found[place] = tokens.candidates[place]
                labels[place] = usual_label(tagset, found[place].tags[0])
                confidences[place] = 1.0, found[place].tags[:1]
        tokens.candidates = tuple(found)
        if any(labels):
            tokens.set_labels(labels, tagset)
            tokens.confidences = tuple(confidences)

    def prepare_training(self, tokens: Tokens) -> None:
        self.narrowing().run(tokens)

    def relink(self) -> None:
        self._home.relink(self)
        super().relink()

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        grammar: str | None = None,
        before: Sequence[str] = (),
        after: Sequence[str] = (),
    ) -> None:
        """Read the rule files that a training config names.

        Args:
            get_examples: A function that returns the training examples, which are not used.
            nlp: The pipeline, which is not used.
            grammar: A file to use as the grammar.
            before: Files of rules that run before the grammar.
            after: Files of rules that run after it.
        """
        if grammar is not None:
            self.replace_grammar(grammar)
        for path in before:
            self.add_file(path, before=True)
        for path in after:
            self.add_file(path)

    def _to_files(self) -> dict[str, bytes]:
        return {_FILE: self._book.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        earlier, self._book = self._book, RuleBook.from_bytes(files[_FILE], folder / _FILE)
        try:
            self.narrowing()  # a fault shows now, and not in the middle of a run
        except RuleError as error:
            self._book = earlier
            raise InputError(folder / _FILE, None, str(error)) from None


_CHOSEN: Memo[tuple[Candidates, str], Candidates] = Memo(lambda pair: with_choice(*pair))


class RuleApplier(LexiconReader):
    """Can run the CHANGE rules that a `bgtag_rules` has left pending on a document."""

    _rules: tuple[RuleCascade, ...] = ()

    def meet(self, other: Component) -> None:
        super().meet(other)
        if isinstance(other, RuleCascade):
            self._rules = (*(old for old in self._rules if old.name != other.name), other)

    def apply_pending_rules(self, tokens: Tokens) -> None:
        names = (tokens.pending_rules and next(filter(None, tokens.pending_rules), None)) or ()
        for rules in self._rules:
            if rules.name in names:
                rules.correct(tokens)
        tokens.pending_rules = None


@Language.factory(
    RuleCascade.factory,
    assigns=["token._.bg_candidates", "token._.bg_trace"],
    requires=["token._.bg_candidates"],
    default_config={
        "grammar": True,
        "pick_tags": False,
        "overwrite": True,
        "scorer": {"@scorers": "spacy_bgtag.rules_scorer.v1"},
    },
    default_score_weights={"rules_resolved": 0.0, "rules_gold_lost": None},
)
def make_rules(
    nlp: Language, name: str, grammar: bool, pick_tags: bool, overwrite: bool, scorer: Scorer | None
) -> RuleCascade:
    """Make a `bgtag_rules`, which narrows `token._.bg_candidates` and sets `token._.bg_trace`.

    Args:
        nlp: The pipeline.
        name: The component's name.
        grammar: Whether to run the grammar, and not only the user's rules.
        pick_tags: Whether to run the learned rules too, and set tags, UPOS and features.
        overwrite: Whether `pick_tags` replaces the values that a token already has.
        scorer: The function that `nlp.evaluate` calls.
    """
    rules = RuleCascade(
        nlp.vocab, name, grammar=grammar, pick_tags=pick_tags, overwrite=overwrite, scorer=scorer
    )
    rules._home = _Home(nlp)
    return rules


def rules_of(nlp: Language) -> RuleCascade:
    """Return the pipeline's rules. A pipeline without any gets the component, without a grammar."""
    for _, pipe in reversed(nlp.components):
        if isinstance(pipe, RuleCascade):
            return pipe
    lexicon = own_lexicon(nlp)
    if lexicon is None:
        raise BgtagError("rules need a pipeline with a bgtag_lexicon")
    nlp.add_pipe(RuleCascade.factory, after=lexicon.name, config={"grammar": False})
    return rules_of(nlp)


class TraceStep(NamedTuple):
    """Names a rule that has fired on a token, and the tags that it removed."""

    rule: str
    removed: tuple[str, ...]


def _steps(trace: Iterable[tuple[str, Iterable[str]]]) -> tuple[TraceStep, ...]:
    return tuple(TraceStep(rule, tuple(removed)) for rule, removed in trace)


add_view("bg_trace", "traces", _steps, ())
