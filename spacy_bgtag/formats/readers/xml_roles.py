"""What an XML element means for the words and sentences around it.

The names are local and in lower case, from TEI, HTML, FictionBook, DocBook, JATS, OpenDocument
and Word.
"""

import re
from dataclasses import dataclass
from enum import Enum, auto

TEI_NAMESPACE = "http://www.tei-c.org/ns/1.0"


class Role(Enum):
    # A word may run across it.
    FORMATTING = auto()
    # It ends a word, unless the word plainly goes on.
    PHRASE = auto()
    # It ends a word.
    BREAK = auto()
    # A line or page ends here, inside a word.
    BREAK_IN_WORD = auto()
    # It ends a word, and also a sentence if it opens right after another of its kind.
    UNKNOWN = auto()
    # It ends a sentence.
    BLOCK = auto()
    # It is read after the paragraph that it interrupts.
    NOTE = auto()
    # Its text is not read.
    SKIPPED = auto()


_FORMATTING = {
    "a", "abbr", "add", "app", "b", "big", "bold", "bookmark", "bookmark-end", "bookmark-start",
    "bookmarkend", "bookmarkstart", "c", "change", "change-end", "change-start", "choice", "code",
    "corr", "damage", "em", "emph", "emphasis", "ex", "expan", "font", "g", "hi", "i", "ins",
    "italic", "lastrenderedpagebreak", "lem", "link", "m", "mark", "mod", "orig", "prooferr", "r",
    "rdg", "rdggrp", "reg", "restore", "sc", "sic", "small", "smarttag", "soft-page-break",
    "softhyphen", "span", "strike", "strikethrough", "strong", "subst", "supplied", "surplus", "t",
    "tt", "u", "unclear", "underline", "wbr",
}  # fmt: skip
_PHRASES = {
    "addname", "cite", "date", "distinct", "foreign", "forename", "genname", "geogname",
    "hyperlink", "measure", "mentioned", "name", "namelink", "num", "orgname", "persname",
    "placename", "q", "ref", "rolename", "rs", "socalled", "surname", "term", "xref",
}  # fmt: skip
_BREAKS = {"br", "cb", "gap", "lb", "pb", "pc", "space", "sub", "sup", "tab", "w"}
_BLOCKS = {
    "ab", "article", "blockquote", "body", "cell", "dd", "div", "dt", "entry", "h", "h1", "h2",
    "h3", "h4", "h5", "h6", "head", "item", "li", "p", "para", "s", "section", "subtitle", "td",
    "text", "th", "title", "tr",
}  # fmt: skip
_NOTES = {"endnote", "fn", "footnote", "note"}
_SKIPPED = {
    "binary", "binarydata", "del", "instrtext", "movefrom", "note-citation", "rpr", "script",
    "style", "tracked-changes",
}  # fmt: skip
_ROLES = (
    dict.fromkeys(_FORMATTING, Role.FORMATTING)
    | dict.fromkeys(_PHRASES | _BREAKS, Role.BREAK)
    | dict.fromkeys(_BLOCKS, Role.BLOCK)
    | dict.fromkeys(_NOTES, Role.NOTE)
    | dict.fromkeys(_SKIPPED, Role.SKIPPED)
)
# In TEI, white space alone separates words.
_TEI_ROLES = (
    _ROLES
    | dict.fromkeys(_PHRASES, Role.PHRASE)
    | dict.fromkeys(("l", "speaker", "u", "teiheader"), Role.BLOCK)
    | dict.fromkeys(
        ("figure", "fw", "incident", "index", "kinesic", "vocal", "witdetail"), Role.NOTE
    )
)
_TEI_ROOTS = ("tei", "tei.2", "teicorpus", "teicorpus.2")
# What is in these is running text, even before their first word.
_PROSE = {"ab", "h", "h1", "h2", "h3", "h4", "h5", "h6", "l", "p", "para", "s"}
_TEI_PROSE = _PROSE | {"cell", "head", "item", "note", "quote", "said", "seg", "stage", "u"}
# These hold alternatives, of which one is read.
_CHOICES = ("app", "choice", "rdggrp")
_SOURCE_READINGS = ("abbr", "am", "orig", "sic")
_NO_BREAK = re.compile(r"""\s(?:break\s*=\s*["']no["']|type\s*=\s*["'](?:inWord|worddiv)["'])""")


@dataclass(slots=True)
class Element:
    """An open element. `Element("")` stands above the root."""

    name: str
    role: Role = Role.BLOCK
    is_tei: bool = False
    is_prose: bool = False
    # Whether its line breaks are only the layout of the source.
    reflows: bool = False
    has_chosen: bool = False
    # The prefix, with its colon, that puts a word element into the TEI namespace here.
    word_prefix: str = ""
    # Whether it is a word element of an earlier run.
    is_ours: bool = False

    @property
    def ignores_space(self) -> bool:
        return self.name in _CHOICES or self.name == "subst"

    def child(self, name: str, tag: str) -> "Element":
        is_tei = self.is_tei or name in _TEI_ROOTS or TEI_NAMESPACE in tag
        role = self._role_of(name, tag, is_tei)
        is_prose = name in (_TEI_PROSE if is_tei else _PROSE)
        is_prose |= self.is_prose and role not in (Role.BLOCK, Role.NOTE)
        reflows = (is_tei or self.reflows or name in _PROSE) and name != "pre"
        return Element(name, role, is_tei, is_prose, reflows)

    def _role_of(self, name: str, tag: str, is_tei: bool) -> Role:
        role = (_TEI_ROLES if is_tei else _ROLES).get(name, Role.UNKNOWN)
        if self.role is Role.SKIPPED or (name == "am" and self.name == "expan"):
            return Role.SKIPPED
        if self.name in _CHOICES and role is not Role.NOTE:
            if self.has_chosen or name in _SOURCE_READINGS:
                return Role.SKIPPED
            self.has_chosen = True
            return Role.FORMATTING
        if tag.endswith("/>"):
            if _NO_BREAK.search(tag):
                return Role.BREAK_IN_WORD
            if name == "s" or role is Role.UNKNOWN:  # OpenDocument's space, or a milestone
                return Role.PHRASE if is_tei else Role.BREAK
        if name == "seg" and self.name == "u":  # a paragraph of a speech
            return Role.BLOCK
        if self.is_prose and (role is Role.UNKNOWN or name == "title"):
            return Role.PHRASE if is_tei else Role.BREAK
        return role
