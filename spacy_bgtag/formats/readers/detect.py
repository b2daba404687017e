"""Telling an input's format from its name and its first bytes."""

import codecs
import re
import zipfile
from collections.abc import Iterator
from contextlib import suppress

from ...errors import BgtagError, InputError
from .. import encodings
from ..catalog import InputFormat
from ..files import Input
from ..json_values import parse_json
from ..tables import DELIMITER_HINT
from .columns import find_header, rank
from .csv import find_delimiter, sample_rows

_SAMPLE_BYTES = 16_000
_SAMPLE_LINES = 50
_SAVE_AS = "save it as .docx or plain text"
_SCAN = "a picture; recognise its text first, with an OCR program such as Tesseract"
_REFUSED = {
    rb"\s*\{\\rtf": f"an RTF document; {_SAVE_AS}",
    rb"\x89PNG|\xff\xd8\xff\xe0|\xff\xd8\xff\xe1|GIF8[79]a|II\*\0|MM\0\*|AT&TFORM": _SCAN,
    rb"Rar!\x1a|7z\xbc\xaf|\x04\x22\x4d\x18|(?s:.{257})ustar[ \0]": "an archive; unpack it first",
    rb"(?s:.{60})BOOKMOBI": "a Kindle book; convert it to EPUB",
    rb"MIME-Version:[^<]*?multipart/related|From: <Saved by ": "a web archive; save it as HTML",
}
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_PARTS = {
    "word/document.xml": InputFormat.DOCX,
    "word/document2.xml": InputFormat.DOCX,
    "xl/workbook.xml": InputFormat.XLSX,
    "xl/workbook.bin": InputFormat.XLSX,
    "META-INF/container.xml": InputFormat.EPUB,
}
_MEDIA_TYPES = {
    b"application/vnd.oasis.opendocument.text": InputFormat.ODT,
    b"application/vnd.oasis.opendocument.spreadsheet": InputFormat.XLSX,
}
_ARCHIVES = (InputFormat.DOCX, InputFormat.ODT, InputFormat.EPUB, InputFormat.XLSX)
_BINARY = (*_ARCHIVES, InputFormat.PDF)

_PROLOG = r"(?:<\?[^<>]*>\s*|<!--(?s:.*?)-->\s*)*+"
_CUE = r"\d[\d:,.]{4,} *--> *\d"
_STRING = r'"(?:[^"\\\n]|\\.)*+"'
# Starts that no prose has.
_SIGNATURES = {
    InputFormat.VTT: r"WEBVTT\b",
    InputFormat.SRT: rf"(?:\d+\s*\n)?{_CUE}",
    InputFormat.CONLLU: r"(?:#.*\n\s*)*+1(?:-\d+)?(?:\t[^\t\n]+){9}(?:\n|\Z)",
    InputFormat.VERTICAL: r"(?:<[^<>\n]+>\n)++(?:[^\s<]+(?:\t.*)?\n(?:<g/>\n)?){2,}+(?:<|\Z)",
    InputFormat.HTML: _PROLOG + r"(?i:<!doctype\s+html|<(?:html|body)[\s>]|<head>\s*<(?:meta|ti))",
    InputFormat.ODT: rf"{_PROLOG}<office:document\s[^>]*opendocument\.text",
    InputFormat.XML: r"<\?xml\s|<!DOCTYPE\s|<(?:\w+:)?(?:TEI|teiCorpus)[\s>]|<[\w:]+\s[^<>]*xmlns",
    InputFormat.JSONL: r'\{\s*"[^\n]*\}[ \t]*(?:\n\s*\{|\s*\Z)',
    InputFormat.JSON: rf'(?:\[\s*)?\{{\s*{_STRING}\s*:|\[\s*{_STRING}\s*(?:,\s*"|\]\s*\Z)',
}
_HTML_FRAGMENT = re.compile(r"<(?:p|div|h[1-6]|table|ul|ol|article|section|meta|span)[\s>]", re.I)
_MARKDOWN_SIGNS = (
    r"^#{1,6} \S",
    r"^(?:```|~~~)",
    r"\]\([^\s()]+\)",
    r"\*\*\w[^*\n]*\*\*",
    r"^\|? *:?-{3,}:? *\|",
)


