"""`like_num`, `is_stop` and `norm_` in the bundled pipeline."""

import pytest
from spacy.lang.bg.lex_attrs import _num_words
from spacy.tokens import Doc

NUMBERS = "Трима четирите двайсетте стотна първият осмата милиони 7-ми 3-тото 1/2 -4,5 пeт"
OTHERS = "стол петел трета-та вторник двор един-единствен 5-годишен А4 много"


@pytest.mark.parametrize(("words", "expected"), [(NUMBERS, True), (OTHERS, False)])
def test_like_num(nlp, words, expected):
    assert [t.text for t in Doc(nlp.vocab, words.split()) if t.like_num != expected] == []


def test_like_num_knows_the_numerals_that_spacy_does(nlp):
    assert [word for word in _num_words if not nlp.make_doc(word)[0].like_num] == []


def test_norms_and_stop_words_do_not_depend_on_the_typing(nlp):
    doc = nlp.make_doc("Tова е тв\u00adоя\u0301та „кола“")
    assert [token.norm_ for token in doc] == ["това", "е", "твоята", '"', "кола", '"']
    assert [token.is_stop for token in doc[:2]] + [doc[4].is_stop] == [True, True, False]


def test_the_users_stop_words_count(nlp):
    nlp.Defaults.stop_words.add("демекдемек")
    try:
        assert nlp.make_doc("Демекдемек")[0].is_stop
    finally:
        nlp.Defaults.stop_words.remove("демекдемек")
