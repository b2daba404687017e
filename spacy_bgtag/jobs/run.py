"""A whole run of `bgtag tag`: the checks, the workers, and a clean end."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from ..distributed import STOP_SIGNALS, shard_map
from ..errors import BgtagError, InputError
from ..formats.catalog import InputFormat, OutputFormat
from ..formats.encodings import codec_name
from ..formats.files import STDIN, check_not_input, check_readable, identity, is_stream, name_of
from ..formats.passages import RECORD_FORMATS
from . import worker
from .destination import Destination
from .folder import plan_folder, tag_to_folder
from .journal import Journal
from .plan import Job, Rows, Source, files_under, source_at
from .progress import reporting
from .stream import NO_TAGS_TO_KEEP, TAGGED_FORMATS, tag_to_one


def tag_files(
    job: Job,
    paths: Sequence[Path],
    kind: InputFormat | None,
    destination: Destination,
    scheduler: str | None = None,
    processes: int = 1,
) -> None:
    """Tag files and folders. It is an error if any of them fails, once the others are done."""
    target, journal, tasks = destination.path, None, []
    is_on_screen = target == STDIN and sys.stdout.isatty()
    if job.encoding:
        codec_name(job.encoding)
    if len(paths) == 1 and not paths[0].is_dir():
        check_readable(paths[0])
    if is_on_screen and (destination.compression or job.output_format is OutputFormat.SPACY):
        raise BgtagError("this output is not text; give a file to -o, or redirect it")
    if destination.is_folder:
        tasks = plan_folder(job, paths, kind, target, destination.compression is not None)
        sources = [task.source for task in tasks]
    else:
        check_not_input(target, [*paths, *job.model.files()])
        sources = _sources(paths, kind, target)
        journal = _journal_among_inputs(job, paths, target)
        if len(sources) > 1 and any(one.named_format not in RECORD_FORMATS for one in sources):
            job = replace(job, rows=job.rows or Rows.TOKENS)
    if not sources:
        raise InputError(paths[0], None, "no files in this folder")
    _check_formats(job, sources)
    is_typed = STDIN in paths and sys.stdin.isatty()
    show_progress = sys.stderr.isatty() and not is_on_screen and not is_typed
    worker.prepare(job)
    with (
        _ending_cleanly(),
        shard_map(scheduler, processes) as mapper,
        reporting(sources, show_progress) as report,
    ):
        if not destination.is_folder:
            tag_to_one(job, sources, target, destination.compression, mapper, report)
        elif done := tag_to_folder(job, tasks, target, mapper, report, scheduler is not None):
            report.warn(f"{done} of {len(tasks)} files were already done")
        if journal:
            journal.add(journal.entry(None, target))
    if report.failures:
        raise BgtagError(f"{report.failures} of {len(sources)} files failed")


def _sources(paths: Sequence[Path], kind: InputFormat | None, target: Path) -> list[Source]:
    """A folder's files leave out the output, so that `bgtag tag . > out` does not feed on it."""
    written = {identity(target) if target != STDIN else None, identity(sys.stdout)} - {None}
    found = [
        file
        for path in paths
        for file in (files_under(path) if path.is_dir() else [path])
        if file == path or identity(file) not in written
    ]
    return [source_at(path, name_of(path), kind, len(found) > 1) for path in found]


def _journal_among_inputs(job: Job, paths: Sequence[Path], target: Path) -> Journal | None:
    """An output in an input folder is recorded, so that the next run can tell it from a text."""
    if is_stream(target):
        return None
    folders, written = [path for path in paths if path.is_dir()], identity(target)
    journal = Journal(target.parent, job.digest) if folders and target.parent.is_dir() else None
    if journal and written:
        files = (file for folder in folders for file in files_under(folder))
        if (same := next((file for file in files if identity(file) == written), None)) is None:
            return None
        if target.stat().st_size and not journal.wrote(target):
            cause = "this input is also the output; write to another file, or delete this one"
            raise InputError(same, None, cause)
        return journal
    is_inside = any(target.resolve().is_relative_to(folder.resolve()) for folder in folders)
    return journal if is_inside else None


def _check_formats(job: Job, sources: Sequence[Source]) -> None:
    kinds = {source.named_format for source in sources}
    if job.keep_tags and kinds.isdisjoint({*TAGGED_FORMATS, None}):
        raise BgtagError(NO_TAGS_TO_KEEP)
    if job.output_format is not OutputFormat.CSV and job.semicolons:
        raise BgtagError("--semicolons needs CSV output; see --format")
    is_shared = sources[0].is_one_of_many and job.output_format is OutputFormat.XML
    if is_shared and InputFormat.XML in kinds:
        raise BgtagError("several XML documents cannot share one output; give a folder to -o")


@contextmanager
def _ending_cleanly() -> Iterator[None]:
    """Leave no partial file after a signal, and say nothing when the reader of a pipe has left."""
    previous = {}
    if threading.current_thread() is threading.main_thread():
        for number in STOP_SIGNALS:
            if signal.getsignal(number) != signal.SIG_IGN:  # as `nohup` sets it
                previous[number] = signal.signal(number, _stop)
    # The cycle collector would walk the loaded tables again and again, and unshare their pages.
    gc.freeze()
    try:
        yield
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(0)
    finally:
        gc.unfreeze()
        for number, handler in previous.items():
            signal.signal(number, handler)


def _stop(number: int, _: object) -> None:
    """A closing terminal sends its signal twice, and the second must not cut the cleaning short."""
    signal.signal(number, signal.SIG_IGN if number != signal.SIGTERM else _stop)
    sys.exit(128 + number)
