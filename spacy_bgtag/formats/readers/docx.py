"""Word documents, as they read with every tracked change accepted (ECMA-376, part 1, 17)."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from ..files import BLOCK_BYTES
from ..passages import Passage
from .package import Package, blocks, outermost, refusing_damage
from .reading import Reading

_NAMESPACES = (
    "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}",
    "{http://purl.oclc.org/ooxml/wordprocessingml/main}",
)
# An older rendering of the same text box or shape.
_FALLBACK = "{http://schemas.openxmlformats.org/markup-compatibility/2006}Fallback"
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-", "sym": " "}
_NOTES = {"footnoteReference": "footnote", "endnoteReference": "endnote"}
_REMOVED = ("del", "moveFrom")
_NAMES = (*_CHARACTERS, *_NOTES, *_REMOVED, "t", "rt", "vanish", "framePr", "txbxContent")
_OFF = ("0", "false", "off")
# Most of a document is properties that say nothing of its text, and parsing them would double the
# reader's time. Those that this misses are parsed and ignored.
_FORMATTING = re.compile(
    rb"<w:([rp]Pr)>(?:<w:(?!vanish|del|moveFrom|framePr)[^>]*+(?<=/)>)*+</w:\1>"
)


def read(reading: Reading) -> Iterator[Passage]:
    with refusing_damage(reading):
        package = Package(reading)
        main = package.related("", "officeDocument") or "word/document.xml"
        if package.related(main, "aFChunk"):
            reading.warn("it embeds another document, which is left out; save it again in Word")
        notes = {
            (kind, _attribute(note, "id")): note
            for kind in _NOTES.values()
            if (part := package.related(main, f"{kind}s") or f"word/{kind}s.xml") in package
            for note in package.tree(part)
        }
        with package.open(main) as stream:
            if b"wordprocessingml" not in stream.read(BLOCK_BYTES).replace(b"\0", b""):
                raise reading.error("an Office file that is no Word document")
            stream.seek(0)
            plain = (_FORMATTING.sub(b"", block) for block in blocks(stream))
            body = outermost(plain, [f"{namespace}p" for namespace in _NAMESPACES])
            yield from reading.passages(_Document(notes).paragraphs(body))


class _Document:
    def __init__(self, notes: dict[tuple[str, str], Any]) -> None:
        self._notes = notes
        self._names: dict[str, str] = {}

    def paragraphs(self, elements: Iterable[Any]) -> Iterator[str]:
        """Yield each paragraph, and after it its notes and text boxes."""
        parts: list[str] = []
        asides: list[Any] = []
        for element in elements:
            if self._gather(element, parts, asides):
                yield from self._finish(parts, asides)
                parts, asides = [], []
        yield from self._finish(parts, asides)

    def _finish(self, parts: list[str], asides: list[Any]) -> Iterator[str]:
        yield from "".join(parts).split("\n\n")
        for aside in asides:
            yield from self.paragraphs(_paragraphs_in(aside))

    def _gather(self, paragraph: Any, parts: list[str], asides: list[Any]) -> bool:
        """Return whether the paragraph ends, which it does not if its mark was deleted."""
        if not self._names:
            namespace = paragraph.tag.removesuffix("p")
            self._names = {namespace + name: name for name in _NAMES} | {_FALLBACK: "Fallback"}
        ends = True
        skipped: set[Any] = set()
        for node in paragraph.iter():
            if (name := self._names.get(node.tag)) is None or node in skipped:
                continue
            if name == "t":
                parts.append((node.text or "").replace("\n", " "))
            elif name in _CHARACTERS:
                # A `tab` with a position defines a tab stop.
                parts.append("" if name == "tab" and node.attrib else _CHARACTERS[name])
            elif name in _NOTES:
                note = self._notes.pop((_NOTES[name], _attribute(node, "id")), None)
                asides += [] if note is None else [note]
                if _attribute(node, "customMarkFollows") not in ("", *_OFF):
                    skipped.update(node.getparent().iter())
            elif name == "framePr":  # a large first letter is a paragraph of its own
                ends &= _attribute(node, "dropCap") not in ("drop", "margin")
            elif name == "vanish":
                if _attribute(node, "val") not in _OFF:
                    skipped.update(node.getparent().getparent().iter())
            else:
                skipped.update(node.iter())
                asides += [node] * (name == "txbxContent")
                ends &= not (name in _REMOVED and _is_on_paragraph_mark(node))
        return ends or _is_last(paragraph)


def _paragraphs_in(container: Any) -> Iterator[Any]:
    for child in container:
        if child.tag.endswith("}p"):
            yield child
        else:
            yield from _paragraphs_in(child)


def _is_on_paragraph_mark(node: Any) -> bool:
    return bool(node.getparent().getparent().tag.endswith("}pPr"))


def _is_last(paragraph: Any) -> bool:
    """Whether it is in a table's cell, whose text never runs on into the next."""
    return paragraph.getparent().tag.endswith("}tc") and paragraph.getnext() is None


def _attribute(node: Any, name: str) -> str:
    return str(node.get(node.tag[: node.tag.find("}") + 1] + name, ""))
