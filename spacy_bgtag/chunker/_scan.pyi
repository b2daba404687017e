from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import NDArray

from ..text._network import Network

ATOMS: tuple[str, ...]
ANCHORS: tuple[str, ...]

_Templates = Iterable[Iterable[tuple[str, str, int]]]

class Spelling:
    def __init__(self, word: str) -> None: ...

class Category:
    def __init__(
        self,
        tag: str,
        pos: str,
        kind: str,
        *,
        gender: int,
        number: int,
        is_modifier: bool,
        is_nominal: bool,
        is_finite: bool,
    ) -> None: ...

class Text:
    def __init__(
        self,
        spellings: list[Spelling],
        categories: list[Category],
        clusters: Sequence[int] | None,
        lengths: Sequence[int],
    ) -> None: ...

class Scanner:
    def __init__(self, ends: _Templates, joins: _Templates) -> None: ...
    def find(self, network: Network, text: Text) -> list[tuple[int, int]]: ...
    def examples(
        self, texts: Iterable[Text], chunk_numbers: NDArray[np.int32]
    ) -> tuple[NDArray[np.uint64], NDArray[np.int32], NDArray[np.uint8]]: ...
