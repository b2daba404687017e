"""Every format of `bgtag tag`, in and out."""

import gzip
import json
import re
from html.parser import HTMLParser
from pathlib import Path
from xml.etree import ElementTree
from xml.sax.saxutils import unescape

import conllu
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_bgtag.formats.readers import conllu as conllu_reader
from spacy_bgtag.formats.readers import vertical
from tests.tagging import prose, tag_fixture  # noqa: F401

TEXT = 'Тя чете "А" & <пее>.'
WORDS = ["Тя", "чете", '"', "А", '"', "&", "<", "пее", ">", "."]
INPUTS = {
    "text": TEXT,
    "lines": TEXT,
    "conllu": "".join(f"{n}\t{word}" + "\t_" * 8 + "\n" for n, word in enumerate(WORDS, 1)),
    "vertical": "<s>\n" + "\n".join(WORDS).replace("&", "&amp;").replace("<", "&lt;") + "\n</s>\n",
    "jsonl": json.dumps({"text": TEXT}),
    "xml": "<r>" + TEXT.replace("&", "&amp;").replace("<", "&lt;") + "</r>",
}
reusing_fixtures = settings(
    max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture]
)


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.elements, self.cells = [], []
        self.feed(markup)

    def handle_starttag(self, name, attributes):
        self.elements.append(name)
        self.cells += [[]] * (name == "li")

    def handle_data(self, data):
        if self.cells and self.elements[-1] in ("b", "i", "code", "small") and data.strip():
            self.cells[-1].append(data)


def words_in(kind, data):
    """Each word's form, lemma and tag, as an outside reader of the format finds them."""
    if kind == "spacy":
        docs = DocBin().from_bytes(data).get_docs(Vocab())
        return [(t.text, t.lemma_, t.tag_) for doc in docs for t in doc if t.text.strip()]
    text = data.decode()
    if kind == "conllu":
        return [(w["form"], w["lemma"], w["xpos"]) for s in conllu.parse(text) for w in s]
    if kind == "vertical":
        rows = (unescape(line).split("\t") for line in text.splitlines() if line[0] != "<")
        return [(row[0], row[2], row[1]) for row in rows]
    if kind == "jsonl":
        records = map(json.loads, text.splitlines())
        return [(t["text"], t["lemma"], t["tag"]) for r in records for t in r["tokens"]]
    if kind == "xml":
        words = ElementTree.fromstring(data).iter("w")
        return [(w.text, w.get("lemma"), w.get("tag")) for w in words]
    return [tuple(cell[:3]) for cell in Page(text).cells]


OUTPUTS = ["conllu", "vertical", "jsonl", "xml", "html", "spacy"]


@pytest.mark.parametrize("source", INPUTS)
@pytest.mark.parametrize("kind", OUTPUTS)
def test_every_format_converts_to_every_other(tag, nlp, source, kind):
    Path("in.gz").write_bytes(gzip.compress(INPUTS[source].encode("utf-16")))
    assert tag(f"in.gz --input-format {source} --format {kind} -o out.gz").returncode == 0
    found = words_in(kind, gzip.decompress(Path("out.gz").read_bytes()))
    assert found == [(token.text, token.lemma_, token.tag_) for token in nlp(TEXT)]


@pytest.mark.parametrize("name", ["a.conllu", "a.vrt", "a.jsonl", "a.xml", "a.html", "a.spacy"])
def test_shards_join_into_one_output_named_by_its_extension(tag, name):
    kind = name[2:].replace("vrt", "vertical")
    for text in (prose(1700), ""):
        assert tag(f"-o {name}", text).returncode == 0
        found = words_in(kind, Path(name).read_bytes())
        assert [word for word, _, _ in found] == text.replace(".", " .").split()


def test_sentences_are_numbered_through_shards_and_files(tag):
    for name in "ab":
        Path(name).write_text(prose(1700), "utf-8")
    output = tag("a b --input-format lines").stdout
    numbers = re.findall("# sent_id = (.*)", output)
    assert numbers == list(map(str, range(1, 2 * len(prose(1700).split(".\n")) - 1)))
    assert re.findall("# newdoc id = (.*)", output) == ["a", "b"]


@reusing_fixtures
@given(st.text(" \n\t\r\x0b\x1f\x85\u2028\u200b\u00a0\x01<>&\"'\\#_аЯ.😀\u0306", max_size=30))
def test_any_text_gives_sound_output(tag, text):
    record = json.dumps({"text": text})
    found = json.loads(tag("--input-format jsonl --format jsonl", record).stdout)
    assert [text[t["start"] : t["end"]] for t in found["tokens"]] == [
        t["text"] for t in found["tokens"]
    ]
    count = len(found["tokens"])
    for kind in ("xml", "vertical", "conllu"):
        tag(f"--input-format jsonl --format {kind} -o out", record)
        assert len(words_in(kind, Path("out").read_bytes())) == count


