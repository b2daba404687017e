"""Making a `Doc` from words. Most of that work is making the lexemes of new words."""

cimport cython
from preshed.maps cimport map_get
from spacy.attrs cimport attr_id_t
from spacy.lexeme cimport Lexeme
from spacy.structs cimport LexemeC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t
from spacy.vocab cimport Vocab

from ._strings cimport add_string, has_string, hash_of

from spacy.lang import lex_attrs
from spacy.util import OOV_RANK

# Among words of Cyrillic letters alone, these getters of spaCy's depend only on the word's shape.
cdef list SHAPE_GETTERS = [
    getattr(lex_attrs, name)
    for name in (
        "get_lang is_alpha is_ascii is_bracket is_currency is_digit is_left_punct is_lower "
        "is_punct is_quote is_right_punct is_space is_title is_upper like_email like_num like_url "
        "word_shape"
    ).split()
]
cdef object LOWER = lex_attrs.lower, PREFIX = lex_attrs.prefix, SUFFIX = lex_attrs.suffix

cdef enum:
    LONGEST_SHAPE = 5
    LONG_WORD = 100
    SHAPE_COUNT = 3 * LONGEST_SHAPE
    NO_SHAPE = -1


cdef int shape_of(str word) noexcept:
    """Number the shapes of Cyrillic words in lower case, with a capital, and in capitals."""
    cdef Py_ssize_t length = len(word), capitals = 0
    cdef Py_UCS4 letter
    for letter in word:
        if not "А" <= letter <= "я":
            return NO_SHAPE
        capitals += letter <= "Я"
    if not 0 < length < LONG_WORD or (0 < capitals < length and (capitals > 1 or word[0] > "Я")):
        return NO_SHAPE
    return min(capitals, 2) * LONGEST_SHAPE + min(length, <Py_ssize_t>LONGEST_SHAPE) - 1


@cython.final
cdef class DocBuilder:
    """Gives the same result as `Doc(vocab, words, spaces)`, whichever getters the vocabulary has.

    spaCy makes the first lexeme of each shape. Later ones copy it, and differ in the rest.
    """

    cdef dict getters
    cdef list own_getters
    cdef LexemeC templates[SHAPE_COUNT]

    def __call__(self, Vocab vocab not None, list words not None, list spaces not None):
        if len(words) != len(spaces):
            raise ValueError("each word needs to say whether a space follows it")
        cdef Doc doc = Doc(vocab)
        cdef const LexemeC* lexeme
        cdef Py_ssize_t index
        for index in range(len(words)):
            lexeme = <const LexemeC*>map_get(vocab._by_orth.c_map, hash_of(words[index]))
            if lexeme == NULL:
                lexeme = self.add_lexeme(vocab, words[index])
            doc.push_back(lexeme, <bint>spaces[index])
        return doc

    cdef const LexemeC* add_lexeme(self, Vocab vocab, str word) except NULL:
        cdef int shape = shape_of(word)
        if shape == NO_SHAPE or not vocab.lex_attr_getters:
            return vocab.get(vocab.mem, word)
        if self.getters != vocab.lex_attr_getters:
            self.use_getters(vocab.lex_attr_getters)
        cdef LexemeC made = self.templates[shape]
        cdef const LexemeC* first
        # A memory zone may have freed the template's strings.
        if not (has_string(vocab.strings, made.shape) and has_string(vocab.strings, made.lang)):
            first = vocab.get(vocab.mem, word)
            self.templates[shape] = first[0]
            return first

        made.orth, made.length = add_string(vocab.strings, word), len(word)
        made.id = getattr(vocab._vectors, "key2row", {}).get(made.orth, OOV_RANK)
        for attribute, getter in self.own_getters:
            if getter is LOWER:
                value = word if shape < LONGEST_SHAPE else word.lower()
            elif getter is PREFIX or getter is SUFFIX:
                value = word[:1] if getter is PREFIX else word[max(len(word) - 3, 0) :]
            else:
                value = getter(word)
            if isinstance(value, str):
                value = made.orth if value == word else add_string(vocab.strings, str(value))
            Lexeme.set_struct_attr(&made, <attr_id_t>attribute, <attr_t>(value or 0))
        cdef LexemeC* lexeme = <LexemeC*>vocab.mem.alloc(1, sizeof(LexemeC))
        lexeme[0] = made
        vocab._add_lex_to_vocab(made.orth, lexeme, vocab.mem is not vocab._non_temp_mem)
        return lexeme

    cdef use_getters(self, getters):
        self.own_getters = [
            (attribute, getter)
            for attribute, getter in getters.items()
            if not any([getattr(getter, "func", getter) is known for known in SHAPE_GETTERS])
        ]
        self.getters = dict(getters)
        for shape in range(SHAPE_COUNT):
            self.templates[shape].shape = 0

    def __reduce__(self):
        return DocBuilder, ()
