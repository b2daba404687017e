import numpy as np
from numpy.typing import NDArray

from .tables import Distributions, Trie
from .transitions import Transitions

TERMINALS: str

def key_of(word: str) -> str: ...
def has_letter(form: str) -> bool: ...

class Decoder:
    def __init__(
        self,
        words: str,
        counts: NDArray[np.float32],
        known: Distributions,
        prefixes: Trie,
        suffixes: Trie,
        transitions: Transitions,
    ) -> None: ...
    def row_of(self, word: str) -> int: ...
    def guesses(self, word: str) -> list[tuple[int, float]]: ...
    def decode(self, words: list[str], starts: bytes) -> NDArray[np.int32]: ...
