"""SubRip and WebVTT as running text. A pause or a new speaker starts a paragraph.

The cues are read here line by line, because the libraries hold the whole file and take either
format only as strictly or as loosely as one player does.
"""

import re
from collections.abc import Iterator
from html import unescape
from itertools import islice

from ..conllu import MAX_LINE
from ..files import split_lines
from ..passages import Passage
from ..plain import paragraph_passages
from .reading import Reading

_TIME = r"(?:(\d{1,4}):)?(\d{1,2}):(\d{1,2})(?:[,.:] ?(\d{1,3}))?"
_TIMING = re.compile(rf"\s*-?{_TIME}\s*-+ ?>\s*{_TIME}(?:\s|$)")
_BAD_TIMING = re.compile(r"\s*\d+:[^ ]* *-->")
_OTHER_BLOCK = re.compile(r"(?:WEBVTT|NOTE|STYLE|REGION)(?:\s|$)")
_STYLING = re.compile(
    r"<rt>[^<]*|</?[A-Za-z][^<>]*>|<\d[\d:.]*>|\{\\[^{}]*\}|\{[A-Za-z]:[^{}]*\}|\{/?[biu]\}"
)
_ESCAPED_SPACE = re.compile(r"\\[Nnh]")
_REFERENCE = re.compile(r"&#?\w{1,30};")
_WORD_TIME = re.compile(r"<\d[\d:.]*>")
_VOICE = re.compile(r"<v(?:\.[^\s<>]*)?\s+([^<>]*)>")
_DASHES = "-–—"
_SENTENCE_END = re.compile(r"""[.!?…]["“”»)\]]*\Z""")
# Seconds that end a paragraph after a full stop, and after no punctuation.
_PAUSE, _LONG_PAUSE = 2.0, 5.0
_LINES_AT_ONCE = 1000


# A cue's timing and its lines.
_Cue = tuple[re.Match[str], list[str]]


def read(reading: Reading) -> Iterator[Passage]:
    return paragraph_passages(_in_chunks(_speech(_cues(reading))), reading.name)


def _cues(reading: Reading) -> Iterator[_Cue]:
    """Yield the cues. What stands before a timing is known to be a label only when that comes."""
    cue: _Cue | None = None
    lines: list[str] = []
    has_numbers, in_other_block = False, False
    for number, line in enumerate(split_lines(reading.chunks(), reading.name, MAX_LINE), 1):
        if ">" in line and (timing := _TIMING.match(line)):
            if cue is None:
                has_numbers = "".join(lines).isdecimal()
            _drop_label(lines, has_numbers, cue is None)
            if cue:
                yield cue
            elif any(lines):
                raise reading.error("text before the first cue; is this a subtitle file?", number)
            lines, in_other_block = [], False
            cue = timing, lines
        elif "-->" in line and _BAD_TIMING.match(line):
            raise reading.error("expected times such as 00:01:02,500 --> 00:01:04,000", number)
        elif not (line := line.strip()):
            in_other_block = False
            if not lines or lines[-1]:
                lines.append("")
        elif (not lines[-1] if lines else cue is None) and _OTHER_BLOCK.match(line):
            in_other_block = True
        elif not in_other_block:
            lines.append(line)
    if cue:
        yield cue
    elif any(lines):
        raise reading.error("it has no cue; for plain text, pass --input-format text")


def _drop_label(lines: list[str], has_numbers: bool, is_first: bool) -> None:
    """Drop the next cue's number, or a name that stands between a blank line and its timing."""
    if has_numbers and lines and (lines[-1] or "".join(lines[-2:])).isdecimal():
        del lines[-1 if lines[-1] else -2 :]
    elif lines and (lines[-2:-1] == [""] or (is_first and len(lines) == 1)):
        lines.pop()


def _pause(earlier: re.Match[str], later: re.Match[str]) -> float:
    return _seconds(*later.groups()[:4]) - _seconds(*earlier.groups()[4:])


def _seconds(hours: str | None, minutes: str, seconds: str, fraction: str | None) -> float:
    return 3600 * int(hours or 0) + 60 * int(minutes) + float(f"{seconds}.{fraction or 0}")


def _speech(cues: Iterator[_Cue]) -> Iterator[str]:
    """Yield each line without its styling, after a space or a paragraph's end."""
    last, last_timing, voice, is_rolling = "", None, "", False
    for timing, lines in cues:
        is_first = True
        for line in filter(None, lines):
            speaker = voice
            if "<" in line or "{" in line or "\\" in line or "&" in line:
                speaker = found[1] if (found := _VOICE.search(line)) else voice
                is_rolling = is_rolling or _WORD_TIME.search(line) is not None
                line = _unstyled(line)
            # Automatic captions scroll: each cue repeats the line before it.
            if line and not (is_rolling and is_first and line == last):
                is_new = speaker != voice
                if last_timing and not (is_new or line[0].islower()):
                    is_new = _starts_paragraph(last, line, _pause(last_timing, timing))
                yield ("\n\n" if is_new else " ") + line
                last, last_timing = line, timing
            voice, is_first = speaker, False


def _unstyled(line: str) -> str:
    line = _ESCAPED_SPACE.sub(" ", _STYLING.sub("", line))
    return " ".join(_REFERENCE.sub(lambda found: unescape(found[0]), line).split())


def _starts_paragraph(last: str, line: str, pause: float) -> bool:
    if pause < _PAUSE and line[0] not in _DASHES:
        return False
    if line.lstrip(f"{_DASHES}.… ")[:1].islower():
        return False
    if line[0] in _DASHES or _SENTENCE_END.search(last[-5:]):
        return True
    return pause >= _LONG_PAUSE and not last.endswith((",", ";", ":", *_DASHES))


def _in_chunks(pieces: Iterator[str]) -> Iterator[str]:
    while chunk := "".join(islice(pieces, _LINES_AT_ONCE)):
        yield chunk
