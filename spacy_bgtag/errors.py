"""The errors that users can act on."""


class BgtagError(ValueError):
    """Reports bad input, a damaged model or a misassembled pipeline. The message is one line."""


class InputError(BgtagError):
    """Reports a fault in a file, with its place."""

    def __init__(self, source: object, line: int | None, cause: str) -> None:
        super().__init__(str(source), line, cause)

    def __str__(self) -> str:
        source, line, cause = self.args
        return f"{source}: {cause}" if line is None else f"{source}, line {line}: {cause}"
