"""The dictionary form of a chunk, from given tags."""

import copy

import pytest

from spacy_bgtag.chunker import PhraseWord, lemmatize_phrase
from spacy_bgtag.lexicon import Dictionary, Entry, Lexicon
from spacy_bgtag.tagset import BulTreeBank, Tagset, usual_label

REGULAR = {
    "новите/A-pd електрически/A-pi коли/Ncfpi": "нова електрическа кола",
    "старите/A-pd градски/A-pi мостове/Ncmpi": "стар градски мост",
    "важният/Amsf въпрос/Ncmsi": "важен въпрос",
    "по-високите/A-pd дървета/Ncnpi": "по-високо дърво",
    "първия/Momsh ден/Ncmsi": "първи ден",
    "боядисаните/Vpptcv--p-d стени/Ncfpi": "боядисана стена",
    "изтеклия/Vppicao-smh срок/Ncmsi": "изтекъл срок",
    "тези/Pde-op техни/Pszl-p3-i идеи/Ncfpi": "тази тяхна идея",
    "моя/Psol-s1mh лаптоп/Ncmsi": "мой лаптоп",
    "нейният/Psol-s3mff брат/Ncmsi": "неин брат",
    "старата/Afsd ми/Psot--1 раница/Ncfsi": "стара раница",
    "двете/Mcfpd нови/A-pi сгради/Ncfpi": "две нови сгради",
    "три/Mc-pi дървени/A-pi стола/Ncmt": "три дървени стола",
    "три/Mc-pi дървени/A-pi стола/Ncmsh": "три дървени стола",
    "младите/A-pd хора/Nc-li": "млади хора",
    "90-те/Mc-pd години/Ncfpi": "90-те години",
    "много/Md-pi стари/A-pi книги/Ncfpi": "много стари книги",
    "сухите/A-pd и/Cp топли/A-pi дни/Ncmpi": "сух и топъл ден",
    "купените/Vpptcv--p-d от/R новия/Amsh магазин/Ncmsi чаши/Ncfpi": (
        "купена от новия магазин чаша"
    ),
    "новите/A-pd бизнес/Ncmsi модели/Ncmpi": "нов бизнес модел",
    "Европейския/Amsh съюз/Ncmsi": "Европейски съюз",
    "Обединените/Vpptcv--p-d нации/Ncfpi": "Обединени нации",
    "Яна/Npfsi Кирова/Hfsi": "Яна Кирова",
    "НОВИТЕ/A-pd КОЛИ/Ncfpi": "нова кола",
    "шмурдавите/A-pd шмурдански/A-pi лодки/Ncfpi": "шмурдава шмурданска лодка",
    "шмурданските/A-pd кораби/Ncmpi": "шмурдански кораб",
    "малкия/Amsh x/Ncmsi": "малък x",
    "онлайн/A игрите/Ncfpd": "онлайн игра",
}
# A vowel of the stem changes, which only the paradigms tell.
ALTERNATING = {
    "големите/A-pd бели/A-pi къщи/Ncfpi": "голяма бяла къща",
    "тесните/A-pd места/Ncnpi": "тясно място",
    "закъснелите/Vppicao-p-d влакове/Ncmpi": "закъснял влак",
    "снежнобелите/A-pd ризи/Ncfpi": "снежнобяла риза",
}
KNOWN = "чаши Ncfpi чаша, срокове Ncmpi срок, важните A-pd важен"


def lemma_of(phrase, lexicon):
    pairs = (word.split("/") for word in phrase.split())
    words = [PhraseWord(w, usual_label(BulTreeBank(), tag), "", True, False) for w, tag in pairs]
    return lemmatize_phrase(words, lexicon)


@pytest.fixture
def lexicon(nlp):
    return nlp.get_pipe("bgtag_lexicon").lexicon


@pytest.mark.parametrize(("phrase", "expected"), (REGULAR | ALTERNATING).items())
def test_modifiers_agree_with_the_lemma(phrase, expected, lexicon):
    assert lemma_of(phrase, lexicon) == expected


def test_a_lexicon_without_paradigms_inflects_by_endings():
    entries = [
        [Entry(word, tag, lemma) for word, tag, lemma in map(str.split, KNOWN.split(","))]
    ] * 3
    lexicon = Lexicon.build(entries, Dictionary.build(), BulTreeBank())
    assert not lexicon.dictionary.table
    phrases = {
        "новите/A-pd градски/A-pi чаши/Ncfpi": "нова градска чаша",
        "важните/A-pd градски/A-pi срокове/Ncmpi": "важен градски срок",
        "изтеклите/Vppicao-p-d им/Pszt--3 срокове/Ncmpi": "изтекъл срок",
    }
    assert {phrase: lemma_of(phrase, lexicon) for phrase in phrases} == phrases


def test_another_tagset_gets_the_lemmas_of_the_words(lexicon):
    other = copy.copy(lexicon)
    other.tagset = Tagset()
    label = usual_label(other.tagset, "NNS")
    words = [PhraseWord(f"{lemma}s", label, lemma, True, False) for lemma in ("sport", "car")]
    assert lemmatize_phrase(words, other) == "sport car"
