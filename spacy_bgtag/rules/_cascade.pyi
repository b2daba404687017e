from collections.abc import Callable, Sequence

from ..lexicon import Candidates
from ..table import Tokens
from .compiler import Program
from .syntax import Rule

RARE_LEVEL: int

class Cascade:
    @property
    def rules(self) -> list[Rule]: ...
    def __init__(self, program: Program, lemma: Callable[[str, str], str]) -> None: ...
    def run(self, text: Tokens) -> None: ...
    def apply(
        self, words: Sequence[str], candidates: Sequence[Candidates], lengths: Sequence[int]
    ) -> tuple[list[Candidates], list[tuple[tuple[str, tuple[str, ...]], ...]]]: ...
