"""Each word's nearest words in the graphs. Only for reading, so pipelines do not carry it."""

from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..archive import Format, read_bytes
from .model import WordClasses

FORMAT = Format("word neighbours", 1)
NEIGHBOURS_FILE = "neighbours.zip"


class Neighbours(NamedTuple):
    """Holds rows of a model's words. Those of word `i` lie between offsets `i` and `i + 1`."""

    offsets: NDArray[np.int32]
    rows: NDArray[np.int32]

    @classmethod
    def none(cls, classes: WordClasses) -> "Neighbours":
        return cls(np.zeros(len(classes.counts) + 1, np.int32), np.zeros(0, np.int32))

    def of(self, row: int) -> list[int]:
        rows: list[int] = self.rows[self.offsets[row] : self.offsets[row + 1]].tolist()
        return rows

    def to_bytes(self) -> bytes:
        return FORMAT.pack(self._asdict())

    @classmethod
    def from_disk(cls, folder: Path, classes: WordClasses) -> "Neighbours":
        def build(members: dict[str, Any]) -> "Neighbours":
            offsets, rows = (members[name].astype(np.int32).ravel() for name in cls._fields)
            size = len(classes.counts)
            if len(offsets) != size + 1 or not ((rows >= 0) & (rows < size)).all():
                raise ValueError("it belongs to other classes")
            return cls(offsets, rows)

        path = folder / NEIGHBOURS_FILE
        return FORMAT.unpack(read_bytes(path), path, build) if path.exists() else cls.none(classes)
