"""Sentence boundaries. The bundled model is asked only what is no close call."""

import textwrap

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.tokens import Doc
from spacy.training import Example

from spacy_bgtag import BgtagError
from spacy_bgtag.text._boundaries import Extractor, key_of
from spacy_bgtag.text._network import WIDTH, Network, learn
from spacy_bgtag.text.sentences import FORMAT, SentenceModel
from spacy_bgtag.text.usage import count_usage

PARAGRAPH = (
    "Вчера след дългото заседание кметът на Пловдив се срещна с посланика на Германия и с "
    "министъра на финансите, за да обсъдят новия бюджет на Европейския съюз за Северна България."
)


def sentences(doc):
    return [sentence.text.strip() for sentence in doc.sents]


@pytest.mark.parametrize(
    "marked",
    [
        "Проф. И. Петров живее на ул. Липа 5. |Дойде ли? |„Не!“",
        "Къщата е строена през 1920 г. |Тя още стои.",
        "Времето утре\n|Над страната ще бъде слънчево,\nа вечерта ще вали.\n\n|без ред",
        "„Не!“ |Добре.",
        "„Стига!“ – каза той. |„Защо?“ |Никой не знае.",
        "– Ела! – каза тя.\n|– Не мога.",
        "Това е краят.|Тук започва друго.",
        "Чл. 5. (1) Срокът по т. 3 се удължава.“ |§ 2. Законът влиза в сила.",
        "Чудесно е! 😀 |Утре ще дойда пак.",
        "Купи това:\n|• мляко\n|• хляб",
        "той дойде вчера. |после си тръгна",
        "ТОЙ ДОЙДЕ В СОФИЯ ВЧЕРА. |ТЯ ГО ВИДЯ НА ГАРАТА.",
        "Градът е на р. Дунав и пази т. нар. Стара чаршия.",
    ],
)
def test_finds_sentences(nlp, marked):
    assert sentences(nlp(marked.replace("|", ""))) == [part.strip() for part in marked.split("|")]


@pytest.mark.parametrize("width", range(40, 81, 5))
def test_hard_wrapped_lines_stay_one_sentence(nlp, width):
    text = "Среща в общината\n" + textwrap.fill(PARAGRAPH, width)
    assert len(sentences(nlp(text))) == 2


def test_a_headline_that_lost_its_line_break_is_found(nlp):
    text = f"{PARAGRAPH} " * 4 + "Токът поскъпва от март Цените ще се вдигнат с пет процента."
    assert sentences(nlp(text))[-2] == "Токът поскъпва от март"


def test_boundaries_that_are_set_stay(nlp):
    doc = nlp.make_doc("Той спи. Тя чете. Ние пеем.")
    doc[1].is_sent_start, doc[3].is_sent_start = True, False
    assert [sentence.start for sentence in nlp(doc).sents] == [0, 1, 6]


def test_a_parsed_document_keeps_its_tree(nlp):
    words = ["Спи", ".", "Той", "чете", "."]
    parsed = Doc(nlp.vocab, words=words, heads=[0] * 5, deps=["ROOT", *["dep"] * 4])
    docs = list(nlp.pipe([parsed, Doc(nlp.vocab, words=words)]))
    assert [len(sentences(doc)) for doc in docs] == [1, 2]


@given(st.lists(st.sampled_from([*'.!,"()-•😀 \n5', "Той", "спи", "г.", "\n\n", "\u200b"])))
def test_every_token_gets_a_decision_and_white_space_starts_nothing(nlp, pieces):
    doc = nlp("".join(pieces))
    assert None not in [token.is_sent_start for token in doc]
    assert not any(token.is_space and token.is_sent_start for token in doc[1:])


def test_usage_tells_names_from_first_words():
    lines = ["Днес видях Иван .", "Днес дойде Иван .", "Иван спи днес ."]
    usage = count_usage(line.split() for line in lines)
    odds = dict(zip(usage.keys.tolist(), usage.odds.tolist(), strict=True))
    assert odds[key_of("Днес")][0] > odds[key_of("Иван")][0]
    assert key_of("спи") not in odds


def test_training_follows_the_examples_and_reads_raw_text(tmp_path):
    (tmp_path / "raw.txt").write_text("Днес спя.\nДнес чета.\n", "utf-8")
    nlp = spacy.blank("bg")
    senter = nlp.add_pipe("bgtag_senter")
    words, starts = ["Спя", "!", "Чета", "!", "Пея", "?"], [True, *[False] * 5]
    gold = Doc(nlp.vocab, words=words * 5, sent_starts=starts * 5)
    senter.initialize(lambda: [Example(gold, gold)], raw=str(tmp_path))
    assert sentences(nlp(Doc(nlp.vocab, words=words * 2))) == [" ".join(words)] * 2
    model = SentenceModel.from_bytes(senter._to_files()["model.zip"], "model")
    assert model.usage.keys.tolist() == [key_of("днес")]
    with pytest.raises(BgtagError, match=r"missing\.txt"):
        senter.initialize(lambda: [Example(gold, gold)], raw=str(tmp_path / "missing.txt"))


@pytest.mark.parametrize(
    "damage",
    [
        {"weights": np.zeros((1, WIDTH), np.int8)},
        {"weights": np.zeros((2, 3), np.int8)},
        {"features": np.zeros(2, np.float64)},
        {"usage": np.zeros((1, 2), np.uint8)},
        {"words": np.zeros(5, np.uint32)},
    ],
)
def test_arrays_that_do_not_match_are_refused(damage):
    members = {
        "features": np.ones(2, np.uint64),
        "weights": np.zeros((2, WIDTH), np.int8),
        "words": np.zeros(1, np.uint32),
        "usage": np.zeros((1, 3), np.uint8),
    }
    SentenceModel.from_bytes(FORMAT.pack(members), "model")
    with pytest.raises(BgtagError, match="model: damaged sentence model"):
        SentenceModel.from_bytes(FORMAT.pack(members | damage), "model")


def test_compiled_code_checks_its_arguments():
    network = Network(np.zeros(0, np.uint64), np.zeros((0, WIDTH), np.int8))
    extractor = Extractor(*count_usage(()))
    with pytest.raises(ValueError, match="whether a space follows"):
        extractor.flags(network, [], b"\0")
    with pytest.raises(TypeError):
        extractor.flags(network, [None], b"\0")
    weights = np.zeros((1, WIDTH), np.float32)
    learn(np.array([[7, -9]], np.int32), np.ones(1, np.uint8), weights, np.ones(1, np.float32), 1)
    assert not weights.any()
