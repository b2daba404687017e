"""`bgtag_chunker` makes `doc.noun_chunks` work without a parser."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from pathlib import Path
from typing import Any

from spacy.lang.bg import BulgarianDefaults
from spacy.language import Language
from spacy.scorer import PRFScore
from spacy.tokens import Doc, Span, Token
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..archive import read_bytes
from ..chunker import ChunkModel, PhraseWord, Templates, lemmatize_phrase
from ..component import Scorer
from ..doc import DocTokens
from ..doc.chunks import SPANS_KEY, gold_chunks, set_chunks, stored_chunks
from ..errors import BgtagError
from ..serializable import BUNDLED_PIPELINE
from ..table import Tokens, WordTable
from ..tagset import Label
from .lexicon import LexiconReader, default_lexicon

MODEL_FILE = "model.zip"
BUNDLED_CHUNKER = BUNDLED_PIPELINE.parent / "chunker"


def chunker_score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Score the chunks by their characters, so that tokens may differ from the gold ones."""
    score = PRFScore()
    for example in examples:
        if (gold := gold_chunks(example.reference)) is not None:
            found = [(span.start, span.end) for span in example.predicted.spans.get(SPANS_KEY, ())]
            score.score_set(_offsets(example.predicted, found), _offsets(example.reference, gold))
    values = (score.precision, score.recall, score.fscore) if len(score) else (None,) * 3
    return dict(zip(("chunks_p", "chunks_r", "chunks_f"), values, strict=True))


def _offsets(doc: Doc, chunks: Iterable[tuple[int, int]]) -> set[tuple[int, int]]:
    """White space is not counted, because the two documents may differ in it."""
    offsets = [0]
    for token in doc:
        offsets.append(offsets[-1] + len("".join(token.text.split())))
    return {(offsets[start], offsets[end]) for start, end in chunks}


@registry.scorers("spacy_bgtag.chunker_scorer.v1")
def make_chunker_scorer() -> Scorer:
    return chunker_score


@cache
def bundled_chunk_model() -> ChunkModel:
    path = BUNDLED_CHUNKER / MODEL_FILE
    return ChunkModel.from_bytes(read_bytes(path), path)


class Chunker(LexiconReader):
    """Finds base noun phrases from the tokens' tags, UPOS and features."""

    factory = "bgtag_chunker"
    files = (MODEL_FILE,)

    def __init__(
        self, vocab: Vocab, name: str = factory, *, scorer: Scorer | None = chunker_score
    ) -> None:
        super().__init__(vocab, name, scorer)
        self._model: ChunkModel | None = None
        # A document from a `DocBin` or another process takes its iterator from the vocabulary.
        vocab.get_noun_chunks = stored_chunks  # type: ignore[assignment]

    def find(self, tokens: Tokens) -> list[tuple[int, int]]:
        """Return the start and the end of each chunk."""
        if len(tokens) and not any(label.upos for label in tokens.labels or ()):
            raise BgtagError(
                f"{self.name} needs tags with UPOS and features; add a tagger in front of it with "
                f"nlp.add_pipe('bgtag_tagger', before={self.name!r})"
            )
        return (self._model or bundled_chunk_model()).find(tokens)

    def __call__(self, doc: Doc) -> Doc:
        set_chunks(doc, self.find(DocTokens(doc, self.table)))
        doc.noun_chunks_iterator = self._chunks_of  # type: ignore[attr-defined]
        return doc

    def _chunks_of(self, doc: Doc) -> Iterator[tuple[int, int, int]]:
        """`Span.as_doc` hands on this iterator and the tags, but no spans."""
        return stored_chunks(doc if SPANS_KEY in doc.spans else self(doc))

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        seed: int = 0,
    ) -> None:
        """Learn from the examples that have chunks or trees. Without any, nothing changes.

        Args:
            get_examples: A function that returns the training examples. They need gold UPOS and
                features, and either `doc.spans["noun_chunks"]` or UD dependencies.
            nlp: The pipeline, which is not used.
            seed: The same examples and seed give the same model.
        """
        words: list[str] = []
        labels: list[Label] = []
        lengths: list[int] = []
        chunks: list[tuple[int, int]] = []
        for example in get_examples():
            gold = gold_chunks(example.reference)
            if gold is None or not len(example.reference):
                continue
            tokens = DocTokens(example.reference, WordTable())
            if not (tokens.labels and example.reference.has_annotation("POS")):
                raise BgtagError(f"{self.name} learns from chunks with gold UPOS and features")
            chunks += [(start + len(words), end + len(words)) for start, end in gold]
            words += tokens.words
            labels += tokens.labels
            lengths += tokens.lengths
        if chunks:
            text = Tokens(WordTable(), words)
            text.labels = tuple(labels)
            text.set_sentences(lengths)
            self._model = ChunkModel.train(text, chunks, Templates.reading(), seed)

    def _to_files(self) -> dict[str, bytes]:
        return {MODEL_FILE: (self._model or bundled_chunk_model()).to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._model = ChunkModel.from_bytes(files[MODEL_FILE], folder / MODEL_FILE)


@Language.factory(
    Chunker.factory,
    assigns=["doc.spans", "span._.bg_lemma"],
    requires=["token.tag", "token.pos", "token.morph"],
    default_config={"scorer": {"@scorers": "spacy_bgtag.chunker_scorer.v1"}},
    default_score_weights={"chunks_f": 1.0, "chunks_p": None, "chunks_r": None},
)
def make_chunker(nlp: Language, name: str, scorer: Scorer | None) -> Chunker:
    """Make a `bgtag_chunker`, which sets `doc.noun_chunks` after any tagger.

    Each chunk has its head as `chunk.root`, and its dictionary form as `chunk._.bg_lemma`.

    Args:
        nlp: The pipeline.
        name: The component's name.
        scorer: The function that `nlp.evaluate` calls.
    """
    return Chunker(nlp.vocab, name, scorer=scorer)


@cache
def default_chunker() -> Chunker:
    """Return the chunker that serves pipelines which have none."""
    return Chunker(Vocab())


def _phrase_lemma(span: Span) -> str:
    """Use the lexicon of the document's chunker, or the bundled one if it came without."""
    chunker = getattr(span.doc.noun_chunks_iterator, "__self__", None)  # type: ignore[attr-defined]
    ruler = chunker.ruler if isinstance(chunker, Chunker) else default_lexicon()
    return lemmatize_phrase(list(map(_phrase_word, span)), ruler.lexicon)


def _phrase_word(token: Token) -> PhraseWord:
    first = token
    while first.i and not first.is_sent_start and not any(map(str.isalnum, first.nbor(-1).text)):
        first = first.nbor(-1)
    label = Label(token.tag_, token.pos_, str(token.morph))
    is_first = bool(not first.i or first.is_sent_start)
    return PhraseWord(token.text, label, token.lemma_, bool(token.whitespace_), is_first)


Span.set_extension("bg_lemma", getter=_phrase_lemma, force=True)
# spaCy imports this module for any pipeline, so `spacy.blank("bg")` can read stored chunks too.
BulgarianDefaults.syntax_iterators = {
    "noun_chunks": stored_chunks,  # type: ignore[dict-item]
    **BulgarianDefaults.syntax_iterators,
}
