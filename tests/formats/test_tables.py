"""Spreadsheets and JSON in; lemmas, CSV and TSV out."""

import csv
import datetime
import io
import json
import re
from pathlib import Path

import pytest
import xlsxwriter
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from spacy.tokens import DocBin
from spacy.vocab import Vocab

from spacy_bgtag import BgtagError
from spacy_bgtag.formats import files
from tests.formats.documents import passages, save, texts
from tests.tagging import prose, tag_fixture  # noqa: F401

reusing_fixtures = settings(
    max_examples=40, suppress_health_check=[HealthCheck.function_scoped_fixture]
)
FIRST, SECOND = 'Стаята е "чиста", но малка;\nима тераса.', "Ще дойдем пак."
ROWS = [["№", "Отзив", "Град"], ["007", FIRST, "Стара Загора"], ["8", SECOND, ""]]


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(rows, delimiter=","):
    stream = io.StringIO()
    csv.writer(stream, delimiter=delimiter).writerows(rows)
    return stream.getvalue()


def parsed(output, delimiter=","):
    assert output.startswith("\ufeff")
    return list(csv.reader(io.StringIO(output[1:], newline=""), delimiter=delimiter))


def workbook(**sheets):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"default_date_format": "dd.mm.yyyy"}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name == "hidden":
                sheet.hide()
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 1, row)
    return stream.getvalue()


def records(name, content, text_field=None):
    return [(passage.text, passage.fields) for passage in passages(name, content, text_field)]


@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1251", "utf-16"])
@pytest.mark.parametrize(
    "title", [[], [["Отзиви"], []], [["Отзиви", "", ""], ["Месец", "май", ""]]]
)
def test_a_table_as_spreadsheets_save_it(delimiter, encoding, title):
    content = written([*title, *ROWS[:2], ["", "", ""], [], ROWS[2]], delimiter).encode(encoding)
    expected = [(FIRST, {"№": "007", "Град": "Стара Загора"}), (SECOND, {"№": "8", "Град": ""})]
    assert records("a.csv", content) == records("a", content) == expected


@reusing_fixtures
@given(
    st.lists(st.text('а ,;"\n|', min_size=1, max_size=8), min_size=1, max_size=4),
    st.sampled_from(",;\t"),
)
def test_any_cell_comes_through(cells, delimiter):
    content = written([["id", "text"], *enumerate(cells)], delimiter)
    assert [passage.text for passage in passages("a.csv", content)] == cells


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("text\nЕдно, две и три.\nДа; не, не.", ["Едно, две и три.", "Да; не, не."]),
        ('text\n"Едно, две."\nДа.', ["Едно, две.", "Да."]),
        ("Едно, две и три.\nДа, ще дойда.", ["Едно, две и три.", "Да, ще дойда."]),
        ("1,Вали дъжд.,pos\n2,Грее слънце.,neg", ["Вали дъжд.", "Грее слънце."]),
        ("Вали дъжд.,review\nГрее слънце.,post", ["Вали дъжд.", "Грее слънце."]),
        ("sep=;\nid;reviewText\n1;Да, да", ["Да, да"]),
        ("comment_id,title,body\n1,Нов мост,Вали дъжд.", ["Вали дъжд."]),
        ("код,отговор\n1,Вали дъжд.", ["Вали дъжд."]),
        ('id, text\n1, "Да, да"\nid, text\n2, Не', ["Да, да", " Не"]),
        ('id\ttext\n1\t"Под игото" е роман\n2\t"Да\n3\tне"', ['"Под игото" е роман', '"Да', 'не"']),
        ("id,Отзив\n", []),
        ("", []),
    ],
    ids=range(12),
)
def test_the_header_and_the_text_column_are_found(content, expected):
    assert texts("a.csv", content) == expected


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("въпрос,отговор\nКак си днес?,Добре съм.", '--text-column.*are "въпрос", "отговор"'),
        ("text,text\nДа.,Не.", 'may be in "text", "text_2"'),
        ("a,b\n1,2", 'no "text" column.*"a", "b"'),
        ("id,text\n1,Да\n2,Да, не", "line 3: 3 cells in a table of 2"),
        ('id,text\n1,"Да\nне"\n2,"Да\n3,Не', "line 4: a quotation mark opens"),
    ],
)
def test_doubt_in_a_table_is_an_error(content, cause):
    with pytest.raises(BgtagError, match=cause):
        texts("a.csv", content)


