"""The bundled lexicon's lemmas, given the right tag."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BulTreeBank
from spacy_bgtag.lexicon import Dictionary, Entry, LemmaStyle, Lexicon
from tests.conftest import ROOT

TAGS = sorted(BulTreeBank().tags)


@pytest.fixture(scope="module")
def lexicon(nlp):
    return nlp.get_pipe("bgtag_lexicon").lexicon


def cases(text):
    return [item.split() for item in text.replace("\n", ";").split(";") if item.strip()]


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    cases("""
        снеговете Ncmpd сняг; върхове Ncmpi връх; влезте Vppiz--2p вляза; пресни A-pi пресен
        черната Afsd черен; сиво-черна Afsi сиво-черен; греха Ncfsi грях
        мкг Ncmt мкг; БСК Npfsi БСК; ДМА Ncmsh ДМА; Ст. Ncfpi Ст.; Ж. Npmsi Ж.; = punct =
        км Ncmt километър; г. Ncmt г.; г. Ncfsi година; гр. Ncmsi гр.; в/у R върху
        твоето Psol-s2nd мой; нейни Psol-p3-if мой; някоя Pfe-os-f някой; комуто Pre-ds-m който
        Хелзинки Npmpi Хелзинки; Тойота Npfsd Тойота; Стояне Npms-v Стоян; Босфора Npmsh Босфор
        бабо Ncfs-v баба; рийловете Ncmpd рийл; джойнах Vpptf-o1s джойна; хобита Ncnpi хоби
        неплатени Vpptcv--p-i платя; свръхбързите A-pd свръхбърз; немам Vpitf-r1s нямам
        знаеш Vpiif-r2s знам
        страните-участнички Ncfpd страна-участничка; PDF-ите Ncmpd PDF; SIM-картата Ncfsd SIM-карта
        #Лятото Npmsi #Лятото; laptops Ncmpi laptops; 7-ата Mofsd 7-ата
    """),
)
def test_a_plain_lemma_is_a_word(lexicon, form, tag, lemma):
    assert lexicon.lemma(form, tag, LemmaStyle.PLAIN) == lemma


@pytest.mark.parametrize(
    ("form", "tag", "lemma"),
    cases("""
        него Ppelas3m той; го Ppetas3n то; й Ppetds3f тя; нас Ppelap1 ние; Ви Pphtds2 вие
        тях Ppelap3 те; теб Ppelas2 ти; мене Ppelas1 аз; се Ppxta се; си Psxto свой
        твоята Psol-s2fd твой; нейният Psol-s3mff неин; му Psot--3--m негов; им Pszt--3 техен
        нещата Pfe-op--d нещо; неща Ncnpi нещо; нищо Pne-os-ni нищо; онази Pde-os-f онзи
        тази Pde-os-f този; тук Pdl тук; понякога Pft понякога; всичко Pce-os-n всичко
        данните Ncfpd данни; парите Ncfpd пари; очилата Nc-ld очила; Балканите Npmpd Балкани
        по-голям Amsi голям; най-големите A-pd голям; по-добре Dm добре; Котките Ncfpd котка
        първата Mofsd първи; втората Mofsd втори; 2 Momsi 2; II Momsi II; София Npfsi София
        % Ncmt %; г. Ncfsi г.; лв. Ncmt лв.; км Ncmt км; г-н Ncmsi г-н; $ Ncmt $; дка Ncmt дка
        може Vniif-r3s мога; има Vnitf-r3s имам; трябваше Vniif-m3s трябва; беше Vxitf-t3s съм
        непоканени Vpptcv--p-i непоканен; зам.-министъра Ncmsh зам.-министър; роди Vpptf-o3s родя
    """),
)
def test_a_search_lemma_is_the_dictionarys_headword(lexicon, form, tag, lemma):
    assert lexicon.lemma(form, tag, LemmaStyle.SEARCH) == lemma


def test_the_search_style_is_a_flag_and_keeps_the_users_lemma(bgtag, tmp_path):
    (tmp_path / "own.tsv").write_text("ги\tPpetap3\tмоя-лема\n", "utf-8")
    run = bgtag("tag", "--lemmas", "search", "--lexicon", tmp_path / "own.tsv", stdin="Тя ги видя")
    rows = [line.split("\t") for line in run.stdout.splitlines() if line[:1].isdigit()]
    assert [row[2] for row in rows] == ["тя", "моя-лема", "видя"]


@given(st.text("бвгджзклмнпрстфх", min_size=5, max_size=7), st.sampled_from(TAGS), st.booleans())
def test_no_ending_rule_touches_an_abbreviation_or_an_acronym(lexicon, letters, tag, is_acronym):
    form = letters.upper() if is_acronym else f"{letters}."
    for style in (LemmaStyle.PLAIN, LemmaStyle.TREEBANK):
        assert lexicon.lemma(form, tag, style).lower() == form.lower()


@given(
    st.lists(st.sampled_from([*"аеиЖтZ7-.%'", "по-", "не", "ите", "ова"]), min_size=1).map("".join),
    st.sampled_from([*TAGS, "_SP", "other"]),
)
def test_any_form_has_a_lemma_in_every_style_under_any_tag(lexicon, form, tag):
    assert all(lexicon.lemma(form, tag, style) for style in LemmaStyle)


@pytest.mark.parametrize("lemma", ["", "какъв"])
@pytest.mark.parametrize("tag", ["Pie-os-n", "Ncnsi"])
def test_a_pronoun_is_no_colloquial_spelling_of_itself(lemma, tag):
    sentences = [[Entry("какво", "Pie-os-n", lemma), Entry("аз", "Ppe-os1", lemma)]] * 30
    lexicon = Lexicon.build(sentences, Dictionary.build(), BulTreeBank())
    assert lexicon.lookup.colloquial.standard("кво", common_only=True) == "какво"
    for form in ("какво", "кво", "аз"):
        assert lexicon.lemma(form, tag, LemmaStyle.PLAIN) in ("какво", "аз", lemma)


def test_the_table_of_styles_in_the_docs_is_true(nlp, lexicon):
    text = (ROOT / "docs" / "lemmas.md").read_text("utf-8")
    rows = [line.split("|")[1:-1] for line in text.split("\n\n")[4].splitlines()[2:]]
    assert len(rows) > 10
    for row in rows:
        for form, *lemmas in zip(*(cell.split("`")[1::2] for cell in row), strict=True):
            tags = lexicon.lookup.candidates(form).tags
            assert any([lexicon.lemma(form, t, s) for s in LemmaStyle] == lemmas for t in tags), (
                form
            )
