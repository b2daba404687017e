"""Finds the few places where a sentence may start, and describes each to the network.

Headlines end without punctuation, so a capitalised word is such a place too. What gives it away
is that the word is no name, and that the words on each side of it have a verb of their own.
"""

cimport cython
from libc.stdint cimport uint8_t, uint32_t, uint64_t
from libcpp.string cimport string
from libcpp.vector cimport vector

import re
from unicodedata import category

import numpy as np

from ..hashing cimport ABSENT, Index, hash_slice, hash_text, scatter
from ._layout cimport read_layout
from ._network cimport Network
from ._places cimport *
from ._scan import is_blank
from .function_words import LINKING, OPENING
from .token_class import EMOTICON

cdef enum:
    FEATURES = 40
    HORIZON = 40  # words looked at on each side
    LONGEST_LABEL = 8
    SHORT_WORD = 9  # no function word or abbreviation is longer
    LONG_TEXT = 100

# These are in log odds.
cdef float FULL_LINE_BONUS = 1, LOWER_CASE_BONUS = 5, PICTURE_BONUS = 5, NO_MARK_PENALTY = 2.5

cdef dict function_flags = {
    word: LINKS * (word in LINKING) + OPENS * (word in OPENING) for word in LINKING | OPENING
}
cdef object is_emoticon = re.compile(EMOTICON).fullmatch
cdef object is_roman = re.compile("[IVX]{1,5}").fullmatch

cdef struct Stretch:
    uint32_t length, verbs, commas, quotes, brackets, verb_tag, verb_distance, stop


@cython.final
@cython.no_gc
cdef class Hint:
    """Holds what a lexicon thinks of a word: its likeliest tag, and how likely a name is.

    `as_name` starts with "first" if the likeliest tag is that of a name.
    """

    cdef uint32_t tag, word_class, as_name, flags

    def __init__(
        self,
        str tag not None,
        str word_class not None,
        str as_name not None,
        bint is_known,
        bint is_verb,
    ):
        self.tag, self.word_class = hash_text(tag), hash_text(word_class)
        self.as_name, self.flags = hash_text(as_name), KNOWN * is_known + VERB * is_verb
        self.flags += NAME * as_name.startswith("first")


@cython.final
@cython.no_gc
cdef class Word:
    """Describes a word type, from its look-up form."""

    cdef Facts facts
    cdef int length, line_breaks

    def __init__(self, str form not None, Hint hint not None, bint leads_on):
        if not form:
            raise ValueError("a word cannot be empty")
        cdef Py_UCS4 first = form[0], last = form[len(form) - 1]
        cdef str key = form.lower()
        cdef uint32_t flags = hint.flags + LEADS_ON * leads_on + ENDS * (last in ".!?:")
        if first.isalnum() and not (first in "xXoO" and is_emoticon(form)):
            flags += word_flags(form, key)
            if flags & (LINKS | OPENS):
                flags &= ~(NAME | TRUNCATED)
        elif is_blank(form):
            flags += BLANK
            self.line_breaks = len(f".{form}.".splitlines()) - 1
        else:
            flags += mark_flags(form)
        self.length = min(len(form), 1000)
        self.facts.key, self.facts.shape = hash_text(key), shape_of(form)
        self.facts.ending = hash_slice(key, max(len(key) - 2, 0), len(key))
        self.facts.tag, self.facts.word_class = hint.tag, hint.word_class
        self.facts.as_name, self.facts.flags = hint.as_name, flags


cdef uint32_t word_flags(str form, str key) except? 0:
    cdef Py_ssize_t length = len(form)
    cdef Py_UCS4 first = form[0], last = form[length - 1]
    if first.isdigit():
        return NUMBER + ORDINAL * (length <= 3 and form.isdigit())
    cdef uint32_t flags = LOWER * first.islower() + CAPITALISED * first.isupper()
    # A capital `В` or `С` at the end of a line is a letter.
    if length <= SHORT_WORD and (length > 1 or first.islower()):
        flags += <uint32_t>function_flags.get(key, 0)
    if first in "IVX":
        return flags + ORDINAL * (is_roman(form) is not None)
    if last in "ваи" and first.isupper():
        flags += SURNAME * form.endswith(("ов", "ев", "ова", "ева", "ови", "еви", "ски", "ска"))
    return flags + TRUNCATED * (length <= SHORT_WORD and last in "бвгджзклмнпрстфхцчшщ")


