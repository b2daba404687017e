from collections.abc import Container

import numpy as np
from numpy.typing import NDArray

from ._network import Network

class Hint:
    def __init__(
        self, tag: str, word_class: str, as_name: str, is_known: bool, is_verb: bool
    ) -> None: ...

class Word:
    def __init__(self, form: str, hint: Hint, leads_on: bool) -> None: ...

class Extractor:
    def __init__(self, keys: NDArray[np.uint32], usage: NDArray[np.uint8]) -> None: ...
    def examples(
        self, words: list[Word], has_space: bytes, starts: Container[int]
    ) -> tuple[NDArray[np.uint64], NDArray[np.uint8]]: ...
    def flags(self, network: Network, words: list[Word], has_space: bytes) -> bytes: ...

def key_of(form: str) -> int: ...
