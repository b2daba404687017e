"""Splitting rule text into lexemes that know their place."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from . import limits
from .syntax import Place, RuleError

_LEXEME = re.compile(
    r"""(?P<comment>\#.*)
    | (?P<string>"(?:[^"\\]|\\.)*+")
    | (?P<mark>[(){};])
    | (?P<word>(?:[^\s(){};"\#\\]|\\.)++)
    | (?P<stray>\S)""",
    re.VERBOSE,
)
_EXAMPLE = re.compile(r"\s*((?:COUNTER)?EXAMPLE)(?!\S)")
_ESCAPE = re.compile(r"\\(.)")
_SPECIAL = re.compile(r'[\s(){};"#\\*?\[\]<=]')


class Lexeme(NamedTuple):
    """`kind` is string, mark, word, example (a whole line) or end.

    `comment` is the comment that ends on the line above.
    """

    kind: str
    text: str
    place: Place
    comment: str = ""

    def error(self, cause: str) -> RuleError:
        return RuleError(*self.place, cause)

    def __str__(self) -> str:
        if self.kind == "end":
            return "the end of the rules"
        return repr(self.text if len(self.text) <= 40 else self.text[:37] + "...")


def join_lines(lines: Iterable[str], source: str) -> str:
    """Return the text of a file, which is not read beyond the limit."""
    kept, size = [], 0
    for number, line in enumerate(lines, 1):
        size += len(line) + 1
        if size > limits.FILE_CHARACTERS:
            cause = f"a rule file may hold {limits.FILE_CHARACTERS:,} characters; split it"
            raise RuleError(source, number, 1, cause)
        kept.append(line)
    return "\n".join(kept)


def scan(text: str, source: str) -> Iterator[Lexeme]:
    comment, end = "", Place(source, 1, 1)
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("#"):
            comment = f"{comment} {line.lstrip().lstrip('#').strip()}".strip()[:500]
            continue
        if example := _EXAMPLE.match(line):
            yield Lexeme("example", line.strip(), Place(source, number, example.start(1) + 1))
        else:
            for match in _LEXEME.finditer(line):
                kind, place = str(match.lastgroup), Place(source, number, match.start() + 1)
                if kind == "stray":
                    is_quote = match[0] == '"'
                    cause = "this quote is not closed" if is_quote else "nothing follows the \\"
                    raise RuleError(*place, cause)
                if kind != "comment":
                    yield Lexeme(kind, match[0], place, comment)
                    comment, end = "", Place(source, number, match.end() + 1)
        comment = ""
    yield Lexeme("end", "", end)


def unescape(text: str) -> str:
    return _ESCAPE.sub(r"\1", text)


def escape(text: str) -> str:
    """Return the text as a tag or a form in which no character has a special meaning."""
    return _SPECIAL.sub(r"\\\g<0>", text)
