"""The sentence splitter sees a text as a row of places, one for each word."""

from libc.stdint cimport uint32_t

cdef enum:
    LOWER = 1 << 0
    CAPITALISED = 1 << 1
    KNOWN = 1 << 2
    VERB = 1 << 3  # a finite one
    LEADS_ON = 1 << 4  # a title or the like, which a name must follow
    ENDS = 1 << 5  # with . ! ? or :
    IS_MARK = 1 << 6
    STOPS = 1 << 7  # a lone . ! or ?
    FULL_STOP = 1 << 8
    QUOTE = 1 << 9
    DASH = 1 << 10
    COMMA = 1 << 11
    OPENING_BRACKET = 1 << 12
    CLOSING_BRACKET = 1 << 13
    CLINGS = 1 << 14  # to the word before it, so it starts no sentence
    BULLET = 1 << 15
    PICTURE = 1 << 16
    BEFORE_PICTURE = 1 << 17
    BLANK = 1 << 18
    NUMBER = 1 << 19
    COLON = 1 << 20
    LINKS = 1 << 21  # to the next word, as a preposition does
    OPENS = 1 << 22  # many sentences, as a pronoun does
    TRUNCATED = 1 << 23  # short and ending in a consonant, as an abbreviation is
    ORDINAL = 1 << 24  # a number that a dot may make an ordinal
    NAME = 1 << 25  # in its likeliest reading
    SURNAME = 1 << 26  # by its ending
    STARTS = 1 << 27  # a sentence, by the layout alone
    AFTER_FULL_LINE = 1 << 28

cdef struct Facts:
    uint32_t key, ending, shape, tag, word_class, as_name, flags

cdef struct Place:
    Facts facts
    int index, length, has_space
    int line_breaks  # before the word
