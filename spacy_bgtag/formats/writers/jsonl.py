"""JSON Lines: a record on each line, which gets its tokens as one more field."""

from typing import Any

from ..json_values import dump_json
from ..passages import Passage, Record, Tagged, Word, Writer

_TOKENS = "tokens"
_OUR_KEYS = frozenset(("text", "start", "end", "tag", "sent_start"))


class JsonlWriter(Writer):
    def text(self, tagged: Tagged) -> str:
        parts: list[str] = []
        tokens = _tokens(tagged)
        for passage, edges in tagged:
            listed = ", ".join(tokens[edges[0] : edges[-1]])
            if self.has_records:
                start = _opened(self._own_record(passage.origin)) if passage.opens else ", "
                parts += start, listed, "]}\n" if passage.closes else ""
            elif listed:
                text = tagged.text_of(passage, edges)
                parts += _opened(self._new_record(passage, text)), listed, "]}\n"
        return "".join(parts)

    def _own_record(self, record: Record) -> str:
        """Return the line as it was typed, if it can stay so."""
        if record.line and _TOKENS not in record.values:
            return record.line
        kept, name = ({} if record.line else self._file) | record.values, _TOKENS
        if not _are_ours(kept.get(_TOKENS, [])):
            while name in kept:
                name = f"input_{name}"
            kept[name] = kept[_TOKENS]
        kept.pop(_TOKENS, None)
        return dump_json(kept)

    def _new_record(self, passage: Passage, text: str) -> str:
        fields = {key: value for key, value in passage.fields.items() if key != _TOKENS}
        return dump_json(self._file | fields | {"text": text})

    @property
    def _file(self) -> dict[str, Any]:
        return {"file": self.source_name} if self.is_one_of_many else {}


def _opened(record: str) -> str:
    """Return the record up to its first token."""
    comma = ", " if record != "{}" else ""
    return f'{record[:-1]}{comma}"{_TOKENS}": ['


def _are_ours(tokens: Any) -> bool:
    return isinstance(tokens, list) and all(
        isinstance(token, dict) and token.keys() >= _OUR_KEYS for token in tokens
    )


def _tokens(tagged: Tagged) -> list[str]:
    starts, flags = tagged.starts.copy(), ["false"] * len(tagged.words)
    for passage, edges in tagged:
        for index in edges[:-1]:
            flags[index] = "true"
        if passage.offset:
            for index in range(edges[0], edges[-1]):
                starts[index] += passage.offset
    if tagged.confidence:
        lists: dict[tuple[str, ...], str] = {}
        for index, found in enumerate(tagged.confidence):
            if found:
                tags = tuple(found[1])
                listed = lists.get(tags) or lists.setdefault(tags, dump_json(tags))
                flags[index] += f', "confidence": {found[0]:.3f}, "alternatives": {listed}'
    for index, label, lemma in tagged.chunk_marks():
        flags[index] += f', "chunk": "{label}"'
        if lemma:
            flags[index] += f', "chunk_lemma": {dump_json(lemma)}'
    columns = zip(tagged.rendered(_fields), starts, map(len, tagged.words), flags, strict=True)
    return [
        f'{{{fields}, "start": {start}, "end": {start + length}, "sent_start": {flag}}}'
        for fields, start, length, flag in columns
    ]


def _fields(word: Word) -> str:
    form, lemma, tag, upos, features = map(dump_json, word[:5])
    return f'"text": {form}, "lemma": {lemma}, "tag": {tag}, "pos": {upos}, "morph": {features}'
