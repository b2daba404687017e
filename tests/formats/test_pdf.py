"""PDF, and words that the end of a line divides."""

import json
import sys
from pathlib import Path

import matplotlib
import pytest
from fpdf import FPDF
from PIL import Image

from spacy_bgtag import BgtagError
from tests.formats.documents import save, texts
from tests.tagging import tag_fixture  # noqa: F401

FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


@pytest.fixture(autouse=True)
def _in_own_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def pdf(*pages, password=None):
    """A page is a list of (x, y, size, text) in points from the top, or None for a picture."""
    document = FPDF(unit="pt")
    document.add_font("sans", fname=FONT)
    if password:
        document.set_encryption(owner_password=password, user_password=password)
    for lines in pages:
        document.add_page()
        if lines is None:
            document.image(Image.new("L", (8, 8)))
        for x, y, size, text in lines or ():
            document.set_font("sans", size=size)
            document.text(x, y, text)
    return bytes(document.output())


def column(*lines, top=100):
    return [(50, top + 14 * index, 11, text) for index, text in enumerate(lines) if text]


def test_paragraphs_run_across_pages_without_heads_numbers_and_notes():
    head = (50, 30, 9, "Годишен отчет")
    first = [head, (50, 70, 16, "Нов мост"), (290, 800, 11, "1")]
    first += column("Кметът откри новия мост при", "Русе.", "", "Хората се радват на дългото")
    first += column("съоръ-", top=156)
    first += [(50, 760, 8, "1 По данни на общината.")]
    second = [head, *column("жение над реката.", "• първо", "• второ"), (290, 800, 11, "- 2 -")]
    second += [(50, 200, 11, "Име"), (300, 200, 11, "Град"), (50, 214, 11, "Ана")]
    assert texts("a", pdf(first, second)) == [
        "Нов мост",
        "Кметът откри новия мост при Русе.",
        "Хората се радват на дългото съоръжение над реката.",
        "По данни на общината.",
        *("първо", "второ", "Име", "Град", "Ана"),
    ]


DIVIDED = {
    "библио-|теката": "библиотеката",
    "по-|хубав": "по-хубав",
    "По-|добре": "По-добре",
    "най-|високата": "най-високата",
    "по-|литика": "политика",
    "по-|вече": "повече",
    "най-|лон": "найлон",
    "ПРЕД-|ЛОГ": "ПРЕДЛОГ",
    "кандидат-|студент": "кандидат-студент",
    "Ангелова-|Петрова": "Ангелова-Петрова",
    "30-|годишен": "30-годишен",
    "аудио-|и": "аудио- и",
    "зюм-|брек": "зюмбрек",
}


def test_divided_words_are_joined_and_real_hyphens_stay(tag):
    lines = " ".join(DIVIDED).split("|")
    expected = " ".join(DIVIDED.values())
    save("a.pdf", pdf(column(*lines)))
    save("a.txt", "\n".join(lines))
    for arguments in ("a.pdf", "a.txt --join-hyphens"):
        assert json.loads(tag(f"{arguments} --format jsonl").stdout)["text"] == expected
    assert json.loads(tag("a.txt --format jsonl").stdout)["text"] == "\n".join(lines)


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: pdf(None), "no text layer.*OCR"),
        (lambda: pdf(column("Да."), password="a"), "encrypted"),
        (lambda: pdf(column("Да."))[:300], "damaged"),
    ],
)
def test_a_pdf_without_readable_text_is_refused(make, cause):
    with pytest.raises(BgtagError, match=f"a.pdf: .*{cause}"):
        texts("a.pdf", make())


def test_scanned_pages_among_others_are_mentioned(tag):
    done = tag("", pdf(column("Да."), None))
    assert (done.returncode, "1 of 2 pages, from page 2" in done.stderr) == (0, True)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "pypdfium2", None)
    with pytest.raises(BgtagError, match="the 'pdf' extra"):
        texts("a.pdf", b"%PDF-1.7")
