"""One self-contained HTML page to read the tags on. It has no script and loads nothing."""

from ..passages import Confidence, Tagged, Trace, Word, Writer
from .markup import escape, escape_attribute

_STYLE = """
:root { color-scheme: light dark; --ink: #1c1c1e; --soft: #55555c; --page: #fff;
  --line: #d6d6dc; --rule: #8a4b00; }
@media (prefers-color-scheme: dark) { :root { --ink: #ececf0; --soft: #b0b0b8; --page: #18181b;
  --line: #3c3c44; --rule: #f0b869; } }
body { margin: 0 auto; max-width: 80rem; padding: 1rem 1.5rem; color: var(--ink);
  background: var(--page); font: 1rem/1.3 system-ui, sans-serif; overflow-wrap: anywhere; }
h1 { font-size: 1.4rem; } h2 { font-size: 1.1rem; margin-top: 2rem; }
header p { color: var(--soft); }
.sentence { border-top: 1px solid var(--line); padding: .25rem 0 1rem; break-inside: avoid;
  content-visibility: auto; contain-intrinsic-size: auto 14rem; }
.sentence > p { font: 1.2rem/1.4 Georgia, serif; margin: .75rem 0; }
.sentence ol { display: flex; flex-wrap: wrap; gap: .75rem .5rem; list-style: none; margin: 0;
  padding: 0; }
.sentence li { max-width: 11rem; padding: .3rem .5rem; border-top: 3px solid var(--hue, #999);
  background: color-mix(in srgb, var(--hue, #999) 9%, transparent); }
.sentence li.chunk { max-width: none; padding: .25rem; border: 1px solid var(--soft);
  background: none; }
.sentence li:not(.chunk) > * { display: block; }
li small { color: var(--soft); font-size: .75rem; } li code { font-size: .85rem; }
li small.rule { color: var(--rule); margin-top: .25rem; }
.NOUN, .PROPN { --hue: #2f74d0; } .VERB, .AUX { --hue: #d0452f; } .ADJ, .NUM { --hue: #2f9e55; }
.PRON, .DET { --hue: #9455c8; } .ADV { --hue: #c8960c; }
"""
_HEAD = f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Tagged text</title>
<style>{_STYLE}</style>
</head>
<body>
<header><h1>Tagged text</h1>
<p>Under each <b>word</b>: its <i>lemma</i>, its <code>tag</code>, what the tag means, and the
rules that fired. Point at a meaning to read it in Bulgarian.</p></header>
"""


class PageWriter(Writer):
    def head(self) -> str:
        return _HEAD

    def tail(self) -> str:
        return "</body>\n</html>\n"

    def begin(self, first: bytes) -> str:
        return f"<section>\n<h2>{escape(self.source_name)}</h2>\n"

    def end(self) -> str:
        return "</section>\n"

    def text(self, tagged: Tagged) -> str:
        count = len(tagged.words)
        cells = list(
            map(
                _cell,
                tagged.rendered(_opening),
                tagged.explanations or [("", "")] * count,
                tagged.traces or [()] * count,
                tagged.confidence or [None] * count,
            )
        )
        for start, end, head, lemma in tagged.chunks or ():
            chunk = f'<small>heads <span lang="bg">{escape(lemma)}</span></small></li>'
            cells[head] = cells[head].replace("</li>", chunk)
            cells[start] = f'<li class="chunk"><ol>\n{cells[start]}'
            cells[end - 1] += "</ol></li>\n"
        return "".join(
            f'<div class="sentence"><p lang="bg">{escape(text)}</p>\n'
            f"<ol>\n{''.join(cells[start:end])}</ol></div>\n"
            for (start, end), text in zip(tagged.sentences(), tagged.sentence_texts(), strict=True)
        )


def _opening(word: Word) -> str:
    form, lemma, tag, upos = map(escape_attribute, word[:4])
    return f'<li class="{upos}"><b lang="bg">{form}</b><i lang="bg">{lemma}</i><code>{tag}</code>'


def _cell(
    opening: str, explanation: tuple[str, str], trace: Trace, confidence: Confidence | None
) -> str:
    english, bulgarian = explanation
    lines = [opening]
    if english:
        lines.append(f'<small title="{escape_attribute(bulgarian)}">{escape(english)}</small>')
    if confidence:
        others = f"; or {', '.join(confidence[1][1:])}" if confidence[1][1:] else ""
        lines.append(f"<small>{confidence[0]:.0%} sure{escape(others)}</small>")
    for rule, removed in trace:
        effect = f" removed {', '.join(removed)}" if removed else ""
        lines.append(f'<small class="rule">rule {escape(rule + effect)}</small>')
    return "".join(lines) + "</li>\n"
