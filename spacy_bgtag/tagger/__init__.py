"""The statistical tagger: feature templates, a scorer and a guided search."""

from ._choices import lexicon_attribute
from ._search import BEAM_LIMIT
from .encoder import RuleUse
from .tagger import Decoding, OutsideScores, Settings, Tagger
from .templates import CLUSTER_TEMPLATES, DEFAULT_TEMPLATES

__all__ = [
    "BEAM_LIMIT",
    "CLUSTER_TEMPLATES",
    "DEFAULT_TEMPLATES",
    "Decoding",
    "OutsideScores",
    "RuleUse",
    "Settings",
    "Tagger",
    "lexicon_attribute",
]
