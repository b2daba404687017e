"""Noticing text that is tagged as prose but looks like markup, or like a wrong decoding."""

import re
from collections.abc import Iterable

from ..passages import RECORD_FORMATS, Part, Passage
from .reading import Reading
from .xml_text import Paragraph


def _second_bytes(codec: str) -> str:
    """Return how the second bytes of Cyrillic letters in UTF-8 read in a code page."""
    return re.escape(bytes(range(0x80, 0xC0)).decode(codec, "ignore"))


_WESTERN, _CYRILLIC = _second_bytes("cp1252") + _second_bytes("latin-1"), _second_bytes("cp1251")
# Most patterns start with a fixed character, which makes them quick to search for.
_MOJIBAKE = {
    f"Ð[{_WESTERN}][ÐÑ][{_WESTERN}]": "UTF-8 that was read as Windows-1252",
    f"Р[{_CYRILLIC}](?:[РС][{_CYRILLIC}]){{2}}": "UTF-8 that was read as Windows-1251",
    "[À-ÿ][À-ÿ]{3}": "Windows-1251 that was read as Windows-1252",
    "\ufffd": "characters that were lost in decoding",
    r"\?\?\?++ \?\?\?++ \?": "letters that were saved as question marks",
    r"\\u04[0-5][0-9a-fA-F]\\u04": "escaped characters",
}
_MARKUP = {
    r"<(?:/[A-Za-z][\w:]*>|(?i:br|p) ?/?>|[A-Za-z][\w:]* [\w:-]+=[\"'])": "html",
    r"&(?:nbsp|quot|amp|[lr]aquo|[bl]dquo|[mn]dash|#[0-9]{2,5}|#x[0-9a-fA-F]{2,4});": "html",
    r"\]\((?:https?:|[./#])": "markdown",
    "```": "markdown",
    r"\*\*\w[^*\n]{0,80}\*\*(?!\w)": "markdown",
    r"--> *\d+:\d\d": "srt",
    r'\{\s*"\w+"\s*:': "json",
    r"\t_\t_\t": "conllu",
    r"\\(?:begin|section|textbf|emph)\{": "LaTeX",
    r"\{\d+\}\{\d+\}": "MicroDVD",
    r"\x1b\[[\d;]*m": "ANSI colour codes",
    r"Dialogue: \d+,\d": "SubStation Alpha",
}
_TABLE_HEADER = r'\A(?:"?\w++"?[,;\t])++"?\w++"?\n.*[,;\t]'
_RAW_FORMATS = ("text", "lines")
_SHOWN_CHARACTERS = 30


class ProseCheck:
    """Warns once for each input of mojibake, and once of markup."""

    def __init__(self, reading: Reading) -> None:
        self._reading = reading
        self._mojibake = _MOJIBAKE
        # In the other formats, markup that is left in the text is the author's subject.
        self._markup = _MARKUP if reading.format in (*_RAW_FORMATS, *RECORD_FORMATS) else {}
        if reading.format in _RAW_FORMATS:
            self._markup = self._markup | {_TABLE_HEADER: "csv"}

    def __call__(self, parts: Iterable[Part]) -> None:
        hosts = (part[0] if isinstance(part, Paragraph) else part for part in parts)
        text = "\n".join([host.text for host in hosts if isinstance(host, Passage)])
        if found := _first(self._mojibake, text):
            self._mojibake = {}
            self._reading.warn(f"{found[0]} looks like {found[1]}; it is tagged as it stands")
        if found := _first(self._markup, text):
            self._markup = {}
            can_be_read = self._reading.format in _RAW_FORMATS and found[1].islower()
            advice = f"; if it is, pass --input-format {found[1]}" if can_be_read else ""
            self._reading.warn(f"{found[0]} looks like {found[1]}, but is tagged as prose{advice}")


def _first(patterns: dict[str, str], text: str) -> tuple[str, str] | None:
    """Return an excerpt that one of the patterns matches, and what that pattern stands for."""
    for pattern, meaning in patterns.items():
        if found := re.search(pattern, text):
            excerpt = text[found.start() : found.start() + _SHOWN_CHARACTERS].partition("\n")[0]
            return repr(excerpt), meaning
    return None
