from collections.abc import Iterable, Sequence
from typing import Literal

import numpy as np
from numpy.typing import NDArray

ANCHOR_OFFSET: int

class Attributes:
    def __init__(self, slots: Sequence[Iterable[str]] = ...) -> None: ...

class Spelling(Attributes): ...

class Speller:
    def __init__(self, slots: Iterable[tuple[str, int]]) -> None: ...
    def spell(self, word: str) -> Spelling | Literal[False]: ...
    def spell_out(self, word: str) -> list[Sequence[str]]: ...

class Choices(Attributes): ...

class Batch:
    sentence_count: int
    def __init__(
        self,
        spellings: list[Spelling | Literal[False]],
        choices: list[Choices],
        clusters: list[Attributes] | None,
        lengths: list[int],
    ) -> None: ...
    def add_outside(
        self, labels: NDArray[np.int32], scores: NDArray[np.float32], weight: float
    ) -> None: ...
    def __len__(self) -> int: ...

class Extractor:
    def __init__(
        self,
        templates: Iterable[tuple[str, Sequence[tuple[int, int, int]]]],
        labels: Iterable[Attributes],
        roles: Iterable[int],
    ) -> None: ...
    def gold_keys(
        self, batch: Batch, gold: NDArray[np.int32], sentences: slice
    ) -> NDArray[np.uint64]: ...
