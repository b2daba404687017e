"""What the chunker reads in a label. It uses UPOS and features, so any tagset will do."""

from collections.abc import Mapping
from functools import lru_cache

from ..tagset import Label
from ._scan import Category
from .reference import NOUNS

_GENDERS = {"Masc": 1, "Fem": 2, "Neut": 3}
_NUMBERS = {"Sing": 1, "Plur": 2, "Count": 2, "Ptan": 2}
_KIND_FEATURES = ("Definite", "VerbForm", "Voice", "PronType", "Poss", "NumType")
_MODIFIERS = frozenset({"ADJ", "DET", "NUM"})


@lru_cache(4096)
def features_of(label: Label) -> Mapping[str, str]:
    return dict(pair.partition("=")[::2] for pair in label.features.split("|"))


def category_of(label: Label) -> Category:
    features = features_of(label)
    return Category(
        label.tag,
        label.upos,
        " ".join([label.upos, *(features.get(name, "") for name in _KIND_FEATURES)]),
        gender=_GENDERS.get(features.get("Gender", ""), 0),
        number=_NUMBERS.get(features.get("Number", ""), 0),
        is_modifier=label.upos in _MODIFIERS or features.get("VerbForm") == "Part",
        is_nominal=label.upos in NOUNS or label.upos == "ADJ",
        is_finite=features.get("VerbForm") == "Fin",
    )
