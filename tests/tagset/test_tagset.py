import pytest
import spacy

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.formats.conllu import sort_features
from spacy_bgtag.tagset import Tagset, detect_tagset, get_tagset

TAGSET = BulTreeBank()


def test_explains_in_both_languages():
    assert TAGSET.explain("Vpitf-r3s") == (
        "verb, personal, imperfective, transitive, indicative, present, third person, singular"
    )
    assert TAGSET.explain("Ncmt", "bg") == "съществително име, нарицателно, мъжки род, бройна форма"


def test_spacy_explains_our_tags_and_keeps_its_own():
    assert spacy.explain("Ncfsd") == "noun, common, feminine, singular, definite"
    assert spacy.explain("M") == "measure word"


@pytest.mark.parametrize(
    ("tag", "form", "upos", "features"),
    [
        ("Ncmt", "", "NOUN", "Gender=Masc|Number=Count"),
        ("Hfsi", "", "PROPN", "Definite=Ind|Gender=Fem|Number=Sing"),
        ("Mcfsi", "", "NUM", "Definite=Ind|Gender=Fem|Number=Sing|NumType=Card"),
        ("Ppxta", "", "PRON", "Case=Acc|PronType=Prs|Reflex=Yes"),
        ("Dm", "По-бързо", "ADV", "Degree=Cmp"),
        ("A-pi", "най-нови", "ADJ", "Definite=Ind|Degree=Sup|Number=Plur"),
        ("Vpptz--2s", "", "VERB", "Aspect=Perf|Mood=Imp|Number=Sing|Person=2|VerbForm=Fin"),
        ("Tn", "", "PART", "Polarity=Neg"),
        ("punct", "", "PUNCT", ""),
    ],
)
def test_maps_to_ud(tag, form, upos, features):
    assert TAGSET.to_ud(tag, form) == (upos, features)


@pytest.mark.parametrize(
    ("tag", "cause"),
    [
        ("", "start with one of"),
        ("Zzz", "start with one of"),
        ("V", r"position 2 \(type\)"),
        ("Ncxsi", r"position 3 \(gender\) takes one of - f m n"),
        ("Ncfsh", r"position 5 \(article\)"),
        ("Vpitf-r3", r"position 9 \(number\)"),
        ("Rx", "nothing may follow 'R'"),
        ("Nсmsi", "Latin letters"),
    ],
)
def test_says_what_is_wrong_with_a_tag(tag, cause):
    with pytest.raises(BgtagError, match=cause):
        TAGSET.validate(tag)


def test_every_tag_is_explained_mapped_and_rejoined():
    assert len({TAGSET.explain(tag) for tag in TAGSET.tags}) == len(TAGSET.tags)
    for tag in TAGSET.tags:
        upos, features = TAGSET.to_ud(tag)
        assert upos in spacy.parts_of_speech.IDS
        assert features == sort_features(features)
        assert TAGSET.join(*TAGSET.split(tag)) == tag


def test_tagsets_are_detected_and_named():
    assert isinstance(detect_tagset(["Ncmsi"] * 99 + ["V"]), BulTreeBank)
    assert type(detect_tagset(["NN", "VBZ", "R"])) is Tagset
    with pytest.raises(BgtagError, match=r"there are: spacy_bgtag\.BulTreeBank\.v1"):
        get_tagset("nonesuch")
