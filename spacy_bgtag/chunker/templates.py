"""The features of the chunker's two questions.

A template joins atoms with `+`. A place is an offset from the word that is asked about, from the
`last` word of the chunk after it, or from the `opener`, an earlier modifier that waits for a noun.
"""

import re
from typing import NamedTuple

_TERM = re.compile(r"([a-z]+)\[([a-z]*)([-+]?[0-9]*)\]")
_FROM_TAGS = re.compile(r"\b(tag|pos|kind|agrees|opener)\b")

_ENDS = """
    form[0] suffix[0] shape[-1]+shape[0]+shape[1] form[-1] form[1] suffix[-1] suffix[1]
    tag[0] pos[0]+shape[0] pos[-1]+pos[0]+pos[1] kind[-1]+agrees[-1]+pos[0]
    cluster[0] cluster[-1] cluster[1] cluster[0]+cluster[1]
"""
_JOINS = """
    form[0] form[1] form[-1] form[last] suffix[0] suffix[-1] suffix[1] suffix[0]+suffix[last]
    form[0]+form[1] shape[-1]+shape[0]+shape[1] shape[0]+shape[last]+distance[last]
    tag[0] tag[1] tag[-1] kind[0]+agrees[0] kind[0]+kind[1]+agrees[0] kind[-1]+agrees[-1]+pos[0]
    kind[-2]+agrees[-2]+pos[-1]+pos[0] pos[-1]+pos[0]+pos[1] pos[0]+pos[1]+pos[2]
    pos[-3]+pos[-2]+pos[-1] form[0]+kind[1] form[-1]+kind[0] tag[0]+tag[1]
    form[-1]+pos[0]+pos[1] pos[0]+kind[last]+pos[last+1] kind[0]+kind[last]+distance[last]
    kind[opener]+pos[0]+pos[1] kind[opener]+pos[opener-1]+pos[opener+1]
    distance[opener]+form[opener+1]+kind[0]
    cluster[0] cluster[1] cluster[-1] cluster[-2] cluster[last] cluster[0]+cluster[1]
    cluster[-1]+cluster[0] cluster[0]+cluster[last]
"""


class Templates(NamedTuple):
    """What tells whether a word ends a chunk, and whether it joins the chunk after it."""

    ends: list[str]
    joins: list[str]

    @classmethod
    def reading(cls, *, tags: bool = True, clusters: bool = False) -> "Templates":
        """Return the templates that need no more than the words and the named columns."""

        def chosen(templates: str) -> list[str]:
            return [
                template
                for template in templates.split()
                if (tags or not _FROM_TAGS.search(template))
                and (clusters or "cluster" not in template)
            ]

        return cls(chosen(_ENDS), chosen(_JOINS))


def parse(template: str) -> list[tuple[str, str, int]]:
    """Return the atom, the anchor and the offset of each term."""
    terms = _TERM.findall(template)
    return [(atom, anchor or "word", int(offset or 0)) for atom, anchor, offset in terms]
