"""Reads the code blocks of a Markdown page, and runs them against the outputs that it shows."""

import ast
import contextlib
import io
import re
import shlex
import tokenize
from itertools import groupby
from typing import NamedTuple

_BLOCK = re.compile(r"^( *)```(\w*)[^\n]*\n(.*?)^\1```$", re.M | re.S)
_FILE_NAME = re.compile(r"\b(?:in|as)\s+`([\w-]+\.\w+)`")


class Block(NamedTuple):
    language: str
    code: str
    line: int
    file_name: str | None


class Command(NamedTuple):
    text: str
    shown: str | None


def blocks(page):
    for match in _BLOCK.finditer(page):
        indent, language, code = match.groups()
        before = page[: match.start()]
        named = _FILE_NAME.search(before.rstrip().rpartition("\n\n")[2])
        code = re.sub(f"(?m)^{indent}", "", code)
        yield Block(language, code, before.count("\n") + 2, named and named[1])


def assert_shown(shown, output):
    """`…` stands for anything, and a line of it makes an excerpt, which may also end early."""
    if "\n…\n" in shown:
        shown += "…"
    parts = (re.escape(" ".join(part.split())) for part in shown.split("…"))
    if not re.fullmatch(".*".join(parts), " ".join(output.split())):
        raise AssertionError(f"the page shows\n{shown}\nbut the output is\n{output}")


def run_python(code, names):
    tokens = tokenize.generate_tokens(io.StringIO(code).readline)
    comments = {t.start[0]: t.string[1:].strip() for t in tokens if t.type == tokenize.COMMENT}
    lines = code.split("\n")
    for statement in ast.parse(code).body:
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            if isinstance(statement, ast.Expr):
                value = eval(ast.unparse(statement), names)
            else:
                exec(ast.unparse(statement), names)
        end = below = statement.end_lineno
        while lines[below].startswith("#"):
            below += 1
        shown = "\n".join(comments[number + 1] for number in range(end, below))
        if printed.getvalue():
            if shown := shown or comments.get(end):
                assert_shown(shown, printed.getvalue())
        elif isinstance(statement, ast.Expr):
            try:
                expected = ast.literal_eval(comments.get(end, shown))
            except (SyntaxError, ValueError):
                continue
            assert value == expected, f"the page shows {expected!r}, but the value is {value!r}"


def commands(block):
    code = re.sub(r"\\\n\s*", "", block.code)
    if block.language == "console":
        for entry in re.split(r"(?m)^\$ ", code)[1:]:
            text, _, shown = entry.partition("\n")
            yield Command(text, shown or None)
        return
    for line in filter(str.strip, code.split("\n")):
        text, _, comment = f" {line}".partition(" # ")
        if text.strip():
            is_output = comment and not re.search("[A-Za-z]", comment)
            yield Command(text.strip(), comment if is_output else None)


def pipeline(text):
    """Return the arguments of each program in a pipe, and the file after a final `>`, if any."""
    lexer = shlex.shlex(text, posix=True, punctuation_chars=True)
    lexer.whitespace_split = True
    words = list(lexer)
    words, target = (words[:-2], words[-1]) if words[-2:-1] == [">"] else (words, None)
    return [list(stage) for is_bar, stage in groupby(words, "|".__eq__) if not is_bar], target
