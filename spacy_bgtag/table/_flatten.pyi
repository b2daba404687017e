from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..tagset import Label
from ._table import Tokens

class Words:
    words: list[str]
    gaps: list[str]
    starts: list[int]
    edges: list[list[int]]
    labels: list[Label]
    lemmas: list[str]
    confidences: list[Any]
    traces: list[Any]
    keys: NDArray[np.uint64]
    def add(self, tokens: Tokens, keeps_blanks: bool) -> None: ...
