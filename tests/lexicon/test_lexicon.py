import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.lexicon import Dictionary, Entry, Lexicon
from spacy_bgtag.lexicon.entries import ending_rule
from spacy_bgtag.lexicon.hunspell import expand, parse_affixes

AFFIXES = ["SET UTF-8", "SFX K Y 3", "SFX K а ата .", "SFX K а и [^ц]а", "SFX K 0 х ца"]


@pytest.fixture(scope="module")
def lookup(nlp):
    return nlp.get_pipe("bgtag_lexicon").lexicon.lookup


@pytest.fixture(scope="module")
def lemmas(nlp):
    return nlp.get_pipe("bgtag_lexicon").lexicon.lemmas


def test_expands_hunspell_rules_under_their_conditions():
    forms = expand(["3", "риба/K", "овца/K\tpo:noun", "вече"], parse_affixes(AFFIXES, "a"), "d")
    assert {(row.form, row.stem) for row in forms} == {
        *((form, "риба") for form in ("риба", "рибата", "риби")),
        *((form, "овца") for form in ("овца", "овцата", "овцах")),
        ("вече", "вече"),
    }


@pytest.mark.parametrize(
    ("affixes", "stems", "message"),
    [
        (["PFX A Y 1"], [], "a, line 1: PFX is not supported"),
        (["SFX K Y 1", "SFX K а"], [], "a, line 2: SFX needs"),
        (["SFX K Y 1", "SFX K а и [а"], [], "a, line 2: malformed condition"),
        (AFFIXES, ["1", "риба/Z"], "d, line 2: the affix file has no flag 'Z'"),
        (AFFIXES, ["1", "/K"], "d, line 2: the line has no word"),
    ],
)
def test_refuses_hunspell_files_it_would_misread(affixes, stems, message):
    with pytest.raises(BgtagError, match=message):
        list(expand(stems, parse_affixes(affixes, "a"), "d"))


def test_a_paradigm_learned_from_two_stems_tags_a_third():
    stems = ["риба/K", "вода/K", "гора/K"]
    dictionary = Dictionary.build(expand(stems, parse_affixes(AFFIXES, "a"), "d"))
    sentences = [
        [Entry(stem + "ата", "Ncfsd", stem + "а"), Entry(stem + "и", "Ncfpi", stem + "а")]
        for stem in ("риб", "вод")
    ]
    lexicon = Lexicon.build(sentences, dictionary, BulTreeBank())
    found = lexicon.lookup.candidates("гората")
    assert (found.tags[0], found.source) == ("Ncfsd", "dictionary")
    assert lexicon.lemmas.treebank("гори", "Ncfpi") == "гора"


def test_a_training_sentence_never_sees_its_own_entries():
    sentences = [[Entry("и", "Cp", "и"), Entry(word, "Ncfsi", word)] for word in ("риба", "вода")]
    built = Lexicon.build(sentences, Dictionary.build(), BulTreeBank())
    lexicon = Lexicon.from_files(built.to_files())
    held_out = lexicon.lookup_without(["и", "риба"])
    assert [held_out.candidates(word).is_known for word in ("и", "вода", "риба")] == [1, 1, 0]
    assert lexicon.lookup_without(["друго", "риба"]).candidates("риба").is_known


def test_a_seen_verb_keeps_its_unseen_inflections(lookup):
    assert "Vpptz--2s" in lookup.candidates("отвори").tags


def test_holds_the_whole_dictionary(nlp):
    assert len(nlp.get_pipe("bgtag_lexicon").lexicon.dictionary) == 867_305


def test_compiled_candidates_are_the_derived_ones(nlp, lookup):
    dictionary = nlp.get_pipe("bgtag_lexicon").lexicon.dictionary
    keys = [key for key, index in dictionary.items() if index % 400 == 0]
    assert all(any(map(lookup.compiled.candidates, (key, key.capitalize()))) for key in keys)
    for key in [*keys, "на", "г.", "%", "по-добре"]:
        for form in (key, key.capitalize(), key.upper()):
            assert lookup.candidates(form) == lookup.derive(form)


@pytest.mark.parametrize(
    ("form", "tags", "known"),
    [
        ("дивана", {"Ncmt", "Ncmsh"}, True),
        ("купи", {"Vpptf-o3s", "Vpptf-r3s"}, True),
        ("най-лъскавата", {"Afsd"}, True),
        ("77-метровият", {"Amsf"}, False),
        ("глокостта", {"Ncfsd"}, False),
        ("Бръмбазакова", {"Hfsi"}, False),
        ("7413", {"Mc-pi"}, False),
        ("*", {"punct"}, True),
    ],
)
def test_offers_candidates(lookup, form, tags, known):
    found = lookup.candidates(form)
    assert tags <= set(found.tags)
    assert found.is_known is known


@pytest.mark.parametrize(
    ("form", "tag", "plain", "treebank"),
    [
        ("роди", "Vpptf-o3s", "родя", "родя-(се)"),
        ("Свищов", "Npmsi", "Свищов", "свищов"),
        ("Конституцията", "Npfsd", "Конституция", "конституция"),
        ("чете", "Vpitf-r3s", "чета", "чета"),
        ("САЩ", "Npmpi", "САЩ", "сащ"),
        ("Котките", "Ncfpd", "котка", "котка"),
        ("най-лъскавата", "Afsd", "лъскав", "лъскав"),
        ("77-метровият", "Amsf", "77-метров", "77-метров"),
        ("глокостите", "Ncfpd", "глокост", "глокост"),
        ("г.", "Ncfsi", "година", "година"),
        ("2", "Mcmpi", "2", "два"),
        ("https://example.com/A", "Npmsi", "https://example.com/A", "https://example.com/a"),
    ],
)
def test_lemmas_in_both_styles(lemmas, form, tag, plain, treebank):
    assert (lemmas.plain(form, tag), lemmas.treebank(form, tag)) == (plain, treebank)


@given(st.text("абв", max_size=6), st.text("абв", max_size=6))
def test_an_ending_rule_leads_to_its_lemma(form, lemma):
    remove, add = ending_rule(form, lemma)
    assert form.removesuffix(remove) + add == lemma


@given(
    st.lists(st.sampled_from([*"аеиЖтZ7-.%", "по-", "най-", "ите"]), min_size=1).map("".join),
    st.sampled_from(sorted(BulTreeBank().tags)),
)
def test_any_form_has_valid_candidates_and_a_lemma_under_any_tag(lookup, lemmas, form, tag):
    found = lookup.candidates(form)
    assert found.tags
    assert all(map(BulTreeBank().is_valid, found.tags))
    assert lemmas.treebank(form, tag)
    assert lemmas.plain(form, tag)
