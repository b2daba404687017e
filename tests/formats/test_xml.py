"""Word elements in the user's own XML."""

import json
import re
from pathlib import Path
from xml.etree import ElementTree

import conllu
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from spacy_bgtag.formats.readers import xml as xml_reader
from tests.tagging import prose, tag_fixture  # noqa: F401

DOCUMENT = """<?xml version='1.0' encoding='UTF-8'?>\r
<!DOCTYPE TEI [<!ENTITY bg "България"> <!ENTITY long "а <b>б</b>">]>\r
<?style x?><TEI xmlns:x = 'u'><head x:a='1 &gt; 0'>Глава първа</head>\r
<p>Тя <hi>ч</hi>ете за &bg; &amp; &#1103;<!-- <p>не</p> -->вор&long;<lb/>и <![CDATA[пее <]]]>.</p>
<script>var a;</script></TEI>\r
<!-- край -->"""


def inserted(tag, document, encoding="utf-8"):
    run = tag("--input-format xml -o out.xml", document.encode(encoding))
    assert run.stderr == ""
    return Path("out.xml").read_bytes().decode()


def without_words(tagged):
    in_cdata = r"\]\]>(?:<w tag=[^>]*>|</w>)<!\[CDATA\["
    return re.sub(f"{in_cdata}|<w tag=[^>]*>|</w>", "", tagged)


def words(tagged):
    found = []
    for element in ElementTree.fromstring(tagged).iter("w"):
        start = found.pop() if element.get("part") in ("M", "F") else ""
        found.append(start + element.text)
    return found


def sentences(tag, document):
    parsed = conllu.parse(tag("--input-format xml", document).stdout)
    return [" ".join(word["form"] for word in sentence) for sentence in parsed]


def test_removing_the_words_gives_the_document_back(tag):
    tagged = inserted(tag, DOCUMENT)
    assert without_words(tagged) == DOCUMENT
    assert " ".join(words(tagged)) == "Глава първа Тя чете за България & явор и пее < ] ."
    assert re.search(r'lemma="чета" pos="VERB" [^>]* part="I">ч</w></hi>', tagged)


def test_tagging_again_replaces_the_word_elements(tag):
    tagged = inserted(tag, "<r>Тя <b>ч</b>ете <w n='1'>книга</w>.</r>")
    assert inserted(tag, tagged) == tagged
    assert "<w n='1'><w tag=" in tagged


@pytest.mark.parametrize("encoding", ["windows-1251", "koi8-r", "utf-16"])
def test_a_declared_encoding_is_read_and_corrected(tag, encoding):
    document = '<?xml version="1.0" encoding="{}"?><r>Тя чете.</r>'
    for actual in (encoding, "utf-8"):
        tagged = inserted(tag, document.format(encoding), actual)
        assert without_words(tagged) == document.format("UTF-8")


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("<a1>Заглавие</a1><a2>тя чете</a2>", ["Заглавие", "тя чете"]),
        ("<who>Тя</who> чете <what>книга</what>, нали", ["Тя чете книга , нали"]),
        ("<name>Ана</name> <name>Ина</name>ще<br/>чете<p>да</p>", ["Ана Ина ще чете", "да"]),
        (
            "<w:p xmlns:w='u'><w:r><w:t>Тя че</w:t></w:r><w:proofErr/><w:r><w:rPr><w:lang/>"
            "</w:rPr><w:t>те</w:t></w:r></w:p>",
            ["Тя чете"],
        ),
    ],
)
def test_what_markup_means_for_words_and_sentences(tag, body, expected):
    assert sentences(tag, f"<root>{body}</root>") == expected


LEAVES = st.sampled_from(
    [
        "да",
        " ",
        "\r\n",
        "Тя чете.",
        "&amp;",
        "&#x44F;",
        "<e/>",
        "<!--к-->",
        "<![CDATA[а &б]]>",
        "😀",
    ]
)
TREES = st.recursive(
    LEAVES,
    lambda inner: st.builds(
        lambda name, parts: f"<{name}>{''.join(parts)}</{name}>",
        st.sampled_from(["p", "b", "name", "other", "note", "title"]),
        st.lists(inner, max_size=5),
    ),
)


@settings(max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(TREES, max_size=5))
def test_any_document_survives_with_all_its_text_in_words(tag, trees):
    document = f"<root>{''.join(trees)}</root>"
    tagged = inserted(tag, document)
    assert without_words(tagged) == document
    text = "".join(ElementTree.fromstring(document).itertext())
    assert "".join(words(tagged)) == "".join(text.split())


def test_a_long_text_node_is_tagged_in_pieces(tag):
    text = prose(6000).replace("от", "&#1086;т")
    document = f"<r><![CDATA[{prose(300)}]]>{text}</r>"
    records = tag("--input-format xml --format jsonl", document).stdout.splitlines()
    assert max(len(json.loads(record)["text"]) for record in records) < 10_000
    tagged = inserted(tag, document)
    assert without_words(tagged) == document
    assert words(tagged) == (prose(300) + prose(6000)).replace(".", " .").split()


