"""The text layer of a PDF document, as lines with their places on the page."""

import ctypes
import re
import threading
from collections.abc import Iterator
from typing import Any

from ..passages import Passage
from .pdf_layout import Line, paragraphs
from .reading import Reading

# PDFium is not safe under threads, and a Dask worker may have several.
_LOCK = threading.Lock()
# PDFium puts this for a hyphen that ends a line, and leaves the line break out.
_LINE_END_HYPHEN = "\x02"
_LINE = re.compile(rf"[^\s{_LINE_END_HYPHEN}][^\r\n{_LINE_END_HYPHEN}]*{_LINE_END_HYPHEN}?")
# Digits right after a word may be a note's number.
_MAY_BE_MARK = re.compile(r"(?<=[^\W\d]{3})\d{1,3}\b|(?<=[^\W\d][.,;:!?“”\")])\d{1,3}\b")
_CONTROLS = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIGATURES = str.maketrans({"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl"})
_SPACE = re.compile(r"\s+")
# As shares of the font's size.
_RAISED = 0.2
_CELL_GAP = 3.0
_OCR = "recognise the text first, with an OCR program such as OCRmyPDF"


def read(reading: Reading) -> Iterator[Passage]:
    reading.joins_hyphens = True
    return reading.passages(paragraphs(_pages(reading)))


def _pages(reading: Reading) -> Iterator[list[Line]]:
    try:
        import pypdfium2
    except ImportError:
        raise reading.error(
            "reading PDF needs the 'pdf' extra of this package; or run: pip install pypdfium2"
        ) from None
    stream, scans, has_text = reading.input.whole(), [], False
    try:
        with _LOCK:
            document = pypdfium2.PdfDocument(stream)
            count = len(document)
        try:
            for index in range(count):
                with _LOCK:
                    page = document[index]
                    lines = list(_TextPage(page.get_textpage(), pypdfium2.raw).lines())
                    pictures = page.get_objects([pypdfium2.raw.FPDF_PAGEOBJ_IMAGE])
                    scans += [index + 1] if not lines and next(pictures, None) else []
                    page.close()
                has_text |= bool(lines)
                yield lines
        finally:
            with _LOCK:
                document.close()
    except pypdfium2.PdfiumError as error:
        if re.search("password|security", str(error), re.IGNORECASE):
            raise reading.error("it is encrypted; save a copy without the password") from None
        raise reading.error(f"the file is damaged, or is not PDF ({error})") from None
    if not has_text:
        raise reading.error(f"no text layer, so it may be a scan; {_OCR}")
    if scans:
        pages = f"{len(scans)} of {count} pages, from page {scans[0]} on"
        reading.warn(f"only pictures on {pages}; if they are scans, {_OCR}")


class _TextPage:
    def __init__(self, page: Any, api: Any) -> None:
        self._page, self._api = page, api
        # Character by character, because the text as a whole is indexed differently.
        codes = (api.FPDFText_GetUnicode(page.raw, index) for index in range(page.count_chars()))
        self._text = "".join([chr(code) if code <= 0x10FFFF else "\ufffd" for code in codes])

    def lines(self) -> Iterator[Line]:
        for start, end in self._spans():
            text = _MAY_BE_MARK.sub(
                lambda found, start=start: self._unless_raised(found, start),  # type: ignore[misc]
                self._text[start:end],
            )
            text = text.replace(_LINE_END_HYPHEN, "-").translate(_LIGATURES)
            text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            middle = self._letter_near((start + end) // 2, end)
            left, right = self._box(start)[0], self._box(end - 1)[2]
            yield Line(
                _CONTROLS.sub("\ufffd", text),
                left,
                right,
                self._baseline(middle),
                self._size(middle),
            )

    def _spans(self) -> Iterator[tuple[int, int]]:
        """Yield the lines, and as lines of their own the cells of a table's row."""
        for line in _LINE.finditer(self._text):
            start, end = line.start(), line.start() + len(line[0].rstrip())
            spaces = [found.span() for found in _SPACE.finditer(self._text, start, end)]
            widths = [self._box(right)[0] - self._box(left - 1)[2] for left, right in spaces]
            # Justified text widens all its spaces alike.
            usual = min(widths) if len(widths) > 1 else 0
            limit = max(_CELL_GAP * self._size(start), 2 * usual)
            for (left, right), width in zip(spaces, widths, strict=True):
                if width > limit and not self._text[right].islower():
                    yield start, left
                    start = right
            yield start, end

    def _letter_near(self, index: int, end: int) -> int:
        """Spaces that PDFium adds have no place and no size."""
        return next((i for i in range(index, end) if self._text[i].isalpha()), end - 1)

    def _unless_raised(self, found: re.Match[str], offset: int) -> str:
        index = offset + found.start()
        lift = self._baseline(index) - self._baseline(index - 1)
        return "" if lift > _RAISED * self._size(index - 1) else found[0]

    def _box(self, index: int) -> tuple[float, float, float, float]:
        return self._page.get_charbox(index, loose=True)  # type: ignore[no-any-return]

    def _size(self, index: int) -> float:
        """Return the font's size on the page. Many programs scale a font of size 1."""
        matrix = self._api.FS_MATRIX()
        self._api.FPDFText_GetMatrix(self._page.raw, index, matrix)
        size: float = self._api.FPDFText_GetFontSize(self._page.raw, index)
        return abs(size * complex(matrix.c, matrix.d)) or 1.0

    def _baseline(self, index: int) -> float:
        x, y = ctypes.c_double(), ctypes.c_double()
        self._api.FPDFText_GetCharOrigin(self._page.raw, index, x, y)
        return y.value
