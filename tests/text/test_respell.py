"""The words to look up, with a small lexicon in place of the bundled one."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag.text._scan import doubtful_stretches, is_blank
from spacy_bgtag.text.respell import Reading, Respeller

COMMON = "а в е и на се са от нов закон за горите хора герб трябваше по-добре г. тор проф. сор то"
NAMES = "софия петров бта"


def read(form):
    is_common, is_name = form.lower() in COMMON.split(), form.lower() in NAMES.split()
    return Reading(
        is_known=is_common or (is_name and form[0].isupper()),
        is_attested=is_common and form != "сор",
        is_name=form[0].isupper() and not is_common,
        is_fixed=form == "ТОРОС",
    )


RESPELL = Respeller(read)


def respelt(sentence):
    words = sentence.split(" ")
    return " ".join(RESPELL(words, [len(words)]))


@pytest.mark.parametrize(
    ("typed", "usual"),
    [
        ("НОВ ЗАКОН ЗА ГОРИТЕ В СОФИЯ", "Нов закон за горите в София"),
        ("„ ЗАКОН \n ЗА ГО\u00adРИТЕ “", "„ Закон \n за горите “"),
        ("ГОРИТЕ", "Горите"),
        ("БСП И НАТО СА ЗА БТА И ТОРОС", "БСП и НАТО са за БТА и ТОРОС"),
        ("ПРОФ. Г. ПЕТРОВ ОТ 2020 Г. Е ПО-ДОБРЕ", "Проф. Г. Петров от 2020 г. е по-добре"),
        ("ЗАКОН ЗА ДДС-ТО НА MICROSOFT", "Закон за ДДС-то на MICROSOFT"),
        ("Той ТРЯБВАШЕ да чете ЗАКОН ЗА ГОРИТЕ", "Той трябваше да чете закон за горите"),
        ("Те ca xopa , a той e в EC", "Те са хора , а той е в ЕС"),
        ("B София ce пее", "В София се пее"),
        ("ЗAKOH HA XOPA", "Закон на хора"),
    ],
)
def test_restores_the_usual_spelling(typed, usual):
    assert respelt(typed) == usual


@pytest.mark.parametrize(
    "sentence",
    [
        "Партиите ГЕРБ , БСП , ДПС и ЮНМИК са тук",
        "Филмът to be a cop е нов",
        "Думата cop и знакът TOP са тук",
        "Има витамин C и Ca в буква a ) при y = 2",
        "e a ce",
        pytest.param("БСП-" * 5000, id="endless compound"),
    ],
)
def test_leaves_acronyms_and_latin_words(sentence):
    assert respelt(sentence) == sentence


def test_an_ordinary_batch_is_not_copied():
    words = ["Той", "е", "в", "БСП", "от", "май", "."]
    assert RESPELL(words, [7]) is words


def test_each_sentence_stands_alone():
    words = ["НОВ", "ЗАКОН", "ЗА", "ГОРИТЕ"]
    assert RESPELL(words, [2, 2]) == ["Нов", "закон", "За", "горите"]
    assert words[0] == "НОВ"


@given(st.lists(st.text("АВЕНЖаe1cC-. \u200bß", min_size=1, max_size=7), max_size=8))
def test_every_word_has_one_to_look_up(words):
    found = RESPELL(words, [len(words)])
    assert all(found)
    assert list(map(is_blank, found)) == list(map(is_blank, words))


def test_blank_tokens_are_masked():
    assert list(map(is_blank, ["а", " \n", "\u200b", "\u200bа"])) == [False, True, True, False]


@pytest.mark.parametrize("lengths", [[3], [-1], [1, 2]])
def test_lengths_are_checked(lengths):
    with pytest.raises(ValueError, match="longer than the words"):
        doubtful_stretches(["а", "б"], lengths, 5)
