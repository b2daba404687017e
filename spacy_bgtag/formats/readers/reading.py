"""What a reader is given."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ...errors import BgtagError, InputError
from ..decoder import Decoder
from ..files import Input
from ..hyphens import LineEndHyphen, join_hyphenated
from ..passages import Passage, Table
from ..plain import pieces_of

# For the formats that are held in memory.
MAX_CHARACTERS = 100_000_000


@dataclass
class Reading:
    """One pass over an input, with the user's options, and what the reader learns on the way."""

    input: Input
    format: str
    line_end_hyphen: LineEndHyphen
    encoding: str | None = None
    text_field: str | None = None
    joins_hyphens: bool = False
    # Whether the output has room only for the fields that `table` lists.
    needs_columns: bool = False
    warnings: list[str] = field(default_factory=list)
    # A reader of records sets this before it yields the first.
    table: Table | None = None

    @property
    def name(self) -> str:
        return self.input.name

    def chunks(self, *, keep_line_ends: bool = False, is_web_page: bool = False) -> Iterator[str]:
        options = {"keep_line_ends": keep_line_ends, "is_web_page": is_web_page}
        return self.input.chunks(Decoder(self.name, self.encoding, **options))

    def whole_text(self) -> str:
        chunks, size = [], 0
        for chunk in self.chunks():
            chunks.append(chunk)
            if (size := size + len(chunk)) > MAX_CHARACTERS:
                raise self.error(f"more than {MAX_CHARACTERS:,} characters; split the file")
        return "".join(chunks)

    def passages(self, paragraphs: Iterable[str]) -> Iterator[Passage]:
        """Turn a document's paragraphs into passages, so that each one ends a sentence."""
        try:
            for paragraph in paragraphs:
                yield from pieces_of(self.joined(paragraph.replace("\u00ad", "")))
        except InputError:
            raise
        except BgtagError as error:
            raise self.error(str(error)) from None

    def joined(self, text: str) -> str:
        return join_hyphenated(text, self.line_end_hyphen) if self.joins_hyphens else text

    def warn(self, cause: str) -> None:
        self.warnings.append(f"{self.name}: {cause}")

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(self.name, line, cause)
