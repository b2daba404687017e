"""What a rule file says, once it is parsed."""

from dataclasses import dataclass
from enum import Enum, IntEnum, auto
from typing import NamedTuple

from ..errors import InputError


class Place(NamedTuple):
    source: str
    line: int
    column: int


class RuleError(InputError):
    """Reports a mistake in a rule file."""

    def __init__(self, source: str, line: int, column: int, cause: str) -> None:
        super().__init__(source, line, cause)
        self.column = column

    def __str__(self) -> str:
        source, line, cause = self.args
        return f"{source}, line {line}, column {self.column}: {cause}"

    def __reduce__(self) -> tuple[type["RuleError"], tuple[object, ...]]:
        source, line, cause = self.args
        return RuleError, (source, line, self.column, cause)


class Kind(Enum):
    TAG = auto()
    FEATURE = auto()
    FORM = auto()
    PREFIX = auto()
    SUFFIX = auto()
    SHAPE = auto()  # a token class or a letter case
    LEMMA = auto()
    AMBIGUITY = auto()  # the sorted tags, with spaces between them
    GUESSED = auto()
    RARE = auto()
    AGREEING = auto()
    START = auto()
    END = auto()


class Atom(NamedTuple):
    kind: Kind
    value: str = ""


class Operator(Enum):
    ANY = auto()
    ALL = auto()
    EXCEPT = auto()  # the first part, and none of the others


# Compared by identity: named sets are shared, so a walk over their parts could take for ever.
@dataclass(frozen=True, eq=False)
class Combination:
    operator: Operator
    parts: tuple["Set", ...]
    depth: int
    kinds: frozenset[Kind]


# A set of readings. A reading is a token with one of its candidate tags.
Set = Atom | Combination


def kinds_of(members: Set) -> frozenset[Kind]:
    return frozenset([members.kind]) if isinstance(members, Atom) else members.kinds


def combine(operator: Operator, parts: list[Set]) -> Set:
    if len(parts) == 1:
        return parts[0]
    depth = 1 + max((part.depth for part in parts if isinstance(part, Combination)), default=0)
    return Combination(operator, tuple(parts), depth, frozenset().union(*map(kinds_of, parts)))


class Quantifier(IntEnum):
    """Says which of a token's readings must be in the set."""

    SOME = 0
    EVERY = 1
    TOP = 2


class Test(NamedTuple):
    members: Set
    quantifier: Quantifier


class Step(NamedTuple):
    """Looks at the token `offset` away. A scan goes on from there to the first match."""

    offset: int
    test: Test
    is_negated: bool = False
    scans: bool = False
    barrier: Test | None = None


class Context(NamedTuple):
    """Each step counts from the token where the step before it ended."""

    steps: tuple[Step, ...]
    is_negated: bool = False


class Action(IntEnum):
    SELECT = 0
    REMOVE = 1
    ASSIGN = 2
    CHANGE = 3


class Example(NamedTuple):
    """`marks` holds the right tag of some words, then any rivals that it must be tested against."""

    place: Place
    words: tuple[str, ...]
    marks: dict[int, tuple[str, ...]]
    should_fire: bool


@dataclass(frozen=True)
class Rule:
    """Every condition must hold, and a condition holds if one of its contexts does.

    `target` is what the rule selects, removes or changes from. `new` is what it changes to, and
    `tag` what it assigns.
    """

    name: str
    place: Place
    action: Action
    target: Set
    conditions: tuple[tuple[Context, ...], ...]
    binds: bool
    is_users: bool
    reason: str
    examples: list[Example]
    new: Set | None = None
    tag: str = ""