cdef uint32_t mark_flags(str form) except? 0:
    cdef Py_UCS4 first = form[0]
    cdef bint is_smiley = len(form) > 1 and is_emoticon(form) is not None
    cdef bint is_emoji = (first > "\u25ff" or "\u231a" <= first <= "\u23ff") and (
        category(first) == "So"
    )
    return (
        IS_MARK
        + QUOTE * (form == '"')
        + DASH * (form == "-")
        + OPENING_BRACKET * (first in "([")
        + CLOSING_BRACKET * (first in ")]")
        + COMMA * (first in ",;")
        + CLINGS * (first in ";:)]!?" or form == ".")
        + FULL_STOP * (form == ".")
        + BULLET * (first in "•◦▪▫■□●○‣⁃·*►▸▶→" or form == "#" or form.startswith("##"))
        + LOWER * (first in ".-" and form.islower())  # `.txt`, `--help`
        + COLON * (form == ":")
        + STOPS * (form in (".", "!", "?"))
        + PICTURE * (is_smiley or is_emoji)
    )


cdef uint32_t shape_of(str form) except? 0:
    cdef Py_UCS4 first = form[0]
    cdef uint32_t dot = form[len(form) - 1] == ".", is_latin = first < "\u0250"
    if first.isupper():
        return 8 * (1 if len(form) == 1 + dot else 2 if form.isupper() else 3) + 2 * is_latin + dot
    if first.isalpha():
        return 32 + dot
    if first.isdigit():
        return 40 + dot
    return hash_text(form[:3]) if first in "\"'()-.,:;!?" else 48


def key_of(str form not None):
    """Return the key that the table of usage knows a word by."""
    return hash_text(form.lower())


cdef vector[Place] gather(list words, bytes spaces) except *:
    """Return the words of one text. White space and emoji are folded into the word before."""
    cdef vector[Place] places
    cdef int index, line_breaks = 0
    cdef Word word
    cdef Place* last
    cdef const char* has_space = spaces
    if len(words) != len(spaces):
        raise ValueError("each word needs to say whether a space follows it")
    places.reserve(len(words))
    for index in range(len(words)):
        word = <Word?>words[index]
        if word is None:
            raise TypeError("expected a Word")
        if not (word.facts.flags & BLANK or (word.facts.flags & PICTURE and not line_breaks)):
            places.push_back(Place(word.facts, index, word.length, has_space[index], line_breaks))
            line_breaks = 0
        elif not places.empty():
            # Cython would apply `|=` to a copy of `places.back()`.
            last = &places.back()
            last.has_space = True
            if word.facts.flags & PICTURE:
                last.facts.flags |= BEFORE_PICTURE
            line_breaks += word.line_breaks
    return places


cdef vector[int] possible_starts(const vector[Place]& places) noexcept nogil:
    cdef vector[int] found
    cdef bint after_end = False
    cdef int at
    cdef uint32_t flags
    for at in range(<int>places.size()):
        flags = places[at].facts.flags
        if at and (flags & STARTS or is_possible(places, at, after_end)):
            found.push_back(at)
        after_end = flags & ENDS or (after_end and flags & (QUOTE | DASH | CLOSING_BRACKET))
    return found


cdef inline bint is_possible(const vector[Place]& places, int at, bint after_end) noexcept nogil:
    """`after_end` is true after a final mark and whatever closes it."""
    cdef uint32_t flags = places[at].facts.flags, before = places[at - 1].facts.flags
    cdef uint32_t earlier = places[at - 2].facts.flags if at > 1 else 0
    cdef bint is_opener = flags & (QUOTE | DASH) and at + 1 < <int>places.size()
    # What a quote or a dash opens says more than the mark itself.
    cdef uint32_t head = places[at + is_opener].facts.flags
    if flags & CLINGS or before & (LEADS_ON | OPENING_BRACKET):
        return False
    if not places[at - 1].has_space:  # a missing space, if this is not the inside of a quotation
        return (
            after_end
            and head & CAPITALISED
            and not (flags & QUOTE and places[at].has_space)
            and not (before & QUOTE and at > 1 and places[at - 2].has_space)
        )
    if head & LOWER:  # chat, unless it is the words after direct speech or after `Yahoo!`
        if is_opener:
            return before & FULL_STOP
        return before & STOPS and (earlier & (KNOWN | LOWER))
    if flags & NUMBER:  # not in `т. 3` or `4. 65`
        if not before & IS_MARK or (earlier & NUMBER and places[at - 2].length < 3):
            return False
    return after_end or head & CAPITALISED


