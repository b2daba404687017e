"""`bgtag_lexicon` gives every token its candidate tags."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from spacy.language import Language
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..component import Component, Scorer, Setting, add_view
from ..doc import read_column
from ..doc.gold import gold_sentences
from ..formats.entries import check_entry, read_entries
from ..lexicon import Candidates, Dictionary, Entry, LemmaStyle, Lexicon, UserEntries
from ..lexicon.candidates import SEEN_ONCE, Source
from ..lexicon.lexicon import FILES, OPTIONAL_FILES
from ..lexicon.lookup import Lookup
from ..memo import Memo
from ..serializable import BUNDLED_PIPELINE
from ..table import Tokens, WordTable
from ..tagset import NO_LABEL, BulTreeBank, Label, detect_tagset, get_tagset, usual_label
from ..text._scan import is_blank
from ..text.respell import Reading, Respeller
from ..text.words import inspect

_USER_FILE = "user.zip"
_BUNDLED = BUNDLED_PIPELINE / "bgtag_lexicon"


@cache
def bundled_lexicon() -> Lexicon:
    return Lexicon.from_disk(_BUNDLED)


def offered_candidates(examples: Iterable[Example]) -> Iterator[tuple[str, Candidates]]:
    """Yield the gold tag and the predicted candidates of each token that has both."""
    for example in examples:
        tags = example.get_aligned("TAG", as_string=True)
        for tag, found in zip(tags, read_column(example.predicted, "candidates"), strict=True):
            if tag and found:
                yield tag, Candidates._make(found)


def lexicon_score(examples: Iterable[Example], **_: Any) -> dict[str, Any]:
    """Score how often the gold tag is a candidate, and how many candidates that takes."""
    offered = [(tag, found.before_rules[0]) for tag, found in offered_candidates(examples)]
    if not offered:
        return {"candidate_recall": None, "candidates_per_token": None}
    return {
        "candidate_recall": sum(gold in tags for gold, tags in offered) / len(offered),
        "candidates_per_token": sum(len(tags) for _, tags in offered) / len(offered),
    }


@registry.scorers("spacy_bgtag.lexicon_scorer.v1")
def make_lexicon_scorer() -> Scorer:
    return lexicon_score


class LexiconRuler(Component):
    """Looks every token up in the user's entries, the lexicon and the guesser, in that order."""

    factory = "bgtag_lexicon"
    files = (*FILES, _USER_FILE)
    optional_files = OPTIONAL_FILES
    assign_unambiguous = Setting()

    def __init__(
        self,
        vocab: Vocab | None = None,
        name: str = factory,
        *,
        assign_unambiguous: bool = False,
        scorer: Scorer | None = lexicon_score,
        lexicon: Lexicon | None = None,
    ) -> None:
        vocab = Vocab() if vocab is None else vocab
        super().__init__(vocab, name, scorer, assign_unambiguous=assign_unambiguous)
        self._user = UserEntries()
        self._use(lexicon)

    def _use(self, lexicon: Lexicon | None) -> None:
        """Start a new word table, which drops all that any component has derived from the old."""
        self._lexicon = lexicon
        self.candidates = Memo(self._look_up)
        self.respeller = Respeller(self._read)
        self._table = WordTable(self._look_up, self.respeller)
        self._held_out: Memo[Lookup, Memo[str, Candidates]] = Memo(self._candidates_in)

    @property
    def table(self) -> WordTable:
        self._table = table = self._table.with_room()
        return table

    @property
    def lexicon(self) -> Lexicon:
        # The bundled one is read on first use, so a pipeline that brings its own never loads it.
        return self._lexicon or bundled_lexicon()

    @property
    def own_forms(self) -> list[str]:
        """The forms of the user's entries."""
        return list(self._user.forms)

    def add_entry(self, form: str, tag: str, lemma: str | None = None) -> None:
        """Add a reading of a form. A form's entries replace its candidates, and bind the tagger.

        Args:
            form: The word. In lower case it matches any case; with capitals it needs them.
            tag: A tag of the lexicon's tagset.
            lemma: The lemma of the form with this tag. Without one, the lexicon derives it.

        Raises:
            BgtagError: The form is empty, or the tag is not valid.
        """
        self._add([check_entry(form, tag, lemma, self.lexicon.tagset)])

    def add_file(self, path: str | Path, encoding: str | None = None) -> None:
        """Add all the entries of a file, or none if one of them is faulty.

        Args:
            path: A TSV, CSV or JSONL file of forms, tags and lemmas.
            encoding: The file's encoding. Without one, it is recognised.

        Raises:
            BgtagError: The file cannot be read, or an entry is faulty. The message names the line.
        """
        self._add(list(read_entries(Path(path), self.lexicon.tagset, encoding)))

    def _add(self, entries: Iterable[Entry]) -> None:
        for entry in entries:
            self._user.add(entry)
        self._use(self._lexicon)

    def annotate(self, tokens: Tokens) -> None:
        tokens.look_up()
        if self.cfg["assign_unambiguous"]:
            self._assign_unambiguous(tokens)

    def _assign_unambiguous(self, tokens: Tokens) -> None:
        tagset, given = self.lexicon.tagset, tokens.labels or (NO_LABEL,) * len(tokens)
        labels: list[Label | None] = [None] * len(tokens)
        lemmas = list(tokens.lemmas or [""] * len(tokens))
        pairs = zip(tokens.forms, tokens.current_candidates, strict=True)
        for place, (form, found) in enumerate(pairs):
            if len(found.tags) == 1 and found.is_known and not (old := given[place]).tag:
                tag = found.tags[0]
                labels[place] = old._replace(tag=tag) if old.upos else usual_label(tagset, tag)
                lemmas[place] = lemmas[place] or self.lemma(form, tag, LemmaStyle.PLAIN)
        tokens.set_labels(labels, tagset)
        tokens.lemmas = tuple(lemmas)

    def held_out_candidates(
        self, sentence: Sequence[str], sparse: bool = False
    ) -> list[Candidates]:
        """Return the candidates as if the lexicon had never counted this training sentence."""
        lookup = self.lexicon.lookup_without(sentence, sparse)
        words = self.respeller(list(sentence), [len(sentence)])
        return self._held_out[lookup].many(words)

    def lemma(self, word: str, tag: str, style: LemmaStyle) -> str:
        """Return the word's lemma. A word without a tag takes its likeliest one."""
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
        found = self.candidates[form]
        return Reading(
            is_known=found.is_known,
            is_attested=found.evidence >= SEEN_ONCE,
            is_name=found.tags[0] in self.lexicon.lookup.name_tags,
            is_fixed=found.source == Source.USER,
        )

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
        """Open a lexicon, or else learn one from the examples, if they have tags.

        Args:
            get_examples: A function that returns the training examples.
            nlp: The pipeline, which is not used.
            path: A folder from `bgtag lexicon build`.
            tagset: The registered name of the tagset. Without one, the tags decide.
        """
        if path is not None:
            self.from_disk(path)
            return
        sentences = [
            list(map(Entry, row.words, [label.tag for label in row.labels], row.lemmas))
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

    def _to_files(self) -> dict[str, bytes]:
        return {**self.lexicon.to_files(), _USER_FILE: self._user.to_bytes()}

    def _from_files(self, files: dict[str, bytes], folder: Path) -> None:
        # A lexicon never changes, so the pipelines that load the bundled one share it.
        shared = bundled_lexicon() if folder == _BUNDLED else None
        is_same = shared and shared.to_files() | {_USER_FILE: files[_USER_FILE]} == files
        lexicon = shared if shared and is_same else Lexicon.from_files(files, folder)
        self._user = UserEntries.from_bytes(files[_USER_FILE], folder / _USER_FILE)
        self._use(lexicon)


class LexiconReader(Component):
    """Uses the lexicon that it has last shared a pipeline with, or else the bundled one."""

    _ruler: LexiconRuler | None = None

    def meet(self, other: Component) -> None:
        if isinstance(other, LexiconRuler):
            self._ruler = other

    @property
    def ruler(self) -> LexiconRuler:
        return self._ruler or default_lexicon()

    @property
    def table(self) -> WordTable:
        return (self._ruler or default_lexicon()).table


@Language.factory(
    LexiconRuler.factory,
    assigns=["token._.bg_candidates", "token._.bg_known"],
    default_config={
        "assign_unambiguous": False,
        "scorer": {"@scorers": "spacy_bgtag.lexicon_scorer.v1"},
    },
    default_score_weights={"candidate_recall": 0.0, "candidates_per_token": None},
)
def make_lexicon(
    nlp: Language, name: str, assign_unambiguous: bool, scorer: Scorer | None
) -> LexiconRuler:
    """Make a `bgtag_lexicon`, which sets `token._.bg_candidates` and `token._.bg_known`.

    Args:
        nlp: The pipeline.
        name: The component's name.
        assign_unambiguous: Whether to tag and lemmatize the known words that have one candidate.
        scorer: The function that `nlp.evaluate` calls.
    """
    return LexiconRuler(nlp.vocab, name, assign_unambiguous=assign_unambiguous, scorer=scorer)


def own_lexicon(nlp: Language) -> LexiconRuler | None:
    """Return the pipeline's lexicon, even if it is disabled."""
    return next((pipe for _, pipe in nlp.components if isinstance(pipe, LexiconRuler)), None)


@cache
def default_lexicon() -> LexiconRuler:
    """Return the lexicon that serves components whose pipeline has none."""
    return LexiconRuler()


def _tags(found: Candidates) -> tuple[str, ...]:
    return tuple(found[0])


def _is_known(found: Candidates) -> bool:
    return Candidates._make(found).is_known


add_view("bg_candidates", "candidates", _tags, ())
add_view("bg_known", "candidates", _is_known)
