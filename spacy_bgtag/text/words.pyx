"""Works out a word's look-up form and class once for all engines."""

from ..memo import Memo
from .normalize import normalize
from .token_class import TokenClass, classify

cdef object WORD = TokenClass.WORD


def _inspect(word):
    form = normalize(word)
    return form, classify(form)


cdef object inspected = Memo(_inspect)


def inspect(str word not None):
    """Most words are plain Cyrillic letters, which is quicker to see than to look up."""
    cdef Py_UCS4 letter
    for letter in word:
        if not "А" <= letter <= "я":
            return inspected[word]
    return word, WORD
