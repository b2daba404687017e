"""Opening and safely writing files: the one place that deals with bytes."""

import io
import os
import re
import secrets
import shutil
import stat
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import partial
from itertools import chain
from pathlib import Path
from typing import IO, Any, BinaryIO

from ..errors import BgtagError, InputError
from . import compression
from .decoder import Decoder

STDIN = Path("-")
BLOCK_BYTES = 1 << 16
MAX_UNPACKED_BYTES = 2_000_000_000

_PARTIAL = re.compile(r"\.(.+)\.[0-9a-f]{8}\.partial", re.DOTALL)
# Leaves room in a file name's 255 bytes.
_PARTIAL_STEM = 55
_MAX_LINKS = 40


def name_of(path: Path) -> str:
    return "standard input" if path == STDIN else str(path)


def uncompressed(path: Path) -> Path:
    """The name without its `.gz`, `.bz2`, `.xz` or `.zst`."""
    return path.with_suffix("") if compression.compression_of(path) else path


def extension_of(path: Path) -> str:
    """The extension that tells the format, also under a `.gz`."""
    return uncompressed(path).suffix.lower()


def check_readable(path: Path) -> None:
    """Lets a command refuse a wrong name before it has done any work."""
    if path != STDIN and (path.is_dir() or not path.exists()):
        raise InputError(path, None, "a folder, not a file" if path.is_dir() else "no such file")


@contextmanager
def located(source: str, line: int) -> Iterator[None]:
    """Gives an error its place in a file."""
    try:
        yield
    except BgtagError as error:
        raise InputError(source, line, str(error)) from None


def read_lines(path: Path, encoding: str | None = None, limit: int | None = None) -> Iterator[str]:
    """The lines of a file, without their ends. One of over `limit` characters is an error."""
    return split_lines(read_chunks(path, encoding), name_of(path), limit)


def split_lines(chunks: Iterable[str], source: str, limit: int | None = None) -> Iterator[str]:
    """`limit` is checked while a line is still being read, so an endless one is refused too."""
    pending: list[str] = []
    size, number = 0, 1
    for chunk in chunks:
        *lines, rest = chunk.split("\n")
        if lines:
            lines[0] = "".join([*pending, lines[0]])
            pending, size = [], 0
        pending.append(rest)
        size += len(rest)
        if limit is not None and (sizes := [*map(len, lines), size]) and max(sizes) > limit:
            number += next(index for index, length in enumerate(sizes) if length > limit)
            raise InputError(source, number, f"the line is longer than {limit:,} characters")
        number += len(lines)
        # Files joined with `cat` keep a mark at the start of each.
        yield from [line.removeprefix("\ufeff") for line in lines]
    if size:
        yield "".join(pending).removeprefix("\ufeff")


def read_chunks(path: Path, encoding: str | None = None) -> Iterator[str]:
    """The text of a plain or compressed file in small pieces, however long its lines are.

    A byte-order mark tells the encoding. Without one it is `encoding`, or else it is recognised.
    Line ends become `\\n`.
    """
    with open_input(path) as opened:
        yield from opened.chunks(Decoder(opened.name, encoding))


class Input:
    """An open file, unpacked if it is compressed. It is read once, as text or as a whole."""

    def __init__(self, name: str, raw: Any, stack: ExitStack) -> None:
        self.name = name
        self.is_typed: bool = raw.isatty()
        self._raw, self._stack = raw, stack
        unpack = None if self.is_typed else compression.opener_for(raw.peek(10))
        is_plain_file = not unpack and raw.seekable() and raw.tell() == 0
        self._whole: IO[bytes] | None = raw if is_plain_file else None
        stream = stack.enter_context(unpack(raw)) if unpack else raw
        read = raw.read1 if self.is_typed else partial(_read_block, stream)
        blocks: Iterator[bytes] = iter(lambda: read(BLOCK_BYTES), b"")
        if is_plain_file and identity(raw) and (size := os.fstat(raw.fileno()).st_size):
            # What is added meanwhile may be this run's own output, as with `| tee -a`.
            starts = range(0, size, BLOCK_BYTES)
            blocks = (read(min(BLOCK_BYTES, size - start)) for start in starts)
        # The first bytes, which tell the format.
        self.start: bytes = next(blocks, b"")
        self._blocks = chain([self.start], blocks)

    @property
    def position(self) -> int:
        """How many of the file's bytes have been read, where that can be told."""
        return self._raw.tell() if self._raw.seekable() else 0

    def chunks(self, decoder: Decoder) -> Iterator[str]:
        return decoder.decode(self._blocks, may_read_ahead=not self.is_typed)

    def whole(self) -> IO[bytes]:
        """Return a stream that can seek. A pipe or a compressed file is copied to make one."""
        if (stream := self._whole) is None:
            stream = self._whole = self._stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
            for block in self._blocks:
                if stream.tell() + len(block) > MAX_UNPACKED_BYTES:
                    cause = f"it unpacks to more than {MAX_UNPACKED_BYTES:,} bytes"
                    raise InputError(self.name, None, cause)
                stream.write(block)
        stream.seek(0)
        return stream


