"""A user's XML document as passages that remember their source, character for character.

Expat checks the document and hands every piece over as it was typed. With no handler but the
default one, it expands no entity in the text and opens no other file.
"""

import re
from collections.abc import Iterator
from html.entities import html5
from itertools import chain
from xml.parsers import expat

from ...errors import BgtagError
from ..hyphens import LineEndHyphen
from ..plain import MAX_PIECE
from .reading import Reading
from .xml_roles import TEI_NAMESPACE, Element, Role
from .xml_text import Paragraph, Pending, Run, Seam

MAX_DEPTH = 1_000
MAX_MARKUP = 10_000_000
MAX_ENTITIES = 5_000

_TAG = re.compile(r"<(/?)([^\s/>:]*:)?([^\s/>]+)")
_OUR_WORD = re.compile(r'<\S+ tag="[^"]*" lemma="[^"]*" pos="[^"]*" msd="[^"]*"[^>]*(?<!/)>')
_TEI_PREFIX = re.compile(rf"""\sxmlns:([^\s=]+)\s*=\s*["']{re.escape(TEI_NAMESPACE)}["']""")
_DECLARED_ENCODING = re.compile(r"""(\sencoding\s*=\s*["'])(?!utf-8["'])[^"']*""", re.IGNORECASE)
_PREDEFINED = {"amp": "&", "lt": "<", "gt": ">", "quot": '"', "apos": "'"}
_LONGEST_ENTITY_WORD = 50


def read(reading: Reading) -> Iterator[Paragraph]:
    """The passages' sources add up to the whole document."""
    parser, document = expat.ParserCreate("utf-8"), _Document(reading.line_end_hyphen)
    parser.DefaultHandler = document.add
    unparsed = 0
    for chunk in chain(reading.chunks(keep_line_ends=True), [None]):
        document.has_advanced = False
        try:
            parser.Parse((chunk or "").encode(), chunk is None)
            unparsed = 0 if document.has_advanced else unparsed + len(chunk or "")
            if unparsed > MAX_MARKUP:
                raise BgtagError(f"a tag or comment of more than {MAX_MARKUP:,} characters")
            ready = document.take(is_whole=chunk is None)
        except expat.ExpatError as error:
            cause = f"bad XML at column {error.offset + 1}: {expat.ErrorString(error.code)}"
            if b"<html" in reading.input.start:
                cause += "; to read it as a browser does, pass --input-format html"
            raise reading.error(cause, error.lineno) from None
        except BgtagError as error:
            raise reading.error(str(error), parser.CurrentLineNumber) from None
        yield from ready


