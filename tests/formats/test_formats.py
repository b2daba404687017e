import gzip

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BgtagError
from spacy_bgtag.formats.conllu import parse_conllu, spacing
from spacy_bgtag.formats.files import read_lines, write_whole
from spacy_bgtag.formats.plain import passages


def row(identifier, form="да"):
    return "\t".join([str(identifier), form, *"_" * 8])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_reads_files_however_they_are_saved(tmp_path, encoding, end, pack):
    (tmp_path / "a").write_bytes(pack(f"едно{end}{end}две".encode(encoding)))
    assert list(read_lines(tmp_path / "a")) == ["едно", "", "две"]


def test_a_truncated_gzip_file_is_reported(tmp_path):
    (tmp_path / "a.gz").write_bytes(gzip.compress(b"text\n" * 100)[:-12])
    with pytest.raises(BgtagError, match=r"a\.gz: cannot read it"):
        list(read_lines(tmp_path / "a.gz"))


def test_a_failed_write_keeps_the_old_file(tmp_path):
    (tmp_path / "a").write_text("old")
    with pytest.raises(KeyError), write_whole(tmp_path / "a") as stream:
        stream.write(b"new")
        raise KeyError
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("a", "old")]


def test_conllu_passes_through():
    lines = ["# a = b", row("1-2"), row(1), row(2, "10 000"), row("2.1"), "", row(1, "#"), "", ""]
    sentences = list(parse_conllu(lines, "f"))
    assert "".join(sentence.to_text() for sentence in sentences) == "\n".join(lines)
    assert [word[1] for word in sentences[0].words] == ["да", "10 000"]


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("2 да", "expected 10 tab-separated columns, found 1"),
        (row(3), "expected the ID 2, found '3'"),
        (row(2, ""), "the FORM column is empty"),
        ("# late", "a comment inside a sentence"),
    ],
)
def test_malformed_conllu_is_located(line, cause):
    with pytest.raises(BgtagError, match=f"f, line 2: {cause}"):
        list(parse_conllu([row(1), line], "f"))


def test_spacing_is_escaped():
    assert list(map(spacing, [" ", "", " \n\u00a0"])) == [
        "_",
        "SpaceAfter=No",
        r"SpacesAfter=\s\n\u00A0",
    ]


@given(st.lists(st.tuples(st.sampled_from(["", "Това свърши. ", "и пак "]), st.integers(1, 900))))
def test_passages_keep_every_word(repeats):
    lines = [piece * count for piece, count in repeats]
    assert " ".join(passages(lines)).split() == " ".join(lines).split()


def test_long_text_is_cut_at_sentence_ends_or_else_anywhere():
    pieces = list(passages(["Това вече свърши."] * 2000))
    assert len(pieces) > 5
    assert all(piece.startswith("Това") for piece in pieces)
    assert max(map(len, passages(["и пак " * 60_000]))) < 101_000
