"""`bgtag_senter`: sentence boundaries."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import Any

import numpy as np
from spacy.attrs import ORTH, SENT_START, SPACY
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Doc
from spacy.training import Example

from ..formats.files import read_lines
from ..lexicon import Candidates
from ..lexicon.candidates import SEEN_RARELY, Source
from ..memo import HashMemo, Memo
from ..text._boundaries import Hint, Word
from ..text.abbreviations import default_abbreviations
from ..text.augmentation import Sentence, Token
from ..text.normalize import normalize
from ..text.sentences import SentenceModel, never_final
from ..text.tokenize import Splitter
from ..text.usage import count_usage
from ..text.words import inspect
from .batch import DocBatch
from .lexicon import LexiconRuler, default_lexicon, own_lexicon
from .storage import BUNDLED_PIPELINE, Stored
from .stream import BatchPipe

_FILE = "model.zip"
# Below about one chance in six.
_RARE_LEVEL = 5


class _Describer:
    """Turns words into what the sentence model reads, with one lexicon's hints."""

    def __init__(self, ruler: LexiconRuler) -> None:
        self.candidates = ruler.candidates
        self._tagset = ruler.lexicon.tagset
        self._name_tags = ruler.lexicon.lookup.name_tags
        self._words: HashMemo[Word] = HashMemo()
        self._hints: Memo[tuple[str, str, int, str], Hint] = Memo(self._new_hint)
        self._is_finite = Memo(self._tag_is_finite)
        self.hint = Memo(self._find_hint).one

    def words(self, batch: DocBatch) -> list[Word]:
        words, hint, look_up, titles = batch.words, self.hint, self.candidates.one, never_final()

        def new_word(index: int) -> Word:
            form = inspect(word := words[index])[0]
            return Word(form, hint(look_up(word)), form in titles)

        return self._words.many(batch.column(ORTH), new_word)

    def hint_of(self, word: str) -> Hint:
        return self.hint(self.candidates[word])

    def _find_hint(self, found: Candidates) -> Hint:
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


class Senter(Stored, BatchPipe):
    """Decides every boundary that is not already set."""

    files = (_FILE,)

    def __init__(self, nlp: Language, name: str = "bgtag_senter") -> None:
        self.name = name
        self._nlp = nlp
        self._model: SentenceModel | None = None
        self._training_docs: list[Doc] = []
        self._usage = count_usage(())
        self._cached: _Describer | None = None

    def annotate(self, batch: DocBatch) -> None:
        given = batch.column(SENT_START)
        if given.all():
            return
        words = self._describer().words(batch)
        has_space = batch.column(SPACY).astype(np.uint8)
        flags = self._sentence_model().flags(words, has_space, batch.bounds)
        batch.write(SENT_START, np.where(given, given, flags.astype(np.uint64)))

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
        self._nlp = nlp or self._nlp
        # Training waits for the first use, because the lexicon may be initialised after this.
        docs = (example.reference for example in get_examples())
        self._training_docs = [doc for doc in docs if (doc.to_array(SENT_START)[1:] == 1).any()]
        if self._training_docs:
            self._usage = count_usage(_paragraphs(Path(raw)) if raw else ())

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        scores = Scorer.score_spans(
            examples, "sents", has_annotation=lambda doc: doc.has_annotation("SENT_START")
        )
        del scores["sents_per_type"]
        return scores

    def _lexicon(self) -> LexiconRuler:
        return own_lexicon(self._nlp) or default_lexicon()

    def _sentence_model(self) -> SentenceModel:
        if self._training_docs:
            sentences, hint_of = list(self._training_sentences()), self._describer().hint_of
            self._model = SentenceModel.train(sentences, hint_of, self._usage, seed=0)
            self._training_docs = []
        if self._model is None:
            self.from_disk(BUNDLED_PIPELINE / "bgtag_senter")
            return self._sentence_model()
        return self._model

    def _describer(self) -> _Describer:
        lexicon = self._lexicon()
        if self._cached is None or self._cached.candidates is not lexicon.candidates:
            self._cached = _Describer(lexicon)
        return self._cached

    def _training_sentences(self) -> Iterator[Sentence]:
        lexicon, hint = self._lexicon(), self._describer().hint
        batch = DocBatch(self._training_docs)
        has_space, is_word = batch.column(SPACY).tolist(), batch.is_word.tolist()
        for _, end in batch.bounds:
            has_space[end - 1] = True
        for indices in batch.sentences():
            words = [batch.words[index] for index in indices]
            held_out = lexicon.held_out_candidates(words)
            yield [
                Token(inspect(word)[0], hint(found), bool(has_space[i]) or not is_word[i + 1])
                for i, word, found in zip(indices, words, held_out, strict=True)
            ]

    def _to_files(self) -> dict[str, bytes]:
        return {_FILE: self._sentence_model().to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        self._model = SentenceModel.from_bytes(files[_FILE], folder / _FILE)
        self._training_docs = []


def _paragraphs(raw: Path) -> Iterator[list[str]]:
    split, forms = Splitter(default_abbreviations()), Memo(normalize)
    for path in sorted(filter(Path.is_file, raw.iterdir())) if raw.is_dir() else [raw]:
        for line in read_lines(path):
            yield forms.many(split(" ".join(line.split()))[0])


@Language.factory(
    "bgtag_senter",
    assigns=["token.is_sent_start", "doc.sents"],
    default_score_weights={"sents_f": 0.0, "sents_p": None, "sents_r": None},
)
def make_senter(nlp: Language, name: str) -> Senter:
    return Senter(nlp, name)
