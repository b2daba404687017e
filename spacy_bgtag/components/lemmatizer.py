"""`bgtag_lemmatizer`: a lemma from each token's form and tag."""

from collections.abc import Iterable
from itertools import chain, groupby
from operator import attrgetter
from typing import Any

import numpy as np
from numpy.typing import NDArray
from spacy.attrs import LEMMA, TAG
from spacy.language import Language
from spacy.scorer import Scorer
from spacy.tokens import Token
from spacy.training import Example
from spacy.vocab import Vocab

from ..errors import BgtagError
from ..lexicon import Candidates, LemmaStyle
from ..lexicon.lemma_style import strip_marker
from ..memo import NumberMemo
from .batch import DocBatch, in_memory_zone
from .columns import CANDIDATES
from .lexicon import LexiconRuler, default_lexicon, own_lexicon
from .respelling import lookup_keys, lookup_words
from .storage import Stored
from .stream import BatchPipe

_STYLES = tuple(LemmaStyle)
# Folds the hashes of a form and a tag into one key.
_ODD = np.uint64(0x9E3779B97F4A7C15)


class Lemmatizer(Stored, BatchPipe):
    """Has no state: the rules belong to the pipeline's lexicon, or else to the bundled one."""

    def __init__(self, nlp: Language, name: str = "bgtag_lemmatizer", *, style: str) -> None:
        if style not in _STYLES:
            raise BgtagError(f"{name}: style is {' or '.join(_STYLES)}, not {style!r}")
        self.name = name
        self.style = style
        self._nlp = nlp
        self._cached: tuple[object, NumberMemo] = (None, NumberMemo())

    def annotate(self, whole: DocBatch) -> None:
        lexicon = own_lexicon(self._nlp) or default_lexicon()
        groups = [list(docs) for _, docs in groupby(whole.docs, attrgetter("vocab"))]
        for batch in [whole] if len(groups) == 1 else map(DocBatch, groups):
            vocab = batch.docs[0].vocab
            if not lexicon.assign_unambiguous:
                self._check_tags(batch)
            batch.write(LEMMA, self._lemma_hashes(batch, vocab, lexicon))
            if vocab is not self._nlp.vocab:
                self._apply_entries(batch)

    def _apply_entries(self, batch: DocBatch) -> None:
        """Added with `source=`, this component does not know the lexicon that ran before it."""
        entries = CANDIDATES.read(batch)
        for token, stored in zip(chain(*batch.docs), entries, strict=True):
            if stored:
                own = Candidates._make(stored).own_lemma(token.tag_, LemmaStyle(self.style))
                token.lemma_ = own or token.lemma_

    def _check_tags(self, batch: DocBatch) -> None:
        tags = batch.column(TAG)
        if not tags.all() and any(
            start < end and not tags[start:end].any() for start, end in batch.bounds
        ):
            raise BgtagError(
                f"{self.name} needs tags; add a tagger in front of it with "
                f"nlp.add_pipe('bgtag_tagger', before={self.name!r})"
            )

    def _lemma_hashes(
        self, batch: DocBatch, vocab: Vocab, lexicon: LexiconRuler
    ) -> NDArray[np.uint64]:
        words = lookup_words(batch, lexicon.respeller)
        forms, tags = lookup_keys(batch, words), batch.column(TAG)
        strings, style = vocab.strings, LemmaStyle(self.style)
        tag_names, lemma = batch.strings(TAG), lexicon.lemma

        def add_lemma(index: int) -> int:
            return strings.add(lemma(words[index], tag_names[index], style))

        if self._cached[0] != (owner := (vocab, lexicon.candidates, self.style)):
            self._cached = owner, NumberMemo()
        if in_memory_zone(vocab):
            return np.array(list(map(add_lemma, range(len(words)))), np.uint64)
        return self._cached[1].many(forms * _ODD + tags, add_lemma)

    def score(self, examples: Iterable[Example], **_: Any) -> dict[str, Any]:
        """Plain lemmas are not marked wrong for what only the style changes."""
        if self.style != LemmaStyle.TREEBANK:
            return Scorer.score_token_attr(examples, "lemma", getter=_without_style)
        return Scorer.score_token_attr(examples, "lemma")


def _without_style(token: Token, _: str) -> str | int:
    if not token.lemma:
        return 0
    return token.text if token.text.isdigit() else strip_marker(token.lemma_).lower()


@Language.factory(
    "bgtag_lemmatizer",
    assigns=["token.lemma"],
    requires=["token.tag"],
    default_config={"style": "plain"},
    default_score_weights={"lemma_acc": 0.0},
)
def make_lemmatizer(nlp: Language, name: str, style: str) -> Lemmatizer:
    return Lemmatizer(nlp, name, style=style)
