"""Cutting inputs into shards, and tagging them all into one output."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, groupby
from operator import attrgetter
from pathlib import Path

from ..distributed import ShardMap
from ..errors import InputError
from ..formats.catalog import InputFormat, OutputFormat, read_parts
from ..formats.files import Input, is_stream, open_input, remove_partials
from ..formats.passages import Part, batches
from ..formats.readers.detect import detect
from ..formats.readers.prose_check import ProseCheck
from ..formats.readers.reading import Reading
from .output import open_output
from .plan import Job, Source
from .progress import Report
from .worker import Shard, line_end_hyphen, tag_shard

TAGGED_FORMATS = (InputFormat.CONLLU, InputFormat.VERTICAL)
NO_TAGS_TO_KEEP = "--keep-tags needs CoNLL-U or vertical input; see --input-format"


def tag_to_one(
    job: Job,
    sources: Sequence[Source],
    path: Path,
    compression: str | None,
    mapper: ShardMap,
    report: Report,
) -> None:
    """A bad input is left out, unless it is the only one."""
    if not is_stream(path):
        remove_partials([path.resolve()])
    with open_output(job, path, compression) as output:
        for source, shards in tagged_sources(job, sources, mapper, report):
            try:
                output.add(shards)
            except InputError as error:
                if report.failures + 1 == len(sources):
                    raise
                report.fail(source, error)
            else:
                report.finish(source)


def tagged_sources(
    job: Job, sources: Sequence[Source], mapper: ShardMap, report: Report
) -> Iterator[tuple[Source, Iterator[Shard]]]:
    """Each input with its tagged shards, which raise the input's fault when they get there.

    The shards of all inputs are one queue, so that workers do not wait at the end of a file.
    """
    finished: set[int] = set()

    def reported(shards: Iterable[Shard]) -> Iterator[Shard]:
        for shard in shards:
            for warning in shard.warnings:
                report.warn(warning)
            if shard.error:
                raise shard.error
            report.advance(shard.words, shard.position)
            yield shard

    queue = chain.from_iterable(_shards(job, *entry, finished) for entry in enumerate(sources))
    results = mapper(partial(tag_shard, job), queue)
    for number, shards in groupby(results, attrgetter("number")):
        yield sources[number], reported(shards)
        finished.add(number)


def _shards(job: Job, number: int, source: Source, finished: set[int]) -> Iterator[Shard]:
    """Yield at least one, so that an empty input has an output too."""

    def shard(reading: Reading, parts: list[Part]) -> Shard:
        warnings, reading.warnings = reading.warnings, []
        writer = source.writer(job, reading.format, reading.table)
        return Shard(number, source, writer, parts, reading.input.position, warnings)

    try:
        with open_input(source.path) as opened:
            reading = _reading(job, source, opened)
            parts, check, is_empty = read_parts(reading), ProseCheck(reading), True
            for batch in batches(parts, 1) if opened.is_typed else batches(parts):
                check(batch)
                is_empty = False
                yield shard(reading, batch)
                if number in finished:  # it has failed
                    return
            if is_empty or reading.warnings:
                yield shard(reading, [])
    except InputError as error:
        yield Shard(number, source, source.writer(job, InputFormat.TEXT), error=error)


def _reading(job: Job, source: Source, opened: Input) -> Reading:
    kind = source.format or detect(opened, source.named_format, job.text_field)
    is_unnamed_and_alone = source.named_format is None and not source.is_one_of_many
    if job.keep_tags and is_unnamed_and_alone and kind not in TAGGED_FORMATS:
        raise InputError(opened.name, None, NO_TAGS_TO_KEEP)
    hyphen = partial(line_end_hyphen, job)
    reading = Reading(opened, kind, hyphen, job.encoding, job.text_field, job.join_hyphens)
    reading.needs_columns = job.output_format in (OutputFormat.CSV, OutputFormat.TSV)
    if source.named_format is InputFormat.TEXT and kind is not InputFormat.TEXT:
        reading.warn(f"read as {kind}, which it holds, and not as plain text; see --input-format")
    return reading
