"""Web pages, Markdown, word processors' files, books and subtitles."""

import gzip
import json
import socket
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from spacy_bgtag import BgtagError
from spacy_bgtag.formats.readers import html, package
from tests.formats.documents import docx, epub, odt, run, save, texts, zipped
from tests.tagging import tag_fixture  # noqa: F401


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


HEADING, PARAGRAPH = "Нов мост", "Кметът откри моста. Хората се радват."
SAME_TEXT = {
    "html": f"<!DOCTYPE html><title>Вести</title><h1>{HEADING}</h1><p>{PARAGRAPH}",
    "md": f"# {HEADING}\n\n**Кметът** откри [моста](a.html). Хората се радват.",
    "docx": docx(f"<w:p>{run(HEADING)}</w:p><w:p>{run(PARAGRAPH)}</w:p>"),
    "odt": odt(f"<text:h>{HEADING}</text:h><text:p>{PARAGRAPH}</text:p>"),
    "epub": epub({"a": f"<h1>{HEADING}</h1>", "b": f"<p>{PARAGRAPH}</p>"}, "ab"),
    "srt": f"1\n00:00:01,000 --> 00:00:02,000\n{HEADING}\n\n"
    f"2\n00:00:09,000 --> 00:00:12,000\n{PARAGRAPH}\n",
    "vtt": f"WEBVTT\n\n00:01.000 --> 00:02.000\n{HEADING}\n\n00:09.000 --> 00:12.000\n{PARAGRAPH}",
}


@pytest.mark.parametrize("extension", SAME_TEXT)
def test_a_document_is_tagged_as_its_plain_text_by_name_and_by_content(tag, extension):
    expected = tag("", f"{HEADING}\n\n{PARAGRAPH}").stdout
    content = save(f"a.{extension}", SAME_TEXT[extension]).read_bytes()
    for done in (tag(f"a.{extension}"), tag("", content), tag("", gzip.compress(content))):
        assert (done.stdout, done.stderr) == (expected, "")


def test_processes_read_documents_as_one_does(tag):
    for extension, content in SAME_TEXT.items():
        save(f"in/a.{extension}", content)
    assert tag("in -j 2").stdout == tag("in").stdout != ""


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        ("<ul><li>едно<li>две</ul><p>три<p>и<td>пет", ["едно", "две", "три", "и", "пет"]),
        ("<b>Гра</b>ди<wbr>на<span>та</span> цъф&shy;ти", ["Градината цъфти"]),
        ("&bdquo;&#1044;&#x430;&ldquo; &#150; a &lt; b &copy 5 < 6", ["„Да“ – a < b © 5 < 6"]),
        ("<script>a='</p>не'</script><style>p{}</style><!-- не -->да<noscript>не", ["да"]),
        ("ред\n  едно<br>\n две<br><br>друго</br>още", ["ред едно\nдве", "друго\nоще"]),
        ("<p hidden>не<p style='display: none'>не<p>да<select><option>не</select>", ["да"]),
        ("<a href=/a>Начало</a><a href=/b>Спорт</a>", ["Начало Спорт"]),
        ("река<sup><a href='#n1'>[1]</a></sup>, 5 м<sup>2</sup>", ["река, 5 м2"]),
        ("взе <del>чай</del><ins>сок</ins><img src=a>днес", ["взе сок днес"]),
        ("<pre>стих\nвтори\n\nстрофа</pre>", ["стих\nвтори", "строфа"]),
        ("<html><body>едно</body></html><p>две", ["едно", "две"]),
        ("<font>" * 3000 + "дълбоко", ["дълбоко"]),
        ("<embed src=a.mid hidden=true>да<noscript><div>не</noscript><p>и", ["да", "и"]),
        ("", []),
    ],
    ids=range(14),
)
def test_a_web_page_reads_as_it_shows(markup, expected):
    assert texts("a.html", markup) == expected


@pytest.mark.parametrize(
    ("declaration", "encoding"),
    [
        ("<meta charset=koi8-r>", "koi8-r"),
        ("<!-- <meta charset=koi8-r> --><META CHARSET='ibm866'>", "cp866"),
        ('<meta http-equiv=Content-Type content="text/html; charset=x-cp1251">', "cp1251"),
        ("<meta charset=windows-1251>", "utf-8"),
        ("<meta charset=utf-8>", "cp1251"),
        ("<meta charset=iso-8859-1>", "cp1251"),
        ("<meta charset=koi8-r>", "utf-16"),
    ],
)
def test_a_page_is_decoded_as_declared_unless_its_bytes_say_otherwise(declaration, encoding):
    assert texts("a.html", f"{declaration}<p>{PARAGRAPH}".encode(encoding)) == [PARAGRAPH]


