"""The language of feature templates, such as `suffix2[0]+tag[-1]`."""

import re
from collections.abc import Sequence
from itertools import product
from typing import NamedTuple

from ..errors import BgtagError
from ._anchors import ANCHORS
from ._choices import LEXICON_ATTRIBUTES
from ._features import ANCHOR_OFFSET

SPELLING, LEXICON, CLUSTER, LABEL = range(4)

_SOURCES = {
    **dict.fromkeys(("form", "prefix", "suffix", "shape", "kind"), SPELLING),
    **dict.fromkeys(LEXICON_ATTRIBUTES, LEXICON),
    "cluster": CLUSTER,
    **dict.fromkeys(("tag", "pos", "inflection", "features", "agreement"), LABEL),
}
_ATOM = re.compile(
    r"(?:(prefix|suffix)([1-9])|(?!prefix|suffix)([a-z_]+))"
    rf"\[(?:([-+]?\d)(?:\.\.([-+]?\d))?|({'|'.join(ANCHORS)}))\]"
)
_MAX_ATOMS = 4

DEFAULT_TEMPLATES = (
    *("form[0]", "shape[0]", "kind[0]", "evidence[0]+shape[0]", "shape[0]+suffix2[0]"),
    *("class[0]", "candidates[0]", "evidence[0]+first[0]", "paradigm[0]", "paradigm[0]+prefix2[0]"),
    *(f"prefix{size}[0]" for size in range(1, 6)),
    *(f"suffix{size}[0]" for size in range(1, 7)),
    *("form[-1]", "form[1]", "suffix2[-1]", "suffix2[1]", "class[-1]", "class[1]"),
    *("form[-2]", "form[-2]+form[-1]", "first[-3]"),
    *("first[-2]", "first[-1]", "first[1]", "first[2]", "candidates[1]"),
    *("shape[-1]+shape[0]", "shape[0]+shape[1]", "form[-1]+class[0]", "class[0]+form[1]"),
    *("first_pos[-2]+first_pos[-1]", "first_pos[-1]+first_pos[1]", "first_pos[1]+first_pos[2]"),
    *("tag[-2]", "tag[-1]", "tag[1]", "tag[2]", "agreement[-1]", "agreement[1]"),
    *("pos[-2]+pos[-1]", "pos[-1]+pos[1]", "pos[1]+pos[2]"),
    *("form[0]+pos[-1]", "form[0]+pos[1]", "class[0]+pos[-1]", "class[0]+pos[1]"),
    *("form[-5..-1]", "form[1..4]", "shape[-2]+shape[-1]", "shape[1]+shape[2]"),
    *("prefix4[-1]", "prefix4[1]", "form[0]+prefix4[-1]", "form[0]+prefix4[1]"),
    # For the second pass.
    *("pos[-5..-3]", "pos[3..5]", "tag[host]", "form[host]", "form[0]+pos[host]"),
    *("agreement[subject]", "class[0]+agreement[subject]", "class[0]+pos[subject]"),
    *("agreement[topic]", "form[0]+agreement[topic]", "agreement[head]", "tag[head]"),
    *("class[0]+agreement[head]", "class[0]+pos[head]"),
    *("inflection[verb_before]", "prefix4[verb_before]"),
    *("inflection[verb_after]", "prefix4[verb_after]"),
    *("inflection[main_before]", "class[0]+inflection[main_before]"),
    *("inflection[main_after]", "class[0]+inflection[main_after]"),
    *("tag[subject]", "tag[topic]", "shape[0]+agreement[verb_after]"),
)
# These add to the default ones where a pipeline has clusters.
CLUSTER_TEMPLATES = (
    *("cluster[0]", "cluster[-1]", "cluster[1]", "cluster[0]+pos[-1]", "cluster[0]+pos[1]"),
    *(f"cluster[0]+{other}[0]" for other in ("suffix1", "suffix2", "shape", "evidence")),
)


class Templates(NamedTuple):
    """Holds each template's atoms as (source, slot, offset), and the attributes by slot."""

    compiled: list[tuple[str, list[tuple[int, int, int]]]]
    slots: tuple[list[tuple[str, int]], ...]


def parse_templates(templates: Sequence[str]) -> Templates:
    if not templates:
        raise BgtagError("the tagger needs at least one feature template")
    parsed = Templates([], ([], [], [], []))
    for name in dict.fromkeys("".join(template.split()) for template in templates):
        atoms = []
        for text in re.split(r"(?<=\])\+", name):
            source, attribute, offsets = _parse_atom(text, name)
            slots = parsed.slots[source]
            if attribute not in slots:
                slots.append(attribute)
            atoms.append([(source, slots.index(attribute), offset) for offset in offsets])
        if len(atoms) > _MAX_ATOMS:
            raise BgtagError(f"feature template {name!r} has more than {_MAX_ATOMS} parts")
        # The offsets of a range share the name, and with it their weights.
        parsed.compiled.extend((name, list(choice)) for choice in product(*atoms))
    return parsed


def _parse_atom(text: str, template: str) -> tuple[int, tuple[str, int], range]:
    match = _ATOM.fullmatch(text)
    if match is None or (attribute := match[1] or match[3]) not in _SOURCES:
        names = ", ".join(_SOURCES).replace("fix", "fixN")
        raise BgtagError(
            f"feature template {template!r}: {text!r} is not attribute[offset], with one of "
            f"{names} and an offset from -9 to 9 or one of {', '.join(ANCHORS)}"
        )
    if match[6]:
        first = last = ANCHOR_OFFSET + ANCHORS.index(match[6])
    else:
        first, last = sorted((int(match[4]), int(match[5] or match[4])))
    source, offsets = _SOURCES[attribute], range(first, last + 1)
    if source == LABEL and 0 in offsets:
        raise BgtagError(f"feature template {template!r}: {attribute}[0] is what is to be found")
    return source, (attribute, int(match[2] or 0)), offsets