class _Document:
    """Sorts the pieces into text and markup, and applies what the markup means for the text."""

    def __init__(self, line_end_hyphen: LineEndHyphen) -> None:
        self.has_advanced = False
        self._line_end_hyphen = line_end_hyphen
        self._ready: list[Paragraph] = []
        self._pending = Pending()
        # The paragraph's flow, and then that of each open note.
        self._flows = [self._pending.host]
        self._open = [Element("")]
        self._tei_prefixes: set[str] = set()
        self._in_cdata = False
        self._prolog: list[str] | None = []
        self._entity_count = 0
        self._entities: dict[str, str] = {}

    def take(self, is_whole: bool) -> list[Paragraph]:
        is_long = self._flows[-1].size > 2 * MAX_PIECE
        if is_whole or self._pending.size > MAX_MARKUP or (is_long and len(self._flows) > 1):
            self._cut(is_whole=True)
        elif is_long:
            self._cut(is_whole=False)
        ready, self._ready = self._ready, []
        return ready

    def add(self, piece: str) -> None:
        self.has_advanced = True
        if self._in_cdata and piece != "]]>":
            self._add_text(piece, piece)
        elif piece[0] == "<" and piece[1] not in "!?":
            self._add_tag(piece)
        elif self._prolog is not None:
            self._add_to_prolog(self._prolog, piece)
        elif piece[0] == "<" or self._in_cdata:
            self._in_cdata = piece == "<![CDATA["
            self._pending.add(piece)
        else:
            self._add_text(piece, self._resolve(piece[1:-1]) if piece[0] == "&" else piece)

    def _add_to_prolog(self, prolog: list[str], piece: str) -> None:
        if piece.startswith("<?xml") and not prolog:
            piece = _DECLARED_ENCODING.sub(r"\1UTF-8", piece)  # which the output is in
        self._entity_count += piece == "<!ENTITY"
        if self._entity_count > MAX_ENTITIES:
            raise BgtagError(f"more than {MAX_ENTITIES:,} entity declarations")
        prolog.append(piece)
        self._pending.add(piece)

    def _add_text(self, markup: str, text: str) -> None:
        element, flow, position = self._open[-1], self._flows[-1], self._pending.size
        self._pending.add(markup)
        if element.role is Role.SKIPPED or not element.name:
            return
        is_reference = markup != text
        if element.reflows:
            text = text.replace("\n", " ").replace("\r", " ")
        if text.isspace():
            if not flow.size or flow.seam is Seam.JOINS or element.ignores_space:
                return
        else:
            if flow.seam is Seam.JOINS and not is_reference:
                position += len(text) - len(text := text.lstrip())
            flow.close_seam(text, self._line_end_hyphen)
            element.is_prose = True
        place = (flow.size, flow.size + len(text), position, self._pending.size)
        flow.add(text, Run(*place, is_reference, self._in_cdata, element.word_prefix))

    def _add_tag(self, tag: str) -> None:
        if self._prolog is not None:
            self._entities = _word_entities("".join(self._prolog)) if self._entity_count else {}
            self._prolog = None
        closing, prefix, name = _TAG.match(tag).groups("")  # type: ignore[union-attr]
        if closing:
            element = self._open.pop()
        else:
            element = self._element(prefix, name.lower(), tag)
            self._enter(element)
            self._open += [] if tag.endswith("/>") else [element]
            if len(self._open) > MAX_DEPTH + 1:
                raise BgtagError(f"elements nested more than {MAX_DEPTH:,} levels deep")
        if closing or tag.endswith("/>"):
            self._leave(element)
        if not element.is_ours:
            self._pending.add(tag)

    def _element(self, prefix: str, name: str, tag: str) -> Element:
        element = self._open[-1].child(name, tag)
        if TEI_NAMESPACE in tag:
            self._tei_prefixes.update(f"{bound}:" for bound in _TEI_PREFIX.findall(tag))
        element.word_prefix = prefix if prefix in self._tei_prefixes else ""
        if name == "w" and _OUR_WORD.fullmatch(tag):
            element.is_ours = True
            element.role = Role.SKIPPED if element.role is Role.SKIPPED else Role.FORMATTING
        return element

    def _enter(self, element: Element) -> None:
        flow, role = self._flows[-1], element.role
        if role is Role.NOTE and not flow.size:
            element.role = Role.BLOCK
        elif role is Role.BLOCK or (role is Role.UNKNOWN and flow.after_unknown):
            self._end_block()
        elif role is Role.PHRASE:
            flow.seam = max(flow.seam, Seam.ENDS if flow.after_phrase else Seam.MAY_END)
        elif role is Role.BREAK_IN_WORD:
            flow.seam = Seam.JOINS
        elif role not in (Role.FORMATTING, Role.SKIPPED):
            flow.seam = max(flow.seam, Seam.ENDS)
            if role is Role.NOTE:
                self._flows.append(self._pending.new_note())

    def _leave(self, element: Element) -> None:
        flow, role = self._flows[-1], element.role
        if role is Role.NOTE and len(self._flows) > 1:
            self._flows.pop()
        elif role in (Role.BLOCK, Role.NOTE):
            self._end_block()
        elif role is Role.PHRASE:
            flow.seam = max(flow.seam, Seam.MAY_END)
            flow.after_phrase = True
        elif role in (Role.BREAK, Role.UNKNOWN):
            flow.seam = max(flow.seam, Seam.ENDS)
            flow.after_unknown |= role is Role.UNKNOWN

    def _end_block(self) -> None:
        if self._flows[-1].size and len(self._flows) > 1:
            self._flows[-1] = self._pending.new_note()
        elif self._flows[-1].size:
            self._cut(is_whole=True)

    def _cut(self, is_whole: bool) -> None:
        ready, self._pending = self._pending.cut(is_whole)
        self._ready += ready
        self._flows = [self._pending.host]

    def _resolve(self, name: str) -> str:
        """An entity that is no single word or sign is read as a space."""
        if name[0] == "#":
            return chr(int(name[2:], 16) if name[1] == "x" else int(name[1:]))
        value = _PREDEFINED.get(name) or self._entities.get(name, html5.get(f"{name};", ""))
        is_word = value.isalpha() and len(value) <= _LONGEST_ENTITY_WORD
        return value if is_word or len(value) == 1 else " "


def _word_entities(prolog: str) -> dict[str, str]:
    """The values that the document's own DTD gives, as they are written there."""
    entities: dict[str, str] = {}

    def declare(name: str, is_parameter: bool, value: str | None, *_: object) -> None:
        if not is_parameter:
            entities.setdefault(name, value or "")

    parser = expat.ParserCreate("utf-8")
    parser.EntityDeclHandler = declare
    parser.Parse(prolog.encode())
    return entities
