from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")

class HashMemo(Generic[_Value]):
    def many(
        self, hashes: NDArray[np.uint64], compute: Callable[[int], _Value]
    ) -> list[_Value]: ...

class Memo(Generic[_Key, _Value]):
    def __init__(self, compute: Callable[[_Key], _Value]) -> None: ...
    def __getitem__(self, key: _Key) -> _Value: ...
    def __len__(self) -> int: ...
    def many(self, keys: Iterable[_Key]) -> list[_Value]: ...