cdef bint is_label(const vector[Place]& places, int start, int end) noexcept nogil:
    """`§ 4.`, `Чл. 5. (1)` and `б)` belong to the sentence that follows them."""
    cdef int at
    for at in range(start, end):
        if at - start > LONGEST_LABEL or (
            places[at].facts.flags & (LOWER | CAPITALISED)
            and not places[at].facts.flags & LEADS_ON
            and not (places[at].length == 1 and places[at + 1].facts.flags & CLOSING_BRACKET)
        ):
            return False
    return True


cdef bint is_title_case(const vector[Place]& places, int start, int at) noexcept nogil:
    """Return whether every longer word has a capital, from `start` to the end of the line."""
    cdef int i
    for i in range(max(start, at - HORIZON), min(at + HORIZON, <int>places.size())):
        if i > at and (places[i].line_breaks or places[i].facts.flags & STOPS):
            break
        if places[i].facts.flags & LOWER and not places[i].facts.flags & (LINKS | ENDS):
            if places[i].length > 2:  # and so no particle
                return False
    return True


cdef bint parts_clauses(const vector[Place]& places, int start, int at) noexcept nogil:
    """Return whether each side has a finite verb, with nothing to join the second to the first."""
    cdef int i
    for i in range(at, min(at + HORIZON, <int>places.size())):
        if places[i].facts.flags & (COMMA | STOPS) or places[i].line_breaks:
            break
        if places[i].facts.flags & VERB:
            if places[i - 1].facts.flags & (LINKS | OPENS) == LINKS:
                break
            return survey(places, at - 1, start - 1, -1).verbs
    return False


cdef bint goes_on(const vector[Place]& places, int start, int at) noexcept nogil:
    """Return whether the dot before `at` is that of an ordinal or an unlisted abbreviation."""
    cdef uint32_t flags = places[at].facts.flags, before = places[at - 1].facts.flags
    cdef uint32_t after = places[at + 1].facts.flags if at + 1 < <int>places.size() else 0
    if before & ENDS and not before & IS_MARK:  # a chain, such as `сл. Хр.`
        return flags & ENDS and places[at].length > 2 and not after & (NAME | NUMBER)
    if not before & FULL_STOP or at - start < 2:
        return False
    cdef Place stem = places[at - 2]
    cdef bint is_word = stem.facts.flags & KNOWN
    cdef bint has_capital = places[start].facts.flags & CAPITALISED
    if flags & LOWER and has_capital and not stem.facts.flags & NUMBER:
        if stem.has_space or not is_word:
            return True
    if not stem.facts.flags & (ORDINAL | TRUNCATED) or stem.facts.flags & VERB:
        return False
    if flags & LOWER:
        if flags & (OPENS | VERB):
            return False
        if stem.facts.flags & ORDINAL:
            return True
        if has_capital or not is_word or stem.length <= 4:
            return not parts_clauses(places, start, at)
        return False
    if stem.facts.flags & ORDINAL:
        return False
    if stem.facts.flags & LOWER:
        return not is_word and stem.length <= 5 and flags & (NAME | NUMBER)
    # A first name is cut short, unless the surname is the subject of a second clause.
    return (
        flags & SURNAME
        and stem.length <= 6
        and (stem.length <= 3 or not (is_word and stem.facts.flags & NAME))
        and not (after & (VERB | OPENS) and survey(places, at - 1, start - 1, -1).verbs)
    )


cdef inline bint is_certain(const vector[Place]& places, int at) noexcept nogil:
    """The layout may show a start, and so does a capital that is no name's after an emoji."""
    cdef uint32_t flags = places[at].facts.flags, before = places[at - 1].facts.flags
    return flags & STARTS or (
        before & (BEFORE_PICTURE | LINKS | COMMA) == BEFORE_PICTURE
        and flags & (CAPITALISED | NAME) == CAPITALISED
    )


cdef bint is_ruled_out(const vector[Place]& places, int start, int at) noexcept nogil:
    if is_label(places, start, at) or goes_on(places, start, at):
        return True
    if places[at - 1].facts.flags & (IS_MARK | ENDS | BEFORE_PICTURE):
        return False
    # In a short text, a lone capital with no mark before it is a label, as in `вход В`.
    if places[at].length == 1 and places[at].facts.flags & CAPITALISED:
        if places.size() < LONG_TEXT and not places[at].facts.flags & AFTER_FULL_LINE:
            return True
    return is_title_case(places, start, at)


