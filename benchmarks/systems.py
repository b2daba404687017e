"""The systems under comparison, behind one interface."""

import json
from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

import spacy
from baselines import retagged
from spacy.language import Language

import spacy_bgtag
from spacy_bgtag.annotate import tag_sentences, tag_texts
from spacy_bgtag.clusters.model import WordClasses
from spacy_bgtag.clusters.supervised import TrigramTagger
from spacy_bgtag.formats.conllu import FORM, XPOS, Sentence, parse_conllu

DEFAULT, RULES, TNT = "spacy-bgtag", "spacy-bgtag, rules only", "TnT baseline"
ACCURATE = "spacy-bgtag, accurate"
SPACY, UDPIPE = "spaCy", "UDPipe 1"
PEERS = {SPACY: "spacy", UDPIPE: "bg.udpipe"}
NAMES = (DEFAULT, ACCURATE, RULES, TNT, *PEERS)

_PROFILES = {DEFAULT: "default", ACCURATE: "accurate", RULES: "rules"}
_TNT_MODEL, _TNT_TAGS = "tnt.zip", "tnt.json"


class Sources(NamedTuple):
    """The folders of the peers and of the trained baseline."""

    peers: Path
    baseline: Path


class System(Protocol):
    # The scores of the columns that it does not predict.
    lacks: tuple[str, ...]

    def tag_gold(self, sentences: Sequence[Sentence]) -> Iterable[Sentence]: ...

    def tag_raw(self, text: str) -> Iterable[Sentence] | None: ...

    def prepare(self, lines: list[str]) -> list[str]:
        """Untimed work before `run`."""

    def run(self, lines: list[str]) -> None: ...


class SpacySystem:
    lacks: tuple[str, ...] = ()

    def __init__(self, nlp: Language) -> None:
        self.nlp = nlp

    def tag_gold(self, sentences: Sequence[Sentence]) -> Iterator[Sentence]:
        return tag_sentences(self.nlp, sentences)

    def tag_raw(self, text: str) -> Iterator[Sentence]:
        if not self.nlp.has_pipe("bgtag_senter"):
            self.nlp.add_pipe("sentencizer", first=True)
        return tag_texts(self.nlp, [text])

    def prepare(self, lines: list[str]) -> list[str]:
        return lines

    def run(self, lines: list[str]) -> None:
        deque(self.nlp.pipe(lines), maxlen=0)


class UDPipeSystem:
    """The peer has no tokenizer, so it gets its tokens for free."""

    lacks: tuple[str, ...] = ()

    def __init__(self, path: Path) -> None:
        from ufal import udpipe

        self._udpipe = udpipe
        self._model = udpipe.Model.load(str(path))
        if self._model is None:
            raise SystemExit(f"{path}: not a UDPipe model")

    def _process(self, input_format: str, texts: Iterable[str]) -> list[str]:
        options = self._udpipe.Pipeline
        pipeline = options(self._model, input_format, options.DEFAULT, options.NONE, "conllu")
        return [pipeline.process(text) for text in texts]

    def tag_gold(self, sentences: Sequence[Sentence]) -> Iterator[Sentence]:
        forms = ("".join(row[FORM] + "\n" for row in sentence.words) for sentence in sentences)
        return parse_conllu("".join(self._process("vertical", forms)).split("\n"), "UDPipe")

    def tag_raw(self, text: str) -> None:
        return None

    def prepare(self, lines: list[str]) -> list[str]:
        docs = spacy.blank("bg").pipe(lines)
        return [" ".join(token.text for token in doc if not token.is_space) for doc in docs]

    def run(self, lines: list[str]) -> None:
        self._process("horizontal", lines)


class TrigramSystem:
    """Timed with our tokenizer, and with each line as one sentence."""

    lacks: tuple[str, ...] = ("upos", "features", "lemmas")

    def __init__(self, folder: Path) -> None:
        model = WordClasses.from_bytes((folder / _TNT_MODEL).read_bytes(), _TNT_MODEL)
        self._tagger = TrigramTagger(json.loads((folder / _TNT_TAGS).read_bytes()), model)
        config = {"nlp": {"tokenizer": {"@tokenizers": "spacy_bgtag.Tokenizer.v1"}}}
        self._tokenizer = spacy.blank("bg", config=config).tokenizer

    def tag_gold(self, sentences: Sequence[Sentence]) -> Iterator[Sentence]:
        for sentence in sentences:
            yield retagged(sentence, self._tagger.tag([row[FORM] for row in sentence.words]))

    def tag_raw(self, text: str) -> None:
        return None

    def prepare(self, lines: list[str]) -> list[str]:
        return lines

    def run(self, lines: list[str]) -> None:
        for line in lines:
            self._tagger.tag([token.text for token in self._tokenizer(line)])


def train_baseline(train: Iterable[Sentence], sources: Sources) -> None:
    """Stored, so that its load time and memory are measured like the others'."""
    tags, model = TrigramTagger.train(
        [(row[FORM], row[XPOS]) for row in sentence.words] for sentence in train
    )
    (sources.baseline / _TNT_MODEL).write_bytes(model.to_bytes())
    (sources.baseline / _TNT_TAGS).write_text(json.dumps(tags), "utf-8")


def open_system(name: str, sources: Sources, lemma_style: str = "plain") -> System:
    if name == UDPIPE:
        return UDPipeSystem(sources.peers / PEERS[name])
    if name == SPACY:
        return SpacySystem(spacy.load(sources.peers / PEERS[name]))
    if name == TNT:
        return TrigramSystem(sources.baseline)
    config = {"components.bgtag_lemmatizer.style": lemma_style}
    return SpacySystem(spacy_bgtag.load(_PROFILES[name], config=config))
