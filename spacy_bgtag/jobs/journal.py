"""The record that lets a run over a folder resume: one line of JSON for each finished file."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import InputError
from .plan import Source

FILE_NAME = ".bgtag-done.jsonl"

# Version 1 has neither the input's format nor the output's time.
_VERSION = 2


class Journal:
    """An output is done if the same job wrote it from the input as it is now."""

    def __init__(self, folder: Path, job_digest: str) -> None:
        self._folder = folder
        self._path = folder / FILE_NAME
        self._job_digest = job_digest
        self._entries: dict[str, Any] = {}
        self._last_written = 0
        with suppress(FileNotFoundError), self._path.open("rb") as lines:
            self._last_written = os.fstat(lines.fileno()).st_mtime_ns
            for line in lines:
                # A killed run may leave half a line, which only means that a file is done again.
                with suppress(ValueError, LookupError, TypeError, RecursionError):
                    entry = json.loads(line)
                    self._entries[entry["output"]] = entry

    def entry(self, source: Source | None, target: Path) -> dict[str, Any]:
        """Describe an output before its input is read. That of a pipe is never done."""
        described = None
        with suppress(OSError):
            if source and source.path.is_file():
                status = source.path.stat()
                described = [source.name, status.st_size, status.st_mtime_ns, source.format]
        name = self._name(target)
        return {"version": _VERSION, "output": name, "job": self._job_digest, "input": described}

    def has(self, entry: dict[str, Any]) -> bool:
        """The size tells an output that has since been cut short, removed or replaced."""
        recorded = self._entries.get(entry["output"], {})
        wanted = entry | {"size": self._state(entry["output"])["size"]}
        return entry["input"] is not None and wanted.items() <= recorded.items()

    def wrote(self, target: Path) -> bool:
        """Whether some run wrote the file, and nobody has changed it since."""
        recorded = self._entries.get(self._name(target), {})
        state = self._state(self._name(target))
        if recorded.get("version") == 1:
            return state["size"] == recorded.get("size") and state["time"] <= self._last_written
        return state.items() <= recorded.items()

    def add(self, entry: dict[str, Any]) -> None:
        try:
            with self._path.open("ab") as stream:
                # The line break comes first, to close what a killed run left open.
                stream.write(b"\n" + json.dumps(entry | self._state(entry["output"])).encode())
        except OSError as error:
            raise InputError(self._path, None, f"cannot write it ({error.strerror})") from None

    def _name(self, target: Path) -> str:
        return target.relative_to(self._folder).as_posix()

    def _state(self, name: str) -> dict[str, int]:
        if not (target := self._folder / name).is_file():
            return {"size": -1, "time": 0}
        status = target.stat()
        return {"size": status.st_size, "time": status.st_mtime_ns}
