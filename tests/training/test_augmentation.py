import runpy
from collections import defaultdict

import pytest

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.formats.conllu import FORM, XPOS, parse_conllu, read_conllu
from spacy_bgtag.formats.lexicon_sources import comments_of
from spacy_bgtag.lexicon.paradigm_table import Lexeme
from spacy_bgtag.training.augmentation import augment
from tests.conftest import ROOT

TREE = """\
# sent_id = s1
1 Той аз PRON Ppe-os3m _ 3 nsubj _ _
2 му аз PRON Ppetds3m _ 3 iobj _ _
3 отвори отворя VERB Vpptf-o3s _ 0 root _ _
4 неговата мой DET Psol-s3fdm _ 5 det _ _
5 врата врата NOUN Ncfsi _ 3 obj _ _
6 . . PUNCT punct _ 3 punct _ _
"""


@pytest.fixture(scope="module")
def dictionary(nlp):
    return nlp.get_pipe("bgtag_lexicon").lexicon.dictionary


def by_edit(variants):
    found = defaultdict(set)
    for variant in variants:
        tagged = (f"{row[FORM].lower()}/{row[XPOS]}" for row in variant.words)
        found[comments_of(variant)["edit"]].add(" ".join(tagged))
    return found


def test_edits_inflect_the_verb_and_move_its_clitics(dictionary):
    lines = [line if line[0] == "#" else line.replace(" ", "\t") for line in TREE.splitlines()]
    variants = list(augment(list(parse_conllu([*lines, ""], "tree")) * 300, dictionary, seed=1))
    found = by_edit(variants)
    rest = "неговата/Psol-s3fdm врата/Ncfsi ./punct"
    assert f"отвори/Vpptz--2s му/Ppetds3m {rest}" in found["command"]
    assert f"отворете/Vpptz--2p му/Ppetds3m {rest}" in found["command"]
    assert f"ти/Ppe-os2 му/Ppetds3m отвори/Vpptf-o2s {rest}" in found["second_person_past"]
    assert any("твоята/Psol-s2fd врата" in text for text in found["other_possessor"])
    assert not any("той" in text or text.startswith("му") for text in found["command"])
    assert {comments_of(variant)["variant_of"] for variant in variants} == {"s1"}


@pytest.mark.slow
def test_the_train_split_gives_every_kind_with_valid_tags_and_one_result_a_seed(data, dictionary):
    sentences = list(read_conllu(data / "ud" / "bg_btb-ud-train.conllu"))[::6]
    variants = list(augment(sentences, dictionary, seed=0))
    assert len(by_edit(variants)) == 18
    assert all(BulTreeBank().is_valid(row[XPOS]) for variant in variants for row in variant.words)
    assert variants == list(augment(sentences, dictionary, seed=0))


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "scripts")
    return runpy.run_path(str(ROOT / "scripts" / "expand_paradigms.py"))


@pytest.mark.parametrize(
    "case",
    [
        *("леля Ncfsi лельо", "кралица Ncfsi кралице", "Мария Npfsi Марийо", "Станка Npfsi Станке"),
        *("Стоян Npmsi Стояне", "Димитър Npmsi Димитре", "Павел Npmsi Павле", "мъж Ncmsi мъжо"),
    ],
)
def test_a_headword_gets_its_vocative(script, case):
    lemma, tag, vocative = case.split()
    assert script["vocative_of"](lemma, tag).cells == [(vocative, f"{tag[:4]}-v")]


def test_a_new_word_takes_its_models_endings(script):
    model = Lexeme("карта", "41", "", [("карта", "Ncfsi"), ("карти", "Ncfpi")])
    assert script["inflected_like"]("флашка", model).cells[1] == ("флашки", "Ncfpi")
    with pytest.raises(BgtagError, match="does not end as"):
        script["inflected_like"]("блог", model)
