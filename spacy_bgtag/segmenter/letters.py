"""Text as arrays of code points, and the places where it must not be cut."""

import sys
import unicodedata
from functools import cache
from itertools import chain

import numpy as np
from numpy.typing import NDArray

_JOINER = 0x200D
_SOFT_HYPHEN = 0xAD
# Unicode keeps its marks in the first two planes, and in the block of tags and selectors.
_MARK_RANGES = (range(0x20000), range(0xE0000, 0xE01F0))


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), "<u4")


@cache
def _is_mark() -> NDArray[np.bool_]:
    table = np.zeros(sys.maxunicode + 1, bool)
    table[[code for code in chain(*_MARK_RANGES) if unicodedata.category(chr(code))[0] == "M"]] = 1
    table[[_SOFT_HYPHEN, 0x200C, _JOINER]] = True
    table[0x1F3FB:0x1F400] = table[0xE0020:0xE0080] = True  # skin tones, and the tags of flags
    return table


def glued(letters: NDArray[np.uint32]) -> NDArray[np.bool_]:
    """Mark the letters that belong to the one before: accents, vowel signs, parts of an emoji."""
    found = _is_mark()[letters]
    found[1:] |= letters[:-1] == _JOINER
    return found