@contextmanager
def open_input(path: Path) -> Iterator[Input]:
    """Open a file or standard input. A fault in reading it becomes an `InputError`."""
    try:
        with ExitStack() as stack:
            raw: Any = sys.stdin.buffer if path == STDIN else stack.enter_context(path.open("rb"))
            if not hasattr(raw, "peek"):  # standard input replaced by bytes in memory
                raw = io.BufferedReader(io.BytesIO(raw.read()))
            yield Input(name_of(path), raw, stack)
    except compression.read_errors() as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(name_of(path), None, f"cannot read it ({cause})") from None


def _read_block(stream: io.BufferedIOBase, size: int) -> bytes:
    """`stream.read` loops in C, where a signal between two reads would wait for more input."""
    block = b""
    while len(block) < size and (piece := stream.read1(size - len(block))):
        block += piece
    return block


def encoding_unless_utf8(path: Path, encoding: str | None) -> str | None:
    """For a lexicon or rule file, which need not share the code page named for the corpus."""
    if encoding is None or not path.is_file():
        return encoding
    with suppress(BgtagError):
        if sum(not chunk.isascii() for chunk in read_chunks(path, "utf-8")):
            return "utf-8"
    return encoding


def identity(file: Path | IO[Any]) -> tuple[int, int] | None:
    """Return what all the names of a regular file share. Anything else has no identity."""
    try:
        status = file.stat() if isinstance(file, Path) else os.fstat(file.fileno())
    except (OSError, ValueError):
        return None
    return (status.st_dev, status.st_ino) if stat.S_ISREG(status.st_mode) else None


def check_not_input(output: Path, inputs: Iterable[Path]) -> None:
    """Refuse an output that is one of the inputs, under any name, link or redirection."""
    if written := identity(sys.stdout if output == STDIN else output):
        for path in inputs:
            if identity(sys.stdin if path == STDIN else path) == written:
                cause = "this input is also the output; write to another file"
                raise InputError(name_of(path), None, cause)


def is_stream(path: Path) -> bool:
    """Whether writing to the path adds to a device, a pipe or a file that is already open."""
    return path == STDIN or _descriptor(path) is not None or (path.exists() and not path.is_file())


def _descriptor(path: Path) -> int | None:
    """Return the number behind a name such as `/dev/stdout`. Opening it anew would undo `>>`."""
    for _ in range(_MAX_LINKS):
        if path.name.isdecimal() and path.parent.resolve() == Path("/dev/fd").resolve():
            return int(path.name)
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def write_whole(
    path: Path, before_replacing: Callable[[Path, Path], object] | None = None
) -> Iterator[BinaryIO]:
    """A file that appears complete or not at all, so a failed run keeps what was there.

    `before_replacing` gets the old file, if there is one, and the complete new one.
    """
    if path.is_dir():
        raise InputError(path, None, "cannot write it (it is a folder)")
    if is_stream(path):
        number = _descriptor(path)
        with path.open("wb") if number is None else os.fdopen(os.dup(number), "wb") as stream:
            yield stream
        return
    target = path.resolve()
    partial = target.with_name(f".{target.name[:_PARTIAL_STEM]}.{secrets.token_hex(4)}.partial")
    with ExitStack() as stack:
        stack.callback(_remove, partial)  # first, because a signal may come at any moment
        try:
            stream = stack.enter_context(partial.open("xb"))
        except OSError as error:
            raise InputError(path, None, f"cannot write it ({error.strerror})") from None
        yield stream
        stream.close()
        with suppress(OSError):
            shutil.copymode(target, partial)
        if before_replacing and target.exists():
            before_replacing(target, partial)
        partial.replace(target)


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()


def remove_partials(targets: Iterable[Path]) -> None:
    """Clear away what `write_whole` left of these files when its process was killed."""
    stems: dict[Path, set[str]] = {}
    for target in targets:
        stems.setdefault(target.parent, set()).add(target.name[:_PARTIAL_STEM])
    for folder, names in stems.items():
        for path in folder.glob(".*.partial"):
            if (found := _PARTIAL.fullmatch(path.name)) and found[1] in names:
                _remove(path)
