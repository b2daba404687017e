"""One module for each name that spaCy's registries know. Importing this package registers all."""

from spacy.glossary import GLOSSARY

from ..tagset import BulTreeBank
from . import chunker, clusters, corrector, feature_embed, lexical_attributes, segmenter  # noqa: F401
from .lemmatizer import Lemmatizer
from .lexicon import LexiconRuler
from .senter import Senter
from .tagger import FeatureTagger
from .tokenizer import Tokenizer
from .transformer_tagger import TransformerTagger

__all__ = [
    "FeatureTagger",
    "Lemmatizer",
    "LexiconRuler",
    "Senter",
    "Tokenizer",
    "TransformerTagger",
]


def _extend_glossary() -> None:
    """Teach `spacy.explain` the tags, leaving alone the terms that it already has."""
    tagset = BulTreeBank()
    for tag in tagset.tags:
        GLOSSARY.setdefault(tag, tagset.explain(tag))


_extend_glossary()
