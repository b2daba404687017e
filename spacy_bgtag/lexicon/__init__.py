"""The lexicon: candidate tags and lemmas for any form."""

from .candidates import Candidates, Source
from .dictionary import Dictionary
from .entries import Entry
from .lemma_style import LemmaStyle
from .lexicon import Lexicon
from .user import UserEntries

__all__ = ["Candidates", "Dictionary", "Entry", "LemmaStyle", "Lexicon", "Source", "UserEntries"]
