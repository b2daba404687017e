"""`bgtag_senter` finds the boundaries of sentences."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

from spacy.attrs import SENT_START
from spacy.language import Language
from spacy.pipeline.sentencizer import senter_score
from spacy.tokens import Doc
from spacy.training import Example
from spacy.vocab import Vocab

from ..component import Scorer, Setting
from ..doc import DocTokens
from ..doc.gold import word_places
from ..formats.files import read_lines
from ..lexicon import Candidates, Lexicon
from ..lexicon.candidates import SEEN_RARELY, Source
from ..memo import Memo
from ..serializable import BUNDLED_PIPELINE
from ..table import Column, Tokens, WordTable
from ..text._boundaries import Hint, Word
from ..text._scan import is_blank
from ..text.abbreviations import default_abbreviations
from ..text.augmentation import Sentence, Token
from ..text.normalize import normalize
from ..text.sentences import SentenceModel, never_final
from ..text.tokenize import Splitter
from ..text.usage import count_usage
from ..text.words import inspect
from .lexicon import LexiconReader

_FILE = "model.zip"
# Below about one chance in six.
_RARE_LEVEL = 5


class _Describer:
    """Turns words into what the sentence model reads, with one lexicon's hints."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.lexicon = lexicon
        self._tagset = lexicon.tagset
        self._name_tags = lexicon.lookup.name_tags
        self._hints: Memo[tuple[str, str, int, str], Hint] = Memo(self._new_hint)
        self._is_finite = Memo(self._tag_is_finite)
        self.words: Column[Word] = Column(self._describe)

    def _describe(self, word: str, found: Candidates) -> Word:
        form = inspect(word)[0]
        return Word(form, self.hint(found), form in never_final())

    def __reduce__(self) -> tuple[Any, ...]:
        return type(None), ()  # a copy of the component makes its own

    def hint(self, found: Candidates) -> Hint:
        as_name, tags = "never", found.tags
        if not self._name_tags.isdisjoint(tags):
            rank = list(map(self._name_tags.__contains__, tags)).index(True)
            as_name = "first" if not rank else "may" if found.levels[rank] < _RARE_LEVEL else "rare"
        return self._hints[tags[0], as_name, found.evidence, found.source]

    def _new_hint(self, key: tuple[str, str, int, str]) -> Hint:
        tag, as_name, evidence, source = key
        is_known = source not in (Source.GUESSER, Source.SPACE)
        as_name = f"{as_name} {min(evidence, SEEN_RARELY)}"
        return Hint(tag, self._tagset.word_class(tag), as_name, is_known, self._is_finite[tag])

    def _tag_is_finite(self, tag: str) -> bool:
        return self._tagset.is_valid(tag) and "VerbForm=Fin" in self._tagset.to_ud(tag)[1]


class Senter(LexiconReader):
    """Decides where sentences start."""

    factory = "bgtag_senter"
    files = (_FILE,)
    overwrite = Setting()

    def __init__(
        self,
        vocab: Vocab,
        name: str = factory,
        *,
        overwrite: bool = False,
        scorer: Scorer | None = senter_score,
    ) -> None:
        super().__init__(vocab, name, scorer, overwrite=overwrite)
        self._sentences: SentenceModel | None = None
        self._training_docs: list[Doc] = []
        self._usage = count_usage(())
        self._cached: _Describer | None = None

    def annotate(self, tokens: Tokens) -> None:
        overwrite = self.cfg["overwrite"]
        if overwrite or 0 in tokens.sent_starts:
            words = self._describer().words.of_words(tokens)
            flags = self._sentence_model().flags(words, tokens.spaces)
            tokens.set_sent_starts(flags, overwrite)

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        raw: str | None = None,
    ) -> None:
        """Learn from the examples that have several sentences. Without any, nothing changes.

        `raw` is a text file with a paragraph on each line, or a folder of them. It shows which
        words are capitalised inside a sentence.
        """
        # Training waits for the first use, because the lexicon may be initialised after this.
        docs = (example.reference for example in get_examples())
        self._training_docs = [doc for doc in docs if (doc.to_array(SENT_START)[1:] == 1).any()]
        if self._training_docs:
            self._usage = count_usage(_paragraphs(Path(raw)) if raw else ())

    def _sentence_model(self) -> SentenceModel:
        if self._training_docs:
            sentences = list(self._training_sentences())
            self._sentences = SentenceModel.train(sentences, self._hint_of, self._usage, seed=0)
            self._training_docs = []
        if self._sentences is None:
            self.from_disk(BUNDLED_PIPELINE / self.factory)
            return self._sentence_model()
        return self._sentences

    def _describer(self) -> _Describer:
        lexicon = self.ruler.lexicon
        if self._cached is None or self._cached.lexicon is not lexicon:
            self._cached = _Describer(lexicon)
        return self._cached

    def _hint_of(self, word: str) -> Hint:
        return self._describer().hint(self.ruler.candidates[word])

    def _training_sentences(self) -> Iterator[Sentence]:
        hint = self._describer().hint
        for doc in self._training_docs:
            tokens = DocTokens(doc, WordTable())
            words, spaces = [*tokens.words, " "], tokens.spaces
            for places in word_places(tokens):
                held_out = self.ruler.held_out_candidates([words[place] for place in places])
                yield [
                    Token(
                        inspect(words[i])[0], hint(found), bool(spaces[i]) or is_blank(words[i + 1])
                    )
                    for i, found in zip(places, held_out, strict=True)
                ]

    def _to_files(self) -> dict[str, bytes]:
        return {_FILE: self._sentence_model().to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._sentences = SentenceModel.from_bytes(files[_FILE], folder / _FILE)
        self._training_docs = []


def _paragraphs(raw: Path) -> Iterator[list[str]]:
    split, forms = Splitter(default_abbreviations()), Memo(normalize)
    for path in sorted(filter(Path.is_file, raw.iterdir())) if raw.is_dir() else [raw]:
        for line in read_lines(path):
            yield forms.many(split(" ".join(line.split()))[0])


@Language.factory(
    Senter.factory,
    default_config={"overwrite": False, "scorer": {"@scorers": "spacy.senter_scorer.v1"}},
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": 0.0, "sents_p": None, "sents_r": None},
)
def make_senter(nlp: Language, name: str, overwrite: bool, scorer: Scorer | None) -> Senter:
    """Make a `bgtag_senter`, which sets `token.is_sent_start`.

    Args:
        nlp: The pipeline.
        name: The component's name.
        overwrite: Whether to decide again the boundaries that are already set.
        scorer: The function that `nlp.evaluate` calls.
    """
    return Senter(nlp.vocab, name, overwrite=overwrite, scorer=scorer)
