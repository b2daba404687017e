"""EPUB 2 and 3: the documents of the spine, in reading order."""

import zipfile
from collections.abc import Iterator

from ..decoder import Decoder
from ..passages import Passage
from .html import paragraphs
from .package import Package, beside, blocks, refusing_damage
from .reading import Reading

_ENCRYPTION = "META-INF/encryption.xml"


def read(reading: Reading) -> Iterator[Passage]:
    with refusing_damage(reading):
        package = Package(reading)
        chapters = _spine(package)
        if not _encrypted(package).isdisjoint(chapters):
            raise reading.error("the book is encrypted (DRM); it needs a copy without that")
        for name in chapters:
            decoder = Decoder(f"{reading.name}, {name}", None, is_web_page=True)
            with package.open(name) as stream:
                chunks = decoder.decode(blocks(stream), may_read_ahead=True)
                yield from reading.passages(paragraphs(chunks))


def _spine(package: Package) -> list[str]:
    """Return the chapters, without the table of contents and pages that are only pictures."""
    root = package.tree("META-INF/container.xml").find(".//{*}rootfile")
    if root is None:
        raise zipfile.BadZipFile("it names no package document")
    name = root.get("full-path", "")
    book = package.tree(name)
    items = {item.get("id"): item for item in book.iterfind("{*}manifest/{*}item")}
    chapters = []
    for reference in book.iterfind("{*}spine/{*}itemref"):
        if (item := items.get(reference.get("idref"))) is None:
            raise zipfile.BadZipFile(f"its manifest lacks {reference.get('idref')}")
        is_picture = item.get("media-type", "").startswith("image/")
        if not is_picture and "nav" not in item.get("properties", "").split():
            chapters.append(beside(name, item.get("href", "")))
    return list(dict.fromkeys(chapters))


def _encrypted(package: Package) -> set[str]:
    """Return the encrypted parts. Books without DRM list their obfuscated fonts here."""
    if _ENCRYPTION not in package:
        return set()
    references = package.tree(_ENCRYPTION).iter("{*}CipherReference")
    return {beside("", reference.get("URI", "")) for reference in references}
