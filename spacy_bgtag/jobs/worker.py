"""Tagging one shard, in whichever process gets it."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

from spacy.language import Language

from ..annotate import set_tags, tag_passages
from ..components import FeatureTagger
from ..components.lexicon import default_lexicon, own_lexicon
from ..errors import BgtagError, InputError
from ..formats.catalog import OutputFormat
from ..formats.files import name_of
from ..formats.hyphens import HyphenJudge
from ..formats.passages import Part, Tagged, Word, Writer
from ..tagset import BulTreeBank, Tagset
from ..tagset.reduced import REDUCTIONS
from .plan import Job, Source

# Forms and lemmas; about 30 MB of vocabulary.
_MAX_NEW_STRINGS = 100_000
_TAGS = BulTreeBank()


@dataclass
class Shard:
    """Some parts of one input on their way to a worker, and their output on the way back."""

    number: int
    source: Source
    writer: Writer
    parts: list[Part] = field(default_factory=list)
    # How many of the input's bytes have been read.
    position: int = 0
    warnings: list[str] = field(default_factory=list)
    error: InputError | None = None
    pieces: list[bytes] = field(default_factory=list)
    words: int = 0


class _Loaded:
    """A pipeline whose vocabulary does not grow without end."""

    def __init__(self, job: Job) -> None:
        self.digest = job.model_digest
        self.nlp = job.model.open()
        self.nlp("Да.")  # what loads on first use is then shared with forked workers
        lexicon = own_lexicon(self.nlp)
        self.tagset = lexicon.lexicon.tagset if lexicon else Tagset()
        self.taggers = [pipe for _, pipe in self.nlp.pipeline if isinstance(pipe, FeatureTagger)]
        self._limit = len(self.nlp.vocab.strings) + _MAX_NEW_STRINGS

    @cached_property
    def hyphen_judge(self) -> HyphenJudge:
        lexicon = (own_lexicon(self.nlp) or default_lexicon()).lexicon
        index = lexicon.dictionary.index
        return HyphenJudge(lambda word: index(word) is not None, lexicon.form_counts())

    @contextmanager
    def in_use(self) -> Iterator[Language]:
        """Free the new words after each shard, once the vocabulary is full of the common ones."""
        is_full = len(self.nlp.vocab.strings) > self._limit
        with self.nlp.memory_zone() if is_full else nullcontext():
            yield self.nlp


# A pipeline serves one thread at a time. Dask workers may have several.
_LOCK = threading.Lock()
_loaded: _Loaded | None = None


def prepare(job: Job) -> None:
    """Load the model, so that a fault shows before any output, and forked workers share it."""
    global _loaded
    with _LOCK:
        _loaded = None
        _loaded = _Loaded(job)
        if job.tagset != "full" and not isinstance(_loaded.tagset, BulTreeBank):
            raise BgtagError(f"--tagset {job.tagset} needs a model with BulTreeBank tags")
        if (job.confidence or job.keep_tags) and not _loaded.taggers:
            option = "--confidence" if job.confidence else "--keep-tags"
            raise BgtagError(f"{option} needs a model with a bgtag_tagger")


def tag_shard(job: Job, shard: Shard) -> Shard:
    """A fault in the input comes back in the shard. Any other ends the run."""
    if not shard.parts:
        return shard
    done = replace(shard, parts=[])
    with _LOCK:
        loaded = _load(job)
        for tagger in loaded.taggers:
            tagger.keep_tags = job.keep_tags
        try:
            with loaded.in_use() as nlp:
                tagged = _tag(job, nlp, loaded.tagset, shard.parts)
                done.pieces, done.words = shard.writer.render(tagged), len(tagged.words)
        except InputError as error:
            done.error = error
        except BgtagError as error:
            done.error = InputError(name_of(shard.source.path), None, str(error))
    return done


def line_end_hyphen(job: Job, left: str, right: str) -> str:
    """Return what the model's lexicon puts between two parts of a word on different lines."""
    with _LOCK:
        return _load(job).hyphen_judge(left, right)


def _load(job: Job) -> _Loaded:
    global _loaded
    if _loaded is None or _loaded.digest != job.model_digest:
        if job.model.digest() != job.model_digest:
            raise BgtagError(
                "a worker has another release of spacy-bgtag, or other model, lexicon or rule "
                "files; every worker needs the same ones at the same paths"
            )
        _loaded = None
        try:
            _loaded = _Loaded(job)
        except InputError as error:  # which would pass for the fault of one input
            raise BgtagError(f"on a worker: {error}") from None
    return _loaded


def _tag(job: Job, nlp: Language, tagset: Tagset, parts: list[Part]) -> Tagged:
    check_tag = tagset.validate if job.keep_tags else None
    passages = [passage for part in parts for passage in part.passages(check_tag)]
    is_page = job.output_format is OutputFormat.HTML
    confidence = job.confidence or job.output_format is OutputFormat.JSONL
    tagged = tag_passages(
        nlp,
        passages,
        reduction=job.tagset,
        confidence=confidence,
        traces=is_page,
        chunks=job.chunks,
        docs=job.output_format is OutputFormat.SPACY,
    )
    if is_page and isinstance(tagset, BulTreeBank):
        tagged.explanations = tagged.rendered(_explained)
    if job.tagset != "full" and job.output_format is OutputFormat.SPACY:
        for doc in tagged.docs:
            set_tags(doc, [REDUCTIONS[job.tagset](token.tag_) for token in doc])
    return tagged


def _explained(word: Word) -> tuple[str, str]:
    return _meanings(word.full_tag)


@lru_cache(4096)
def _meanings(tag: str) -> tuple[str, str]:
    return (_TAGS.explain(tag), _TAGS.explain(tag, "bg")) if _TAGS.is_valid(tag) else ("", "")
