"""Unicode normalization in linear time.

`unicodedata` orders combining marks by insertion, which is quadratic on a long run of them. Here
such a run is sorted first, and the result is the same.
"""

import re
import unicodedata
from itertools import groupby

_LONG = 64
# No combining mark is a word character or white space.
_LONG_RUN = re.compile(rf"[^\w\s]{{{_LONG},}}")


def nfc(text: str) -> str:
    if len(text) < _LONG:
        return unicodedata.normalize("NFC", text)
    if unicodedata.is_normalized("NFC", text):
        return text
    return unicodedata.normalize("NFC", _LONG_RUN.sub(_in_order, text))


def nfd(text: str) -> str:
    return unicodedata.normalize("NFD", _LONG_RUN.sub(_in_order, text))


def _in_order(run: re.Match[str]) -> str:
    characters = "".join(unicodedata.normalize("NFD", character) for character in run[0])
    groups = groupby(characters, lambda character: unicodedata.combining(character) > 0)
    return "".join("".join(sorted(group, key=unicodedata.combining)) for _, group in groups)
