"""Telling a file's encoding from its bytes.

A general detector always answers, and is often wrong on a short file; this one knows Bulgarian
and refuses in doubt. `benchmarks/code_pages.py` compares the two.
"""

import codecs
import math
import re
from typing import Any

from ..errors import BgtagError

WINDOWS_1251 = "cp1251"

# UTF-32's little-endian mark starts with UTF-16's.
_BOMS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_XML_DECLARATION = re.compile(rb"""<\?xml[^>]*\sencoding\s*=\s*["']([\w.-]+)["']""")
_META_CHARSET = re.compile(
    rb"""<!--.*?(?:-->|\Z)|<meta\s[^<>]*?charset\s*=\s*["']?\s*([\w.-]+)""", re.I | re.DOTALL
)
# Editors declare these by default, whatever the text. No Western word has four accents in a row.
_WESTERN = ("cp1252", "iso8859-1")
_CYRILLIC_WORD = re.compile(rb"[\xc0-\xff]{4}")
# Two Cyrillic letters in UTF-8. In Windows-1251 these bytes spell no word.
_UTF8_CYRILLIC = re.compile(rb"(?:\xd0[\x90-\xbf]|\xd1[\x80-\x8f]){2}")

# The other code pages of old Bulgarian files.
_RIVALS = ("koi8-r", "cp866", "iso8859-5", "mac-cyrillic", "mik")
# MIK, the code page of Bulgarian DOS, which Python lacks.
_MIK = (
    "".join(map(chr, [*range(0x80), *range(ord("А"), ord("я") + 1)]))
    + "└┴┬├─┼╣║╚╔╩╦╠═╬┐░▒▓│┤№§╗╝┘┌█▄▌▐▀"
    + bytes(range(0xE0, 0x100)).decode("cp437")
)
# A rival must be this much likelier, in nats, because each is far rarer than Windows-1251.
_HEAD_START = 4.0
# Letters in a thousand, rounded, in the train split of UD_Bulgarian-BTB.
_FREQUENCIES = {
    "а": 126, "и": 90, "е": 89, "о": 86, "т": 77, "н": 72, "р": 52, "с": 51, "в": 45, "д": 35,
    "л": 32, "к": 31, "п": 30, "м": 24, "з": 23, "я": 18, "ъ": 17, "б": 16, "г": 15, "у": 13,
    "ч": 12, "ж": 7, "ц": 7, "щ": 6, "х": 6, "ш": 5, "й": 5, "ф": 3, "ю": 1, "ь": 1,
}  # fmt: skip
_COSTS = {letter: -math.log(count / 1000) for letter, count in _FREQUENCIES.items()}
_COSTS |= dict.fromkeys("„“”‘’«»–—…№§€°·•©®™±\u00a0\u00ad", 5.0)
_ODD_COST = 10.0
_CAPITALS_COST = 2.0
_WORD = re.compile(r"[^\W\d_]+")
# Letters that Bulgarian lacks (but І stands in Roman numerals), or
# Cyrillic beside a Latin letter that is no look-alike.
_FOREIGN = re.compile(r"[ЫЭыэЀ-ЅЇ-Џѐ-ґ]|[А-я][bdfghjlmnqrstuvwz]|[bdfghjlmnqrstuvwz][А-я]")
# What the two-byte characters of East Asian code pages look like in Windows-1251.
_SIGN_IN_WORD = re.compile(r"(?<=\w)[¤¦§©¬®±¶·](?=[А-я])")
_MAX_FOREIGN_SHARE = 0.25
_MAX_MEAN_COST = 3.6
_ENOUGH_LETTERS = 40
_SAMPLE_BYTES = 4000


class _MikDecoder(codecs.IncrementalDecoder):
    def decode(self, input: Any, final: bool = False) -> str:
        return _decode_mik(input)[0]


def _decode_mik(data: Any, errors: str = "strict") -> tuple[str, int]:
    return codecs.charmap_decode(data, errors, _MIK)  # type: ignore[arg-type]


def _encode_mik(text: str, errors: str = "strict") -> tuple[bytes, int]:
    return codecs.charmap_encode(text, errors, codecs.charmap_build(_MIK))


_MIK_CODEC = codecs.CodecInfo(_encode_mik, _decode_mik, incrementaldecoder=_MikDecoder, name="mik")
codecs.register({"mik": _MIK_CODEC}.get)


