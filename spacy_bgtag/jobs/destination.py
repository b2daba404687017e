"""What the name given to `-o` says: a file or a folder, its format and its compression."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Self

from ..errors import InputError
from ..formats.catalog import InputFormat, OutputFormat, input_format_of, output_format_of
from ..formats.compression import GZIP, UNSUPPORTED, compression_of
from ..formats.files import STDIN
from .plan import Rows

_TABLES = (OutputFormat.CSV, OutputFormat.TSV)
# No program would open text under the names of these.
_READ_ONLY = (
    InputFormat.DOCX,
    InputFormat.ODT,
    InputFormat.EPUB,
    InputFormat.PDF,
    InputFormat.XLSX,
)


@dataclass(frozen=True)
class Destination:
    path: Path
    is_folder: bool
    # As an extension, such as `.gz`.
    compression: str | None

    @classmethod
    def named(cls, name: str, inputs: Sequence[Path], wants_gzip: bool) -> Self:
        path, requested = Path(name), GZIP if wants_gzip else None
        if _is_folder(name, inputs):
            return cls(path, True, requested)
        by_name = compression_of(path)
        if path.suffix.lower() in UNSUPPORTED:
            cause = "cannot write this compression; end the name in .gz, .bz2, .xz or .zst"
            raise InputError(path, None, cause)
        if by_name and requested and by_name != requested:
            raise InputError(path, None, f"--gzip does not go with a name in {by_name}")
        return cls(path, False, by_name or requested)

    def format(
        self, requested: OutputFormat | None, rows: Rows | None
    ) -> tuple[OutputFormat, Rows | None]:
        """Return the format and the rows to write. Lemmas under a table's name are a column."""
        by_name = None if self.is_folder else output_format_of(self.path)
        if requested is OutputFormat.LEMMAS and by_name and by_name in _TABLES:
            return by_name, Rows.RECORDS
        if not (requested or self.is_folder) and input_format_of(self.path) in _READ_ONLY:
            cause = (
                "cannot write this format; a name in .csv suits Excel, and one in .html a reader"
            )
            raise InputError(self.path, None, cause)
        return requested or by_name or OutputFormat.CONLLU, rows


def _is_folder(name: str, inputs: Sequence[Path]) -> bool:
    """A new name is a folder if an input is one, unless it looks like a file's."""
    path = Path(name)
    if path == STDIN:
        return False
    if name.endswith(("/", os.sep)) or path.exists():
        return name.endswith(("/", os.sep)) or path.is_dir()
    is_compressed = compression_of(path) or path.suffix.lower() in UNSUPPORTED
    looks_like_a_file = is_compressed or output_format_of(path) or input_format_of(path)
    return not looks_like_a_file and any(path != STDIN and path.is_dir() for path in inputs)
