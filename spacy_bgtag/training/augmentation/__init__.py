"""Training sentences for the forms that a treebank of news lacks, made from its own sentences."""

from collections.abc import Callable, Iterator, Sequence

from ...formats.conllu import Sentence
from ...formats.lexicon_sources import comments_of
from ...lexicon import Dictionary
from ...lexicon.counts import VARIANT_OF
from . import clauses, words
from .stock import Stock, Unsuitable
from .tree import TAGSET, Words, read_tree, to_rows

__all__ = ["augment"]

# How many variants of each kind a thousand sentences give, at most.
_EDITS: dict[Callable[[Words, Stock], Words], int] = {
    clauses.second_person_past: 90,
    clauses.other_person: 55,
    clauses.third_person_question: 20,
    clauses.narrative: 25,
    clauses.impersonal: 12,
    clauses.short_statement: 40,
    clauses.command: 160,
    clauses.address: 45,
    words.other_possessor: 30,
    words.second_person_clitic: 30,
    words.lower_case: 80,
    words.listed_name: 20,
    words.foreign_name: 55,
    words.quantity: 15,
    words.new_loan: 55,
    words.prefixed_participle: 12,
    words.compound: 8,
    words.colloquial: 25,
}
_MAX_LENGTH = 18
_TRIES_PER_VARIANT = 60


def augment(sentences: Sequence[Sentence], dictionary: Dictionary, seed: int) -> Iterator[Sentence]:
    """Yield variants of Bulgarian sentences that have ids, BulTreeBank tags and UD trees.

    Each has a comment with the id of its source, and one with the kind of edit.
    """
    stock = Stock(sentences, dictionary, seed)
    made: set[tuple[str, ...]] = set()
    for edit, rate in _EDITS.items():
        wanted = len(made) + (count := max(1, rate * len(sentences) // 1000))
        for _ in range(count * _TRIES_PER_VARIANT if sentences else 0):
            source = stock.pick(sentences)
            try:
                variant = edit(read_tree(source), stock)
            except Unsuitable:
                continue
            forms = tuple(word.form for word in variant)
            is_sound = all(TAGSET.is_valid(word.tag) for word in variant)
            if is_sound and 1 < len(forms) <= _MAX_LENGTH and forms not in made:
                made.add(forms)
                comments = {VARIANT_OF: comments_of(source)["sent_id"], "edit": edit.__name__}
                yield Sentence([f"# {k} = {v}" for k, v in comments.items()], to_rows(variant))
            if len(made) == wanted:
                break
