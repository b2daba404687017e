from collections.abc import Callable

class Cutter:
    def __init__(
        self, tokens_of: Callable[[str], tuple[str, ...] | None], longest: int, defers: bool = True
    ) -> None: ...
    def __call__(self, text: str) -> tuple[list[str], list[bool]] | None: ...
