"""Decoding a stream of bytes, with errors that name their line."""

import codecs
import io
import re
from collections.abc import Iterable, Iterator
from itertools import chain

from ..errors import BgtagError, InputError
from . import encodings

_NOT_TEXT = {
    b"PK\x03\x04": "a zip archive or an office document",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"%PDF-": "a PDF document",
    b"{\\rtf1": "an RTF document",
}
# Undecodable bytes become a NUL, so that the error can name their line.
codecs.register_error("bgtag.mark", lambda error: ("\0", getattr(error, "end", 0)))


class Decoder:
    """ASCII reads the same in most encodings, so the choice waits for the first other byte."""

    def __init__(
        self,
        source: str,
        requested: str | None,
        *,
        keep_line_ends: bool = False,
        is_web_page: bool = False,
    ) -> None:
        self._source = source
        self._requested = requested
        self._is_web_page = is_web_page
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=not keep_line_ends)
        self._line = 1

    def decode(self, blocks: Iterator[bytes], may_read_ahead: bool) -> Iterator[str]:
        start = next(blocks, b"")
        for magic, kind in _NOT_TEXT.items():
            if start.startswith(magic):
                raise InputError(self._source, None, f"{kind}; save it as plain text")
        codec = encodings.from_start(start, self._requested)
        is_guessed = codec is None
        blocks = chain([start], blocks)
        while codec is None and (block := next(blocks, b"")):
            if block.isascii():
                yield self._checked(block.decode(), "utf-8")
                continue
            ahead = next(blocks, b"") if may_read_ahead else b""
            declared = encodings.declared_in(start, self._is_web_page)
            codec = self._guess(block + ahead, not ahead, declared)
            blocks = chain([block, ahead], blocks)
        if codec is not None:
            yield from self._decode_as(codec, blocks, is_guessed)
        yield self._line_ends.decode("", final=True)

    def _guess(self, sample: bytes, is_whole: bool, declared: str | None) -> str:
        if b"\0" in sample:
            before = sample.partition(b"\0")[0].decode("latin-1")
            raise self._error(before, "a NUL byte, so not a text file; or pass --encoding")
        try:
            return encodings.from_sample(sample, is_whole, declared)
        except BgtagError as error:
            plain_start = re.split(rb"[\x80-\xff]", sample, maxsplit=1)[0]
            raise self._error(plain_start.decode(), str(error)) from None

    def _decode_as(self, codec: str, blocks: Iterable[bytes], is_guessed: bool) -> Iterator[str]:
        # Sites cut their teasers in the middle of a letter, and browsers show the rest.
        errors = "replace" if self._is_web_page else "bgtag.mark"
        decoder = codecs.getincrementaldecoder(codec)(errors)
        may_be_mixed = is_guessed and codec == encodings.WINDOWS_1251 and not self._is_web_page
        for block in blocks:
            text = decoder.decode(block)
            if may_be_mixed and (position := encodings.utf8_position(block)) is not None:
                cause = "UTF-8 text in a Windows-1251 file; convert the file to one encoding"
                raise self._error(text[:position], cause)
            yield self._checked(text, codec)
        yield self._checked(decoder.decode(b"", final=True), codec)

    def _checked(self, text: str, codec: str) -> str:
        if "\0" in text:
            cause = f"not {codec.removesuffix('-sig')} text; repair it, or pass --encoding"
            raise self._error(text.partition("\0")[0], cause)
        text = self._line_ends.decode(text)
        self._line += text.count("\n")
        return text

    def _error(self, before: str, cause: str) -> InputError:
        line = self._line + self._line_ends.decode(before, final=True).count("\n")
        return InputError(self._source, line, cause)
