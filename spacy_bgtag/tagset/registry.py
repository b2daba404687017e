"""The catalogue of tagsets. Other packages add theirs as `spacy_bgtag_tagsets` entry points."""

from collections import Counter
from collections.abc import Iterable
from functools import cache

import catalogue

from ..errors import BgtagError
from .base import Tagset
from .btb import BulTreeBank

tagsets = catalogue.create("spacy_bgtag", "tagsets", entry_points=True)
tagsets.register(Tagset.name, func=Tagset)
tagsets.register(BulTreeBank.name, func=BulTreeBank)

# Real treebanks hold a few malformed tags.
_MIN_VALID_SHARE = 0.95


@cache
def get_tagset(name: str) -> Tagset:
    try:
        tagset: Tagset = tagsets.get(name)()
    except catalogue.RegistryError:
        known = ", ".join(sorted(tagsets.get_all()))
        raise BgtagError(f"no tagset is registered as {name!r}; there are: {known}") from None
    tagset.name = name
    return tagset


def detect_tagset(tags: Iterable[str]) -> Tagset:
    """Return the registered tagset that lists these tags, or else the one of opaque labels."""
    tag_counts = Counter(filter(None, tags))
    enough = _MIN_VALID_SHARE * sum(tag_counts.values())
    for tagset in map(get_tagset, sorted(tagsets.get_all())):
        if sum(count for tag, count in tag_counts.items() if tag in tagset.tags) >= enough:
            return tagset
    return get_tagset(Tagset.name)
