"""`spacy_bgtag.LexicalAttributes.v1` makes `like_num`, `is_stop` and `norm_` fit Bulgarian."""

from collections.abc import Callable, Container
from functools import partial

from spacy.attrs import IS_STOP, LIKE_NUM, NORM
from spacy.lang import lex_attrs
from spacy.lang.norm_exceptions import BASE_NORMS
from spacy.language import Language
from spacy.util import registry

from ..text.numerals import DIGITS_WITH_ENDING, NUMERALS
from ..text.words import inspect


def norm(text: str) -> str:
    """Return the look-up form in lower case. Marks keep the norms that spaCy gives them."""
    return BASE_NORMS.get(text) or inspect(text)[0].lower()


def is_stop(stop_words: Container[str], text: str) -> bool:
    form = inspect(text)[0]
    return text.lower() in stop_words or (form is not text and form.lower() in stop_words)


def like_num(text: str) -> bool:
    form = inspect(text)[0].lower()
    if form.isalpha():
        return form in NUMERALS
    return lex_attrs.like_num(text) or DIGITS_WITH_ENDING.fullmatch(form) is not None


@registry.callbacks("spacy_bgtag.LexicalAttributes.v1")
def make_lexical_attributes() -> Callable[[Language], Language]:
    """Make the callback for `[nlp.after_creation]`. It leaves other languages as they are."""

    def set_getters(nlp: Language) -> Language:
        if nlp.lang == "bg":
            stop = partial(is_stop, nlp.Defaults.stop_words)
            getters = nlp.vocab.lex_attr_getters  # type: ignore[attr-defined]
            getters.update({NORM: norm, IS_STOP: stop, LIKE_NUM: like_num})
        return nlp

    return set_getters