def test_a_letter_cut_in_half_on_a_page_is_a_warning(tag):
    save("a.html", f"<p>{PARAGRAPH}<p>Още".encode()[:-1] + b"...")
    done = tag("a.html")
    assert (done.returncode, "lost in decoding" in done.stderr) == (0, True)


@settings(max_examples=30, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.integers(1, 40))
def test_a_page_does_not_depend_on_how_it_arrives(size):
    page = "<p>Гра<b>д</b> &amp; село<script>a<b</script><li>две&nbsp;думи<!-- <p> --> тук"
    page += "<noscript><div>не</noscript>!"
    chunks = [page[start : start + size] for start in range(0, len(page), size)]
    assert list(html.paragraphs(chunks)) == ["Град & село", "две\xa0думи тук!"]


def test_markdown_leaves_its_markup_out():
    source = (
        "---\ntitle: Бележки\n---\n# Увод {#intro}\n\nЕдна *ду*ма[^1] и [връзка][r],\n"
        "![снимка](a.png) <https://example.org> `код` 2 \\* 3.\n\n```sh\nls\n```\n\n    pwd\n\n"
        "- [x] едно\n- две\n\n> цитат\n\n| а | б |\n|---|---|\n| в | г |\n\n<div>блок</div>\n\n"
        "---\nЗаглавие\n---\n\n[r]: https://example.org\n\n[^1]: Бележка.\n"
    )
    assert texts("a.md", source) == [
        *("Увод", "Една дума и връзка, код 2 * 3.", "едно", "две", "цитат"),
        *("а", "б", "в", "г", "блок", "Заглавие", "Бележка."),
    ]


BOX = f"<w:txbxContent><w:p>{run('В рамка')}</w:p></w:txbxContent>"


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        (f"{run('Гра')}<w:proofErr/>{run('ди', '<w:b/>')}<w:bookmarkStart/>{run('на')}", "Градина"),
        (
            f"{run('взе ')}<w:del><w:r><w:delText>чай</w:delText><w:br/></w:r></w:del>"
            f"<w:moveFrom>{run('там')}</w:moveFrom><w:ins>{run('сок')}</w:ins>",
            "взе сок",
        ),
        (
            "<w:r><w:t>по</w:t><w:noBreakHyphen/><w:t>ху</w:t><w:softHyphen/><w:t>бав</w:t>"
            "<w:tab/><w:t>ден</w:t><w:br/><w:t>днес</w:t></w:r>",
            "по-хубав\tден\nднес",
        ),
        (
            f"<w:r><w:instrText>PAGE</w:instrText></w:r><w:hyperlink>{run('тук')}</w:hyperlink>"
            + run("скрито", "<w:vanish/>")
            + run(" е", '<w:vanish w:val="0"/>'),
            "тук е",
        ),
        (
            f'{run("Две")}<w:r><w:footnoteReference w:id="2"/></w:r>{run(" реки")}</w:p>'
            f"<w:p>{run('Край')}",
            "Две реки|Под линия|Край",
        ),
        (
            f"{run('Пре')}<w:r><mc:AlternateContent><mc:Choice>{BOX}</mc:Choice>"
            f"<mc:Fallback>{BOX}</mc:Fallback></mc:AlternateContent></w:r>{run('ди')}",
            "Преди|В рамка",
        ),
        (
            f"<w:pPr><w:rPr><w:del/></w:rPr></w:pPr>{run('Един ')}</w:p><w:p><w:pPr><w:tabs>"
            f'<w:tab w:pos="9"/></w:tabs></w:pPr>{run("абзац")}',
            "Един абзац",
        ),
        (f'<w:pPr><w:framePr w:dropCap="drop"/></w:pPr>{run("И")}</w:p><w:p>{run("ма")}', "Има"),
        (
            f"</w:p><w:tbl><w:tr><w:tc><w:p>{run('ляво')}</w:p></w:tc>"
            f"<w:tc><w:p>{run('дясно')}</w:p></w:tc></w:tr></w:tbl><w:p>",
            "ляво|дясно",
        ),
    ],
    ids=range(9),
)
def test_a_word_document_reads_with_its_changes_accepted(body, expected):
    note = f"<w:p><w:r><w:footnoteRef/></w:r>{run(' Под линия')}</w:p>"
    notes = f'<w:footnote w:id="0"><w:p/></w:footnote><w:footnote w:id="2">{note}</w:footnote>'
    assert texts("a.docx", docx(f"<w:p>{body}</w:p>", notes)) == expected.split("|")


