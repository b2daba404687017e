"""Noun chunks from tags: their bounds, their heads and their dictionary forms."""

from .heads import head_of
from .model import ChunkModel
from .phrases import PhraseWord, describe_chunks, lemmatize_phrase
from .reference import Node, tree_chunks
from .templates import Templates

__all__ = [
    "ChunkModel",
    "Node",
    "PhraseWord",
    "Templates",
    "describe_chunks",
    "head_of",
    "lemmatize_phrase",
    "tree_chunks",
]
