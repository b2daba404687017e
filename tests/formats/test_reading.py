"""Files as people save them."""

import bz2
import gzip
import lzma

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_bgtag import BgtagError, BulTreeBank
from spacy_bgtag.formats import plain
from spacy_bgtag.formats.class_lists import read_class_list
from spacy_bgtag.formats.entries import read_entries
from spacy_bgtag.formats.files import read_lines, split_lines

PROSE = "„Вятърът събори старата ограда“ – каза Яна. Цената е 5 €."


@pytest.fixture
def saved(tmp_path):
    def save(content, name="a"):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / name

    return save


@pytest.mark.parametrize("encoding", ["cp1251", "utf-16-le", "utf-16-be", "utf-8"])
@pytest.mark.parametrize("text", [PROSE, PROSE.upper(), "да", "Я", "нa cъюз", "“Plain” – text"])
def test_an_encoding_without_a_mark_is_recognised(saved, encoding, text):
    assert list(read_lines(saved(text.encode(encoding)))) == [text]


@pytest.mark.parametrize("encoding", ["cp1251", "utf-8"])
@pytest.mark.parametrize("lead", [65_533, 65_534, 65_535, 200_000])
def test_the_choice_waits_for_the_first_cyrillic(saved, encoding, lead):
    lines = ["x" * lead, PROSE]
    assert list(read_lines(saved("\r\n".join(lines).encode(encoding)))) == lines


@pytest.mark.parametrize("encoding", ["koi8-r", "cp866", "iso8859-5", "mac-cyrillic", "mik"])
def test_another_cyrillic_code_page_is_named_and_not_garbled(saved, encoding):
    text = "Вятърът събори старата ограда, каза Яна."
    path = saved(f"one\n{text}".encode(encoding))
    with pytest.raises(BgtagError, match=f"a, line 2: cannot tell.*--encoding {encoding}"):
        list(read_lines(path))
    assert list(read_lines(path, encoding)) == ["one", text]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("зюмбрек".encode("gbk"), "line 1: cannot tell the encoding"),
        ("Un café très serré".encode("cp1252"), "line 1: cannot tell the encoding"),
        ("едно\nдве\n".encode() + "три".encode("cp1251"), "line 3: not utf-8 text"),
        ("едно\n".encode("cp1251") * 40_000 + "две".encode(), "line 40001: UTF-8 text in a"),
        ("едно\nдве".encode()[:-1], "line 2: not utf-8 text"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        (b"PK\x03\x04", "office document"),
    ],
    ids=range(7),
)
def test_doubt_and_damage_are_located(saved, content, message):
    with pytest.raises(BgtagError, match=message):
        list(read_lines(saved(content)))


@pytest.mark.parametrize("name", ["klingon", "zip", "a\0"])
def test_an_unknown_encoding_is_refused(saved, name):
    with pytest.raises(BgtagError, match="unknown encoding"):
        list(read_lines(saved("a"), name))


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress])
def test_compression_is_recognised(saved, pack):
    assert list(read_lines(saved(pack(PROSE.encode("cp1251"))))) == [PROSE]


def test_an_endless_line_is_refused_while_it_is_read():
    def endless():
        yield "short\n"
        while True:
            yield "x" * 1000

    with pytest.raises(BgtagError, match="f, line 2: the line is longer than 5,000"):
        list(split_lines(endless(), "f", 5000))
    with pytest.raises(BgtagError, match="f, line 2: more than 100,000 characters without"):
        list(plain.paragraphs((chunk * 60 if "x" in chunk else chunk for chunk in endless()), "f"))


@settings(max_examples=25)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(["\n", " \n ", "Това свърши. ", "и пак "]),
            st.sampled_from([1, 2, 600, 20_000]),
        ),
        max_size=6,
    ),
    st.sampled_from([30_001, 65_536]),
)
def test_the_pieces_do_not_depend_on_how_the_text_arrives(repeats, size):
    text = "".join(piece * count for piece, count in repeats)
    chunks = [text[start : start + size] for start in range(0, len(text), size)]
    found, expected = (plain.paragraphs(parts, "f") for parts in (chunks, [text]))
    assert [piece.split() for piece in found] == [piece.split() for piece in expected]


ENTRIES = [("зюмбрек", "Ncmsi", "зюмбрек"), (",", "punct", ""), ("зюмбри", "Ncfpi", "зюмбра")]


@pytest.mark.parametrize(
    "content",
    [
        'зюмбрек,Ncmsi,зюмбрек\n",",punct,\nзюмбри,Ncfpi,зюмбра',
        "sep=;\nМоят речник;;\n;;\nДума;Таг;Лема\nзюмбрек;Ncmsi;зюмбрек\n,;punct\n;;\n"
        "зюмбри;Ncfpi;зюмбра;\n",
        "Моят речник\nзюмбрек\tNcmsi\tзюмбрек\n,\tpunct\nзюмбри\tNcfpi\tзюмбра\n",
        'Lemma, Note, Word form, TAG\nзюмбрек,"a, b",зюмбрек,Ncmsi\n,, ",",punct\n'
        "зюмбра,,зюмбри,Ncfpi",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
def test_a_lexicon_from_a_spreadsheet(saved, content, encoding):
    path = saved(content.replace("\n", "\r\n").encode(encoding), "a.csv")
    assert list(read_entries(path, BulTreeBank())) == ENTRIES


def test_marks_are_forms_too(saved):
    path = saved('"\tpunct\t"\n""""\tpunct\n#\tpunct\n#тема\tNcfsi\n# a\tcomment\n;\tpunct')
    assert [entry.form for entry in read_entries(path, BulTreeBank())] == [*'""#', "#тема", ";"]


@pytest.mark.parametrize("first", ["дума Ncfsi", "дума\tNcxsi", "дума,Ncfsi"])
def test_a_faulty_first_entry_is_no_title(saved, first):
    with pytest.raises(BgtagError, match="line 1"):
        list(read_entries(saved(f"{first}\nкъща\tNcfsi\nвода\tNcfsi"), BulTreeBank()))


def test_a_utf8_lexicon_beside_a_corpus_in_a_code_page(bgtag, saved):
    own = saved("зюмбрек\tI\tзюм\n")
    run = bgtag("tag", "--encoding", "koi8-r", "--lexicon", own, stdin="зюмбрек".encode("koi8-r"))
    assert "\tзюмбрек\tзюм\t" in run.stdout


def test_what_is_added_to_a_file_while_it_is_read_is_left_out(saved):
    path = saved("ред\n" * 50_000)
    lines = read_lines(path)
    next(lines)
    with path.open("ab") as stream:
        stream.write(b"output\n")
    assert set(lines) == {"ред"}


@pytest.mark.parametrize(
    "content",
    [
        'къща\t1\n"\t2\n,\t2\n',
        '"къща"\t"1"\n""""\t2\n","\t2\n',
        'къща,1\n"""",2\n",",2\n,\n',
        'sep=;\nМоите класове;\n;\nДума;Клас\nкъща;1\n"""";2\n,;2\n',
    ],
)
def test_word_classes_from_a_spreadsheet(saved, content):
    expected = {("къща", "1"): 1, ('"', "2"): 1, (",", "2"): 1}
    assert read_class_list(saved(content.encode("cp1251"))) == expected
