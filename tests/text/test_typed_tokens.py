"""Tokens as people type them. The examples are model-written."""

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag.text.abbreviations import default_abbreviations
from spacy_bgtag.text.tokenize import Splitter

SPLIT = Splitter(default_abbreviations())
TOKENIZE = spacy.blank(
    "bg", config={"nlp": {"tokenizer": {"@tokenizers": "spacy_bgtag.Tokenizer.v1"}}}
).tokenizer


def tokens(text):
    return [token.text for token in TOKENIZE(text) if not token.is_space]


def check(marked):
    """A space or a bar parts two tokens, and a bar is not typed."""
    assert tokens(marked.replace("|", "")) == marked.replace("|", " ").split()


@pytest.mark.parametrize(
    "marked",
    [
        "3|км 1,5|л 10-15|мин 20|лв. 80|кв.|м 64|GB 12|px 90|км/ч 2|ч.л. 3|с.л. 45|м2",
        "30x40|см 7|дни",
        "35|°C 100|% 8|ч 2|т 50|kg 5000|mAh 60|km/h 9|лв/кг",
        "5ти 1ви 3та 7б 4K 3D 2стаен 10-те 1080p B12 25-метров",
        "по чл. 12г и чл.|7м|, § 4л|, но 12|г сол",
        "в/у ч/з б/н о-в д-во и|/|или да|/|не а|/|б",
        "C# F#|, Notepad++ .NET ASP.NET Vue.js Node.js-а main.py (|.gitignore|) --force",
        "v2.0.1 1.4.0-rc1 2.x",
        "%d %1$s %(user)s %.2f %1 %PRODUCT% {0} {} {{city}} ${HOME} $PATH „|%S|“|.",
        "5|% $|5 7|%|, 20%-ен Apple+ 12|V",
        "#море2025 #100години @ana.petrova @иван|, @some_one|.",
        "браво|:) :D ;-) :P :-* :/ :'( =) <3 ^^ ^_^ -_- xD мерси|:))) :)|.",
        "сума|:|(|5|) x|<|30 Тема|:|Днес 2|=|3",
        "*** ____ ->",
    ],
)
def test_tokens_that_need_no_sentence(marked):
    check(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "Давам обзав. гарсониера до центр. гара|.",
        "Колата е с автом. скорости и дист. управление|.",
        "има техн. проблем",
        "Нужни са докум.|, снимка и такса|.",
        "Стихове от Хр. Ботев и Пл. Дойнов|.",
        "Късно е|, т. е. няма смисъл|.",
        "т.е трябва да чакаме",
        "Говори ген. Радков от гр. Русе|.",
        "Това каза министър К. Стоев|.",
        "Задържан е Иван П. Той мълчи|.",
    ],
)
def test_an_abbreviation_keeps_its_dot(marked):
    check(marked)


@pytest.mark.parametrize(
    "marked",
    [
        "купих нов стол|. старият се счупи",
        "Купих нов стол|. после ще го сглобя",
        "Купих нов стол|. взех и маса",
        "Още не знам|. брат ми ще каже",
        "Откриха нов ген|. Учените са доволни|.",
        "Оградата е от тел|. Тя е ръждива|.",
        "играхме шах|. после спахме",
        "Болен е от хепатит А|. Лекарите го наблюдават|.",
        "Паднахме се в група Б|.",
        "захар 50 гр|.\n2 яйца",
    ],
)
def test_a_full_stop_is_a_token(marked):
    check(marked)


@pytest.mark.parametrize(
    ("token_class", "words"),
    [
        ("placeholder", "%s %1$d {0} {user} $HOME"),
        ("mark", ":) :D :P <3 xD ^_^ 👍🏽 ❤️"),
        ("hashtag", "#море #100години @ana.petrova"),
        ("abbreviation", "в/у о-в д-во г-жа т.е"),
        ("symbol", "°C $"),
        ("latin", "C# Vue.js .NET"),
    ],
)
def test_token_classes(token_class, words):
    found = {token.text: token._.bg_token_class for token in TOKENIZE(words)}
    assert found == dict.fromkeys(words.split(), token_class)


PIECES = ["Нов", "техн", "план", "чл.", "§", "12", "г", "т", "е", "А", "Хр", "Ботев", "ген", "\n"]


@given(st.lists(st.sampled_from([*PIECES, *". . .  (,", ". ", ". "])).map("".join))
def test_the_quick_path_defers_wherever_context_matters(text):
    words, spaces = SPLIT(text)
    assert [token.text for token in TOKENIZE(text)] == words
    assert "".join(word + " " * space for word, space in zip(words, spaces, strict=True)) == text
