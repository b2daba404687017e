"""The conditions that the learner may give a rule, as text in the rule language."""

from collections.abc import Iterable, Sequence
from itertools import product

from ..lexicon import Candidates
from ..tagset import Tagset
from ..text.words import inspect
from .atoms import CAPITALIZED, LOWER
from .scanner import escape
from .tag_index import TagIndex

# How far a condition looks, and so how far a change of tag is felt.
WINDOW = 3
EXACT, INFLECTION, LEXICAL, WORD_CLASS = VIEWS = range(4)


class Patterns:
    """Gives ever more general patterns for each tag: `Vpptf-o3s`, `V???f-o3s`, `Vppt*` and `V*`."""

    def __init__(self, tags: Iterable[str], tagset: Tagset) -> None:
        index = TagIndex(sorted(set(tags)), tagset)
        self.of: dict[str, list[list[str]]] = {tag: [[] for _ in VIEWS] for tag in index.tags}
        views = {pair for tag in index.tags for pair in enumerate(_views(tag, tagset)) if pair[1]}
        for view, pattern in sorted(views):
            matches = index.matching(pattern)
            # A tag of an open tagset may be spelt like a keyword.
            text = pattern if tagset.tags else f"({pattern})"
            for number, tag in enumerate(index.tags):
                if matches >> number & 1:
                    self.of[tag][view].append(text)


def _views(tag: str, tagset: Tagset) -> tuple[str, str, str, str]:
    if not tagset.is_valid(tag):
        return "", "", "", ""
    if not tagset.tags:
        return escape(tag), "", "", escape(tag)
    lexical, inflection = tagset.split(tag)
    word_class = tag if tag == tagset.punctuation_tag else escape(tagset.word_class(tag)) + "*"
    if not lexical:
        return escape(tag), "", "", word_class
    return escape(tag), escape(inflection).replace(r"\?", "?"), escape(lexical) + "*", word_class


class Sentence:
    """`tags` are the current choices, which the learner changes."""

    def __init__(
        self,
        words: Sequence[str],
        candidates: Sequence[Candidates],
        patterns: Patterns,
        tagset: Tagset,
    ) -> None:
        self.tags = [found.tags[0] for found in candidates]
        self._forms = [inspect(word)[0] for word in words]
        self._classes = [_ambiguity_class(found, tagset) for found in candidates]
        self._patterns = patterns

    def conditions(self, index: int) -> set[tuple[str, ...]]:
        """Find every combination of conditions that holds for the word."""
        near = range(-WINDOW, WINDOW + 1)
        form = {offset: self._form(index, offset) for offset in near}
        kind = {offset: self._tag(index, offset, WORD_CLASS) for offset in near}
        tag = {offset: self._tag(index, offset, *VIEWS) for offset in (-2, -1, 1, 2)}
        case = {offset: self._case(index, offset) for offset in (-1, 0, 1)}
        own = [*form[0], *self._classes[index], *self._endings(index)]
        templates: list[tuple[list[str], ...]] = [(), (own,), (case[0],), (kind[-1], kind[1])]
        for side in (-1, 1):
            templates += [
                (tag[side],),
                (tag[2 * side],),
                (form[side],),
                (form[2 * side],),
                (case[0], case[side]),
                (own, kind[side]),
                (form[0], tag[side]),
                (form[0], form[side]),
                (form[side], kind[-side]),
                (kind[side], kind[2 * side]),
                (kind[side], form[2 * side]),
                (self._within(index, side, 2),),
                (self._within(index, side, WINDOW),),
            ]
        return {conditions for parts in templates for conditions in product(*parts)}

    def _form(self, index: int, offset: int) -> list[str]:
        if not 0 <= index + offset < len(self.tags):
            return []
        return [f'({offset} "<{escape(self._forms[index + offset].lower())}>")']

    def _endings(self, index: int) -> list[str]:
        form = self._forms[index].lower()
        endings = (form[-size:] for size in (2, 3) if len(form) >= size)
        return [f'(0 "<*{ending}>")' for ending in endings if ending.isalpha()]

    def _case(self, index: int, offset: int) -> list[str]:
        letter = self._forms[index + offset][0] if 0 <= index + offset < len(self.tags) else ""
        if not (letter.islower() or letter.isupper()):
            return []
        return [f"({offset} <{LOWER if letter.islower() else CAPITALIZED}>)"]

    def _sets(self, position: int, views: Iterable[int]) -> list[str]:
        if 0 <= position < len(self.tags):
            by_view = self._patterns.of[self.tags[position]]
            return [pattern for view in views for pattern in by_view[view]]
        return ["BOS"] if position == -1 else ["EOS"] if position == len(self.tags) else []

    def _tag(self, index: int, offset: int, *views: int) -> list[str]:
        return [f"({offset}T {members})" for members in self._sets(index + offset, views)]

    def _within(self, index: int, side: int, reach: int) -> list[str]:
        offsets = range(side, side * (reach + 1), side)
        found = {
            members for at in offsets for members in self._sets(index + at, (EXACT, WORD_CLASS))
        }
        return [
            "(" + " OR ".join(f"({at}T {members})" for at in offsets) + ")" for members in found
        ]


def _ambiguity_class(found: Candidates, tagset: Tagset) -> list[str]:
    tags = sorted(found.before_rules[0])
    return [f"(0 {{{' '.join(map(escape, tags))}}})"] if all(map(tagset.is_valid, tags)) else []
