from collections.abc import Callable
from typing import Generic, TypeVar

_Token = TypeVar("_Token")

class Cutter(Generic[_Token]):
    def __init__(
        self,
        tokens_of: Callable[[str], tuple[_Token, ...] | None],
        longest: int,
        defers: bool = True,
    ) -> None: ...
    def __call__(self, text: str) -> tuple[list[_Token], list[bool]] | None: ...
