"""Escaping, and the document structure that vertical files and new XML share."""

import re
from collections.abc import Callable, Mapping
from functools import lru_cache
from itertools import pairwise
from typing import Any, ClassVar
from xml.parsers import expat

from ..json_values import field_text
from ..passages import Tagged, Writer

# XML 1.0 cannot hold these even as references.
_ILLEGAL = "\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff"
_IN_TEXT = re.compile(f"[&<>\r{_ILLEGAL}]")
_IN_ATTRIBUTE = re.compile(f'[&<>"\t\n\r\x85\u2028\u2029{_ILLEGAL}]')
_ENTITIES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"}


def _replacement(found: re.Match[str]) -> str:
    mark = found[0]
    if mark in "\t\n\r\x85\u2028\u2029":
        return f"&#{ord(mark)};"
    return _ENTITIES.get(mark) or (" " if mark.isspace() else "\ufffd")


def escape(text: str) -> str:
    return _IN_TEXT.sub(_replacement, text)


def escape_attribute(text: str) -> str:
    """Safe between double quotes, and on one line."""
    return _IN_ATTRIBUTE.sub(_replacement, text)


def start_tag(name: str, fields: Mapping[str, Any]) -> str:
    """Write the fields that have a value as attributes."""
    attributes = (
        f' {key}="{escape_attribute(field_text(value))}"'
        for key, value in zip(_attribute_names(tuple(fields)), fields.values(), strict=True)
        if value is not None
    )
    return f"<{name}{''.join(attributes)}>\n"


@lru_cache(64)
def _attribute_names(fields: tuple[str, ...]) -> list[str]:
    """Put `_` for what no name can hold. A field with a good name is sure to keep it."""
    names: list[str] = []
    for field in fields:
        name = "".join(mark if _is_name(f"a{mark}a") else "_" for mark in field)
        if not _is_name(name) or name.lower().startswith("xml"):
            name = f"_{name}"
        while name != field and (name in fields or name in names):
            name += "_"
        names.append(name)
    return names


@lru_cache(1024)
def _is_name(name: str) -> bool:
    """Expat knows fewer letters than newer parsers do, so they all take what it takes."""
    if not re.fullmatch(r"[\w.-]+", name):
        return False
    try:
        expat.ParserCreate().Parse(f"<{name}/>", True)
    except expat.ExpatError:
        return False
    return True


class DocumentWriter(Writer):
    """Puts each input in a `doc`, unless it brings its own."""

    format: ClassVar[str]

    def begin(self, first: bytes) -> str:
        return start_tag("doc", {"file": self.source_name}) if self._adds_document else ""

    def end(self) -> str:
        return "</doc>\n" if self._adds_document else ""

    @property
    def _adds_document(self) -> bool:
        return self.source_format != self.format and not self.has_records

    def structured(self, tagged: Tagged, sentence: Callable[[str, int, int], str]) -> str:
        """Write records as `doc` and paragraphs as `p`.

        `sentence` gets its start tag and the range of its words.
        """
        parts, is_record = [], self.has_records
        for passage, edges in tagged:
            is_paragraph = passage.words is None and not passage.is_sentence and len(edges) > 1
            if is_record and passage.opens:
                parts.append(start_tag("doc", passage.fields))
            opening = "<s>\n"
            if self.source_format == "conllu":
                opening = start_tag("s", {"id": passage.fields.get("sent_id")})
            sentences = [sentence(opening, start, end) for start, end in pairwise(edges)]
            parts += ["<p>\n", *sentences, "</p>\n"] if is_paragraph else sentences
            if is_record and passage.closes:
                parts.append("</doc>\n")
        return "".join(parts)
