"""Small documents in the markup that word processors write, and the text read from them."""

import io
import zipfile
from pathlib import Path

from spacy_bgtag.formats.catalog import input_format_of, read_parts
from spacy_bgtag.formats.files import open_input
from spacy_bgtag.formats.readers.detect import detect
from spacy_bgtag.formats.readers.reading import Reading

WORD = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)
ODF = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in [
        ("office", "office"),
        ("text", "text"),
        ("table", "table"),
        ("draw", "drawing"),
        ("svg", "svg-compatible"),
    ]
)


def zipped(parts):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content, zipfile.ZIP_STORED if name == "mimetype" else None)
    return stream.getvalue()


def run(text, properties=""):
    return f'<w:r><w:rPr>{properties}</w:rPr><w:t xml:space="preserve">{text}</w:t></w:r>'


def docx(body, notes="", prolog=""):
    return zipped(
        {
            "word/document.xml": f"{prolog}<w:document {WORD}><w:body>{body}</w:body></w:document>",
            "word/footnotes.xml": f"<w:footnotes {WORD}>{notes}</w:footnotes>",
        }
    )


def odt(body, manifest="", prolog=""):
    content = f"<office:body><office:text>{body}</office:text></office:body>"
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.text",
            "content.xml": f"{prolog}<office:document-content {ODF}>{content}"
            "</office:document-content>",
            "META-INF/manifest.xml": f"<manifest>{manifest}</manifest>",
        }
    )


def epub(chapters, spine, **others):
    """`chapters` maps an id to a body. Their files have spaces in their names."""
    items = "".join(
        f'<item id="{key}" href="../Text/part%20{key}.xhtml" properties="{key}"/>'
        for key in chapters
    )
    references = "".join(f'<itemref idref="{key}"/>' for key in spine)
    parts = {
        "mimetype": "application/epub+zip",
        "META-INF/container.xml": '<container><rootfile full-path="OPS/a.opf"/></container>',
        "OPS/a.opf": '<package xmlns="http://www.idpf.org/2007/opf">'
        f"<manifest>{items}</manifest><spine>{references}</spine></package>",
    }
    for key, body in chapters.items():
        head = '<?xml version="1.0"?><html><head><title/><script src="a.js"/></head>'
        parts[f"Text/part {key}.xhtml"] = f"{head}<body>{body}</body></html>"
    return zipped(parts | {f"META-INF/{name}.xml": text for name, text in others.items()})


def save(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return Path(name)


def passages(name, content, text_field=None):
    """What the reader gives, without a model. Every hyphen at a line's end is dropped."""
    path = save(name, content)
    with open_input(path) as opened:
        kind = detect(opened, input_format_of(path), text_field)
        reading = Reading(opened, kind, lambda left, right: "", text_field=text_field)
        return [passage for part in read_parts(reading) for passage in part.passages(None)]


def texts(name, content, text_field=None):
    return [passage.text for passage in passages(name, content, text_field) if passage.text]
