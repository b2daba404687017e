from collections.abc import Mapping, Sequence
from typing import Literal

from .syntax import Atom

class WordTypes:
    def __init__(self, leaves_by_atom: Mapping[Atom, Sequence[int]], leaf_count: int) -> None: ...
    def leaves_of(self, word: str) -> bytes | Literal[False]: ...
