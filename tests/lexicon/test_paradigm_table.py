import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.formats.lexicon_sources import build_lexicon, read_lexemes
from spacy_bgtag.lexicon import LemmaStyle, Lexicon
from spacy_bgtag.lexicon.paradigm_table import FORMAT, Lexeme, ParadigmTable


def noun(lemma, definite):
    return Lexeme(lemma, "2", "", [(lemma, "Ncmsi"), (definite, "Ncmsh"), (definite, "Ncmt")])


NOUNS = [noun("грях", "греха"), noun("смях", "смеха"), noun("стол", "стола"), noun("кол", "кола")]
TABLE = ParadigmTable.build(NOUNS)


def test_parses_a_stem_that_alternates():
    (analysis,) = TABLE.parse("греха")
    assert (analysis.stem("греха"), analysis.slots) == ("грях", ("Ncmsh", "Ncmt"))
    assert TABLE.parse("грехаа") == ()


def test_guesses_only_by_endings_that_several_words_share():
    assert next(TABLE.by_analogy("пеха", "Ncmsh")) == "пях"
    assert next(TABLE.by_analogy("мола", "Ncmsh")) == "мол"
    assert list(TABLE.by_analogy("моли", "Ncmsh")) == []


WORDS = st.text("абв", min_size=1, max_size=5)


@given(st.dictionaries(WORDS, st.lists(st.tuples(WORDS, st.sampled_from("XYZ")), min_size=1)))
def test_every_cell_is_parsed_and_generated_after_storing(words):
    built = ParadigmTable.build(Lexeme(lemma, "1", "", cells) for lemma, cells in words.items())
    table = ParadigmTable.from_bytes(built.to_bytes(), "table")
    for lemma, cells in words.items():
        for form, slot in cells:
            assert form in table.inflect(lemma, slot)
            assert any(row.stem(form) == lemma and slot in row.slots for row in table.parse(form))


def test_a_table_that_points_outside_itself_is_refused():
    members = FORMAT.unpack(TABLE.to_bytes(), "table", dict)
    members["lexemes"] = members["lexemes"] + np.uint32(100)
    with pytest.raises(BgtagError, match=r"paradigms\.zip.*damaged"):
        ParadigmTable.from_bytes(FORMAT.pack(members), "paradigms.zip")


@pytest.mark.parametrize(
    ("row", "cause"),
    [("стол\tстол", "expected a form"), ("стол\tстол\tNcxsi\t1", "neither a tag nor")],
)
def test_a_faulty_row_is_named(tmp_path, row, cause):
    (tmp_path / "p.tsv").write_text(f"form\tlemma\ttag\ttype\n{row}\n", "utf-8")
    with pytest.raises(BgtagError, match=f"p.tsv, line 2: .*{cause}"):
        list(read_lexemes(tmp_path / "p.tsv", BulTreeBank()))


def conllu(comment, *words):
    rows = (f"{n}\t{w}\t{w}\tNOUN\tNcmsi\t_\t_\t_\t_\t_\n" for n, w in enumerate(words, 1))
    return f"# {comment}\n{''.join(rows)}\n"


@pytest.fixture
def sources(tmp_path):
    sentences = [conllu("sent_id = a", "стол", "пост"), conllu("sent_id = b", "кол")]
    (tmp_path / "t.conllu").write_text("".join(sentences), "utf-8")
    rows = (f"{form}\t{n.lemma}\t{slot}\t2\n" for n in NOUNS for form, slot in n.cells)
    (tmp_path / "p.tsv").write_text("".join(rows), "utf-8")
    return tmp_path


def test_a_lexicon_offers_slots_that_its_treebank_lacks_and_stores_them_apart(sources):
    files = build_lexicon([sources / "t.conllu"], None, [], paradigms=sources / "p.tsv").to_files()
    lexicon = Lexicon.from_files(files)
    assert {"Ncmsh", "Ncmt"} <= set(lexicon.lookup.candidates("смеха").tags)
    assert lexicon.lemma("смеха", "Ncmsh", LemmaStyle.PLAIN) == "смях"
    del files["paradigms.zip"]
    assert not Lexicon.from_files(files).lookup.candidates("смеха").is_known


def test_a_variant_is_not_counted_and_never_sees_its_source(sources):
    (sources / "v.conllu").write_text(conllu("variant_of = a", "пост", "мост"), "utf-8")
    lexicon = build_lexicon([sources / "t.conllu", sources / "v.conllu"], None, [])
    assert [lexicon.lookup.candidates(word).is_known for word in ("пост", "мост")] == [True, False]
    assert not lexicon.lookup_without(["пост", "мост"]).candidates("пост").is_known
    with pytest.raises(BgtagError, match=r"v\.conllu, line 2: no earlier sentence"):
        build_lexicon([sources / "v.conllu"], None, [])