def test_a_docbin_holds_the_docs_of_the_pipeline(tag, nlp):
    text = "Тя  чете.\nТой купи два дивана"
    tag("-o a.spacy", text)
    [doc] = DocBin().from_disk("a.spacy").get_docs(Vocab())
    assert doc.to_json() == nlp(text).to_json()


def test_reduced_tags(tag):
    for kind in ("conllu", "spacy"):
        tag(f"--tagset letter --format {kind} -o out", "Тя чете.")
        assert [row[2] for row in words_in(kind, Path("out").read_bytes())] == ["P", "V", "punct"]


def test_conllu_keeps_everything_through_many_blocks(tag):
    sentence = (
        "# a = b\n\n1-2\tДай\t_\t_\t_\t_\t_\t_\t_\tX=y\n1\tДа\t_\t_\t_\t_\t0\troot\t0:root\t_\n"
        "2\t10 000\t_\t_\t_\t_\t1\tdep\t1:dep\tA=b\n2.1\tе\tсъм\tAUX\t_\t_\t_\t_\t1:cop\t_\n\n"
    )
    output = tag("--input-format conllu", sentence * 400).stdout
    untagged = re.sub(r"(?m)^(\d\t[^\t]+)(\t[^\t]+){4}", r"\1\t_\t_\t_\t_", output)
    assert untagged == sentence.replace("b\n\n1-2", "b\n1-2") * 400
    assert "line 2801: expected 10" in tag("--input-format conllu", sentence * 400 + "x").stderr


def test_an_endless_conllu_sentence_is_refused(tag, monkeypatch):
    monkeypatch.setattr(conllu_reader, "MAX_SENTENCE_LINES", 5)
    assert "line 1: a sentence of more than 5" in tag("--input-format conllu", "#\n\n" * 9).stderr


def test_a_vertical_file_keeps_its_structure_and_later_columns(tag):
    lines = ['<?xml version="1.0"?>', '<doc a="1 > 0">', "<s>", "Тя\tx\tx\tx\tx\tB-PER", "<hi>"]
    lines += ["чете", "</hi>", "<g/>", "<", "&lt;b&gt;", "</s>", "", "<!-- c -->", "</doc>"]
    output = tag("--input-format vertical --format vertical", "\n".join(lines)).stdout
    rows = [line.split("\t") for line in output.splitlines()]
    assert [row[0] for row in rows] == [line.split("\t")[0] for line in lines]
    assert rows[3][1:4] + rows[3][5:] == ["Ppe-os3f", "аз", "PRON", "B-PER"]
    assert tag("--input-format vertical --format vertical", output).stdout == output


@pytest.mark.parametrize(
    ("lines", "lengths"),
    [
        ("<s> Тя чете . Той спи </s> <s> . </s>", [5, 1]),
        ("Тя чете . Той  спи . Ние пеем", [4, 4]),
        ("<p> Тя чете . Той спи </p> <p> и пее </p>", [3, 2, 2]),
    ],
)
def test_the_sentences_of_a_vertical_file(tag, lines, lengths):
    output = tag("--input-format vertical", lines.replace(" ", "\n")).stdout
    assert list(map(len, conllu.parse(output))) == lengths


def test_a_vertical_file_without_boundaries_is_cut_between_sentences():
    stretches = list(vertical.stretches(["Тя\nкупи\nкниги\n.\n" * 2000], "f"))
    assert len(stretches) > 2
    assert all(stretch.text.startswith("Тя\n") for stretch in stretches)
    assert len(list(vertical.stretches(["<s>\n" + "да\n" * 50_000], "f"))) == 3


def test_jsonl_keeps_its_fields_to_the_digit(tag):
    line = r'{"id":1e400, "body": "😀 Да\ud800", "n": 0.10000000000000000001, "m": {"a": [null]}}'
    output = tag("--input-format jsonl --format jsonl --text-field body", f"\n{line}\n").stdout
    assert output.startswith(line[:-1])
    assert [token["start"] for token in json.loads(output)["tokens"]] == [0, 2, 4]


def test_jsonl_replaces_its_own_tokens_and_keeps_the_users(tag):
    first = tag("--input-format jsonl --format jsonl", '{"text": "Да", "tokens": 7}').stdout
    assert json.loads(first)["input_tokens"] == 7
    assert tag("--input-format jsonl --format jsonl", first).stdout == first


def test_a_long_record_stays_one_record(tag):
    text = prose(3000)
    lines = "\n".join(json.dumps({"text": body, "id": 5}) for body in (text, "", "Да"))
    long, empty, short = map(
        json.loads, tag("--input-format jsonl --format jsonl", lines).stdout.splitlines()
    )
    words = text.replace(".", " .").split()
    assert [text[token["start"] : token["end"]] for token in long["tokens"]] == words
    assert (empty["tokens"], len(short["tokens"])) == ([], 1)


