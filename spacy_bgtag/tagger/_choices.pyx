"""What the tagger reads in a word's candidates: attributes for features, and labels to score."""

cimport cython

from ._features cimport Choices

from ..errors import BgtagError
from ..lexicon.candidates import EVIDENCE, LEVELS, Source

# In the order of the constants.
LEXICON_ATTRIBUTES = ("class", "candidates", "first", "first_pos", "paradigm", "evidence")

cdef enum:
    CLASS, CANDIDATES, FIRST, FIRST_POS, PARADIGM, EVIDENCE_KIND

cdef enum:
    # Unlikely candidates would split an ambiguity class into many rare ones.
    MAX_CLASS_LEVEL = 6
    MAX_CLASS_SIZE = 4

# Priors go by level within each kind of evidence, and within one more: tags that rules removed.
cdef int LEVEL_COUNT = LEVELS, RULED_OUT = len(EVIDENCE)
PRIOR_COUNT = (RULED_OUT + 1) * LEVEL_COUNT

cdef object USER = Source.USER.value


def lexicon_attribute(str name not None, found, tagset):
    """Return the values of one attribute."""
    return attribute(LEXICON_ATTRIBUTES.index(name), found, found.tags, found.levels, tagset)


cdef object attribute(int kind, found, tuple tags, tuple levels, tagset):
    cdef Py_ssize_t size = 0
    if kind == FIRST:
        return tags[:1]
    if kind == FIRST_POS:
        return [tagset.word_class(tags[0])] if tags else ()
    if kind == PARADIGM:
        return (<str?>found.paradigm).split(",")
    if kind == EVIDENCE_KIND:
        return [str(found.evidence)]
    while size < min(len(levels), MAX_CLASS_SIZE) and <int>levels[size] <= MAX_CLASS_LEVEL:
        size += 1
    if kind == CLASS and size != 1:
        return [" ".join(sorted(tags[:size]))]
    return tags[:size]


@cython.final
cdef class Chooser:
    cdef list kinds
    cdef dict labels_by_tag
    cdef object tagset
    cdef bint filters_features, is_constrained

    def __init__(self, names, dict labels_by_tag not None, tagset, rule_use):
        self.kinds = [LEXICON_ATTRIBUTES.index(name) for name in names]
        self.labels_by_tag, self.tagset = labels_by_tag, tagset
        self.filters_features, self.is_constrained = rule_use

    def choose(self, found):
        if found.allowed and not self.is_constrained:
            found = found._replace(allowed=())
        cdef tuple tags = found.tags, levels = found.levels, allowed = found.allowed
        cdef tuple offered = tags, offered_levels = levels
        if found.unfiltered[0]:
            offered, offered_levels = found.unfiltered
            if not self.filters_features:
                tags, levels = offered, offered_levels
        if len(offered) != len(offered_levels):
            raise ValueError("each tag needs a level")

        cdef Choices choices = Choices.__new__(Choices)
        cdef int kind, level, evidence = found.evidence
        choices.fill([attribute(kind, found, tags, levels, self.tagset) for kind in self.kinds])
        for tag in allowed or offered:
            level = offered_levels[<Py_ssize_t>offered.index(tag)] if tag in offered else 0
            kind = evidence if tag in tags else RULED_OUT
            for label in self.labels_by_tag.get(tag, ()):
                choices.offer(label, kind * LEVEL_COUNT + level)
        if choices.offered.empty() and found.source == USER:
            raise BgtagError(
                f"a lexicon entry has the tag {found.tags[0]!r}, which this tagger was not "
                "trained on; correct the entry or train the tagger on words with that tag"
            )
        choices.is_bound = not choices.offered.empty() and found.is_binding
        return choices
