"""Options that several commands share, and the pipeline that they select."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from importlib.metadata import version
from pathlib import Path
from typing import Annotated, Self

import typer
from spacy.language import Language
from spacy.util import get_package_path, is_package

from ..components import Lemmatizer, LexiconRuler, Tokenizer
from ..components.lexicon import own_lexicon
from ..components.rules import rules_of
from ..components.tokenizer import LexiconSplitter
from ..components.transformer_tagger import BUNDLED_ADAPTER
from ..errors import InputError
from ..formats.files import encoding_unless_utf8
from ..jobs.plan import digest_of, files_under
from ..lexicon import LemmaStyle
from ..pipeline import PROFILES, load
from ..serializable import BUNDLED_PIPELINE

LemmaOption = Annotated[
    LemmaStyle,
    typer.Option("--lemmas", help="'родя', the treebank's 'родя-(се)', or headwords for search."),
]
ModelOption = Annotated[
    str,
    typer.Option(
        "--model", help="'default', 'accurate', 'rules', a pipeline's folder or a model package."
    ),
]
LexiconOption = Annotated[
    list[Path] | None,
    typer.Option(
        "--lexicon",
        help="Entries in TSV, CSV or JSONL, or a folder from 'lexicon build'. Can be repeated.",
    ),
]
RulesOption = Annotated[
    list[Path] | None, typer.Option("--rules", help="A file of your rules. Can be repeated.")
]
EncodingOption = Annotated[
    str | None,
    typer.Option("--encoding", help="Of files without a byte-order mark. [default: recognised]"),
]
JobsOption = Annotated[
    int, typer.Option("--jobs", "-j", min=0, help="Processes to use; 0 is one for each core.")
]
SchedulerOption = Annotated[
    str | None,
    typer.Option("--scheduler", metavar="ADDRESS", help="Run on this Dask scheduler's workers."),
]


def open_pipeline(
    model: str,
    lexicons: list[Path] | None,
    encoding: str | None,
    lemma_style: LemmaStyle,
    rules: list[Path] | None = None,
) -> Language:
    nlp = load(model)
    for _, pipe in nlp.components:
        if isinstance(pipe, Lemmatizer):
            pipe.style = lemma_style.value
    # A folder replaces the lexicon, entries and all, so it goes first.
    for path in sorted(lexicons or (), key=Path.is_dir, reverse=True):
        if path.is_dir():
            lexicon_of(nlp, model).from_disk(path)
        else:
            lexicon_of(nlp, model).add_file(path, encoding_unless_utf8(path, encoding))
    for path in rules or ():
        rules_of(nlp).add_file(path, encoding_unless_utf8(path, encoding))
    return nlp


def lexicon_of(nlp: Language, model: str) -> LexiconRuler:
    lexicon = own_lexicon(nlp)
    if lexicon is None:
        raise InputError(model, None, "this model has no bgtag_lexicon")
    return lexicon


@dataclass(frozen=True)
class PipelineChoice:
    """The options that select a pipeline, so that workers can open the same one."""

    model: str
    lexicons: list[Path]
    encoding: str | None
    lemma_style: LemmaStyle
    rules: list[Path] = field(default_factory=list)
    split_words: bool = False

    def open(self) -> Language:
        nlp = open_pipeline(self.model, self.lexicons, self.encoding, self.lemma_style, self.rules)
        if self.split_words:
            if not isinstance(nlp.tokenizer, Tokenizer):
                raise InputError(self.model, None, "--split-words needs spacy_bgtag.Tokenizer.v1")
            nlp.tokenizer.word_splitter = LexiconSplitter(nlp)
        return nlp

    def from_anywhere(self) -> Self:
        """For workers that have another working folder."""
        is_folder = self._model_folder() == Path(self.model)
        return replace(
            self,
            model=str(Path(self.model).absolute()) if is_folder else self.model,
            lexicons=[path.absolute() for path in self.lexicons],
            rules=[path.absolute() for path in self.rules],
        )

    def digest(self) -> str:
        name = self.model if self.model in PROFILES else ""
        options = (self.encoding, self.lemma_style.value, self.split_words)
        settings = (version("spacy-bgtag"), name, *options)
        return digest_of(self.files(), repr(settings))

    def files(self) -> Iterator[Path]:
        for path in (self._model_folder(), *self.lexicons, *self.rules):
            yield from files_under(path) if path.is_dir() else [path]
        if self.model == "accurate":
            yield BUNDLED_ADAPTER

    def _model_folder(self) -> Path:
        if self.model in PROFILES:
            return BUNDLED_PIPELINE
        if not Path(self.model).exists() and is_package(self.model):
            with suppress(ImportError):
                return get_package_path(self.model)
        return Path(self.model)
