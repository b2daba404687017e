"""The head of a chunk."""

from collections.abc import Sequence

from .reference import NOUNS


def head_of(upos: Sequence[str]) -> int:
    """Return the place of the last noun, or of the first word of a name, as UD has it."""
    head = max((place for place, pos in enumerate(upos) if pos in NOUNS), default=len(upos) - 1)
    while head and upos[head] == upos[head - 1] == "PROPN":
        head -= 1
    return head
