"""Candidates that hold a tag from outside the lexicon: a tagger's choice, or a rule's."""

from ..lexicon.candidates import LEVELS, Candidates


def with_tag(found: Candidates, tag: str) -> Candidates:
    """The lexicon's tags gain this one, as the least likely."""
    tags, levels = found.before_rules
    if tag in tags:
        return found
    return found._replace(unfiltered=((*tags, tag), (*levels, LEVELS - 1)))


def with_choice(stored: Candidates, tag: str) -> Candidates:
    """Return the candidates with the chosen tag on top, if there is one."""
    found = Candidates._make(stored)
    if not tag or found.tags[0] == tag:
        return found
    kept = (tag, *(other for other in found.tags if other != tag))
    allowed = found.allowed and tuple(dict.fromkeys((*found.allowed, tag)))
    return with_tag(found, tag).narrowed(kept, allowed)