def test_no_entity_is_fetched_or_multiplied(tag):
    Path("other.txt").write_text("тайна", "utf-8")
    Path("other.dtd").write_text('<!ENTITY x "тайна">', "utf-8")
    laughs = "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(12))
    document = (
        '<!DOCTYPE r SYSTEM "other.dtd" [<!ENTITY e SYSTEM "other.txt">'
        f'<!ENTITY a0 "ха">{laughs}]><r>Тя &e; &x; &a12; чете&hellip;</r>'
    )
    assert without_words(inserted(tag, document)) == document
    assert sentences(tag, document) == ["Тя чете …"]
    in_attribute = document.replace("<r>", '<r a="&a12;">')
    assert "amplification" in tag("--input-format xml", in_attribute).stderr


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ("<r>\n<a></r>", "bad XML at column 6: mismatched tag"),
        ("<r>\nда", "bad XML at column 3: no element found"),
        ("<r>\n&nbsp;</r>", "bad XML at column 1: undefined entity"),
        ("\n" + "<a>" * 1001, "elements nested more than 1,000 levels"),
        ("\n<!DOCTYPE r [" + '<!ENTITY a "">' * 5001, "more than 5,000 entity declarations"),
        ("<r>\n<!--" + "x" * 400_000, "a tag or comment of more than 200,000"),
        ("<r>\n" + "а" * 100_001 + "</r>", "more than 100,000 characters without"),
    ],
    ids=range(7),
)
def test_bad_xml_is_located(tag, monkeypatch, document, cause):
    monkeypatch.setattr(xml_reader, "MAX_MARKUP", 200_000)
    run = tag("--input-format xml", document)
    assert run.stderr.startswith(f"bgtag: standard input, line 2: {cause}")


def test_two_documents_cannot_share_an_output(tag):
    for name in ("a.xml", "b.xml"):
        Path(name).write_text("<r/>")
    assert "give a folder to -o" in tag("a.xml b.xml --format xml").stderr


TEI = "http://www.tei-c.org/ns/1.0"


def tei(body):
    return f'<TEI xmlns="{TEI}"><text><body>{body}</body></text></TEI>'


@pytest.mark.parametrize(
    ("paragraph", "expected"),
    [
        ("<forename>Ана</forename><surname>Колева</surname> пее", "Ана Колева пее"),
        ("<title>Тютюн</title> <own>е</own> <own>роман</own>", "Тютюн е роман"),
        ("чете <persName>Вазов</persName>ата ода<ref>1</ref>", "чете Вазовата ода 1"),
        ("тя <choice>\n<orig>пѣе</orig>\n<reg>пее</reg>\n</choice>, да", "тя пее , да"),
        ("гр<choice><corr>а</corr><sic>ъ</sic></choice>д<anchor/>ът", "градът"),
        ("пи<subst><del>с</del> <add>ш</add></subst>е <del>бързо</del>", "пише"),
        ("<app><lem>стар</lem><rdg>нов</rdg></app> дом", "стар дом"),
        ("биб-\n <lb break='no'/>\n лиотека и<lb/>по-<lb break='no'/>нов", "библиотека и по-нов"),
        ("гра<pb break='no'/><fw>12</fw>дина", "градина|12"),
        ("две<note>Едно<note>Две</note> още<p>Три</p></note>реки", "две реки|Едно още|Две|Три"),
        ("<note>Преди</note>тя\n\nЧете", "Преди|тя Чете"),
    ],
    ids=range(11),
)
def test_tei_is_read_as_its_editor_meant(tag, paragraph, expected):
    document = tei(f"<p>{paragraph}</p>")
    assert sentences(tag, document) == expected.split("|")
    tagged = inserted(tag, document)
    assert without_words(tagged) == document
    assert inserted(tag, tagged) == tagged


def test_titles_outside_running_text_end_their_sentence(tag):
    header = "<teiHeader><title>Разкази</title><author>Ана</author><date>днес</date></teiHeader>"
    document = f"<TEI>{header}<u><seg>първо</seg><seg>второ</seg></u></TEI>"
    assert sentences(tag, document) == ["Разкази", "Ана днес", "първо", "второ"]


def test_words_take_the_prefix_of_tei(tag):
    document = f'<r xmlns:t="{TEI}"><t:p>Тя <t:hi>чете</t:hi></t:p><p>да</p></r>'
    tagged = inserted(tag, document)
    root = ElementTree.fromstring(tagged)
    assert [word.text for word in root.iter(f"{{{TEI}}}w")] == ["Тя", "чете"]
    assert inserted(tag, tagged) == tagged


def test_notes_stay_in_place_in_a_paragraph_that_is_cut(tag, monkeypatch):
    monkeypatch.setattr(xml_reader, "MAX_PIECE", 20_000)
    document = tei(f"<p>{'Тя купи<note>Виж там</note> стари книги от пазара. ' * 3600}</p>")
    tagged = inserted(tag, document)
    assert without_words(tagged) == document
    assert len(re.findall("<note><w [^>]*>Виж</w> <w [^>]*>там</w></note>", tagged)) == 3600
