"""Compiling sets to small programs whose leaves are looked up in tables.

Whatever depends on the tag alone becomes one leaf, and so does a list of forms or of lemmas.
"""

from collections import defaultdict
from enum import IntEnum

from .syntax import Atom, Combination, Kind, Operator, Set, kinds_of
from .tag_index import TagIndex

_OF_TAG = frozenset({Kind.TAG, Kind.FEATURE})
_OF_WORD = frozenset({Kind.FORM, Kind.PREFIX, Kind.SUFFIX, Kind.SHAPE})
_OF_LEXICON = frozenset({Kind.LEMMA, Kind.AMBIGUITY, Kind.GUESSED, Kind.RARE})


class Op(IntEnum):
    """Mirrors the constants in _automata.pyx."""

    TAG = 0
    WORD = 1
    LEXICON = 2
    AGREEING = 3
    START = 4
    END = 5
    ANY = 6
    ALL = 7
    EXCEPT = 8


class SetCompiler:
    """A node is (op, leaf, 0), or (op, first, end) with a range of `parts`, which come earlier."""

    def __init__(self) -> None:
        self.nodes: list[tuple[int, int, int]] = []
        self.parts: list[int] = []
        self.costs: list[int] = []
        self.tag_leaves: list[Set] = []
        # The leaves that each atom makes true.
        self.word_leaves: dict[Atom, list[int]] = defaultdict(list)
        self.lexicon_leaves: dict[Atom, list[int]] = defaultdict(list)
        self.word_leaf_count = 0
        self._known: dict[object, int] = {}

    def node(self, members: Set) -> int:
        if members not in self._known:
            self._known[members] = self._compile(members)
        return self._known[members]

    def _compile(self, members: Set) -> int:
        if kinds_of(members) <= _OF_TAG:
            self.tag_leaves.append(members)
            return self._add(Op.TAG, len(self.tag_leaves) - 1)
        if isinstance(members, Atom):
            if members.kind in _OF_WORD | _OF_LEXICON:
                return self._leaf([members])
            return self._add(Op[members.kind.name])
        parts = self._parts(members)
        if len(parts) == 1:
            return parts[0]
        self.parts += parts
        cost = 1 + sum(self.costs[part] for part in parts)
        end = len(self.parts)
        return self._add(Op[members.operator.name], end - len(parts), end, cost)

    def _parts(self, members: Combination) -> list[int]:
        if members.operator is not Operator.ANY:
            return list(map(self.node, members.parts))
        tags: list[Set] = []
        words: list[Atom] = []
        listed: list[Atom] = []
        others: list[Set] = []
        for part in members.parts:
            if kinds_of(part) <= _OF_TAG:
                tags.append(part)
            elif isinstance(part, Atom) and part.kind in _OF_WORD | _OF_LEXICON:
                (words if part.kind in _OF_WORD else listed).append(part)
            else:
                others.append(part)
        if tags:
            others.insert(0, Combination(Operator.ANY, tuple(tags), members.depth, _OF_TAG))
        return [*(self._leaf(atoms) for atoms in (words, listed) if atoms), *map(self.node, others)]

    def _leaf(self, atoms: list[Atom]) -> int:
        if atoms[0].kind in _OF_WORD:
            op, leaves, leaf = Op.WORD, self.word_leaves, self.word_leaf_count
            self.word_leaf_count += 1
        else:
            op, leaves, leaf = Op.LEXICON, self.lexicon_leaves, len(self.nodes)
        for atom in atoms:
            leaves[atom].append(leaf)
        return self._add(op, leaf)

    def _add(self, op: Op, first: int = 0, end: int = 0, cost: int = 1) -> int:
        self.nodes.append((op, first, end))
        self.costs.append(cost)
        return len(self.nodes) - 1


class TagBounds:
    """Finds the tags whose readings are surely in a set, and those whose readings may be."""

    def __init__(self, index: TagIndex) -> None:
        self._index = index
        self._known: dict[Set, tuple[int, int]] = {}

    def of(self, members: Set) -> tuple[int, int]:
        if members not in self._known:
            self._known[members] = self._compute(members)
        return self._known[members]

    def _compute(self, members: Set) -> tuple[int, int]:
        if isinstance(members, Atom):
            if members.kind is Kind.TAG:
                tags = self._index.matching(members.value)
            elif members.kind is Kind.FEATURE:
                tags = self._index.features.get(members.value, 0)
            else:
                return 0, self._index.all
            return tags, tags
        (surely, maybe), *rest = map(self.of, members.parts)
        for other_surely, other_maybe in rest:
            if members.operator is Operator.ANY:
                surely, maybe = surely | other_surely, maybe | other_maybe
            elif members.operator is Operator.ALL:
                surely, maybe = surely & other_surely, maybe & other_maybe
            else:
                surely, maybe = surely & ~other_maybe, maybe & ~other_surely
        return surely, maybe