def test_the_column_can_be_chosen(tag):
    save("a.csv", "Въпрос;Отговор\nКак си днес?;Добре съм.")
    for option in ("--text-column отговор", "--text-field 2"):
        assert "# text = Добре съм.\n" in tag(f"a.csv {option}").stdout
    assert 'the columns are "Въпрос", "Отговор"' in tag("a.csv --text-column друга").stderr


def test_a_workbook_gives_its_visible_sheets(tag):
    day = datetime.date(2024, 5, 1)
    rows = [["Анкета"], [], ["id", "Текст", "дата", "да"], [1, FIRST, day, True], [], [2.5, 42]]
    expected = [
        (FIRST, {"id": 1, "дата": "2024-05-01", "да": True}),
        ("42", {"id": 2.5, "дата": "", "да": ""}),
    ]
    assert records("a.xlsx", workbook(май=rows, празен=[], hidden=ROWS)) == expected
    save(
        "a",
        workbook(
            корица=[["Изнесено от системата"]],
            сметки=[["a", "b"], [1, 2]],
            май=ROWS[:2],
            юни=ROWS[::2],
        ),
    )
    done = tag("a --format csv")
    assert [row[:3] for row in parsed(done.stdout)] == [
        ["sheet", "№", "Отзив"],
        ["май", "007", FIRST],
        ["юни", "8", SECOND],
    ]
    assert re.findall('left out sheet "(.*?)"', done.stderr) == ["сметки", "корица"]


def test_a_stray_cell_far_out_is_refused():
    with pytest.raises(BgtagError, match="a sheet spans more than"):
        texts("a.xlsx", workbook(a={0: ["text"], 1_000_000: [None] * 16_000 + ["x"]}))


@pytest.mark.parametrize(
    "document",
    [
        [{"id": 1, "text": FIRST}, {"id": 2, "text": SECOND}, {"text": None}],
        [FIRST, SECOND],
        {"message": "OK", "result": {"items": [{"content": FIRST}, {"content": SECOND}]}},
        {"a": {"text": FIRST}, "b": {"text": SECOND}},
        {"id": [1, 2], "text": [FIRST, SECOND]},
        {"id": {"0": 1, "1": 2}, "text": {"0": FIRST, "1": SECOND}},
        {"columns": ["id", "text"], "index": [0, 1], "data": [[1, FIRST], [2, SECOND]]},
        {"train": [{"text": FIRST}], "test": [{"text": SECOND}]},
    ],
    ids=range(8),
)
@pytest.mark.parametrize("indent", [None, 1])
def test_the_records_of_json_are_found(document, indent):
    content = json.dumps(document, indent=indent)
    assert texts("a.json", content) == texts("a", content) == [FIRST, SECOND]


@pytest.mark.parametrize("size", [1, 7, 50])
def test_json_does_not_depend_on_how_it_arrives(monkeypatch, size):
    monkeypatch.setattr(files, "BLOCK_BYTES", size)
    items = [{"n": -1.5e-7, "text": "😀" + FIRST, "ok": True}] * 3
    for content in (json.dumps(items, indent=1), "\n".join(map(json.dumps, items))):
        assert records("a.json", content) == [("😀" + FIRST, {"n": -1.5e-7, "ok": True})] * 3
    with pytest.raises(BgtagError, match="line 3: not valid JSON"):
        texts("a.json", '[\n{"text": "Да"},\n{"text": Да}]' + " " * 99)


@pytest.mark.parametrize("name", ["a.json", "a.jsonl"])
@pytest.mark.parametrize("kind", ["jsonl", "xml", "vertical", "conllu", "csv"])
def test_fields_and_numbers_come_through_unchanged(tag, name, kind):
    numbers = ["1.50", "1e999", "-0", "0.30000000000000000001", "1" * 30]
    record = f'{{"text": "Да.", "tokens": 1, "цена": 2.50, "числа": [{", ".join(numbers)}]}}'
    output = tag(f"{save(name, record)} --format {kind} -j 2").stdout
    assert all(part in output for part in ("цена", "2.50", ", ".join(numbers)))


