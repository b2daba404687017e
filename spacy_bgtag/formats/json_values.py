"""A user's JSON, parsed and written again without a change to any number."""

import json
import re
from json.encoder import encode_basestring
from typing import Any, Self

from ..errors import BgtagError

MAX_DEPTH = 200
# JSON can spell these, but they are no characters and UTF-8 cannot hold them.
SURROGATE = re.compile("[\ud800-\udfff]")

TOO_DEEP = f"JSON nested more than {MAX_DEPTH} levels deep"

# Legal in JSON, but UTF-8 cannot hold the first, and some readers end a line at the others.
_AWKWARD = re.compile("[\ud800-\udfff\x85\u2028\u2029]")
_MAX_DIGITS = 4000


class Number(float):
    """A number that Python would spell differently, such as `1.50` or `1e999`."""

    spelling: str

    def __new__(cls, spelling: str) -> Self:
        number = super().__new__(cls, spelling)
        number.spelling = spelling
        return number

    def __repr__(self) -> str:
        return self.spelling

    def __reduce__(self) -> tuple[Any, ...]:
        return Number, (self.spelling,)


def _float(spelling: str) -> float:
    return value if repr(value := float(spelling)) == spelling else Number(spelling)


def _integer(spelling: str) -> float:
    return Number(spelling) if spelling == "-0" or len(spelling) > _MAX_DIGITS else int(spelling)


DECODER = json.JSONDecoder(parse_float=_float, parse_int=_integer, parse_constant=Number)


def parse_json(line: str) -> Any:
    try:
        value = DECODER.decode(line)
    except RecursionError:
        raise BgtagError(TOO_DEEP) from None
    except json.JSONDecodeError as error:
        raise BgtagError(f"not valid JSON ({error.msg})") from None
    check_depth(value, line)
    return value


def check_depth(value: Any, source_text: str) -> None:
    if source_text.count("[") + source_text.count("{") > MAX_DEPTH:
        level = [value] if isinstance(value, dict | list) else []
        for _ in range(MAX_DEPTH):
            children = (item.values() if isinstance(item, dict) else item for item in level)
            level = [item for items in children for item in items if isinstance(item, dict | list)]
        if level:
            raise BgtagError(TOO_DEEP)


def dump_json(value: Any) -> str:
    """Write a value on one line, as text that UTF-8 can hold."""
    if isinstance(value, str):
        return _AWKWARD.sub(_escaped, encode_basestring(value))
    if isinstance(value, dict):
        pairs = [f"{dump_json(key)}: {dump_json(item)}" for key, item in value.items()]
        return f"{{{', '.join(pairs)}}}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(dump_json, value))}]"
    return repr(value) if type(value) in (int, Number) else json.dumps(value)


def field_text(value: Any) -> str:
    """Write a field for a format that has only text: a string as it is, and all else as JSON."""
    return value if isinstance(value, str) else "" if value is None else dump_json(value)


def _escaped(found: re.Match[str]) -> str:
    return f"\\u{ord(found[0]):04x}"
