"""CommonMark with GitHub's extensions, read as the page that it renders to."""

import re
from collections.abc import Iterator

import pyromark
from pyromark import Options

from ..files import BLOCK_BYTES
from ..passages import Passage
from .html import paragraphs
from .reading import Reading

_EXTENSIONS = (
    Options.ENABLE_TABLES
    | Options.ENABLE_FOOTNOTES
    | Options.ENABLE_STRIKETHROUGH
    | Options.ENABLE_TASKLISTS
    | Options.ENABLE_GFM
    | Options.ENABLE_WIKILINKS
)
_FRONT_MATTER = re.compile(
    r"\s*(---|\+\+\+) *\n(?:#.*\n)*+[\w\"'-]+ *[:=].*\n(?:.*\n)*?(?:\1|\.\.\.) *(?:\n|\Z)"
)
_HEADING_ID = re.compile(r"\{[#.][\w .#=-]{1,200}\} *$", re.MULTILINE)


def read(reading: Reading) -> Iterator[Passage]:
    """The file is read whole, because its last line can define a link in its first."""
    page = pyromark.html(_HEADING_ID.sub("", _body(reading.whole_text())), options=_EXTENSIONS)
    chunks = (page[start : start + BLOCK_BYTES] for start in range(0, len(page), BLOCK_BYTES))
    return reading.passages(paragraphs(chunks, is_markdown=True))


def _body(text: str) -> str:
    """Drop the front matter. The library would take text between any two rules for it."""
    found = _FRONT_MATTER.match(text)
    return text[found.end() :] if found else text