def test_lemmas_have_a_line_for_each_paragraph_or_record(tag):
    text = "Децата четат\nкниги. Те пеят.\n\n\nКучетата лаят"
    assert tag("--format lemmas", text).stdout == "дете чета книга . аз пея .\nкуче лая\n"
    save("a.csv", written([["id", "text"], [1, "книги\n\nкучета"], [2, ""], [3, "деца"]]))
    assert tag("a.csv --format lemmas").stdout == "книга куче\n\nдете\n"
    long = "Децата четат книги. " * 5500
    lemmas = " ".join(["дете чета книга ."] * 5500)
    assert tag("--format lemmas", f"{long}\n\nдеца").stdout == f"{lemmas}\nдете\n"
    save("a.csv", written([["text"], [f'{long}"'], ["деца"]]))
    rows = parsed(tag("a.csv --format csv").stdout)
    assert [row[1] for row in rows] == ["lemmas", f'{lemmas} "', "дете"]


def test_a_table_gets_its_own_rows_back_with_their_lemmas(tag):
    rows = [["", "text", "lemmas"], ["-3,5", "Децата\nчетат; да", "007"], ["2", "", "x"]]
    save("a.csv", written(rows, ";").encode("cp1251"))
    added = ["lemmas_2", "дете чета ; да", ""]
    expected = [[*row, lemmas] for row, lemmas in zip(rows, added, strict=True)]
    for arguments, delimiter in [("-o b.csv", ";"), ("--format lemmas -o b.tsv", "\t")]:
        tag(f"a.csv {arguments}")
        assert parsed(Path(arguments[-5:]).read_bytes().decode(), delimiter) == expected


def test_a_row_for_each_token(tag):
    rows = parsed(tag("--format csv --semicolons --confidence", prose(1700)).stdout, ";")
    assert rows[0][:7] == ["sentence", "token", "form", "lemma", "tag", "upos", "features"]
    assert rows[-4][:6] == ["1700", "5", "книги", "книга", "Ncfpi", "NOUN"]
    assert {len(row) for row in rows} == {9}
    save("a.csv", "text,form\nДа.,анкета")
    rows = parsed(tag("a.csv --format tsv --rows tokens").stdout, "\t")
    assert [row[:5] for row in rows[:2]] == [
        ["record", "form", "sentence", "token", "form_2"],
        ["2", "анкета", "1", "1", "Да"],
    ]


def test_inputs_share_a_table_if_their_columns_agree(tag):
    for name, content in {"0": "", "a": "text\nДа", "b": "text\nНе", "c": "id,text\n1,Е"}.items():
        save(f"{name}.csv", content)
    done = tag("0.csv a.csv b.csv c.csv --format csv")
    assert [row[:2] for row in parsed(done.stdout)] == [
        ["file", "text"],
        ["a.csv", "Да"],
        ["b.csv", "Не"],
    ]
    assert "c.csv: its columns are not those of the first input" in done.stderr
    done = tag(f"c.csv {save('d.txt', 'Да')} --format csv")
    assert [row[:3] for row in parsed(done.stdout)[1:]] == [["c.csv", "2", "1"], ["d.txt", "", "2"]]


@pytest.mark.parametrize("rows", ["tokens", "records"])
def test_no_cell_becomes_a_formula(tag, rows):
    cells = ["=1+1", "+1", "-1+2", "@SUM(A1)", " =1", "\t=1", "-"]
    save("a.json", json.dumps([{"text": cell, "=name": cell} for cell in cells]))
    table = parsed(tag(f"a.json --format csv --rows {rows}").stdout)
    assert {f"'{cell}" for cell in [*cells, "=name"]} <= {cell for row in table for cell in row}
    assert not [cell for row in table for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


def test_a_field_that_comes_too_late_for_a_column_is_mentioned(tag):
    save("a.json", json.dumps([{"text": "Да"}] * 100 + [{"text": "Не", "късно": 1}] * 2))
    assert tag("a.json --format csv").stderr.count('no column for "късно"') == 1
    assert tag("a.json --format jsonl").stderr == ""


def test_fields_reach_a_docbin(tag):
    save("a.json", '[{"text": "Да", "цена": 2.50}, {"text": ""}]')
    tag("a.json -o a.spacy")
    first, second = DocBin().from_disk("a.spacy").get_docs(Vocab())
    assert (first.user_data["fields"], second.text) == ({"цена": 2.5}, "")