def test_an_opendocument_text_reads_with_its_changes_accepted():
    body = (
        "<text:tracked-changes><text:deletion><text:p>старо</text:p></text:deletion>"
        "</text:tracked-changes><text:h><text:number>1.</text:number>Увод</text:h>"
        "<text:p>Гра<text:span>ди</text:span><text:change/>на<text:note><text:note-citation>1"
        "</text:note-citation><text:note-body><text:p>Под линия</text:p></text:note-body>"
        "</text:note><text:s/>с\n  рози<office:annotation><text:p>мнение</text:p>"
        "</office:annotation><draw:frame><svg:title>име</svg:title><draw:text-box><text:p>В рамка"
        "</text:p></draw:text-box></draw:frame>.</text:p><table:table><table:table-cell><text:p>"
        "ляво</text:p></table:table-cell><table:table-cell><text:p>дясно</text:p>"
        "</table:table-cell></table:table>"
    )
    expected = ["Увод", "Градина с рози.", "Под линия", "В рамка", "ляво", "дясно"]
    assert texts("a.odt", odt(body)) == expected


def test_a_book_is_read_in_the_order_of_its_spine():
    chapters = {"a": "<p>втора</p>", "b": '<p>първа<a epub:type="noteref">1</a></p>'}
    fonts = '<encryption><CipherReference URI="Fonts/a.otf"/></encryption>'
    book = epub(chapters | {"nav": "съдържание", "c": "извън"}, ["nav", "b", "a"], encryption=fonts)
    assert texts("a.epub", book) == ["първа", "втора"]


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r\r\n"])
def test_subtitles_are_running_text(line_end):
    source = (
        "1\n00:00:01,000 --> 00:00:02,000 X1:5\n{\\an8}<i>Роден съм</i>\nпрез\n\n"
        "2\n00:00:09,000 --> 00:00:10,000\n<font color='red'>есента на</font>\n1984\n\n"
        "3\n00:00:10,000 --> 00:00:11,000\n\n"
        "4\n0:00:11.5 --> 0:00:12.5\nгодина.\n"
        "5\n00:00:13,000 --> 00:00:14,000\n- Къде?\n- В Русе.\n"
    )
    expected = ["Роден съм през есента на 1984 година.", "- Къде?", "- В Русе."]
    assert texts("a.srt", source.replace("\n", line_end)) == expected


def test_webvtt_leaves_out_notes_styles_labels_and_scrolled_lines():
    source = (
        "WEBVTT - филм\nKind: captions\n\nSTYLE\n::cue { color: red }\n\nNOTE не\nи това не\n\n"
        "увод\n00:01.000 --> 00:02.000 align:start\n<v Ана>Чай &amp; <c.a>сок</c>\n\n"
        "NOTE не\n\nвтори\n00:02.000 --> 00:03.000\n<v.loud Иво>идвам<00:02.500><c> сега</c>\n\n"
        "00:03.000 --> 00:04.000\nидвам сега\nпри вас\n"
    )
    assert texts("a.vtt", source) == ["Чай & сок", "идвам сега при вас"]


def with_password(archive):
    data = bytearray(archive)
    data[data.index(b"PK\x01\x02") + 8] |= 1
    return bytes(data)


COMPOUND = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(504)
DRM = '<encryption><CipherReference URI="Text/part%20a.xhtml"/></encryption>'


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.doc", COMPOUND, r"\(.doc\); save it as .docx"),
        ("a.doc", b"{\\rtf1 text}", "an RTF document; save it as"),
        ("a", b"\x89PNG\r\n", "OCR"),
        ("a.docx", COMPOUND + "EncryptedPackage\0".encode("utf-16-le"), "encrypted"),
        ("a.docx", with_password(SAME_TEXT["docx"]), "encrypted"),
        ("a.odt", odt("", "<encryption-data/>"), "encrypted"),
        ("a.epub", epub({"a": ""}, "a", encryption=DRM), "DRM"),
        ("a.docx", SAME_TEXT["docx"][:-30], "damaged"),
        ("a.docx", SAME_TEXT["docx"][:60] + bytes(9) + SAME_TEXT["docx"][69:], "damaged"),
        ("a.docx", docx("<w:p>"), "damaged"),
        ("a.docx", "само текст", "damaged, or is not docx"),
        ("a.docx", zipped({"word/document.xml": "<other/>"}), "no Word document"),
        ("a.epub", epub({"a": ""}, "ab"), "manifest lacks b"),
        ("a.xlsx", zipped({"a": ""}), "damaged"),
        ("a.zip", zipped({"a.txt": ""}), "unpack it"),
        ("a.srt", "1\n00:00:01,000 --> късно\nДа.", "line 2: expected times"),
        ("a.srt", "Само текст.\n", "no cue"),
    ],
    ids=range(17),
)
def test_what_cannot_be_read_is_refused_with_the_reason(name, content, cause):
    with pytest.raises(BgtagError, match=f"^{name}.*{cause}"):
        texts(name, content)


