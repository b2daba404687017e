"""Compiling rules to deterministic automata.

Each context becomes a chain of states that walks left or right from the target. A state moves
the head, tests one token and takes its `yes` or its `no` transition; a scanning state loops until
its test or its barrier holds. The chains of a rule are joined, so a rule is one automaton with a
state for each position that it names. It never grows as a product of its contexts would.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..tagset import Tagset
from . import limits
from .sets import SetCompiler, TagBounds
from .syntax import Action, Context, Kind, Rule, RuleError, Set, kinds_of
from .tag_index import TagIndex, index_of

_ACCEPT, _REJECT, _NONE = -1, -2, -1
# Two tags agree if they share a bit. The plural has no gender.
_SINGULAR = {"m": 1, "f": 2, "n": 4, "-": 7}
_PLURAL = 8


class _State(NamedTuple):
    """Mirrors a struct in _automata.pyx, as `_Head` does."""

    from_target: int
    move: int
    direction: int
    members: int
    quantifier: int
    barrier: int
    barrier_quantifier: int
    yes: int
    no: int


class _Head(NamedTuple):
    action: int
    target: int
    new: int
    start: int
    binds: int
    is_users: int
    agrees: int


def agreement_bits(tagset: Tagset, tag: str) -> int:
    letters = tagset.agreement(tag).ljust(2, "-")
    gender, number = letters[0], letters[1]
    if number == "s":
        return _SINGULAR.get(gender, _SINGULAR["-"])
    return 0 if number == "-" else _PLURAL


def _agrees(rule: Rule) -> bool:
    return any(
        Kind.AGREEING in kinds_of(test.members)
        for condition in rule.conditions
        for context in condition
        for step in context.steps
        for test in (step.test, step.barrier)
        if test
    )


def _bit_rows(columns: Sequence[int], height: int) -> NDArray[np.uint8]:
    """Turn a group of tags for each column into a row of bits for each tag."""
    size = (height + 7) // 8
    packed = np.frombuffer(b"".join(tags.to_bytes(size, "little") for tags in columns), np.uint8)
    bits = np.unpackbits(packed.reshape(len(columns), size), 1, height, "little")
    return np.packbits(np.ascontiguousarray(bits.T), 1, "little")


class Program:
    """Holds the tables that `Automata` runs."""

    def __init__(self, rules: Sequence[Rule], tagset: Tagset) -> None:
        self.rules = list(rules)
        self.tagset = tagset
        self.sets = SetCompiler()
        self.states: list[_State] = []
        self.heads = list(map(self._head, rules))
        self._index = index_of(tagset)
        self._tables = self._tag_tables(self._index)

    def describe_tag(self, tag: str) -> tuple[int, bytes, bytes, bytes]:
        """Return the tag's agreement, its leaves, and the rules whose two needs it meets."""
        row = self._index.numbers.get(tag)
        tables = self._tag_tables(TagIndex([tag], self.tagset)) if row is None else self._tables
        leaves, first, second = (table[row or 0].tobytes() for table in tables)
        return agreement_bits(self.tagset, tag) if tag else 0, leaves, first, second

    def _head(self, rule: Rule) -> _Head:
        start = _ACCEPT
        # Built from the end, so that every transition leads to an earlier row. Scans run last.
        for condition in sorted(rule.conditions, key=self._scans)[::-1]:
            yes, start = start, _REJECT
            for context in reversed(condition):
                start = self._chain(rule, context, yes, start)
        target = self._node(rule, rule.target)
        new = target if rule.new is None else self._node(rule, rule.new)
        return _Head(rule.action, target, new, start, rule.binds, rule.is_users, _agrees(rule))

    @staticmethod
    def _scans(condition: tuple[Context, ...]) -> bool:
        return any(step.scans for context in condition for step in context.steps)

    def _chain(self, rule: Rule, context: Context, yes: int, no: int) -> int:
        if context.is_negated:
            yes, no = no, yes
        for number, step in reversed(list(enumerate(context.steps))):
            barrier = step.barrier
            state = _State(
                from_target=number == 0,
                move=step.offset,
                direction=(1 if step.offset > 0 else -1) if step.scans else 0,
                members=self._node(rule, step.test.members),
                quantifier=step.test.quantifier,
                barrier=self._node(rule, barrier.members) if barrier else _NONE,
                barrier_quantifier=barrier.quantifier if barrier else 0,
                yes=no if step.is_negated else yes,
                no=yes if step.is_negated else no,
            )
            yes = len(self.states)
            self.states.append(state)
        return yes

    def _node(self, rule: Rule, members: Set) -> int:
        node = self.sets.node(members)
        if self.sets.costs[node] > limits.SET_OPERATIONS:
            cause = f"a set in this rule takes over {limits.SET_OPERATIONS:,} operations to test"
            raise RuleError(*rule.place, cause)
        return node

    def _tag_tables(self, index: TagIndex) -> list[NDArray[np.uint8]]:
        """A rule is tried only on tokens with a tag for each of its two needs."""
        bounds, every = TagBounds(index), index.all
        assigns = any(rule.action is Action.ASSIGN for rule in self.rules)
        first, second = [], []
        for rule, head in zip(self.rules, self.heads, strict=True):
            surely, inside = bounds.of(rule.target)
            outside = every if head.agrees else every & ~surely
            if rule.new is not None:
                needs = every if assigns else inside, bounds.of(rule.new)[1]
            elif rule.is_users:
                needs = outside if rule.action is Action.REMOVE else inside, every
            else:
                needs = inside, outside
            first.append(needs[0])
            second.append(needs[1])
        leaves = [bounds.of(leaf)[0] for leaf in self.sets.tag_leaves]
        return [_bit_rows(columns, len(index.tags)) for columns in (leaves, first, second)]
