"""The word table, and texts as rows of it. All engines read and write these, and never a `Doc`."""

from ._columns import Column, PairColumn
from ._flatten import Words
from ._table import Tokens, WordTable

__all__ = ["Column", "PairColumn", "Tokens", "WordTable", "Words"]