@pytest.mark.parametrize("extension", ["docx", "odt", "epub", "xlsx"])
def test_an_archive_past_the_limit_is_refused(monkeypatch, extension):
    monkeypatch.setattr(package, "MAX_BYTES_AT_ANY_RATIO", 100_000)
    with pytest.raises(BgtagError, match="unpacks to 900,000 bytes, and its limit is"):
        texts(f"a.{extension}", zipped({"big.xml": " " * 900_000}))


def test_no_reader_opens_a_file_or_a_socket_that_a_document_names(tag):
    secret = save("secret.txt", "тайна").absolute().as_uri()
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        url = f"http://127.0.0.1:{server.getsockname()[1]}/a"
        for target in (secret, url):
            prolog = f'<!DOCTYPE a SYSTEM "{target}" [<!ENTITY e SYSTEM "{target}">]>'
            page = f'{prolog}<p>да &e;<iframe src="{target}"></iframe><img src="{target}">'
            save("in/a.docx", docx(f"<w:p>{run('да &e;')}</w:p>", prolog=prolog))
            save("in/a.odt", odt("<text:p>да &e;</text:p>", prolog=prolog))
            save("in/a.epub", epub({"a": page}, "a"))
            save("in/a.html", page)
            save("in/a.md", f"{page}\n\n![a]({target})")
            done = tag("in")
            assert "\tда\t" in done.stdout
            assert "тайна" not in done.stdout + done.stderr
        with pytest.raises(BlockingIOError):
            server.accept()


def test_content_outweighs_a_wrong_name_unless_the_format_is_given(tag):
    expected = tag("", f"{HEADING}\n\n{PARAGRAPH}").stdout
    for name, kind in [("a.doc", "html"), ("a.odt", "docx"), ("a.txt", "srt")]:
        done = tag(str(save(name, SAME_TEXT[kind])))
        assert done.stdout == expected
    assert "read as srt" in done.stderr
    done = tag("a.txt --input-format text")
    assert "\t00:00:01,000\t" in done.stdout
    assert "pass --input-format srt" in done.stderr


@pytest.mark.parametrize(
    "text",
    [
        '["Смях"] в залата.',
        "[1] Виж по-долу.",
        "<Иван> здрасти\n<Ана> здравей",
        "1\nПърва глава",
        "# Тема\n- едно\n- две",
        "Текст, който тече,\nи още, и още,",
        "{име} дойде",
        "СРЕЩА В РУСЕ… Защо??? R&D; café",
    ],
)
def test_prose_is_not_taken_for_markup(tag, text):
    done = tag("--format jsonl", text)
    assert (json.loads(done.stdout)["text"], done.stderr) == (text, "")


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (PARAGRAPH.encode().decode("cp1252", "ignore"), "UTF-8 that was read as Windows-1252"),
        (PARAGRAPH.encode().decode("latin-1"), "UTF-8 that was read as Windows-1252"),
        (PARAGRAPH.encode().decode("cp1251"), "UTF-8 that was read as Windows-1251"),
        (PARAGRAPH.encode("cp1251").decode("cp1252"), "Windows-1251 that was read as"),
        (PARAGRAPH.encode("ascii", "replace").decode(), "question marks"),
        (json.dumps(PARAGRAPH), "escaped"),
        ("Кметът <b>откри</b> моста.", "--input-format html"),
        ("Виж [тук](https://example.org).", "--input-format markdown"),
        ("id,review\n1,Добре", "--input-format csv"),
    ],
    ids=range(9),
)
def test_markup_and_mojibake_in_prose_get_one_warning(tag, text, warning):
    save("a.txt", f"{text}\n\n{text}")
    done = tag("a.txt -o out")
    assert (done.returncode, done.stderr.count("\n")) == (0, 1)
    assert warning in done.stderr
    assert Path("out").stat().st_size
