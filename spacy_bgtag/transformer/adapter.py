"""What training adds to a base model, as it is stored. Reading it needs no PyTorch."""

from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..archive import Format
from ..tagger.labels import Labels
from ..tagset import Label

FORMAT = Format("adapter", 1)
ADAPTER_FILE = "adapter.zip"


class Shape(NamedTuple):
    """The encoder is cut after `layers` layers, and all but the first `frozen` are adapted."""

    base: str = "FacebookAI/xlm-roberta-base"
    layers: int = 8
    frozen: int = 2
    rank: int = 32
    width: int = 384


class Adapter(NamedTuple):
    """`weights` are LoRA's matrices and the head, as safetensors. `parts` are each label's."""

    shape: Shape
    fingerprint: str
    tagset: str
    labels: Labels
    parts: list[list[int]]
    weights: bytes

    def to_bytes(self) -> bytes:
        return FORMAT.pack(
            {
                "shape": self.shape._asdict(),
                "fingerprint": self.fingerprint,
                "tagset": self.tagset,
                "labels": self.labels.all,
                "seen_count": self.labels.seen_count,
                "parts": self.parts,
                "safetensors": self.weights,
            }
        )

    @classmethod
    def from_bytes(cls, data: bytes, source: object) -> "Adapter":
        def build(members: dict[str, Any]) -> "Adapter":
            return cls(
                Shape(**members["shape"]),
                members["fingerprint"],
                members["tagset"],
                Labels([Label(*row) for row in members["labels"]], members["seen_count"]),
                members["parts"],
                members["safetensors"],
            )

        return FORMAT.unpack(data, source, build)


@lru_cache(4)
def label_map(source: Labels, target: Labels) -> NDArray[np.int32]:
    """Return each source label's index in `target`, or -1. No two get the same one.

    If the two share no reading of a tag, its commonest readings stand for each other.
    """
    shared = set(target.all)
    indices = np.full(len(source.all), -1, np.int32)
    for readings in source.by_tag.values():
        for index in [index for index in readings if source.all[index] in shared] or readings[:1]:
            indices[index] = target.index(source.all[index])
    return indices
