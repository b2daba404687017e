"""The formats of `bgtag tag`: their names, extensions, readers and writers."""

from collections.abc import Iterator
from enum import StrEnum
from importlib import import_module
from pathlib import Path

from .docbin import DocBinWriter
from .files import extension_of, uncompressed
from .passages import Part, Writer
from .readers.reading import Reading
from .writers.conllu import ConlluWriter
from .writers.jsonl import JsonlWriter
from .writers.lemmas import LemmaWriter
from .writers.page import PageWriter
from .writers.vertical import VerticalWriter
from .writers.xml import XmlWriter


class InputFormat(StrEnum):
    TEXT = "text"
    LINES = "lines"
    CONLLU = "conllu"
    VERTICAL = "vertical"
    JSONL = "jsonl"
    XML = "xml"
    HTML = "html"
    MARKDOWN = "markdown"
    DOCX = "docx"
    ODT = "odt"
    EPUB = "epub"
    PDF = "pdf"
    CSV = "csv"
    TSV = "tsv"
    XLSX = "xlsx"
    JSON = "json"
    SRT = "srt"
    VTT = "vtt"


class OutputFormat(StrEnum):
    CONLLU = "conllu"
    VERTICAL = "vertical"
    JSONL = "jsonl"
    XML = "xml"
    HTML = "html"
    SPACY = "spacy"
    LEMMAS = "lemmas"
    CSV = "csv"
    TSV = "tsv"


# A format's reader is the function `read` in the module of its name, or else in the one named here.
_READER_MODULES = {
    InputFormat.TSV: "csv",
    InputFormat.XLSX: "spreadsheet",
    InputFormat.SRT: "subtitles",
    InputFormat.VTT: "subtitles",
}
# Tables have two layouts, between which the job chooses.
WRITERS: dict[OutputFormat, type[Writer]] = {
    OutputFormat.CONLLU: ConlluWriter,
    OutputFormat.VERTICAL: VerticalWriter,
    OutputFormat.JSONL: JsonlWriter,
    OutputFormat.XML: XmlWriter,
    OutputFormat.HTML: PageWriter,
    OutputFormat.SPACY: DocBinWriter,
    OutputFormat.LEMMAS: LemmaWriter,
}
# The first of a format's extensions is the one that its output gets.
_EXTENSIONS = {
    "text": (".txt", ".text"),
    "conllu": (".conllu", ".conll", ".conllx"),
    "vertical": (".vert", ".vrt", ".vertical"),
    "jsonl": (".jsonl", ".ndjson"),
    "xml": (".xml", ".tei", ".fb2", ".xhtml"),
    "html": (".html", ".htm", ".shtml"),
    "markdown": (".md", ".markdown", ".mdown"),
    "docx": (".docx", ".docm", ".dotx"),
    "odt": (".odt", ".ott", ".fodt"),
    "epub": (".epub",),
    "pdf": (".pdf",),
    "csv": (".csv",),
    "tsv": (".tsv", ".tab"),
    "xlsx": (".xlsx", ".xlsm", ".xls", ".ods"),
    "json": (".json",),
    "srt": (".srt",),
    "vtt": (".vtt",),
    "spacy": (".spacy",),
    "lemmas": (".lemmas.txt", ".lemmas"),
}
_BY_EXTENSION = {extension: name for name, known in _EXTENSIONS.items() for extension in known}


def input_format_of(path: Path) -> InputFormat | None:
    name = _BY_EXTENSION.get(extension_of(path))
    return next((kind for kind in InputFormat if kind == name), None)


def output_format_of(path: Path) -> OutputFormat | None:
    if uncompressed(path).name.lower().endswith(_EXTENSIONS["lemmas"]):
        return OutputFormat.LEMMAS
    name = _BY_EXTENSION.get(extension_of(path))
    if name == InputFormat.JSON:
        return OutputFormat.JSONL
    return next((kind for kind in OutputFormat if kind == name), None)


def extension_for(kind: OutputFormat) -> str:
    return _EXTENSIONS[kind][0]


def read_parts(reading: Reading) -> Iterator[Part]:
    """Import the format's reader, and with it its library, and yield what it reads."""
    module = _READER_MODULES.get(InputFormat(reading.format), reading.format)
    yield from import_module(f"{__package__}.readers.{module}").read(reading)
