"""Web pages: the text that a browser would show, block by block.

libxml2 tokenizes as HTML5 does and closes what the page leaves open. It builds no tree here, and
its HTML parser knows no external entities.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import chain

from lxml import etree

from ..passages import Passage
from .reading import Reading

_BLOCKS = {
    "address", "article", "aside", "blockquote", "body", "caption", "center", "dd",
    "details", "dialog", "dir", "div", "dl", "dt", "fieldset", "figcaption", "figure", "footer",
    "form", "h1", "h2", "h3", "h4", "h5", "h6", "header", "hgroup", "hr", "legend", "li",
    "listing", "main", "menu", "nav", "ol", "p", "pre", "section", "summary", "table", "td", "th",
    "tr", "ul", "xmp",
}  # fmt: skip
_BETWEEN_WORDS = frozenset(("button", "img", "input", "label"))
# These have no content, but libxml2 puts all that follows into them.
_UNKNOWN_VOID = ("bgsound", "embed", "keygen", "source", "track", "wbr")
_NOT_SHOWN = frozenset((
    "audio", "canvas", "datalist", "del", "iframe", "math", "noembed", "noframes", "noscript", "rp",
    "rt", "script", "select", "style", "svg", "template", "textarea", "title", "video", "xml",
))  # fmt: skip
_HIDING_STYLE = re.compile(r"display\s*:\s*none|mso-list\s*:\s*ignore", re.IGNORECASE)
_NOTE_MARK = re.compile(
    r"noteref|backlink|footnote-(?:ref|back|anchor|definition-label)|(?:foot|end)note(?:anc|sym)"
    r"|Mso(?:Foot|End)noteReference|mw-editsection"
)
_NOSCRIPT = re.compile(r"<(/?)(?i:noscript)(?=[\s/>])")
_SPACES = re.compile(r"[ \t\n\r\f]{2,}|[\t\n\r\f]")
_BLANK_LINE = re.compile(r"\n\s*\n")
# Stands for a line break until white space is collapsed. The parser never yields it.
_BREAK = "\0"
_AROUND_BREAK = re.compile(" ?\0 ?")


def read(reading: Reading) -> Iterator[Passage]:
    return reading.passages(paragraphs(reading.chunks(is_web_page=True)))


def paragraphs(chunks: Iterable[str], is_markdown: bool = False) -> Iterator[str]:
    page = _Page(is_markdown)
    parser = etree.HTMLParser(target=page, huge_tree=True, no_network=True)
    parser.feed(" ")  # it refuses an empty page
    for chunk in _as_browsers_read(chunks):
        parser.feed(chunk)
        yield from page.take()
    parser.close()
    yield from page.take()


def _as_browsers_read(chunks: Iterable[str]) -> Iterator[str]:
    """Make `</br>` a line break, and `noscript` raw text, in which no tag can stay open."""
    held = ""
    for chunk in chain(chunks, [None]):
        text = held + (chunk or "")
        start = -1 if chunk is None else text.rfind("<", -len("</noscript>"))
        text, held = (text, "") if start < 0 else (text[:start], text[start:])
        yield _NOSCRIPT.sub(r"<\1noembed", text).replace("</br>", "<br>")


class _Page:
    """Gathers paragraphs from the parser's events."""

    def __init__(self, is_markdown: bool) -> None:
        self._is_markdown = is_markdown
        self._not_shown = _NOT_SHOWN | {"pre"} if is_markdown else _NOT_SHOWN
        self._ready: list[str] = []
        self._parts: list[str] = []
        # How many elements are open in a hidden one, and how many `pre` are open.
        self._hidden = self._preformatted = 0
        # The open links and superscripts, each with its target and the place where its text starts.
        self._marked: list[tuple[str, str, int]] = []
        self._is_note_mark = False
        self._link_end = -1

    def take(self) -> list[str]:
        ready, self._ready = self._ready, []
        return ready

    def start(self, name: str, attributes: Mapping[str, str]) -> None:
        if self._hidden or name in self._not_shown or (attributes and _is_hidden(name, attributes)):
            self._hidden += 1
        elif name in _BLOCKS:
            self.close()
            self._preformatted += name == "pre"
        elif name == "br":
            self._parts.append(_BREAK)
        elif name in _BETWEEN_WORDS:
            self._parts.append(" ")
        elif name in ("a", "sup"):
            self._marked.append((name, attributes.get("href", ""), len(self._parts)))
            names = {
                name for name, target, _ in self._marked[-2:] if name == "sup" or "#" in target
            }
            self._is_note_mark |= len(names) == 2

    def end(self, name: str) -> None:
        if self._hidden:
            self._hidden -= 1
        elif name in _BLOCKS:
            self.close()
            self._preformatted -= name == "pre"
        elif name in _BETWEEN_WORDS:
            self._parts.append(" ")
        elif name in ("a", "sup") and self._marked:
            self._end_marked(*self._marked.pop())

    def _end_marked(self, name: str, target: str, start: int) -> None:
        if self._is_note_mark or (self._is_markdown and self._is_bare_link(target, start)):
            del self._parts[start:]
        elif name == "a" and target:
            # Styles set the links of a menu apart.
            if start == self._link_end < len(self._parts) and not self._parts[start][0].islower():
                self._parts.insert(start, " ")
            self._link_end = len(self._parts)
        self._is_note_mark = False

    def _is_bare_link(self, target: str, start: int) -> bool:
        return "://" in target and "".join(self._parts[start:]) == target

    def data(self, text: str) -> None:
        if text and not self._hidden:
            self._parts.append(text.replace("\n", _BREAK) if self._preformatted else text)

    def close(self) -> None:
        """End the paragraph. The parser calls this at the end of the page too."""
        text = "".join(self._parts).strip()
        self._parts.clear()
        self._marked.clear()
        self._link_end = -1
        if "\n" in text or "  " in text or "\t" in text or "\r" in text or "\f" in text:
            text = _SPACES.sub(" ", text)
        if _BREAK in text:
            self._ready += _BLANK_LINE.split(_AROUND_BREAK.sub("\n", text))
        elif text:
            self._ready.append(text)


def _is_hidden(name: str, attributes: Mapping[str, str]) -> bool:
    """A page that hides all of itself shows itself with a script."""
    if name in ("html", "body") or name in _UNKNOWN_VOID:
        return False
    if attributes.get("hidden", "until-found") != "until-found":
        return True
    if "style" in attributes and _HIDING_STYLE.search(attributes["style"]):
        return True
    if name == "span":
        return _marks_note(attributes.get("class", ""))
    return name in ("a", "sup") and any(
        _marks_note(attributes.get(key, "")) for key in ("class", "role", "epub:type")
    )


@lru_cache(256)
def _marks_note(classes: str) -> bool:
    return _NOTE_MARK.search(classes) is not None
