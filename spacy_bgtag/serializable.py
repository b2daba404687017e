"""Saving and loading, shared by all components."""

from collections.abc import Iterable
from pathlib import Path
from typing import ClassVar, Self

from .archive import Format, read_bytes
from .formats.files import write_whole

BUNDLED_PIPELINE = Path(__file__).parent / "data" / "pipeline"

_FORMAT = Format("component", 1)


class Serializable:
    """Gives spaCy's four serialisation methods to a class whose state is a few files."""

    files: ClassVar[tuple[str, ...]] = ()
    optional_files: ClassVar[tuple[str, ...]] = ()

    def _to_files(self) -> dict[str, bytes]:
        return {}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        """Take the state from the files. Error messages name `folder`."""

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return _FORMAT.pack(self._to_files())

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Self:
        source = f"{type(self).__name__} bytes"
        files = _FORMAT.unpack(data, source, self._own_files)
        self._from_files(files, Path(source))
        return self

    def _own_files(self, found: dict[str, bytes]) -> dict[str, bytes]:
        return found | {name: found[name] for name in self.files}

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        files = self._to_files()
        for name in set(self.optional_files) - set(files):
            (Path(path) / name).unlink(missing_ok=True)
        for name, data in files.items():
            Path(path).mkdir(parents=True, exist_ok=True)
            with write_whole(Path(path) / name) as stream:
                stream.write(data)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Self:
        folder = Path(path)
        names = [*self.files, *(name for name in self.optional_files if (folder / name).exists())]
        self._from_files({name: read_bytes(folder / name) for name in names}, folder)
        return self
