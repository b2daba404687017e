"""What a run is to do, in a form that can be sent to any worker."""

import hashlib
import os
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum
from pathlib import Path
from typing import Protocol

from spacy.language import Language

from ..formats.catalog import WRITERS, InputFormat, OutputFormat, input_format_of
from ..formats.passages import RECORD_FORMATS, Table, Writer
from ..formats.writers.table import RecordRowWriter, TokenRowWriter

# Hidden files, the lock files of Word and Excel, and the copies that a folder run keeps.
_NOT_INPUT = re.compile(r"\.|~\$|__pycache__\Z|.*\.~[0-9]+~\Z")


class Rows(StrEnum):
    """What a row of CSV or TSV output stands for."""

    TOKENS = "tokens"
    RECORDS = "records"


class Model(Protocol):
    """A pipeline that any worker can open. It must pickle."""

    def open(self) -> Language: ...

    def digest(self) -> str:
        """Of all that decides what the pipeline does, as this machine has it now."""

    def files(self) -> Iterator[Path]:
        """The files that it is opened from."""


@dataclass(frozen=True)
class Job:
    model: Model
    model_digest: str
    output_format: OutputFormat
    encoding: str | None = None
    text_field: str | None = None
    tagset: str = "full"
    confidence: bool = False
    keep_tags: bool = False
    join_hyphens: bool = False
    rows: Rows | None = None
    semicolons: bool = False
    chunks: bool = False

    @property
    def digest(self) -> str:
        """Two jobs with the same digest write the same output."""
        options = {name: str(value) for name, value in vars(self).items() if name != "model"}
        return digest_of([], repr(options))


@dataclass(frozen=True)
class Source:
    """An input file. `name` is how the output refers to it, and `format` is the user's choice."""

    path: Path
    name: str
    format: InputFormat | None = None
    is_one_of_many: bool = False

    @property
    def named_format(self) -> InputFormat | None:
        """The format as far as it is known before the file is opened."""
        return self.format or input_format_of(self.path)

    def writer(self, job: Job, kind: str, table: Table | None = None) -> Writer:
        """Return the writer for this input, once it has turned out to be of the format `kind`."""
        about = (kind, self.name, self.is_one_of_many, table, job.confidence, job.chunks)
        if job.output_format in WRITERS:
            return WRITERS[job.output_format](*about)
        has_semicolons = table is not None and table.delimiter == ";" and not self.is_one_of_many
        delimiter = ";" if job.semicolons or has_semicolons else ","
        delimiter = "\t" if job.output_format is OutputFormat.TSV else delimiter
        by_record = job.rows is Rows.RECORDS if job.rows else kind in RECORD_FORMATS
        return (RecordRowWriter if by_record else TokenRowWriter)(*about, delimiter)

    @property
    def size(self) -> int:
        try:
            return self.path.stat().st_size
        except OSError:
            return 0


def source_at(path: Path, name: str, kind: InputFormat | None, many: bool = False) -> Source:
    """A file name need not be text, and the output must be."""
    printable = name.encode(errors="replace").decode()
    return Source(path, printable, kind, many)


def files_under(folder: Path, skipped: Path | None = None) -> Iterator[Path]:
    """Yield the files in a fixed order, without hidden ones and those in the folder `skipped`.

    Links are followed, but no folder is entered twice. One that cannot be listed is yielded itself.
    """
    root = folder.resolve()
    if skipped and root.is_relative_to(skipped):
        skipped = None
    entered = {root, *root.parents}

    def walk(folder: Path) -> Iterator[Path]:
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError:
            yield folder
            return
        for entry in entries:
            path = folder / entry.name
            if _NOT_INPUT.match(entry.name):
                continue
            is_link, is_folder = entry.is_symlink(), os.path.isdir(entry)  # noqa: PTH112
            real = Path(os.path.realpath(path)) if is_link or is_folder else None
            if real and skipped and real.is_relative_to(skipped):
                continue
            if real and is_folder:
                if real not in entered and not (is_link and _is_reached_from(root, real)):
                    entered.add(real)
                    yield from walk(path)
            elif path.is_file() or not path.exists():  # a broken link is worth a message
                yield path

    return walk(folder)


def _is_reached_from(root: Path, path: Path) -> bool:
    """Whether a walk gets there without links, and so under the folder's own name."""
    return path.is_relative_to(root) and not any(
        map(_NOT_INPUT.match, path.relative_to(root).parts)
    )


def digest_of(paths: Iterable[Path], text: str = "") -> str:
    """Of the text, and the contents of the files. A pipe is left unread."""
    digest = hashlib.sha256(ascii(text).encode())
    for path in paths:
        if path.is_file() and os.access(path, os.R_OK):
            with path.open("rb") as stream:
                digest.update(hashlib.file_digest(stream, "sha256").digest())
    return digest.hexdigest()[:32]
