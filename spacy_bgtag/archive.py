"""The container of every stored model part: a versioned zip of JSON, arrays and bytes.

Zip's checksums catch damage before compiled code sees the data. The header repeats them, which
catches a member that was changed and zipped again. Nothing is unpickled.
"""

import io
import json
import lzma
import zipfile
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from tokenize import TokenError
from typing import Any, TypeVar

import numpy as np

from .errors import BgtagError, InputError

Part = TypeVar("Part")

MAX_BYTES = 4 << 30

_HEADER = "header"
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    LookupError,
    ValueError,
    TypeError,
    AttributeError,
    ArithmeticError,
    MemoryError,
    SyntaxError,
    TokenError,
    lzma.LZMAError,
    RuntimeError,
)


@dataclass(frozen=True)
class Format:
    """Names a kind of stored file, at the version that this release writes."""

    kind: str
    version: int

    def pack(self, members: Mapping[str, Any]) -> bytes:
        """Return the members as a zip. Equal members give equal bytes."""
        buffer = io.BytesIO()
        files = dict(map(_encode, members, members.values()))
        checksums = {name: zlib.crc32(data) for name, data in files.items()}
        header = {"kind": self.kind, "version": self.version, "crc32": checksums}
        with zipfile.ZipFile(buffer, "w") as archive:
            for name, data in (_encode(_HEADER, header), *files.items()):
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
        return buffer.getvalue()

    def unpack(self, data: bytes, source: object, build: Callable[[dict[str, Any]], Part]) -> Part:
        """Call `build` on the members. Any fault becomes an error that names `source`."""
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(info.file_size for info in archive.infolist()) > MAX_BYTES:
                    raise BgtagError(f"a {self.kind} file of more than {MAX_BYTES >> 30} GB")
                checksums = {info.filename: info.CRC for info in archive.infolist()}
                members = {
                    Path(name).stem: _decode(Path(name).suffix, archive.read(name))
                    for name in archive.namelist()
                }
            self._check(members.pop(_HEADER), checksums)
            return build(members)
        except BgtagError as error:
            raise InputError(source, None, str(error)) from None
        except _DAMAGE as error:
            cause = " ".join(str(error).split()) or type(error).__name__
            raise InputError(source, None, f"damaged {self.kind} file ({cause})") from None

    def _check(self, header: dict[str, Any], checksums: dict[str, int]) -> None:
        if header["kind"] != self.kind:
            raise BgtagError(f"expected a {self.kind} file, found a {header['kind']} file")
        if header["version"] > self.version:
            raise BgtagError(
                f"{self.kind} format {header['version']} is newer than this release reads "
                f"({self.version}); upgrade spacy-bgtag"
            )
        del checksums[f"{_HEADER}.json"]
        if changed := dict(checksums.items() ^ header["crc32"].items()):
            raise ValueError(f"{min(changed)} is not as it was written")


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(path, None, f"cannot read the model file ({error.strerror})") from None


def _encode(name: str, value: Any) -> tuple[str, bytes]:
    if isinstance(value, bytes):
        return f"{name}.bin", value
    if isinstance(value, np.ndarray):
        buffer = io.BytesIO()
        np.save(buffer, value, allow_pickle=False)
        return f"{name}.npy", buffer.getvalue()
    return f"{name}.json", json.dumps(value, ensure_ascii=False, separators=(",", ":")).encode()


def _decode(extension: str, data: bytes) -> Any:
    if extension == ".npy":
        return np.load(io.BytesIO(data), allow_pickle=False)
    return json.loads(data) if extension == ".json" else data
