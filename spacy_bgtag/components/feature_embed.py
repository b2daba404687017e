"""`spacy_bgtag.FeatureEmbed.v1` gives clusters and ambiguity classes to spaCy's own models."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from spacy.strings import get_string_id
from spacy.tokens import Doc
from spacy.util import registry
from thinc.api import HashEmbed, Maxout, Model, chain, concatenate, with_array

from ..doc import read_column
from ..errors import BgtagError
from ..lexicon import Candidates
from ..tagger import lexicon_attribute
from ..tagset import Tagset

Layer = Model[Any, Any]

_NAME = "spacy_bgtag.FeatureEmbed.v1"
_ATTRIBUTES = ("cluster", "class", "first", "paradigm", "evidence")
_DEFAULT_ATTRIBUTES = ("cluster", "class", "first")
_DEFAULT_ROWS = 1000
# None of these attributes looks inside a tag.
_ANY_TAGSET = Tagset()


@registry.architectures(_NAME)
def build_feature_embed(
    embed: Model,  # type: ignore[type-arg]
    width: int,
    attrs: list[str] | None = None,
    rows: list[int] | None = None,
) -> Model:  # type: ignore[type-arg]
    """Build a layer that mixes what the lexicon and the clusters know into other embeddings.

    Args:
        embed: Any layer that gives `width` numbers for each token.
        width: The width of `embed` and of the result.
        attrs: Some of `cluster`, `class`, `first`, `paradigm` and `evidence`.
        rows: The size of the hashed table of each attribute.
    """
    attrs = list(_DEFAULT_ATTRIBUTES) if attrs is None else attrs
    rows = [_DEFAULT_ROWS] * len(attrs) if rows is None else rows
    if not attrs or not set(attrs).issubset(_ATTRIBUTES):
        raise BgtagError(f"{_NAME}: attrs are some of {', '.join(_ATTRIBUTES)}, not {attrs}")
    if len(rows) != len(attrs) or min(rows) < 1:
        raise BgtagError(f"{_NAME}: rows needs a positive number for each of {attrs}")
    if embed.has_dim("nO") and embed.get_dim("nO") != width:
        raise BgtagError(f"{_NAME}: width is {width}, but embed gives {embed.get_dim('nO')}")
    tables: list[Any] = [
        HashEmbed(width, size, column=column, seed=column + 1) for column, size in enumerate(rows)
    ]
    keys: Layer = Model("bgtag_keys", _read_keys, attrs={"names": attrs, "is_trained": False})
    embed_keys: Layer = with_array(concatenate(*tables))
    mix: Any = Maxout(width, width * (1 + len(attrs)), nP=3, normalize=True)
    layers: Layer = chain(concatenate(embed, chain(keys, embed_keys)), with_array(mix))
    return Model("feature_embed", _forward, init=_init, layers=[layers], dims={"nO": width})


def _init(model: Layer, X: Sequence[Doc] | None = None, Y: Any = None) -> None:
    model.layers[0].initialize(X=X)


def _forward(model: Layer, docs: Sequence[Doc], is_train: bool) -> tuple[Any, Callable[..., Any]]:
    return model.layers[0](docs, is_train)


def _read_keys(model: Layer, docs: Sequence[Doc], is_train: bool) -> tuple[Any, Callable[..., Any]]:
    model.attrs["is_trained"] |= is_train
    # spaCy infers shapes from documents that no component has seen.
    names, is_required = model.attrs["names"], model.attrs["is_trained"]
    tables: list[Any] = [
        np.array([_keys(doc, name, is_required) for name in names], np.uint64).T.copy()
        for doc in docs
    ]
    return list(map(model.ops.asarray, tables)), lambda _: []


def _keys(doc: Doc, name: str, is_required: bool) -> list[int]:
    is_cluster = name == "cluster"
    values = read_column(doc, "clusters" if is_cluster else "candidates")
    distinct = set(values)
    if is_required and None in distinct:
        factory = "bgtag_clusters" if is_cluster else "bgtag_lexicon"
        raise BgtagError(
            f"{_NAME} reads {name!r}, which {factory} sets; put {factory} earlier in the "
            "pipeline, and for training also in [training] annotating_components"
        )

    def spell(value: Any) -> str:
        if is_cluster or value is None:
            return str(value)
        return "|".join(lexicon_attribute(name, Candidates._make(value), _ANY_TAGSET))

    key_of = {value: get_string_id(spell(value)) for value in distinct}
    return [key_of[value] for value in values]
