"""spaCy's `DocBin`, written without holding all its documents in memory.

A `DocBin` is one compressed map of byte strings and lists with an item for each document. Each
shard is a `DocBin` of its own, and `join` lays their values end to end, key by key.
"""

import struct
import zlib
from collections.abc import Callable, Iterator
from typing import IO, Any

import numpy as np
import srsly
from spacy.attrs import LEMMA, MORPH, ORTH, SPACY, TAG
from spacy.tokens import Doc, DocBin

from ..errors import BgtagError
from .passages import Tagged, Writer

_ATTRIBUTES = ("ORTH", "TAG", "POS", "MORPH", "LEMMA", "SENT_START")
_SHARED_KEYS = ("version", "attrs")
# MessagePack's headers for a map, a byte string and a list, each with a 32-bit length.
_HEADER = struct.Struct(">BI")
_MAP, _BYTES, _LIST = 0xDF, 0xC6, 0xDD
_MAX_LENGTH = 2**31 - 1


def _contents(docs: list[Doc]) -> dict[str, Any]:
    """The map as `DocBin` documents it. Its own `add` would take longer than the tagging."""
    empty = DocBin(_ATTRIBUTES)
    tables = [doc.to_array(empty.attrs) for doc in docs]
    tokens = np.concatenate([np.zeros((0, len(empty.attrs)), np.uint64), *tables])
    hashes = tokens[:, [empty.attrs.index(name) for name in (ORTH, LEMMA, TAG, MORPH)]]
    return {
        "version": empty.version,
        "attrs": empty.attrs,
        "tokens": tokens.tobytes(),
        "spaces": b"".join(doc.to_array(SPACY).astype(bool).tobytes() for doc in docs),
        "lengths": np.array(list(map(len, docs)), np.int32).tobytes(),
        "strings": sorted(docs[0].vocab.strings[key] for key in np.unique(hashes).tolist()),
        "cats": [doc.cats for doc in docs],
        "flags": [{"has_unknown_spaces": False}] * len(docs),
        "span_groups": [b""] * len(docs),
        "user_data": [
            srsly.msgpack_dumps(doc.user_data) if doc.user_data else None for doc in docs
        ],
    }


class DocBinWriter(Writer):
    def render(self, tagged: Tagged) -> list[bytes]:
        docs = []
        for (passage, edges), doc in zip(tagged, tagged.docs, strict=True):
            if len(edges) == 1 and not self.has_records:
                continue
            if not tagged.confidence:
                doc.user_data.clear()
            fields = {"file": self.source_name} if self.is_one_of_many else {}
            if fields := fields | passage.fields:
                doc.user_data["fields"] = _storable(fields)
            docs.append(doc)
        shard = {
            key: (len(value), zlib.compress(_body(value), 1))
            for key, value in _contents(docs).items()
            if key not in _SHARED_KEYS
        }
        packed = srsly.msgpack_dumps(shard)
        return [_HEADER.pack(_BYTES, len(packed)) + packed]


def join(shards: IO[bytes], write: Callable[[bytes], object]) -> None:
    """Write the rendered shards in a file as one `DocBin`."""
    compressor = zlib.compressobj(3)
    for part in _joined(shards):
        write(compressor.compress(part))
    write(compressor.flush())


def _joined(shards: IO[bytes]) -> Iterator[bytes]:
    empty = _contents([])
    lengths = dict.fromkeys(empty.keys() - _SHARED_KEYS, 0)
    for shard in _each(shards):
        lengths = {key: length + shard[key][0] for key, length in lengths.items()}
    if max(lengths.values()) > _MAX_LENGTH:
        raise BgtagError("too many words for one .spacy file; split the input, and tag the folder")
    yield _HEADER.pack(_MAP, len(empty))
    for key, value in empty.items():
        yield srsly.msgpack_dumps(key)
        if key in _SHARED_KEYS:
            yield srsly.msgpack_dumps(value)
        else:
            yield _HEADER.pack(_BYTES if isinstance(value, bytes) else _LIST, lengths[key])
            yield from (zlib.decompress(shard[key][1]) for shard in _each(shards))


def _each(shards: IO[bytes]) -> Iterator[dict[str, Any]]:
    shards.seek(0)
    while header := shards.read(_HEADER.size):
        yield srsly.msgpack_loads(shards.read(_HEADER.unpack(header)[1]))


def _body(value: bytes | list[Any]) -> bytes:
    """The value in MessagePack, without the header that tells its length."""
    if isinstance(value, bytes):
        return value
    packed: bytes = srsly.msgpack_dumps(value)
    return packed[1 if len(value) < 16 else 3 if len(value) < 2**16 else 5 :]


def _storable(value: Any) -> Any:
    """MessagePack holds no integer beyond 64 bits and no half of a surrogate pair."""
    if isinstance(value, dict):
        return {_storable(key): _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_storable, value))
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    return str(value) if isinstance(value, int) and abs(value) >= 2**63 else value
