"""`bgtag tag --chunks` in each output format."""

import csv
import io
import json
from pathlib import Path

import conllu
import pytest
from lxml import etree, html
from spacy.tokens import DocBin

from tests.tagging import prose, tag_fixture  # noqa: F401

TEXT = "Да.\n\nНовите  електрически\nколи спряха пред старата гара."
MARKS = [
    ("Новите", "B-NP", None),
    ("електрически", "I-NP", None),
    ("коли", "I-NP", "нова електрическа кола"),
    ("старата", "B-NP", None),
    ("гара", "I-NP", "стара гара"),
]
LEMMAS = "нова_електрическа_кола спра пред стара_гара ."


def from_conllu(output):
    words = [(word["form"], word["misc"] or {}) for row in conllu.parse(output) for word in row]
    return [(form, misc.get("Chunk"), misc.get("ChunkLemma")) for form, misc in words]


def from_jsonl(output):
    tokens = [token for line in output.splitlines() for token in json.loads(line)["tokens"]]
    return [(token["text"], token.get("chunk"), token.get("chunk_lemma")) for token in tokens]


def from_xml(output):
    words = etree.fromstring(output.encode()).iter("w")
    return [(word.text, word.get("chunk"), word.get("chunk_lemma")) for word in words]


def from_csv(output):
    rows = csv.DictReader(io.StringIO(output))
    return [(row["form"], row["chunk"].strip("O"), row["chunk_lemma"] or None) for row in rows]


READERS = {"conllu": from_conllu, "jsonl": from_jsonl, "xml": from_xml, "csv": from_csv}


@pytest.mark.parametrize("options", ["", "--confidence --tagset letter --lemmas plain"])
@pytest.mark.parametrize("name", READERS)
def test_words_carry_their_labels_and_the_head_the_lemma(name, options, tag):
    output = tag(f"--chunks --format {name} {options}", TEXT).stdout
    assert [word for word in READERS[name](output) if word[1]] == MARKS
    assert "NP" not in tag(f"--format {name}", TEXT).stdout


def test_vertical_files_have_a_structure(tag):
    root = etree.fromstring(tag("--chunks --format vertical", TEXT).stdout)
    found = [
        (chunk.get("lemma"), chunk.get("head"), chunk.text.count("\n") - 1)
        for chunk in root.iterfind("p/s/noun_chunk")
    ]
    assert found == [("нова електрическа кола", "коли", 3), ("стара гара", "гара", 2)]


def test_the_page_frames_each_chunk(tag):
    page = html.fromstring(tag("--chunks --format html", TEXT).stdout)
    chunks = page.find_class("chunk")
    assert [chunk.xpath("ol/li/b/text()") for chunk in chunks][1:] == [["старата", "гара"]]
    assert chunks[0].xpath("ol/li[3]//span/text()") == ["нова електрическа кола"]


def test_among_lemmas_a_chunk_is_one_term(tag):
    assert tag("--chunks --format lemmas", TEXT).stdout.splitlines()[1] == LEMMAS
    Path("a.csv").write_text(f'id,text\n1,"{TEXT}"\n', "utf-8")
    output = tag("a.csv --chunks --format csv").stdout
    assert next(csv.DictReader(io.StringIO(output)))["lemmas"].endswith(LEMMAS)


def test_a_docbin_has_noun_chunks(tag, nlp):
    assert tag("--chunks -o a.spacy", TEXT).returncode == 0
    docs = DocBin().from_disk("a.spacy").get_docs(nlp.vocab)
    lemmas = [[chunk._.bg_lemma for chunk in doc.noun_chunks] for doc in docs]
    assert lemmas == [[], ["нова електрическа кола", "стара гара"]]


@pytest.mark.parametrize("name", ["conllu", "vertical", "jsonl", "xml"])
def test_a_second_run_replaces_the_chunks_of_the_first(name, tag):
    options = f"--chunks --confidence --format {name}"
    first = tag(options, TEXT).stdout
    stale = first.replace("стара гара", "чужда дума")
    assert tag(f"{options} --input-format {name}", stale).stdout == first != stale


def test_a_word_that_is_in_no_chunk_now_loses_its_label(tag):
    row = "1\tСпи\t_\t_\t_\t_\t0\troot\t_\tChunk=B-NP|Own=1\n\n"
    assert tag("--chunks --input-format conllu", row).stdout.endswith("\tOwn=1\n\n")
    assert "Chunk=B-NP" in tag("--input-format conllu", row).stdout


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("conllu", r'ChunkLemma==a\p<"b">'),
        ("vertical", 'lemma="=a|&lt;&quot;b&quot;&gt;" head'),
        ("xml", 'chunk_lemma="=a|&lt;&quot;b&quot;&gt;"'),
        ("html", '>=a|&lt;"b"&gt;</span>'),
        ("csv", 'B-NP,"\'=a|<""b"">"'),
    ],
)
def test_a_lemma_stays_text(name, expected, bgtag, tmp_path):
    (tmp_path / "own.jsonl").write_text(
        json.dumps({"form": "котката", "tag": "Ncfsd", "lemma": '=a|<"b">'})
    )
    options = ("--chunks", "--format", name, "--lexicon", tmp_path / "own.jsonl")
    assert expected in bgtag("tag", *options, stdin="Котката спи.").stdout


@pytest.mark.slow
def test_processes_give_the_same_chunks(tag):
    Path("a.txt").write_text(prose(4000), "utf-8")
    alone = tag("a.txt --chunks").stdout
    assert tag("a.txt --chunks -j 2").stdout == alone
    assert alone.count("ChunkLemma=пазар|") == 4000
