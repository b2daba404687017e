"""What each input format costs over tagging the same text from a plain file.

The runs take turns in one process, with the model loaded and its caches warm, so start-up hides
nothing. Each run is set against a run on the plain file just before it, and the figure is the
median ratio of their CPU times. The row of `.txt` shows the noise.
"""

import argparse
import csv
import io
import json
import os
import tempfile
import time
import zipfile
from collections.abc import Callable
from html import escape
from itertools import islice
from pathlib import Path
from statistics import median

import xlsxwriter

from spacy_bgtag.cli.options import PipelineChoice
from spacy_bgtag.formats.catalog import OutputFormat
from spacy_bgtag.formats.compression import compressor
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.jobs.plan import Job, Source
from spacy_bgtag.jobs.progress import Report
from spacy_bgtag.jobs.stream import tag_to_one
from spacy_bgtag.lexicon import LemmaStyle

WORDS_IN_RUN = 8
WORDS_IN_CUE = 8
WORD = "http://schemas.openxmlformats.org/wordprocessingml/2006/main"
ODF = "urn:oasis:names:tc:opendocument:xmlns:text:1.0"
RUN_STYLE = '<w:rPr><w:rFonts w:ascii="Arial"/><w:sz w:val="24"/><w:lang w:val="bg-BG"/></w:rPr>'


def pieces(text: str, size: int) -> list[str]:
    words = text.split()
    return [" ".join(words[start : start + size]) for start in range(0, len(words), size)]


def marked(texts: list[str], paragraph: str, run: str) -> str:
    """Put each text in a paragraph, and every few words of it in a run."""
    runs = ([run.format(f"{escape(piece)} ") for piece in pieces(t, WORDS_IN_RUN)] for t in texts)
    return "\n".join(paragraph.format("".join(parts)) for parts in runs)


def zipped(parts: dict[str, str]) -> bytes:
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def rows(texts: list[str]) -> list[list[object]]:
    return [["id", "text", "label"], *([n, text, "news"] for n, text in enumerate(texts))]


def as_text(texts: list[str]) -> str:
    return "\n\n".join(texts)


def as_zstandard(texts: list[str]) -> bytes:
    packer = compressor(".zst")
    return packer.compress(as_text(texts).encode()) + packer.flush()


def as_html(texts: list[str]) -> str:
    return marked(texts, '<p class="text">{}</p>', '<span class="run">{}</span>')


def as_docx(texts: list[str]) -> bytes:
    run = f'<w:r w:rsidR="00A1">{RUN_STYLE}<w:t xml:space="preserve">{{}}</w:t></w:r>'
    body = marked(texts, '<w:p><w:pPr><w:jc w:val="both"/></w:pPr>{}</w:p>', run)
    document = f'<w:document xmlns:w="{WORD}"><w:body>{body}</w:body></w:document>'
    return zipped({"word/document.xml": document})


def as_odt(texts: list[str]) -> bytes:
    body = marked(texts, "<text:p>{}</text:p>", '<text:span text:style-name="T1">{}</text:span>')
    return zipped({"content.xml": f'<document xmlns:text="{ODF}">{body}</document>'})


def as_epub(texts: list[str]) -> bytes:
    listing = (
        '<manifest><item id="a" href="a.xhtml"/></manifest><spine><itemref idref="a"/></spine>'
    )
    return zipped(
        {
            "META-INF/container.xml": '<container><rootfile full-path="a.opf"/></container>',
            "a.opf": f"<package>{listing}</package>",
            "a.xhtml": as_html(texts),
        }
    )


def as_csv(texts: list[str]) -> str:
    stream = io.StringIO()
    csv.writer(stream).writerows(rows(texts))
    return stream.getvalue()


def as_json(texts: list[str]) -> str:
    header, *records = rows(texts)
    objects = [dict(zip(header, record, strict=True)) for record in records]
    return json.dumps(objects, ensure_ascii=False, indent=1)


def as_xlsx(texts: list[str]) -> bytes:
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"strings_to_formulas": False}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows(texts)):
            sheet.write_row(number, 0, row)
    return stream.getvalue()


def as_subtitles(texts: list[str]) -> str:
    """Leave a pause after each paragraph."""
    cues: list[str] = []
    second = 0
    for text in texts:
        for piece in pieces(text, WORDS_IN_CUE):
            start, end = (time.strftime("%H:%M:%S", time.gmtime(second + n)) for n in (0, 1))
            cues.append(f"{len(cues) + 1}\n{start},000 --> {end},000\n{piece}\n")
            second += 1
        second += 5
    return "\n".join(cues)


FORMATS: dict[str, Callable[[list[str]], str | bytes]] = {
    ".txt": as_text,
    ".txt.zst": as_zstandard,
    ".html": as_html,
    ".md": as_text,
    ".docx": as_docx,
    ".odt": as_odt,
    ".epub": as_epub,
    ".csv": as_csv,
    ".xlsx": as_xlsx,
    ".json": as_json,
    ".srt": as_subtitles,
}


def cpu_seconds(job: Job, path: Path) -> float:
    sources, start = [Source(path, path.name)], time.process_time()
    tag_to_one(job, sources, Path(os.devnull), None, map, Report(sources))
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--paragraphs", type=int, default=2000)
    parser.add_argument("--rounds", type=int, default=11)
    arguments = parser.parse_args()
    lines = read_lines(arguments.data / "raw" / "news-bulnc.txt.gz")
    # A few lines hold entities, which some formats would resolve and the others warn of.
    texts = list(islice((line for line in lines if "&" not in line), arguments.paragraphs))
    choice = PipelineChoice("default", [], None, LemmaStyle.PLAIN)
    job = Job(choice, choice.digest(), OutputFormat.CONLLU)
    with tempfile.TemporaryDirectory() as folder:
        paths = {name: Path(folder, f"news{name}") for name in FORMATS}
        for name, path in paths.items():
            content = FORMATS[name](texts)
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        cpu_seconds(job, paths[".txt"])
        words = sum(len(text.split()) for text in texts)
        print(f"{words:,} words in {len(texts):,} paragraphs\n")
        print("| Input | Over plain text |\n|---|---:|")
        for name, path in paths.items():
            pairs = [
                (cpu_seconds(job, paths[".txt"]), cpu_seconds(job, path))
                for _ in range(arguments.rounds)
            ]
            print(f"| `{name}` | {median(own / plain for plain, own in pairs) - 1:+.0%} |")


if __name__ == "__main__":
    main()
