"""The noun chunks that a dependency tree implies, which the chunker learns and is scored on."""

from collections.abc import Sequence
from typing import NamedTuple

NOUNS = frozenset({"NOUN", "PROPN"})

_MODIFIERS = frozenset({"amod", "det", "nummod"})
_NEVER_FIRST = frozenset({"ADP", "PUNCT"})


class Node(NamedTuple):
    """A word of a tree. `head` counts from 0, and the root has -1 or its own place."""

    upos: str
    head: int
    relation: str


def tree_chunks(nodes: Sequence[Node]) -> list[tuple[int, int]]:
    """Return the start and the end of each noun with its left modifiers and the rest of a name.

    A modifier brings its own dependents along, but no preposition or punctuation starts a chunk
    on its behalf. Of two chunks that overlap, the one that starts first stays, or else the longer.
    """
    # A word claims all its ancestors that no word before it has, so each learns its leftmost.
    leftmost: dict[int, int] = {}
    for place in range(len(nodes)):
        ancestor = place
        while ancestor >= 0 and ancestor not in leftmost:
            leftmost[ancestor] = place
            ancestor = -1 if nodes[ancestor].upos in _NEVER_FIRST else nodes[ancestor].head
    starts = {place: place for place, node in enumerate(nodes) if node.upos in NOUNS}
    ends = {place: place + 1 for place in starts}
    for place, (_, head, relation) in enumerate(nodes):
        if head in starts and place < head and relation in _MODIFIERS:
            starts[head] = min(starts[head], leftmost[place])
        elif relation == "flat" and ends.get(head) == place:
            ends[head] += 1
    chunks: list[tuple[int, int]] = []
    for head in sorted(starts, key=lambda noun: (starts[noun], -ends[noun])):
        if not chunks or chunks[-1][1] <= starts[head]:
            chunks.append((starts[head], ends[head]))
    return chunks
