"""What the user is told during a run: progress on a terminal, warnings and failures."""

import sys
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..errors import BgtagError
from .plan import Source

_REFRESH_SECONDS = 0.2


class Report:
    def __init__(self, sources: Sequence[Source], bar: Any = None) -> None:
        self.failures = 0
        self._count = len(sources)
        self._bar = bar
        sizes = [source.size for source in sources] if bar else []
        self._task = bar and bar.add_task("", total=sum(sizes) or None, words=0)
        self._files = self._bytes = self.words = 0
        self._shown = float("-inf")

    def advance(self, words: int, position: int) -> None:
        """`position` is in bytes from the start of the current file."""
        self.words += words
        if self._bar:
            files = f"{self._files}/{self._count} files" if self._count > 1 else "Tagging"
            done = self._bytes + position
            self._bar.update(self._task, description=files, completed=done, words=self.words)
            if time.monotonic() - self._shown > _REFRESH_SECONDS:
                self._shown = time.monotonic()
                self._bar.refresh()

    def finish(self, source: Source) -> None:
        self._files += 1
        self._bytes += source.size if self._bar else 0
        self.advance(0, 0)

    def warn(self, warning: str) -> None:
        print(f"bgtag: {warning}", file=sys.stderr)

    def fail(self, source: Source, error: BgtagError) -> None:
        self.failures += 1
        self.warn(str(error))
        self.finish(source)


@contextmanager
def reporting(sources: Sequence[Source], show_progress: bool) -> Iterator[Report]:
    if not show_progress:
        yield Report(sources)
        return
    from rich import progress
    from rich.console import Console

    columns = (
        "{task.description}",
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        "{task.fields[words]:,} tokens",
        progress.TimeRemainingColumn(elapsed_when_finished=True),
    )
    # No thread of its own, because workers are forked while it shows.
    settings: dict[str, Any] = {"auto_refresh": False, "redirect_stdout": False}
    with progress.Progress(*columns, console=Console(stderr=True), **settings) as bar:
        yield Report(sources, bar)