cdef inline float bonus(const vector[Place]& places, int at, float penalty) noexcept nogil:
    """Add what a treebank cannot teach, as it has no layout and glues headlines to the text."""
    if places[at].facts.flags & AFTER_FULL_LINE:
        penalty = NO_MARK_PENALTY if places[at].facts.flags & NAME else -FULL_LINE_BONUS
    if places[at].facts.flags & LOWER:  # `goes_on` has ruled out the abbreviations
        return LOWER_CASE_BONUS
    at -= 1
    if places[at].facts.flags & BEFORE_PICTURE:
        return PICTURE_BONUS
    cdef int limit = max(at - 3, 0)
    while at > limit and places[at].facts.flags & (QUOTE | DASH | CLOSING_BRACKET):
        at -= 1
    return 0 if places[at].facts.flags & ENDS else -penalty


cdef bint has_lost_layout(const vector[Place]& places) noexcept nogil:
    """Only in a long text without line breaks is a headline likely to run into a sentence."""
    cdef size_t at
    for at in range(places.size()):
        if places[at].line_breaks:
            return False
    return places.size() >= LONG_TEXT


cdef inline uint32_t magnitude(uint32_t count) noexcept nogil:
    return count if count < 4 else 4 if count < 6 else 5 if count < 9 else 6 if count < 14 else 7


cdef Stretch survey(const vector[Place]& places, int at, int end, int step) noexcept nogil:
    """Sum up what lies between `at` and `end`. Going forward, a final mark ends the stretch too."""
    cdef Stretch found = Stretch(0, 0, 0, 0, 0, 0, 0, 0)
    cdef uint32_t flags
    while at != end and found.length < HORIZON:
        flags = places[at].facts.flags
        if step > 0 and flags & ENDS and flags & IS_MARK:
            found.stop = places[at].facts.shape
            break
        found.length += 1
        if flags & VERB and not found.verbs:
            found.verb_tag = places[at].facts.tag
            found.verb_distance = 2 * magnitude(found.length) + (found.commas > 0)
        found.verbs += flags & VERB != 0
        found.commas += flags & COMMA != 0
        found.quotes += flags & QUOTE != 0
        found.brackets += flags & (OPENING_BRACKET | CLOSING_BRACKET) != 0
        at += step
    found.length, found.verbs = magnitude(found.length), min(found.verbs, 2)
    found.commas = found.commas > 0
    found.quotes, found.brackets = found.quotes % 2, found.brackets % 2
    return found


cdef inline void add(
    vector[uint64_t]& keys, uint64_t name, uint64_t a, uint64_t b=0, uint64_t c=0, uint64_t d=0
) noexcept nogil:
    keys.push_back(scatter(scatter(scatter(scatter(name) + a) + b) + c) + d)