def detect(opened: Input, by_name: InputFormat | None, text_field: str | None) -> InputFormat:
    """Trust the first bytes where they are sure, then the name, then the look of the text."""
    if kind := _binary_format(opened, by_name):
        return kind
    if opened.is_typed or by_name not in (None, InputFormat.TEXT, *_BINARY):
        return by_name or InputFormat.TEXT
    text = _sample(opened.start)
    kind = next((kind for kind, start in _SIGNATURES.items() if re.match(start, text)), None)
    if kind is InputFormat.JSONL and not _is_record(text, text_field):
        kind = InputFormat.JSON
    if kind or by_name is InputFormat.TEXT:
        return kind or InputFormat.TEXT
    # Web applications give their HTML and CSV the extensions of Word and Excel.
    if _HTML_FRAGMENT.match(text):
        return InputFormat.HTML
    if _is_table(text, text_field):
        return InputFormat.CSV
    signs = sum(re.search(sign, text, re.MULTILINE) is not None for sign in _MARKDOWN_SIGNS)
    return by_name or (InputFormat.MARKDOWN if signs > 1 else InputFormat.TEXT)


def _binary_format(opened: Input, by_name: InputFormat | None) -> InputFormat | None:
    start = opened.start
    for signature, cause in _REFUSED.items():
        if re.match(signature, start):
            raise InputError(opened.name, None, cause)
    if start.lstrip().startswith(b"%PDF-"):
        return InputFormat.PDF
    if start.startswith(_COMPOUND_FILE):
        return _compound_format(opened)
    if not start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    try:
        parts = zipfile.ZipFile(opened.whole()).namelist()
    except (zipfile.BadZipFile, NotImplementedError):
        raise InputError(opened.name, None, "a damaged zip archive or office document") from None
    kinds = [kind for media_type, kind in _MEDIA_TYPES.items() if media_type in start[:200]]
    kinds += [kind for part, kind in _PARTS.items() if part in parts]
    kinds += [by_name] if by_name in _ARCHIVES else []
    kinds += [InputFormat.ODT] if "content.xml" in parts else []
    if not kinds:
        cause = "a zip archive that is no document or workbook; unpack it, or save it as .docx"
        raise InputError(opened.name, None, cause)
    return kinds[0]


def _compound_format(opened: Input) -> InputFormat:
    """Office kept its files in this container until 2007, and still keeps encrypted ones in it."""
    names = set(_stream_names(opened))
    if "EncryptedPackage" in names:
        cause = "an encrypted Office file; save a copy without the password"
    elif "Workbook" in names and "WordDocument" not in names:
        return InputFormat.XLSX
    else:
        cause = f"an old Office document (.doc); {_SAVE_AS}"
    raise InputError(opened.name, None, cause)


def _stream_names(opened: Input) -> Iterator[str]:
    """The directory's entries are aligned, so none lies across two blocks."""
    stream = opened.whole()
    while block := stream.read(1 << 20):
        for name in ("EncryptedPackage", "Workbook", "WordDocument"):
            if f"{name}\0".encode("utf-16-le") in block:
                yield name


def _sample(start: bytes) -> str:
    """Decode the start well enough to see its structure and its header."""
    start = start[:_SAMPLE_BYTES]
    codec = encodings.from_start(start, None)
    if codec is None:
        is_utf8 = encodings.utf8_position(start) is not None
        codec = "utf-8" if is_utf8 else encodings.WINDOWS_1251
    return re.sub("\r\n?", "\n", codecs.decode(start, codec, "replace")).lstrip()


def _is_record(text: str, text_field: str | None) -> bool:
    """Whether there are several lines, or the only one has the text at its top level."""
    first, _, rest = text.partition("\n")
    with suppress(BgtagError):
        return bool(rest.strip()) or isinstance(parse_json(first).get(text_field or "text"), str)
    return False


def _is_table(text: str, text_field: str | None) -> bool:
    """Whether a header that names the text stands above rows of its own width."""
    lines = text.split("\n")[:_SAMPLE_LINES]
    if DELIMITER_HINT.fullmatch(lines[0]):
        return True
    rows = sample_rows(lines, find_delimiter(lines, text_field))
    if not rows or (index := find_header(rows, text_field)) is None:
        return False
    header, *body = rows[index:]
    is_named = any(rank(cell, text_field) is not None for cell in header)
    is_prose = any(cell[:1] == " " and not cell.isascii() for cell in header)
    is_even = all(len(row) == len(header) for row in body[:-1] or body)
    return is_named and len(header) > 1 and bool(body) and is_even and not is_prose
