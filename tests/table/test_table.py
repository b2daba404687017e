"""The word table, its columns, and texts as rows of it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag.annotate import needs_docs, tag_passages
from spacy_bgtag.formats.passages import Passage
from spacy_bgtag.lexicon import Candidates
from spacy_bgtag.table import Column, PairColumn, Tokens, WordTable

PIECES = ["Тя", "купи", "по-нов", "ДИВАН", "ce", "5", ".", ",", " ", " ", "\n", "\u200b", "😀"]


def look_up(word):
    return Candidates((word[0],), (0,), "treebank", 1)


def test_a_column_computes_once_for_each_row_and_table():
    asked = []
    column = Column(lambda word: asked.append(word) or word.upper())
    table = WordTable(look_up)
    for words in (["a", "b", "a"], ["b", "c"]):
        assert column.of_forms(Tokens(table, words)) == [word.upper() for word in words]
    assert (asked, len(table)) == (["a", "b", "c"], 3)
    assert column.of_forms(Tokens(WordTable(look_up), ["c"])) == ["C"]
    assert asked[3:] == ["c"]


def test_equal_candidates_share_a_number_even_as_plain_tuples():
    asked = []
    column = Column(lambda found: asked.append(found) or found.tags[0])
    tokens = Tokens(WordTable(look_up), ["ab", "ac", "b"])
    tokens.candidates = (None, None, tuple(look_up("a")))
    assert column.of_candidates(tokens) == ["a"] * 3
    assert asked == [look_up("a")]


def test_a_pair_column_tells_partners_apart():
    tokens = Tokens(WordTable(look_up), ["a", "a", "b"])
    assert PairColumn(str.__add__).of_forms(tokens, ("x", "y", "x")) == ["ax", "ay", "bx"]


def test_a_full_table_is_replaced_and_stays_valid():
    table = WordTable(look_up)
    tokens = Tokens(table, ["a"])
    assert table.with_room() is table
    Tokens(table, [f"{number:01000}" for number in range(12_000)])
    assert len(table.with_room()) == 0
    assert tokens.words == ["a"]


def test_results_do_not_depend_on_the_state_of_the_table(own_nlp):
    def analysis():
        doc = own_nlp("Купи два стола и КУПИ ЗА СЕНОТО, купи ги.")
        return [(t.tag_, t.lemma_, t._.bg_confidence, t._.bg_trace) for t in doc]

    lexicon, cold = own_nlp.get_pipe("bgtag_lexicon"), analysis()
    assert analysis() == cold
    table = lexicon.table
    Tokens(table, [f"{number:020000}" for number in range(600)])
    assert lexicon.table is not table
    assert analysis() == cold


def test_columns_of_the_wrong_size_are_refused():
    tokens = Tokens(WordTable(), ["a", "b"])
    with pytest.raises(ValueError, match="not been looked up"):
        _ = tokens.current_candidates
    with pytest.raises(ValueError, match="for each word"):
        tokens.candidates = (look_up("a"),)
    with pytest.raises(ValueError, match="do not fit"):
        tokens.set_sentences([3])


@given(st.lists(st.lists(st.sampled_from(PIECES)).map("".join), max_size=3), st.booleans())
def test_tagging_without_docs_gives_what_docs_get(nlp, texts, is_sentence):
    def result(docs):
        passages = [Passage(text, is_sentence=is_sentence) for text in texts]
        tagged = tag_passages(nlp, passages, confidence=True, traces=True, docs=docs)
        assert len(tagged.docs) == len(texts) * docs
        words = [tagged.word_at(index) for index in range(len(tagged.words))]
        return words, tagged.edges, tagged.gaps, tagged.starts, tagged.confidence, tagged.traces

    assert not needs_docs(nlp)
    assert result(docs=False) == result(docs=True)
