"""`bgtag_lemmatizer` finds a lemma from each token's form and tag."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from spacy.language import Language
from spacy.scorer import Scorer as SpacyScorer
from spacy.tokens import Token
from spacy.training import Example
from spacy.util import registry
from spacy.vocab import Vocab

from ..component import Scorer, Setting
from ..errors import BgtagError
from ..lexicon import LemmaStyle
from ..lexicon.lemma_style import strip_marker
from ..table import PairColumn, Tokens
from ..tagset import NO_LABEL, Label
from ..text._scan import is_blank
from ..text.words import inspect
from .lexicon import LexiconReader


def lemmatizer_score(examples: Iterable[Example], style: str = "plain", **_: Any) -> dict[str, Any]:
    """Score the lemmas. They are not marked wrong for what only their style changes."""
    getter = getattr if style == LemmaStyle.TREEBANK else _without_style
    return SpacyScorer.score_token_attr(examples, "lemma", getter=getter)


def _without_style(token: Token, _: str) -> str | int:
    if not token.lemma:
        return 0
    return token.text if token.text.isdigit() else strip_marker(token.lemma_).lower()


@registry.scorers("spacy_bgtag.lemmatizer_scorer.v1")
def make_lemmatizer_scorer() -> Scorer:
    return lemmatizer_score


class Lemmatizer(LexiconReader):
    """Has no state: its tables and rules belong to the lexicon."""

    factory = "bgtag_lemmatizer"
    style = Setting()
    overwrite = Setting()

    def __init__(
        self,
        vocab: Vocab,
        name: str = factory,
        *,
        style: str = "plain",
        overwrite: bool = True,
        scorer: Scorer | None = lemmatizer_score,
    ) -> None:
        super().__init__(vocab, name, scorer, style=style, overwrite=overwrite)
        self._lemmas: dict[str, PairColumn[str]] = {
            choice: PairColumn(partial(self._lemma, choice)) for choice in LemmaStyle
        }
        self._check_style()

    def _check_style(self) -> None:
        if self.style not in self._lemmas:
            styles = " or ".join(self._lemmas)
            raise BgtagError(f"{self.name}: style is {styles}, not {self.style!r}")

    def lemmatize(self, token: Token) -> list[str]:
        """Return the lemma of one token in a list, as the methods of spaCy's lemmatizer do."""
        return [self.ruler.lemma(token.text, token.tag_, LemmaStyle(self.style))]

    def annotate(self, tokens: Tokens) -> None:
        labels, style = tokens.labels or (NO_LABEL,) * len(tokens), self.cfg["style"]
        if labels and not labels[0].tag:
            self._check_tags(labels)
        if style not in self._lemmas:
            self._check_style()
        lemmas = self._lemmas[style].of_forms(tokens, labels)
        for place, found in tokens.user_entries():
            tag = labels[place].tag or found.before_rules[0][0]
            lemmas[place] = found.own_lemma(tag, LemmaStyle(style)) or lemmas[place]
        if not self.cfg["overwrite"] and (given := tokens.lemmas):
            lemmas = [old or new for old, new in zip(given, lemmas, strict=True)]
        tokens.lemmas = tuple(lemmas)

    def _lemma(self, style: LemmaStyle, word: str, label: Label) -> str:
        """Return the lexicon's lemma. The user's own lemmas come with a document's candidates."""
        if is_blank(word):
            return word
        ruler = self.ruler
        tag = label.tag or ruler.candidates[word].tags[0]
        return ruler.lexicon.lemma(inspect(word)[0], tag, style)

    def _check_tags(self, labels: Iterable[Label]) -> None:
        if not (self.ruler.assign_unambiguous or any(label.tag for label in labels)):
            raise BgtagError(
                f"{self.name} needs tags; add a tagger in front of it with "
                f"nlp.add_pipe('bgtag_tagger', before={self.name!r})"
            )


@Language.factory(
    Lemmatizer.factory,
    assigns=["token.lemma"],
    requires=["token.tag"],
    default_config={
        "style": "plain",
        "overwrite": True,
        "scorer": {"@scorers": "spacy_bgtag.lemmatizer_scorer.v1"},
    },
    default_score_weights={"lemma_acc": 0.0},
)
def make_lemmatizer(
    nlp: Language, name: str, style: str, overwrite: bool, scorer: Scorer | None
) -> Lemmatizer:
    """Make a `bgtag_lemmatizer`, which sets `token.lemma_` after any tagger.

    Args:
        nlp: The pipeline.
        name: The component's name.
        style: How lemmas are written, such as `"plain"` or `"treebank"`.
        overwrite: Whether to replace the lemmas that tokens already have.
        scorer: The function that `nlp.evaluate` calls.
    """
    return Lemmatizer(nlp.vocab, name, style=style, overwrite=overwrite, scorer=scorer)