def codec_name(encoding: str) -> str:
    try:
        b"a".decode(encoding, "ignore")  # refuses codecs such as `zip` too
    except (LookupError, ValueError):
        raise BgtagError(f"unknown encoding {encoding!r}") from None
    return codecs.lookup(encoding).name


def from_start(start: bytes, requested: str | None) -> str | None:
    """The encoding, if a byte-order mark, the user or the look of UTF-16 settles it."""
    codec = requested and codec_name(requested)
    for mark, name in _BOMS.items():
        if start.startswith(mark):
            return name
    if codec == "utf-16":
        return _utf16_order(start) or "utf-16-le"
    return codec or _utf16_order(start)


def declared_in(start: bytes, is_web_page: bool = False) -> str | None:
    """The code page that an XML declaration or a web page's `meta` element names."""
    declarations = [_XML_DECLARATION.match(start)]
    declarations += _META_CHARSET.finditer(start) if is_web_page else []
    label = next((found[1].decode() for found in declarations if found and found[1]), None)
    if label is None:
        return None
    if is_web_page:
        import webencodings

        known = webencodings.lookup(label)
        label = known.codec_info.name if known else label
    try:
        codec = codec_name(label)
    except BgtagError:
        return None
    return None if codec.startswith("utf") else codec


def from_sample(sample: bytes, is_whole: bool, declared: str | None) -> str:
    """The encoding of bytes that are not all ASCII. Doubt is an error."""
    try:
        codecs.utf_8_decode(sample, "strict", is_whole)
    except UnicodeDecodeError:
        if declared in _WESTERN and _CYRILLIC_WORD.search(sample):
            declared = None
        if utf8_position(sample) is None:
            return declared or _code_page(sample)
        if declared and _is_mostly_not_utf8(sample):
            return declared
    return "utf-8"  # if it is damaged, decoding will tell the line


def _is_mostly_not_utf8(sample: bytes) -> bool:
    faults = sample.decode("utf-8", "replace").count("\ufffd")
    return faults > 2 * len(_UTF8_CYRILLIC.findall(sample))


def utf8_position(data: bytes) -> int | None:
    """Where Cyrillic in UTF-8 starts, if there is any."""
    found = _UTF8_CYRILLIC.search(data)
    return found.start() if found else None


def _utf16_order(start: bytes) -> str | None:
    """The high byte of a Latin or Cyrillic letter is 0 or 4, which other text does not hold."""
    sample = start[:_SAMPLE_BYTES]
    even, odd = (half.count(0) + half.count(4) for half in (sample[::2], sample[1::2]))
    if max(even, odd) * 4 <= len(sample) or min(even, odd) * 4 > max(even, odd):
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _code_page(sample: bytes) -> str:
    """Windows-1251, if the sample reads as Bulgarian in it and no better in another."""
    sample = b" ".join(word for word in sample.split() if not word.isascii())[:_SAMPLE_BYTES]
    costs = {codec: _cost(sample.decode(codec, "replace")) for codec in (WINDOWS_1251, *_RIVALS)}
    costs[WINDOWS_1251] -= _HEAD_START
    best = min(costs, key=costs.__getitem__)
    is_bulgarian = _is_bulgarian(sample.decode(best, "replace"))
    if best == WINDOWS_1251 and is_bulgarian:
        return best
    advice = f"it may be {best}; if so, pass --encoding {best}"
    raise BgtagError(
        "cannot tell the encoding: it is not UTF-8, and not Bulgarian in Windows-1251; "
        + (advice if is_bulgarian else "name it with --encoding")
    )


def _cost(text: str) -> float:
    """How unlikely the text is as Bulgarian."""
    cost = sum(_COSTS.get(letter, _ODD_COST) for letter in text.lower() if not letter.isascii())
    for word in _WORD.findall(text):
        if not (word.isascii() or word.islower() or word.istitle()):
            cost += _CAPITALS_COST if word.isupper() else _ODD_COST
    return cost


def _is_bulgarian(text: str) -> bool:
    words = [word for word in _WORD.findall(text) if not word.isascii()]
    foreign = sum(_FOREIGN.search(word) is not None for word in words)
    foreign += len(_SIGN_IN_WORD.findall(text))
    costs = [_COSTS.get(letter, _ODD_COST) for word in words for letter in word.lower()]
    is_too_odd = len(costs) >= _ENOUGH_LETTERS and sum(costs) > _MAX_MEAN_COST * len(costs)
    return foreign <= _MAX_FOREIGN_SHARE * len(words) and not is_too_odd
