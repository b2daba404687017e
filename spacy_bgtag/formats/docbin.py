"""Writing spaCy's `DocBin`. Each shard is one of its own, and `join` merges them."""

from collections.abc import Callable
from typing import IO, Any

from spacy.tokens import DocBin

from ..errors import BgtagError
from .passages import Tagged, Writer

_ATTRIBUTES = ("ORTH", "TAG", "POS", "MORPH", "LEMMA", "SENT_START")
_SIZE_BYTES = 8
# spaCy reads back less than 2 GB of attributes, at 8 bytes each.
_MAX_TOKENS = (2**31 - 1) // (8 * len(_ATTRIBUTES))


class DocBinWriter(Writer):
    def render(self, tagged: Tagged) -> list[bytes]:
        shard = DocBin(_ATTRIBUTES, store_user_data=True)
        for (passage, edges), doc in zip(tagged, tagged.docs, strict=True):
            if len(edges) == 1 and not self.has_records:
                continue
            if not tagged.confidence:
                doc.user_data.clear()
            fields = {"file": self.source_name} if self.is_one_of_many else {}
            if fields := fields | passage.fields:
                doc.user_data["fields"] = _storable(fields)
            doc.has_unknown_spaces = False
            shard.add(doc)
        data = shard.to_bytes()
        return [len(data).to_bytes(_SIZE_BYTES) + data]


def join(shards: IO[bytes], write: Callable[[bytes], object]) -> None:
    """Write the rendered shards in a file as one `DocBin`, which is held in memory whole."""
    whole, tokens = DocBin(_ATTRIBUTES, store_user_data=True), 0
    shards.seek(0)
    while size := int.from_bytes(shards.read(_SIZE_BYTES)):
        shard = DocBin(store_user_data=True).from_bytes(shards.read(size))
        tokens += sum(map(len, shard.tokens))
        if tokens > _MAX_TOKENS:
            raise BgtagError(
                "too many words for one .spacy file; split the input, and tag the folder"
            )
        whole.merge(shard)
    write(whole.to_bytes())


def _storable(value: Any) -> Any:
    """MessagePack holds no integer beyond 64 bits and no half of a surrogate pair."""
    if isinstance(value, dict):
        return {_storable(key): _storable(item) for key, item in value.items()}
    if isinstance(value, list):
        return list(map(_storable, value))
    if isinstance(value, str):
        return value.encode(errors="replace").decode()
    return str(value) if isinstance(value, int) and abs(value) >= 2**63 else value
