"""Putting tagged shards together as one output."""

import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO

from ..errors import BgtagError, InputError
from ..formats import docbin
from ..formats.catalog import OutputFormat
from ..formats.compression import Compressor, compressor
from ..formats.files import STDIN, is_stream, name_of, write_whole
from ..formats.passages import Writer
from ..formats.writers.table import RecordRowWriter
from .plan import Job
from .sentence_ids import SentenceIds
from .worker import Shard


class _Sink:
    """A stream that may be compressed, and that can go back to a mark if it is a file."""

    def __init__(self, stream: IO[bytes], compression: str | None, is_file: bool) -> None:
        self._stream = stream
        self._compression = compression
        self._is_file = is_file
        self._compressor: Compressor | None = None
        self._mark = 0

    def write(self, data: bytes) -> None:
        if self._compression:
            self._compressor = self._compressor or compressor(self._compression)
            data = self._compressor.compress(data)
        self._stream.write(data)
        self._stream.flush()

    def finish(self) -> None:
        """End the compressed member. Each of the formats lets another follow it."""
        if self._compressor:
            self._stream.write(self._compressor.flush())
            self._stream.flush()
            self._compressor = None

    def mark(self) -> None:
        if self._is_file:
            self.finish()
            self._mark = self._stream.tell()

    def take_back(self) -> bool:
        """Remove what came after the mark, and return whether that could be done."""
        if self._is_file:
            self._compressor = None
            self._stream.seek(self._mark)
            self._stream.truncate()
        return self._is_file


class Output:
    def __init__(self, sink: _Sink) -> None:
        self._sink = sink
        self._ids = SentenceIds()
        # That of the first input, which gives the head and the tail.
        self._first_writer: Writer | None = None

    def add(self, shards: Iterable[Shard]) -> None:
        """Write one input. If it fails, a file keeps none of it, and a pipe stays sound."""
        self._sink.mark()
        self._ids.mark()
        first_writer, begun = self._first_writer, None
        try:
            for shard in shards:
                data = self._ids.filled(shard.pieces)
                if data and not begun:
                    begun = self._begin(shard, data)
                self._sink.write(data)
            if not begun and not _is_empty_table_of_many(shard.writer):
                begun = self._begin(shard, b"")
        except BgtagError:
            if self._sink.take_back():
                self._ids.take_back()
                self._first_writer = first_writer
            elif begun:
                self._sink.write(begun.end().encode())
            raise
        self._sink.write(begun.end().encode() if begun else b"")

    def _begin(self, shard: Shard, data: bytes) -> Writer:
        writer, source = shard.writer, name_of(shard.source.path)
        if writer.is_one_of_many and not writer.can_share_output:
            cause = "an XML document cannot share its output; give a folder to -o"
            raise InputError(source, None, cause)
        if self._first_writer is None:
            self._first_writer = writer
            self._sink.write(writer.head().encode())
        elif writer.head() != self._first_writer.head():
            cause = "its columns are not those of the first input; give a folder to -o"
            raise InputError(source, None, cause)
        self._sink.write(writer.begin(data).encode())
        return writer

    def end(self) -> None:
        self._sink.write(self._first_writer.tail().encode() if self._first_writer else b"")


def _is_empty_table_of_many(writer: Writer) -> bool:
    """Such an input has no columns, and so must not give the output its header."""
    return isinstance(writer, RecordRowWriter) and writer.is_one_of_many and not writer.table


@contextmanager
def open_output(
    job: Job,
    path: Path,
    compression: str | None,
    before_replacing: Callable[[Path, Path], object] | None = None,
) -> Iterator[Output]:
    with ExitStack() as stack:
        is_file = not is_stream(path)
        stream = (
            sys.stdout.buffer
            if path == STDIN
            else stack.enter_context(write_whole(path, before_replacing))
        )
        sink = _Sink(stream, compression, is_file)
        if job.output_format is OutputFormat.SPACY:
            shards = stack.enter_context(tempfile.TemporaryFile())
            yield Output(_Sink(shards, None, is_file=True))
            docbin.join(shards, sink.write)
        else:
            output = Output(sink)
            try:
                yield output
            except InputError:
                sink.finish()  # so that a pipe's reader can unpack what it has got
                raise
            output.end()
        sink.finish()
