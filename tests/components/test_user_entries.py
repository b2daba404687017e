import pytest
import spacy

from spacy_bgtag import BgtagError


def reading(nlp, text, index):
    token = nlp(text)[index]
    return token.tag_, token.pos_, token.lemma_


def test_an_entry_takes_effect_at_once(own_nlp):
    assert reading(own_nlp, "Видях две котки.", 2) == ("Ncfpi", "NOUN", "котка")
    own_nlp.get_pipe("bgtag_lexicon").add_entry("котки", "Npmsi", "Котков")
    assert reading(own_nlp, "Видях две котки.", 2) == ("Npmsi", "PROPN", "Котков")


def test_a_valid_tag_that_training_never_saw_can_be_entered(own_nlp):
    assert "Npns-v" not in own_nlp.get_pipe("bgtag_tagger").labels
    own_nlp.get_pipe("bgtag_lexicon").add_entry("Чедо", "Npns-v")
    token = own_nlp("Ела, Чедо!")[2]
    assert (token.tag_, token.lemma_) == ("Npns-v", "Чедо")
    assert token.morph.get("Gender") == ["Neut"]


def test_the_tagger_chooses_among_several_entries(own_nlp):
    for tag in ("Ncmsh", "Ncmt"):
        own_nlp.get_pipe("bgtag_lexicon").add_entry("зюмбрека", tag, "зюмбрек")
    assert reading(own_nlp, "Тя купи два зюмбрека.", 3) == ("Ncmt", "NOUN", "зюмбрек")
    assert reading(own_nlp, "Тя седна на зюмбрека.", 3) == ("Ncmsh", "NOUN", "зюмбрек")


def test_case_of_entries():
    nlp = spacy.blank("bg")
    lexicon = nlp.add_pipe("bgtag_lexicon")
    lexicon.add_entry("Вяра", "I")
    lexicon.add_entry("сянка", "I")
    matched = [token._.bg_candidates == ("I",) for token in nlp("Вяра ВЯРА вяра Сянка СЯНКА")]
    assert matched == [True, True, False, True, True]


def test_entries_stay_in_their_own_pipeline(nlp, own_nlp):
    own_nlp.get_pipe("bgtag_lexicon").add_entry("къща", "I")
    assert nlp("къща")[0].tag_ == "Ncfsi"


@pytest.mark.parametrize(
    ("name", "content", "encoding"),
    [
        ("a.tsv", "# names\nform\ttag\tlemma\n\nзюмбрек\tNcfsi\tзюмбра\n", "utf-8"),
        ("a.tsv", '"зюмбрек"\t"Ncfsi"\t"зюмбра"\r\n\t\t\r\n', "utf-16"),
        ("a.txt", "зюмбрек \tNcfsi\tзюмбра\t", "utf-8-sig"),
        ("a.jsonl", '{"form": "зюмбрек", "tag": "Ncfsi", "lemma": "зюмбра"}\n', "utf-8"),
    ],
)
def test_entries_from_a_file(own_nlp, tmp_path, name, content, encoding):
    (tmp_path / name).write_bytes(content.encode(encoding))
    own_nlp.get_pipe("bgtag_lexicon").add_file(tmp_path / name)
    assert reading(own_nlp, "зюмбрек", 0) == ("Ncfsi", "NOUN", "зюмбра")


@pytest.mark.parametrize(
    ("name", "line", "cause"),
    [
        ("a.tsv", "дума Ncfsi", "found 1 column"),
        ("a.tsv", "дума\tNcxsi", "not a BulTreeBank tag"),
        ("a.tsv", "\tNcfsi", "the form is empty"),
        ("a.jsonl", "{", "not valid JSON"),
        ("a.jsonl", "[1]", "expected an object"),
        ("a.jsonl", '{"form": 5, "tag": "I"}', "the form must be a string"),
        ("a.jsonl", '{"form": "а", "tag": "I", "lemma": "а\\tб"}', "holds a tab"),
    ],
)
def test_a_faulty_file_is_located_and_adds_nothing(tmp_path, name, line, cause):
    good = "къща\tI" if name == "a.tsv" else '{"form": "къща", "tag": "I"}'
    (tmp_path / name).write_text(f"{good}\n{line}\n", "utf-8")
    nlp = spacy.blank("bg")
    with pytest.raises(BgtagError, match=f"{name}, line 2: .*{cause}"):
        nlp.add_pipe("bgtag_lexicon").add_file(tmp_path / name)
    assert nlp("къща")[0]._.bg_candidates[0] == "Ncfsi"


def test_entries_reach_components_sourced_from_another_pipeline(nlp):
    mixed = spacy.blank("bg")
    mixed.add_pipe("bgtag_lexicon").add_entry("котки", "Npmsi", "Котков")
    for name in ("bgtag_tagger", "bgtag_lemmatizer"):
        mixed.add_pipe(name, source=nlp)
    assert reading(mixed, "Видях две котки.", 2) == ("Npmsi", "PROPN", "Котков")
