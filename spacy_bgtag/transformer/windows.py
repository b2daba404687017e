"""Cutting sentences to the encoder's window, and batching the windows."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

# Subwords. The encoder takes 512, but attention costs more and training saw few such sentences.
WINDOW = 192
MAX_SUBWORDS_IN_WORD = 8
_CONTEXT = 32


class Window(NamedTuple):
    """The encoder reads the words from `start` to `end`, and scores those in `scored`."""

    start: int
    end: int
    scored: range
    size: int


def windows(subword_counts: Sequence[int], lengths: Sequence[int]) -> Iterator[Window]:
    """Cover sentences that are laid end to end, so that each word is scored once.

    A sentence that fits is one window. The windows of a longer one overlap, to give context.
    """
    offsets = [0, *accumulate(subword_counts)]
    first = 0
    for last in accumulate(lengths):
        position = first
        while position < last:
            start = bisect_left(offsets, offsets[position] - _CONTEXT, first)
            end = min(last, bisect_right(offsets, offsets[start] + WINDOW) - 1)
            stop = end if end == last else bisect_right(offsets, offsets[end] - _CONTEXT) - 1
            yield Window(start, end, range(position, stop), offsets[end] - offsets[start])
            position = stop
        first = last


def batches(unsorted: Sequence[Window], subwords: int) -> Iterator[list[Window]]:
    """Group windows of like size, so that little is padding. Equal sizes keep their order."""
    batch: list[Window] = []
    for window in sorted(unsorted, key=lambda window: window.size):
        is_full = (len(batch) + 1) * (window.size + 2) > subwords
        if batch and (is_full or window.size > 2 + 1.2 * batch[0].size):
            yield batch
            batch = []
        batch.append(window)
    if batch:
        yield batch
