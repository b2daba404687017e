"""The zip archives of XML that hold office documents and books."""

import posixpath
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import chain
from typing import IO, Any
from urllib.parse import unquote

from lxml import etree

from ..files import BLOCK_BYTES, MAX_UNPACKED_BYTES
from .reading import Reading

# An archive may unpack to this much, or else to this many times its size.
MAX_BYTES_AT_ANY_RATIO = 100_000_000
MAX_RATIO = 100
ENCRYPTED = "it is encrypted; save a copy without the password"

# No DTD, external entity or URL is opened, and libxml2 bounds what internal entities expand to.
_SAFE = {"resolve_entities": "internal", "load_dtd": False, "no_network": True}
_PARSING = _SAFE | {"remove_comments": True, "remove_pis": True}
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, etree.XMLSyntaxError)


@contextmanager
def refusing_damage(reading: Reading) -> Iterator[None]:
    try:
        yield
    except _DAMAGE as error:
        cause = " ".join(str(error).split())
        raise reading.error(f"the file is damaged, or is not {reading.format} ({cause})") from None


class Package:
    """An archive within the limits, to be used under `refusing_damage`."""

    def __init__(self, reading: Reading) -> None:
        stream = reading.input.whole()
        packed = stream.seek(0, 2)
        self._archive = zipfile.ZipFile(stream)
        members = self._archive.infolist()
        if any(member.flag_bits & 1 for member in members):
            raise reading.error(ENCRYPTED)
        # `zipfile` reads no more of a member than its stated size.
        limit = min(max(MAX_BYTES_AT_ANY_RATIO, MAX_RATIO * packed), MAX_UNPACKED_BYTES)
        if (size := sum(member.file_size for member in members)) > limit:
            raise reading.error(f"it unpacks to {size:,} bytes, and its limit is {limit:,}")
        self.names = [member.filename for member in members]
        self._by_folded_name = {_folded(name): name for name in self.names}

    def __contains__(self, name: str) -> bool:
        return _folded(name) in self._by_folded_name

    def open(self, name: str) -> IO[bytes]:
        if name not in self:
            raise zipfile.BadZipFile(f"it has no {name}")
        exact = name in self._archive.NameToInfo
        return self._archive.open(name if exact else self._by_folded_name[_folded(name)])

    def tree(self, name: str) -> Any:
        with self.open(name) as stream:
            return etree.parse(stream, etree.XMLParser(**_PARSING)).getroot()

    def related(self, part: str, kind: str) -> str | None:
        """Return the part that an Office part points to. The package itself is the part ""."""
        folder, name = posixpath.split(part)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        for link in self.tree(listing) if listing in self else ():
            if link.get("Type", "").endswith(f"/{kind}") and link.get("TargetMode") != "External":
                return beside(part, link.get("Target", ""))
        return None


def beside(part: str, link: str) -> str:
    """Resolve a link in one part to the name of another."""
    path = posixpath.join(posixpath.dirname(part), unquote(link.partition("#")[0]))
    return posixpath.normpath(path).lstrip("/")


def blocks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, BLOCK_BYTES), b"")


def outermost(document: Iterable[bytes], tags: list[str]) -> Iterator[Any]:
    """Yield each element with one of the tags that is in no other, and then free its memory."""
    parser, depth = etree.XMLPullParser(("start", "end"), tag=tags, **_PARSING), 0
    for block in chain(document, [None]):
        if block is None:
            parser.close()
        else:
            parser.feed(block)
        last = None
        for event, element in parser.read_events():
            depth += 1 if event == "start" else -1
            if not depth:
                yield (last := element)
        while last is not None and (parent := last.getparent()) is not None:
            del parent[: parent.index(last)]
            last = parent


def _folded(name: str) -> str:
    return name.replace("\\", "/").lower()
