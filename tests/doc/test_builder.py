"""The builder's documents and lexemes are those that spaCy would make."""

from itertools import product

import numpy as np
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.attrs import SHAPE
from spacy.tokens import Doc

from spacy_bgtag.doc import DocBuilder

ATTRIBUTES = ("orth_", "lower_", "norm_", "shape_", "prefix_", "suffix_", "lang_", "flags", "rank")
WORDS = st.one_of(
    st.text("адиеАДЯ", min_size=1, max_size=7),
    st.text("аЯdeX1-", min_size=1, max_size=7),
    st.text(min_size=1, max_size=5),
    st.sampled_from(
        ["Пет", "сто", "това", "1/2", "a@b.bg", "Ж" * 100, "NOUN", "ABCD", "det", "Det", "_"]
    ),
)
BUILD, BUILT, STOCK = DocBuilder(), spacy.blank("bg").vocab, spacy.blank("bg").vocab


def lexemes(doc):
    return [[getattr(token.lex, name) for name in ATTRIBUTES] for token in doc]


@given(st.lists(st.tuples(WORDS, st.booleans()), max_size=30))
def test_a_document_is_the_one_that_spacy_makes(pairs):
    words, spaces = [word for word, _ in pairs], [space for _, space in pairs]
    built, stock = BUILD(BUILT, words, spaces), Doc(STOCK, words, spaces)
    assert built.to_bytes() == stock.to_bytes()
    assert lexemes(built) == lexemes(stock)


def test_no_two_shapes_are_confused():
    words = ["".join(letters) for size in (1, 2, 3) for letters in product("аЯzX1-", repeat=size)]
    vocab, spaces = spacy.blank("bg").vocab, [True] * len(words)
    assert lexemes(DocBuilder()(vocab, words, spaces)) == lexemes(Doc(STOCK, words, spaces))


def test_changes_to_the_vocabulary_are_followed():
    vocab, build = spacy.blank("bg").vocab, DocBuilder()
    build(vocab, ["дума"], [False])[0].lex.is_punct = True
    assert not build(vocab, ["гума"], [False])[0].is_punct
    flag = vocab.add_flag(lambda text: text.startswith("п"))
    vocab.lex_attr_getters[SHAPE] = str.upper
    vocab.set_vector("пума", np.ones(3, "f"))
    doc = build(vocab, ["сума", "пяна", "пума"], [True] * 3)
    assert [(token.shape_, token.check_flag(flag), token.has_vector) for token in doc] == [
        ("СУМА", False, False),
        ("ПЯНА", True, False),
        ("ПУМА", True, True),
    ]


def test_nothing_outlives_a_memory_zone():
    vocab, build, words = spacy.blank("bg").vocab, DocBuilder(), ["Глокая", "Куздра"]
    for _ in range(2):
        with vocab.memory_zone():
            assert lexemes(build(vocab, words, [True, False])) == lexemes(Doc(STOCK, words))
        assert "Куздра" not in vocab and "куздра" not in vocab.strings
        words.reverse()
