"""OpenDocument text, zipped or flat, with every tracked change accepted (ODF 1.3, part 3)."""

import re
from collections.abc import Iterator
from typing import Any

from ..passages import Passage
from .package import ENCRYPTED, Package, blocks, outermost, refusing_damage
from .reading import Reading

_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_DRAWING = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_PARAGRAPHS = (f"{_TEXT}p", f"{_TEXT}h")
_CHARACTERS = {f"{_TEXT}s": " ", f"{_TEXT}tab": "\t", f"{_TEXT}line-break": "\n"}
_LEFT_OUT = frozenset((
    f"{_TEXT}tracked-changes", f"{_TEXT}number", f"{_TEXT}ruby-text", f"{_TEXT}script",
    f"{_TEXT}hidden-text", f"{_OFFICE}annotation", f"{_OFFICE}master-styles", f"{_DRAWING}object",
))  # fmt: skip
_NOTE = f"{_TEXT}note"
_SPACES = re.compile(r"[ \t\n\r]{2,}|[\t\n\r]")
_MANIFEST = "META-INF/manifest.xml"


def read(reading: Reading) -> Iterator[Passage]:
    with refusing_damage(reading):
        if reading.input.start.startswith(b"PK"):
            package = Package(reading)
            if is_encrypted(package):
                raise reading.error(ENCRYPTED)
            stream = package.open("content.xml")
        else:
            stream = reading.input.whole()
        elements = outermost(blocks(stream), [*_PARAGRAPHS, *_LEFT_OUT])
        yield from reading.passages(text for element in elements for text in _paragraphs(element))


def is_encrypted(package: Package) -> bool:
    return (
        _MANIFEST in package and package.tree(_MANIFEST).find(".//{*}encryption-data") is not None
    )


def _paragraphs(element: Any) -> Iterator[str]:
    """Yield each paragraph in the element, and after it its notes and frames."""
    inner: list[Any] = []
    if element.tag in _PARAGRAPHS:
        parts: list[str] = []
        _gather(element, parts, inner)
        yield from "".join(parts).split("\n\n")
    elif element.tag not in _LEFT_OUT:
        inner += element
    for child in inner:
        yield from _paragraphs(child)


def _gather(element: Any, parts: list[str], asides: list[Any]) -> None:
    _add(element.text, parts)
    for child in element:
        tag = child.tag
        if tag in _CHARACTERS:
            parts.append(_CHARACTERS[tag])
        elif tag == _NOTE or not tag.startswith(_TEXT):
            asides.append(child)
        elif tag not in _LEFT_OUT:
            _gather(child, parts, asides)
        _add(child.tail, parts)


def _add(text: str | None, parts: list[str]) -> None:
    if text:
        parts.append(_SPACES.sub(" ", text) if "\n" in text or "  " in text else text)
