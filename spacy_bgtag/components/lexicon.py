"""`bgtag_lexicon`: candidate tags for every token."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from itertools import chain
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.tokens import Token
from spacy.training import Example

from ..formats.entries import check_entry, read_entries
from ..lexicon import Candidates, Dictionary, Entry, LemmaStyle, Lexicon, UserEntries
from ..lexicon.lexicon import FILES, OPTIONAL_FILES
from ..lexicon.lookup import Lookup
from ..memo import Memo
from ..tagset import BulTreeBank, detect_tagset, get_tagset
from ..text._scan import is_blank
from ..text.respell import Reading, Respeller
from ..text.words import inspect
from .batch import DocBatch
from .columns import CANDIDATES
from .gold import gold_sentences
from .respelling import lookup_words, reading_of
from .storage import BUNDLED_PIPELINE, Stored
from .stream import BatchPipe

_USER_FILE = "user.zip"


@cache
def bundled_lexicon() -> Lexicon:
    return Lexicon.from_disk(BUNDLED_PIPELINE / "bgtag_lexicon")


class LexiconRuler(Stored, BatchPipe):
    """Looks every token up in the user's entries, the lexicon and the guesser, in that order."""

    files = (*FILES, _USER_FILE)
    optional_files = OPTIONAL_FILES

    def __init__(
        self,
        name: str = "bgtag_lexicon",
        *,
        assign_unambiguous: bool = False,
        lexicon: Lexicon | None = None,
    ) -> None:
        self.name = name
        self.assign_unambiguous = assign_unambiguous
        self._user = UserEntries()
        self._use(lexicon)

    def _use(self, lexicon: Lexicon | None) -> None:
        self._lexicon = lexicon
        # Replaced whenever the lexicon changes, which tells other components to drop their caches.
        self.candidates = Memo(self._look_up)
        self.respeller = Respeller(self._read)
        self._held_out: Memo[Lookup, Memo[str, Candidates]] = Memo(self._candidates_in)

    @property
    def lexicon(self) -> Lexicon:
        # The bundled one is read on first use, so a pipeline that brings its own never loads it.
        return self._lexicon or bundled_lexicon()

    @property
    def own_forms(self) -> list[str]:
        """The forms of the user's entries."""
        return list(self._user.forms)

    def add_entry(self, form: str, tag: str, lemma: str | None = None) -> None:
        """Add a reading. A form's entries replace its other candidates and bind the tagger."""
        self._add([check_entry(form, tag, lemma, self.lexicon.tagset)])

    def add_file(self, path: str | Path, encoding: str | None = None) -> None:
        """Add the entries of a TSV or JSONL file: all of them, or none if one is faulty."""
        self._add(list(read_entries(Path(path), self.lexicon.tagset, encoding)))

    def _add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self._user.add(entry)
        self._use(self._lexicon)

    def annotate(self, batch: DocBatch) -> None:
        words = lookup_words(batch, self.respeller)
        found = self.candidates.many(words)
        CANDIDATES.write(batch, found)
        if self.assign_unambiguous:
            for token, word, candidates in zip(chain(*batch.docs), words, found, strict=True):
                if len(candidates.tags) == 1 and candidates.is_known and not token.tag:
                    self._assign(token, word, candidates.tags[0])

    def _assign(self, token: Token, word: str, tag: str) -> None:
        upos, features = self.lexicon.tagset.to_ud(tag, inspect(word)[0])
        token.tag_ = tag
        token.lemma_ = token.lemma_ or self.lemma(word, tag, LemmaStyle.PLAIN)
        if upos and not token.pos:
            token.pos_ = upos
            token.set_morph(features)  # type: ignore[attr-defined]

    def held_out_candidates(
        self, sentence: Sequence[str], sparse: bool = False
    ) -> list[Candidates]:
        """For training: the candidates as if the lexicon had never counted this sentence."""
        lookup = self.lexicon.lookup_without(sentence, sparse)
        words = self.respeller(list(sentence), [len(sentence)])
        return self._held_out[lookup].many(words)

    def lemma(self, word: str, tag: str, style: LemmaStyle) -> str:
        """A word without a tag takes its likeliest one."""
        if is_blank(word):
            return word
        tag = tag or self.candidates[word].tags[0]
        if self._user.forms and (own := self.candidates[word].own_lemma(tag, style)):
            return own
        return self.lexicon.lemma(inspect(word)[0], tag, style)

    def _look_up(self, word: str, lookup: Lookup | None = None) -> Candidates:
        form = inspect(word)[0]
        own = self._user.candidates(form) if self._user.forms else None
        return own or (lookup or self.lexicon.lookup).candidates(form)

    def _read(self, form: str) -> Reading:
        return reading_of(self.candidates[form], self.lexicon.lookup.name_tags)

    def _candidates_in(self, lookup: Lookup) -> Memo[str, Candidates]:
        return Memo(partial(self._look_up, lookup=lookup))

    def initialize(
        self,
        get_examples: Callable[[], Iterable[Example]],
        *,
        nlp: Language | None = None,
        path: str | None = None,
        tagset: str | None = None,
    ) -> None:
        """Open the lexicon at `path`, or else learn one from the examples, if they have tags."""
        if path is not None:
            self.from_disk(path)
            return
        sentences = [
            list(map(Entry, row.words, row.tags, row.lemmas))
            for row in gold_sentences(get_examples())
        ]
        if not sentences:
            return
        tags = (entry.tag for sentence in sentences for entry in sentence)
        chosen = get_tagset(tagset) if tagset else detect_tagset(tags)
        # A dictionary needs no training, so the one in use stays if it fits the tags.
        current = self._lexicon.tagset.name if self._lexicon else BulTreeBank.name
        dictionary = self.lexicon.dictionary if current == chosen.name else Dictionary.build()
        self._use(Lexicon.build(sentences, dictionary, chosen))

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """How often the gold tag is a candidate, and how many candidates that takes."""
        offered = [
            (gold, Candidates._make(found).before_rules[0])
            for example in examples
            for gold, found in zip(
                example.get_aligned("TAG", as_string=True),
                CANDIDATES.read(DocBatch([example.predicted])),
                strict=True,
            )
            if gold and found
        ]
        if not offered:
            return {"candidate_recall": None, "candidates_per_token": None}
        return {
            "candidate_recall": sum(gold in tags for gold, tags in offered) / len(offered),
            "candidates_per_token": sum(len(tags) for _, tags in offered) / len(offered),
        }

    def _to_files(self) -> dict[str, bytes]:
        return {**self.lexicon.to_files(), _USER_FILE: self._user.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        lexicon = Lexicon.from_files(files, folder)
        self._user = UserEntries.from_bytes(files[_USER_FILE], folder / _USER_FILE)
        self._use(lexicon)


@Language.factory(
    "bgtag_lexicon",
    assigns=["token._.bg_candidates", "token._.bg_known"],
    default_config={"assign_unambiguous": False},
    default_score_weights={"candidate_recall": 0.0, "candidates_per_token": None},
)
def make_lexicon(nlp: Language, name: str, assign_unambiguous: bool) -> LexiconRuler:
    return LexiconRuler(name, assign_unambiguous=assign_unambiguous)


def own_lexicon(nlp: Language) -> LexiconRuler | None:
    """The pipeline's lexicon, even if it is disabled."""
    return next((pipe for _, pipe in nlp.components if isinstance(pipe, LexiconRuler)), None)


@cache
def default_lexicon() -> LexiconRuler:
    """Serves components whose pipeline has no lexicon."""
    return LexiconRuler()


def candidate_tags(token: Token) -> tuple[str, ...]:
    found = CANDIDATES.get(token)
    return () if found is None else tuple(found[0])


def is_known(token: Token) -> bool | None:
    found = CANDIDATES.get(token)
    return None if found is None else Candidates._make(found).is_known


Token.set_extension("bg_candidates", getter=candidate_tags, force=True)
Token.set_extension("bg_known", getter=is_known, force=True)