@cython.final
cdef class Extractor:
    """Each of the `keys` has a row of `usage`: see `usage.py`."""

    cdef Index rows
    cdef const uint8_t[:, ::1] usage

    def __cinit__(self, const uint32_t[::1] keys not None, const uint8_t[:, ::1] usage not None):
        if usage.shape[0] != keys.shape[0] or usage.shape[1] != 3:
            raise ValueError("the words and their usage do not match")
        self.usage = usage
        cdef int row
        for row in range(keys.shape[0]):
            self.rows.put(keys[row], row)

    cdef inline const uint8_t* usage_of(self, uint32_t key) noexcept nogil:
        cdef int row = self.rows.get(key)
        return <const uint8_t*>b"\0\0\0" if row == ABSENT else &self.usage[row, 0]

    cdef void extract(
        self, const vector[Place]& places, int at, int start, vector[uint64_t]& keys
    ) noexcept nogil:
        """Give at most FEATURES keys. Stored weights depend on the number of each feature."""
        cdef int size = places.size()
        cdef Facts edge = Facts(0, 0, 0, 0, 0, 0, 0), first = places[start].facts
        cdef Facts before = places[at - 1].facts, word = places[at].facts
        cdef Facts earlier = places[at - 2].facts if at > 1 else edge
        cdef Facts after = places[at + 1].facts if at + 1 < size else edge
        cdef int gap = places[at - 1].has_space, gaps = 2 * gap + places[at].has_space
        cdef Stretch left = survey(places, at - 1, start - 1, -1)
        keys.clear()
        add(keys, 1, word.shape, gaps)
        add(keys, 2, before.shape, word.shape, gaps)
        add(keys, 3, earlier.shape, before.shape, word.shape, gap)
        add(keys, 4, before.shape, word.shape, after.shape, gaps)
        add(keys, 5, before.key, gap)
        add(keys, 6, left.length, before.flags & ENDS)
        add(keys, 7, before.shape, word.shape, left.quotes, left.brackets)
        add(keys, 8, first.shape, left.length, before.flags & ENDS)
        add(keys, 9, earlier.shape, before.shape)
        add(keys, 10, earlier.word_class, left.length, before.flags & ENDS)
        if before.flags & STOPS:  # the mark says nearly all
            return
        cdef int head = at + (word.flags & (QUOTE | DASH) != 0 and at + 1 < size)
        cdef uint32_t opener = word.shape if head > at else 0
        word = places[head].facts
        after = places[head + 1].facts if head + 1 < size else edge
        cdef Facts later = places[head + 2].facts if head + 2 < size else edge
        cdef Stretch right = survey(places, head, size, 1)
        cdef const uint8_t* as_first = self.usage_of(word.key)
        cdef const uint8_t* as_last = self.usage_of(before.key)
        add(keys, 11, word.key)
        add(keys, 12, after.key)
        add(keys, 13, word.as_name, word.shape, opener)
        add(keys, 14, word.as_name, before.shape)
        add(keys, 15, word.as_name, after.shape, after.as_name)
        add(keys, 16, before.tag)
        add(keys, 17, word.tag)
        add(keys, 18, after.tag)
        add(keys, 19, before.word_class, word.word_class, opener)
        add(keys, 20, word.word_class, after.word_class, after.shape)
        add(keys, 21, earlier.word_class, before.word_class, before.shape)
        add(keys, 22, before.as_name, before.shape, word.word_class)
        add(keys, 23, after.word_class, later.word_class, later.shape)
        add(keys, 24, word.ending, word.shape)
        add(keys, 25, before.ending)
        add(keys, 26, left.verbs, right.verbs, left.commas)
        add(keys, 27, left.verb_distance, right.verb_distance)
        add(keys, 28, left.verb_tag)
        add(keys, 29, right.verb_tag, right.verb_distance & 1)
        add(keys, 30, right.length, right.stop)
        add(keys, 31, first.word_class, left.verbs, left.commas)
        add(keys, 32, left.length, left.verbs, left.commas)
        add(keys, 33, right.verb_distance, left.verbs > 0)
        add(keys, 34, left.quotes, right.quotes, left.brackets, right.brackets)
        add(keys, 35, first.key)
        add(keys, 36, as_first[0], word.shape, opener)
        add(keys, 37, as_first[1], word.shape, opener)
        add(keys, 38, as_last[2], before.shape)
        add(keys, 39, self.usage_of(after.key)[1], after.shape)
        add(keys, 40, before.key, word.as_name, word.shape)

    def examples(self, list words not None, bytes has_space not None, starts):
        """Return each possible start's zero-padded features, and whether it is in `starts`."""
        cdef vector[Place] places = gather(words, has_space)
        cdef vector[int] possible = possible_starts(places)
        cdef vector[uint64_t] keys
        cdef int at, row, column, start = 0, previous = 0
        features = np.zeros((possible.size(), FEATURES), np.uint64)
        answers = np.zeros(possible.size(), np.uint8)
        cdef uint64_t[:, ::1] cells = features
        for row, at in enumerate(possible):
            for previous in range(previous, at):
                if places[previous].index in starts:
                    start = previous
            self.extract(places, at, start, keys)
            for column in range(<int>keys.size()):
                cells[row, column] = keys[column]
            answers[row] = places[at].index in starts
        return features, answers

    def flags(self, Network network not None, list words not None, bytes has_space not None):
        """Return a byte for each word of a text: 1 where a sentence starts, and -1 elsewhere."""
        cdef vector[Place] places = gather(words, has_space)
        cdef string flags = string(len(words), <char>-1)
        cdef vector[uint64_t] keys
        cdef int at, start = 0
        if words:
            flags[0] = 1
        read_layout(places)
        cdef float penalty = 0 if has_lost_layout(places) else NO_MARK_PENALTY
        for at in possible_starts(places):
            if not is_certain(places, at):
                if is_ruled_out(places, start, at):
                    continue
                self.extract(places, at, start, keys)
                if network.score(keys) + bonus(places, at, penalty) <= 0:
                    continue
            flags[places[at].index], start = 1, at
        return <bytes>flags
