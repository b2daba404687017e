"""CoNLL-U, with its documents and paragraphs marked."""

import re
from collections.abc import Iterator
from itertools import pairwise, takewhile

from ...text.unicode_forms import nfc
from ..conllu import EMPTY, Sentence
from ..conllu_tagging import annotation, misc_column, updated_sentences
from ..json_values import field_text
from ..passages import ID_MARK, NEW_ID, Passage, Tagged, Word, Writer, interleaved

_NEW_PARAGRAPH = "# newpar\n"
_BLANK_LINE = re.compile(r"\n[^\S\n]*+\n")
_STARTS_DOCUMENT = re.compile(rb"(?:#.*\n)*?#\s*newdoc\b")
_SENTENCE_ID = re.compile(r"(#\s*sent_id\s*=\s*+)(.+)")
_STRUCTURE = re.compile(r"""\s*<(doc|p|head)(?=[\s>])(?:.*?\sid=["']([^"']*))?""")


class ConlluWriter(Writer):
    def begin(self, first: bytes) -> str:
        is_kept_as_it_is = self.source_format == "conllu" and not self.is_one_of_many
        if is_kept_as_it_is or not first or _STARTS_DOCUMENT.match(first):
            return ""
        return _new_document(self.source_name if self.is_one_of_many else "")

    def render(self, tagged: Tagged) -> list[bytes]:
        if self.source_format != "conllu":
            return [b"", *map(str.encode, self._new_sentences(tagged))]
        sentences = updated_sentences(tagged)
        if self.is_one_of_many:
            return [b"", *(_with_marked_id(sentence).to_text().encode() for sentence in sentences)]
        return ["".join(map(Sentence.to_text, sentences)).encode()]

    def _new_sentences(self, tagged: Tagged) -> Iterator[str]:
        """As `new_sentences`, without a list for each word, which would cost as much as tagging."""
        texts = tagged.sentence_texts()
        longest = max((end - start for start, end in tagged.sentences()), default=0)
        numbers = list(map(str, range(1, longest + 1)))
        ids = [number for start, end in tagged.sentences() for number in numbers[: end - start]]
        parts = interleaved(ids, tagged.rendered(_middle), misc_column(tagged), ["\n"] * len(ids))
        for passage, edges in tagged:
            marks = self._marks(passage)
            for start, end in pairwise(edges):
                rows = "".join(parts[4 * start : 4 * end])
                yield f"{marks}# sent_id = {NEW_ID}\n# text = {nfc(next(texts))}\n{rows}\n"
                gap = tagged.gaps[end - 1]
                marks = _NEW_PARAGRAPH if len(gap) > 1 and _BLANK_LINE.search(gap) else ""

    def _marks(self, passage: Passage) -> str:
        """Return the comments that say what starts with the passage."""
        if self.source_format == "vertical":
            return _vertical_marks(passage)
        if passage.is_sentence or not passage.opens:
            return ""
        if not self.has_records:
            return _NEW_PARAGRAPH
        comments = [
            f"# meta::{_on_one_line(key).replace('=', '_')} = {text}\n"
            for key, value in passage.fields.items()
            if key != "id" and (text := _on_one_line(field_text(value)))
        ]
        name = field_text(passage.fields.get("id"))
        return "".join([_new_document(name), *comments, _NEW_PARAGRAPH])


def _vertical_marks(passage: Passage) -> str:
    lines = takewhile(lambda line: isinstance(line, str), passage.origin)
    ids = {found[1]: found[2] or "" for found in map(_STRUCTURE.match, lines) if found}
    document = _new_document(ids.pop("doc")) if "doc" in ids else ""
    return document + _NEW_PARAGRAPH * bool(ids)


def _with_marked_id(sentence: Sentence) -> Sentence:
    comments = sentence.comments.copy()
    for index, comment in enumerate(comments):
        if found := _SENTENCE_ID.fullmatch(comment.rstrip()):
            comments[index] = f"{found[1]}{ID_MARK}{found[2]}{ID_MARK}"
            break
    else:
        comments.append(f"# sent_id = {NEW_ID}")
    return Sentence(comments, sentence.rows)


def _new_document(name: str) -> str:
    return f"# newdoc id = {name}\n" if (name := _on_one_line(name)) else "# newdoc\n"


def _on_one_line(text: str) -> str:
    if not text.isprintable():
        text = re.sub("[\0-\x1f\ud800-\udfff]", "\ufffd", " ".join(text.split()))
    return nfc(text.strip())


def _middle(word: Word) -> str:
    """Return a row between its ID and its MISC."""
    return nfc("\t".join(["", word.form, *annotation(word), *EMPTY * 3, ""]))
