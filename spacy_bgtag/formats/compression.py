"""The compressed formats, known by their first bytes in input and by their names in output."""

import bz2
import gzip
import lzma
import re
import sys
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple, Protocol

GZIP = ".gz"
# Their names promise a compression that is not written.
UNSUPPORTED = (".zip", ".7z", ".rar", ".lz4", ".lz", ".lzma", ".br", ".z", ".tgz")

_GZIP_WINDOW = 31


class Compressor(Protocol):
    def compress(self, data: bytes, /) -> bytes: ...

    def flush(self) -> bytes: ...


class _Compression(NamedTuple):
    magic: bytes
    open: Callable[[Any], Any]
    compressor: Callable[[], Compressor]


def _zstd() -> Any:
    if sys.version_info >= (3, 14):
        from compression import zstd
    else:
        from backports import zstd
    return zstd


# The default levels would take longer than the tagging.
_BY_SUFFIX = {
    GZIP: _Compression(rb"\x1f\x8b", gzip.open, lambda: zlib.compressobj(3, wbits=_GZIP_WINDOW)),
    ".bz2": _Compression(rb"BZh[1-9](1AY&SY|\x17rE8P)", bz2.open, bz2.BZ2Compressor),
    ".xz": _Compression(rb"\xfd7zXZ", lzma.open, lambda: lzma.LZMACompressor(preset=1)),
    # A file may start with a skippable frame, as those of pzstd do.
    ".zst": _Compression(
        rb"\(\xb5/\xfd|[\x50-\x5f]\*M\x18",
        lambda stream: _zstd().open(stream),
        lambda: _zstd().ZstdCompressor(),
    ),
}


def compression_of(path: Path) -> str | None:
    """Return the name's last extension, if it is that of a compression."""
    return suffix if (suffix := path.suffix.lower()) in _BY_SUFFIX else None


def compressor(suffix: str) -> Compressor:
    return _BY_SUFFIX[suffix].compressor()


def opener_for(start: bytes) -> Callable[[Any], Any] | None:
    """Return the function that unpacks a stream which starts so, if it is compressed."""
    return next((kind.open for kind in _BY_SUFFIX.values() if re.match(kind.magic, start)), None)


def read_errors() -> tuple[type[Exception], ...]:
    """Return what reading a damaged stream can raise."""
    return OSError, EOFError, UnicodeError, zlib.error, lzma.LZMAError, _zstd().ZstdError
