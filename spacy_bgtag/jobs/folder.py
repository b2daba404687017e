"""Tagging each input into a file of its own, resuming where an earlier run stopped."""

import filecmp
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from pathlib import Path

from ..distributed import ShardMap
from ..errors import BgtagError, InputError
from ..formats.catalog import InputFormat, OutputFormat, extension_for
from ..formats.compression import GZIP, compression_of
from ..formats.files import STDIN, identity, remove_partials, uncompressed
from .journal import Journal
from .output import open_output
from .plan import Job, Source, files_under, source_at
from .progress import Report
from .stream import tagged_sources
from .worker import Shard


@dataclass(frozen=True)
class Task:
    source: Source
    target: Path
    # Whether a file that is there already may be someone's work.
    keeps_old: bool = False


class _WorkerReport(Report):
    """Holds a worker's warnings for the process that the user sees."""

    def __init__(self, source: Source) -> None:
        super().__init__([source])
        self.warnings: list[str] = []

    def warn(self, warning: str) -> None:
        self.warnings.append(warning)


def plan_folder(
    job: Job, paths: Sequence[Path], kind: InputFormat | None, folder: Path, compress: bool
) -> list[Task]:
    """The output mirrors the input folder. Of several folders, each gets one under its name."""
    if STDIN in paths:
        raise BgtagError("standard input has no name for a file in a folder; give a file to -o")
    found: list[tuple[Path, Path]] = []
    resolved = folder.resolve()
    for path in paths:
        if not path.is_dir():
            found.append((path, Path(path.name)))
            continue
        if path.resolve() == resolved:
            raise InputError(folder, None, "the output folder is the input folder; give another")
        top = Path(path.resolve().name if len(paths) > 1 else "")
        found += [(file, top / file.relative_to(path)) for file in files_under(path, resolved)]
    names = _output_names([name for _, name in found], job.output_format, compress)
    tasks = [
        Task(source_at(path, name.as_posix(), kind), folder / target)
        for (path, name), target in zip(found, names, strict=True)
    ]
    taken = {_place(task.source.path): task.source.path for task in tasks}
    for task in tasks:
        if (place := _place(task.target)) in taken:
            cause = f"its output {task.target} would replace {taken[place]} or that file's output"
            raise InputError(task.source.path, None, cause)
        taken[place] = task.source.path
    return tasks


def _place(path: Path) -> object:
    return identity(path) or os.path.realpath(path)


def _output_names(names: list[Path], kind: OutputFormat, compress: bool) -> list[Path]:
    """`a.txt` gives `a.conllu`, but beside an `a.xml` it gives `a.txt.conllu`."""
    stems = [uncompressed(name).with_suffix("") if name.name else name for name in names]
    uses = Counter(stems)
    # spaCy opens no gzipped DocBin, and Excel no gzipped table.
    follows_input = kind not in (OutputFormat.SPACY, OutputFormat.CSV, OutputFormat.TSV)
    return [
        Path(f"{stem if uses[stem] == 1 else name}{extension_for(kind)}{GZIP * is_packed}")
        for name, stem in zip(names, stems, strict=True)
        for is_packed in [compress or (follows_input and uncompressed(name) != name)]
    ]


def tag_to_folder(
    job: Job,
    tasks: Sequence[Task],
    folder: Path,
    mapper: ShardMap,
    report: Report,
    by_file: bool,
) -> int:
    """Returns how many files were done before. `by_file` has workers read and write the files."""
    _make_folder(folder)
    journal = Journal(folder, job.digest)
    entries = {task.target: journal.entry(task.source, task.target) for task in tasks}
    remaining = []
    for task in tasks:
        if journal.has(entries[task.target]):
            report.finish(task.source)
        else:
            remaining.append(replace(task, keeps_old=not journal.wrote(task.target)))
    remove_partials(task.target for task in remaining)
    outcomes = (_by_file if by_file else _by_shard)(job, remaining, mapper, report)
    for task, error in zip(remaining, outcomes, strict=True):
        if error:
            report.fail(task.source, error)
        else:
            journal.add(entries[task.target])
            report.finish(task.source)
    remove_partials(task.target for task in remaining)  # of workers that died
    return len(tasks) - len(remaining)


def _by_shard(
    job: Job, tasks: Sequence[Task], mapper: ShardMap, report: Report
) -> Iterator[InputError | None]:
    outputs = tagged_sources(job, [task.source for task in tasks], mapper, report)
    for task, (_, shards) in zip(tasks, outputs, strict=True):
        yield _write(job, task, shards, report)


def _by_file(
    job: Job, tasks: Sequence[Task], mapper: ShardMap, report: Report
) -> Iterator[InputError | None]:
    absolute = (
        Task(
            replace(task.source, path=task.source.path.absolute()),
            task.target.absolute(),
            task.keeps_old,
        )
        for task in tasks
    )
    for words, warnings, error in mapper(partial(_tag_file, job), absolute):
        report.advance(words, 0)
        for warning in warnings:
            report.warn(warning)
        yield error


def _tag_file(job: Job, task: Task) -> tuple[int, list[str], InputError | None]:
    report = _WorkerReport(task.source)
    if not task.source.path.exists():
        cause = "no such file on a worker; workers must see the same files at the same paths"
        return 0, [], InputError(task.source.path, None, cause)
    [error] = _by_shard(job, [task], map, report)
    return report.words, report.warnings, error


def _write(job: Job, task: Task, shards: Iterator[Shard], report: Report) -> InputError | None:
    keep = partial(_keep_old, task.target, report) if task.keeps_old else None
    try:
        _make_folder(task.target.parent)
        with open_output(job, task.target, compression_of(task.target), keep) as output:
            output.add(shards)
    except InputError as error:
        return error
    return None


def _keep_old(name: Path, report: Report, old: Path, new: Path) -> None:
    """Move a file that is about to be replaced to a numbered name, as `cp --backup` does."""
    if old.stat().st_size and not filecmp.cmp(old, new, shallow=False):
        copies = (old.with_name(f"{old.name}.~{number}~") for number in count(1))
        copy = next(copy for copy in copies if not copy.exists())
        old.rename(copy)
        report.warn(f"{name}: not written by bgtag, or changed since; it is kept as {copy.name}")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(folder, None, f"cannot make the folder ({error.strerror})") from None
