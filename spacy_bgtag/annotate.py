"""Running a pipeline over passages, with plain columns or CoNLL-U sentences as the result."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

import numpy as np
from spacy.language import Language
from spacy.tokens import Doc

from .chunker import describe_chunks
from .component import Component
from .components import Tokenizer
from .components.chunker import Chunker, default_chunker
from .components.lexicon import default_lexicon, own_lexicon
from .doc import DocTokens
from .doc.chunks import set_chunks
from .formats import conllu
from .formats.conllu import Sentence
from .formats.conllu_tagging import new_sentences, passage_of, updated_sentences
from .formats.passages import Chunk, Passage, Tagged, Word, batches
from .table import Tokens, Words, WordTable
from .tagset import Label
from .tagset.reduced import REDUCTIONS
from .text._scan import is_blank

_BATCH_SIZE = 256


def tag_texts(nlp: Language, texts: Iterable[str]) -> Iterator[Sentence]:
    for passages in batches(map(Passage, texts)):
        yield from new_sentences(tag_passages(nlp, passages))


def tag_lines(nlp: Language, lines: Iterable[str]) -> Iterator[Sentence]:
    """Tag each line as one sentence."""
    for passages in batches(Passage(line.strip(), is_sentence=True) for line in lines):
        yield from new_sentences(tag_passages(nlp, passages))


def tag_sentences(nlp: Language, sentences: Iterable[Sentence]) -> Iterator[Sentence]:
    """Keep the tokens, and replace the lemmas, tags and features without reading them."""
    for passages in batches(map(passage_of, sentences)):
        yield from updated_sentences(tag_passages(nlp, passages))


def tag_passages(
    nlp: Language,
    passages: Sequence[Passage],
    *,
    reduction: str = "full",
    confidence: bool = False,
    traces: bool = False,
    chunks: bool = False,
    docs: bool = False,
) -> Tagged:
    """Tag the passages. The result has their `Doc`s if `docs` asks for them."""
    if docs or needs_docs(nlp):
        made = list(nlp.pipe([_to_doc(nlp, p) for p in passages], batch_size=_BATCH_SIZE))
        table = WordTable()
        texts: Sequence[Tokens] = [DocTokens(doc, table) for doc in made]
    else:
        made, texts = [], _tag_without_docs(nlp, passages)
    found = Words()
    for passage, tokens in zip(passages, texts, strict=True):
        found.add(tokens, passage.words is not None)
    reduce = REDUCTIONS[reduction]

    def word_at(index: int) -> Word:
        tag, upos, features = found.labels[index]
        form, lemma = found.words[index], found.lemmas[index]
        return Word(form, lemma, reduce(tag), upos, _in_conllu_order(features), tag)

    keys = found.keys ^ np.uint64(list(REDUCTIONS).index(reduction))
    tagged = Tagged(
        passages, made, found.edges, found.words, found.gaps, found.starts, word_at, keys
    )
    if confidence and any(found.confidences):
        tagged.confidence = found.confidences
        if reduction != "full":
            tagged.confidence = [
                entry and (entry[0], tuple(dict.fromkeys(map(reduce, entry[1]))))
                for entry in found.confidences
            ]
    if traces:
        tagged.traces = found.traces
    if chunks:
        _add_chunks(nlp, tagged, texts)
    return tagged


def _add_chunks(nlp: Language, tagged: Tagged, texts: Sequence[Tokens]) -> None:
    """Use the pipeline's chunker, or else the bundled one, which then needs no `Doc`s."""
    own = (pipe for _, pipe in nlp.components if isinstance(pipe, Chunker))
    chunker = next(own, None) or default_chunker()
    lexicon = (own_lexicon(nlp) or default_lexicon()).lexicon
    found = list(map(chunker.find, texts))
    for doc, bounds in zip(tagged.docs, found, strict=False):
        set_chunks(doc, bounds)
    tagged.chunks = []
    for (passage, edges), tokens, bounds in zip(tagged, texts, found, strict=True):
        is_word = (passage.words is not None or not is_blank(word) for word in tokens.words)
        indices = list(accumulate(is_word, initial=edges[0]))
        tagged.chunks += [
            Chunk(indices[start], indices[end], indices[head], lemma)
            for start, end, head, lemma in describe_chunks(tokens, bounds, lexicon)
        ]


def needs_docs(nlp: Language) -> bool:
    """Return whether any part of the pipeline does more with a `Doc` than to read and write it."""
    return not (
        type(nlp.tokenizer) is Tokenizer
        and own_lexicon(nlp)
        and all(isinstance(pipe, Component) and pipe.works_on_tokens for _, pipe in nlp.pipeline)
    )


def _tag_without_docs(nlp: Language, passages: Sequence[Passage]) -> list[Tokens]:
    tokenizer, lexicon = nlp.tokenizer, own_lexicon(nlp)
    assert isinstance(tokenizer, Tokenizer) and lexicon
    table, texts = lexicon.table, []
    for passage in passages:
        if passage.words is None:
            texts.append(Tokens(table, *tokenizer.split(passage.text)))
        else:
            texts.append(Tokens(table, passage.words, passage.spaces))
        if passage.is_sentence:
            texts[-1].set_sentences([len(texts[-1])])
        if passage.tags:
            texts[-1].labels = tuple(Label(tag, "", "") for tag in passage.tags)
    for _, pipe in nlp.pipeline:
        assert isinstance(pipe, Component)
        for tokens in texts:
            pipe.annotate(tokens)
    return texts


def _to_doc(nlp: Language, passage: Passage) -> Doc:
    if passage.words is None:
        doc: Doc = nlp.tokenizer(passage.text)
    else:
        doc = Doc(nlp.vocab, words=passage.words, spaces=passage.spaces)
    if passage.is_sentence:
        tokens = DocTokens(doc, WordTable())
        tokens.set_sentences([len(doc)])
        tokens.write()
    set_tags(doc, passage.tags or ())
    return doc


def set_tags(doc: Doc, tags: Iterable[str]) -> None:
    for tag, token in zip(tags, doc, strict=False):
        token.tag_ = tag


@lru_cache(4096)
def _in_conllu_order(features: str) -> str:
    return "" if features == conllu.EMPTY else conllu.sort_features(features)