def test_a_records_fields_reach_other_formats(tag):
    record = json.dumps({"text": "Да", "id": 'a"<\n', "big": 10**30, "no name": 1, "list": [1]})
    root = ElementTree.fromstring(tag("--input-format jsonl --format xml", record).stdout)
    assert root[0].attrib == {"id": 'a"<\n', "big": str(10**30), "no_name": "1", "list": "[1]"}
    assert tag("--input-format jsonl", record).stdout.startswith('# newdoc id = a"<\n# meta::big')
    tag("--input-format jsonl -o a.spacy", record)
    [doc] = DocBin().from_disk("a.spacy").get_docs(Vocab())
    assert doc.user_data["fields"]["id"] == 'a"<\n'


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        ("jsonl", '\n{"text": 5}', 'the "text" field must be a string'),
        ("jsonl", '\n{"body": ""}', 'no "text" field; name'),
        ("jsonl", "\n[]", "expected an object"),
        ("jsonl", '\n{"text": "', "not valid JSON"),
        ("jsonl", '\n{"text": "", "a": ' + "[" * 200 + "]" * 200 + "}", "JSON nested more than"),
        ("jsonl", "\n" + "[" * 100_000, "JSON nested more than 200"),
        ("jsonl", '\n{"text": "' + "а" * 100_001 + '"}', "more than 100,000 characters"),
        ("text", "да\n" + "а" * 100_001 + " да", "more than 100,000 characters"),
        ("lines", "да\n" + "а," * 300_000, "more than 100,000 characters"),
        ("vertical", "да\n\tNcfsi", "the first column, the word, is empty"),
    ],
    ids=range(10),
)
def test_bad_input_is_located(tag, kind, content, cause):
    run = tag(f"--input-format {kind} -o out", content)
    assert run.stderr.startswith(f"bgtag: standard input, line 2: {cause}")
    assert (run.returncode, list(Path().iterdir())) == (1, [])


def test_the_page_explains_and_keeps_text_as_text(tag):
    Path("<img src=x>".replace(" ", "_")).write_text("Тя <script>a()</script> &lt;", "utf-8")
    markup = tag("<img_src=x> --format html").stdout
    page = Page(markup)
    assert page.cells[0][:3] == ["Тя", "аз", "Ppe-os3f"]
    assert page.cells[0][3].startswith("pronoun, personal")
    assert "".join(cell[0] for cell in page.cells) == "Тя<script>a()</script>&lt;"
    assert not [name for name in page.elements if name.startswith(("script", "img", "link"))]
    assert not re.search(r"http:|https:|url\(|@import", markup)


def test_confidence_in_every_format(tag, nlp):
    token = nlp("Купи го")[0]
    value, tags = f"{token._.bg_confidence:.3f}", token._.bg_alternatives
    [first, _] = json.loads(tag("--format jsonl", "Купи го").stdout)["tokens"]
    assert (first["confidence"], first["alternatives"]) == (float(value), list(tags))
    output = tag("--confidence", "Купи го").stdout
    assert f"\tAlternatives={','.join(tags)}|Confidence={value}\n" in output
    assert tag("--confidence --input-format conllu", output).stdout == output
    assert (
        f"\t{value}\t{'|'.join(tags)}\n"
        in tag("--confidence -o - --format vertical", "Купи го").stdout
    )
    assert f' cert="{value}" ' in tag("--confidence --format xml", "Купи го").stdout
    assert (
        f"{token._.bg_confidence:.0%} sure" in tag("--confidence --format html", "Купи го").stdout
    )
    tag("--confidence -o a.spacy", "Купи го")
    [doc] = DocBin().from_disk("a.spacy").get_docs(Vocab())
    assert doc[0]._.bg_confidence == token._.bg_confidence
    assert "Confidence" not in tag("", "Купи го").stdout


@pytest.mark.parametrize(
    ("kind", "template"),
    [
        ("vertical", "<s>\nТя\t_\nкнига\t{}\n.\n</s>"),
        ("conllu", "#\n1\tТя" + "\t_" * 8 + "\n2\tкнига\t_\t_\t{}" + "\t_" * 5),
    ],
)
def test_given_tags_stay_only_on_request(tag, kind, template):
    def tags(options, given):
        output = tag(f"--input-format {kind} {options}", template.format(given)).stdout
        return [row[2] for row in words_in("conllu", output.encode())][:2]

    assert tags("--keep-tags", "Dm") == ["Ppe-os3f", "Dm"]
    assert tags("", "Dm") == tags("", "Nx") == ["Ppe-os3f", "Ncfsi"]
    run = tag(f"--input-format {kind} --keep-tags", template.format("Nx"))
    assert "standard input, line 3: 'Nx' is not a BulTreeBank tag" in run.stderr
