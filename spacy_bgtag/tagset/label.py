"""A token's tag together with its UPOS and features."""

from functools import lru_cache
from typing import NamedTuple

from .base import Tagset

_CACHED_LABELS = 10_000


class Label(NamedTuple):
    """An empty string is a missing value."""

    tag: str
    upos: str
    features: str

    def completed(self, other: "Label") -> "Label":
        """Return this label with the other's values in place of its missing ones."""
        return Label(
            self.tag or other.tag, self.upos or other.upos, self.features or other.features
        )


NO_LABEL = Label("", "", "")
SPACE_LABEL = Label("_SP", "SPACE", "")


@lru_cache(_CACHED_LABELS)
def usual_label(tagset: Tagset, tag: str) -> Label:
    """Return the tag with the UPOS and the features that the tagset gives it."""
    if tag == SPACE_LABEL.tag:
        return SPACE_LABEL
    return Label(tag, *(tagset.to_ud(tag) if tagset.is_valid(tag) else ("", "")))


@lru_cache(_CACHED_LABELS)
def prefixed_label(tagset: Tagset, label: Label, prefix: str) -> Label:
    """Return the label of a word that has `prefix` before a hyphen, or none if it is empty."""
    return label._replace(features=tagset.with_prefix(label.features, prefix))
