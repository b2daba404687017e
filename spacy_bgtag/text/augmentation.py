"""Makes more training text for the sentence model by reordering and retyping its sentences.

A treebank has few headlines, and no chat, numbered clauses or passages in capitals.
"""

from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import NamedTuple

from ._boundaries import Hint


class Token(NamedTuple):
    form: str
    hint: Hint
    has_space: bool


Sentence = list[Token]

_LONGEST_HEADLINE = 12
_AS_HEADLINE = 0.03
_RARELY = 0.02
_CAPITALS_EVERY = 100
_SPACED_EVERY = 30


def augment(
    sentences: Sequence[Sentence], hint_of: Callable[[str], Hint], chance: Random
) -> Iterator[Sentence]:
    def token(form: str, has_space: bool = True) -> Token:
        return Token(form, hint_of(form), has_space)

    def rarely() -> bool:
        return chance.random() < _RARELY

    previous = ""
    shuffled = chance.sample(sentences, len(sentences))
    first_in_capitals = len(shuffled) - len(shuffled) // _CAPITALS_EVERY
    for number, sentence in enumerate(shuffled):
        *body, last = sentence
        last = last._replace(has_space=True)
        if number < len(shuffled) // _SPACED_EVERY:  # as in a `Doc` made from words alone
            sentence = [word._replace(has_space=True) for word in sentence]
        elif not (body and last.form == "." and body[0].form.istitle()):
            sentence = [*body, last]
        elif number >= first_in_capitals:
            sentence = [word._replace(form=word.form.upper()) for word in (*body, last)]
        elif len(body) <= _LONGEST_HEADLINE and chance.random() < _AS_HEADLINE:
            sentence = [*body[:-1], body[-1]._replace(has_space=True)]
        elif rarely():
            # A quotation may be as short as one word.
            body = body if chance.random() < 0.7 else [body[0]._replace(has_space=False)]
            mark = token(chance.choice(".!?"), False)
            opening = [token('"', False)] * (chance.random() < 0.7)  # or in an earlier sentence
            sentence = [*opening, *body, mark, token('"')]
        elif rarely():
            item = token(str(chance.randint(1, 12)), False)
            numbered = [item, token(".")]
            labels = numbered, [token("§"), *numbered], [token("(", False), item, token(")")]
            sentence = [*chance.choice(labels), *body, last]
        elif rarely():
            sentence = [token("-"), *body, token(chance.choice([".", "!", "?", "..."]))]
        elif rarely():
            sentence = [*body, last._replace(has_space=False)]
        elif previous == "." and rarely():
            sentence = [body[0]._replace(form=body[0].form.lower()), *body[1:], last]
        else:
            sentence = [*body, last]
        previous = sentence[-1].form if sentence[-1].has_space else ""
        yield sentence
