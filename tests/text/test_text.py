import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BgtagError
from spacy_bgtag.memo import Memo
from spacy_bgtag.text.abbreviations import default_abbreviations
from spacy_bgtag.text.normalize import normalize
from spacy_bgtag.text.tokenize import MAX_TOKEN_LENGTH, Splitter
from spacy_bgtag.text.words import inspect

SPLIT = Splitter(default_abbreviations())
PIECES = [*"аиеЖг aZ19.,-–'`\"„%/@#_\n\t\u00a0\u00ad\u0300\u200d😀", "км.", "www.", "..."]
TEXTS = st.one_of(st.text(), st.lists(st.sampled_from(PIECES)).map("".join))


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("По-добре, 56-годишният!", "По-добре|,|56-годишният|!"),
        ("Струва 10,5 лв. (или 5%).", "Струва|10,5|лв.|(|или|5|%|)|."),
        ("Беше през 1999 г.", "Беше|през|1999|г."),
        ("на 20.12.2026г. в 14:30 ч.", "на|20.12.2026|г.|в|14:30|ч."),
        ("5 млн.лв. и т.н.", "5|млн.|лв.|и|т.н."),
        ("зам.-кметът д-р И. Петров", "зам.-кметът|д-р|И.|Петров"),
        ("чл.5, ал.2", "чл.|5|,|ал.|2"),
        ("още 5 км. от тук", "още|5|км.|от|тук"),
        ("още 5 км. Там", "още|5|км|.|Там"),
        ("Нямаше ред.", "Нямаше|ред|."),
        ("„Да“ — не… или...?", "„|Да|“|—|не|…|или|...|?"),
        ("Край.Начало", "Край|.|Начало"),
        (
            "виж https://пример.бг/a?b=1, ivan@example.com.",
            "виж|https://пример.бг/a?b=1|,|ivan@example.com|.",
        ),
        ("#лято 👍🏽 🇧🇬", "#лято|👍🏽|🇧🇬"),
        ("радио- и видео", "радио-|и|видео"),
        ("пре\u00adвод въ\u0301лна.", "пре\u00adвод|въ\u0301лна|."),
        ("на cтр. 5 от 2020 г\u00ad. насам", "на|cтр.|5|от|2020|г\u00ad.|насам"),
        ("Каза\u0301. Да\u200b, \u200b„не“", "Каза\u0301|.|Да\u200b|,|\u200b„|не|“"),
        ("по–добре, най—вече, 1990–1995г.", "по–добре|,|най—вече|,|1990–1995|г."),
        ("София–Варна и той—не", "София|–|Варна|и|той|—|не"),
        ("и т.н.Те са на www.abv.bg.Там", "и|т.н.|Те|са|на|www.abv.bg|.|Там"),
        ("на ivan@abv.bg.Там", "на|ivan@abv.bg|.|Там"),
        ("Т.НАР. ДАНЪК ОТ 2020Г. ТАКЪВ Е.", "Т.НАР.|ДАНЪК|ОТ|2020|Г.|ТАКЪВ|Е|."),
        ("Каза Е. Петров", "Каза|Е.|Петров"),
        (",,Да'' :-) 1\ufe0f\u20e3👩\u200d💻😀", ",,|Да|''|:-)|1\ufe0f\u20e3|👩\u200d💻|😀"),
        ("№5 за 10\u00a0000€", "№|5|за|10|\u00a0|000|€"),
        (" а  б\n\nв ", " |а| |б|\n\n|в"),
    ],
)
def test_splits_like_the_treebank(text, tokens):
    assert "|".join(SPLIT(text)[0]) == tokens


@given(TEXTS)
def test_tokens_join_back_into_the_text(text):
    words, spaces = SPLIT(text)
    assert "".join(word + " " * space for word, space in zip(words, spaces, strict=True)) == text
    assert all(word.isspace() or word.split() == [word] for word in words)


@given(TEXTS)
def test_the_tokenizer_agrees_with_the_splitter(nlp, text):
    doc = nlp.make_doc(text)
    assert ([token.text for token in doc], [bool(token.whitespace_) for token in doc]) == SPLIT(
        text
    )


@given(st.lists(st.sampled_from(["къща", "г", "стр", "и", "5", *",. -!“("])), st.data())
def test_invisible_characters_move_no_token_boundary(pieces, data):
    marks = st.sampled_from(["", "\u00ad", "\u200b", "\u2060", "\u0301"])
    typed = "".join(piece + data.draw(marks) * piece.isalpha() for piece in pieces)
    plain = SPLIT("".join(pieces))[0]
    assert list(map(normalize, SPLIT(typed)[0])) == list(map(normalize, plain))


@pytest.mark.parametrize("piece", ["а", "а.", "a-", "www.", "a@", "1,", "\u00ad", "cъ"])
def test_token_length_is_limited(nlp, piece):
    longest = piece * (MAX_TOKEN_LENGTH // len(piece))
    assert nlp.make_doc(longest).text == longest
    with pytest.raises(BgtagError, match="the limit is 100,000"):
        nlp.make_doc(longest + piece)


@pytest.mark.parametrize(
    ("typed", "form"),
    [
        ("„", '"'),
        ("»", '"'),
        ("—", "-"),
        ("…", "..."),
        (".....", "..."),
        ("ѝ", "й"),
        ("и\u0300", "й"),
        ("и`", "й"),
        ("ì", "й"),
        ("нa", "на"),
        ("cъюз", "съюз"),
        ("въ\u0301лна", "вълна"),
        ("ви\u0300но", "вино"),
        ("пре\u00adвод", "превод"),
        (unicodedata.normalize("NFD", "Йордан"), "Йордан"),
        ("въ`лна", "вълна"),
        ("вìно", "вино"),
        ("рóза", "роза"),
        ("Мicrosоft", "Microsoft"),
        ("ХІV", "XIV"),
        ("cop", "cop"),
        ("café", "café"),
        ("PC-та", "PC-та"),
        ("ЛУКoil", "ЛУКoil"),
    ],
)
def test_normalises(typed, form):
    assert normalize(typed) == form


@given(TEXTS.filter(bool))
def test_a_form_is_never_empty(text):
    assert inspect(text)[0]


@pytest.mark.parametrize(
    ("token_class", "words"),
    [
        ("word", "къща Най-новият cъюз"),
        ("latin", "Windows café"),
        ("number", "7 10,5 1/3 3-4"),
        ("date", "20.12.2026 2026-12-20 3.III.1878"),
        ("time", "14:30 9:05:59"),
        ("abbreviation", "г. т.нар. И. д-р"),
        ("alphanumeric", "5-ият A4"),
        ("url", "https://example.com/a www.пример.бг example.bg"),
        ("email", "ivan@example.com"),
        ("hashtag", "#лято"),
        ("symbol", "% € №"),
        ("terminal", ". ? …"),
        ("comma", ","),
        ("colon", ": ;"),
        ("dash", "- – —"),
        ("quote", '" „ »'),
        ("bracket", "( ]"),
        ("mark", "* 😀"),
    ],
)
def test_classes_tokens(nlp, token_class, words):
    assert [token._.bg_token_class for token in nlp.make_doc(words)] == [token_class] * len(
        words.split()
    )


def test_memo_is_bounded():
    memo = Memo(str)
    assert memo.many(range(350_000))[-1] == "349999"
    assert len(memo) < 300_000
    size = len(memo)
    assert memo["x" * 500] == "x" * 500
    assert len(memo) == size
