"""Making a `Doc` from words. Most of that work is making the lexemes of new words."""

cimport cython
from libcpp.vector cimport vector
from preshed.maps cimport map_get
from spacy.attrs cimport attr_id_t
from spacy.lexeme cimport Lexeme
from spacy.structs cimport LexemeC
from spacy.tokens.doc cimport Doc
from spacy.typedefs cimport attr_t
from spacy.vocab cimport Vocab

from ..hashing cimport ABSENT, Index, combine, prefetch, scatter
from ..table._keys cimport key_of
from ._strings cimport add_string, expect_key, has_string

from spacy.lang import lex_attrs
from spacy.symbols import IDS as SYMBOLS
from spacy.util import OOV_RANK

# Among the words that have a shape here, these getters of spaCy's depend on nothing else.
cdef list SHAPE_GETTERS = [
    getattr(lex_attrs, name)
    for name in (
        "get_lang is_alpha is_ascii is_bracket is_currency is_digit is_left_punct is_lower "
        "is_punct is_quote is_right_punct is_space is_title is_upper like_email like_num like_url "
        "word_shape"
    ).split()
]
cdef object LOWER = lex_attrs.lower, PREFIX = lex_attrs.prefix, SUFFIX = lex_attrs.suffix

ctypedef const LexemeC* lexeme_pointer

cdef enum:
    LONGEST_RUN = 4  # spaCy's shapes leave out the rest of a run
    LONGEST_WORD = 40
    MAX_TEMPLATES = 1000
    NO_SHAPE = 0


cdef attr_t shape_of(str word) noexcept:
    """Return a hash of the word's shape and alphabets, unless it has an unusual character."""
    cdef attr_t key = scatter(1), kind, last = 0
    cdef int run = 0
    cdef Py_UCS4 character
    if not 0 < len(word) <= LONGEST_WORD:
        return NO_SHAPE
    for character in word:
        if "А" <= character <= "я":
            kind = 1 + (character <= "Я")
        elif "a" <= character <= "z" or "A" <= character <= "Z":
            kind = 3 + (character <= "Z")
        elif "0" <= character <= "9" or character == "-":
            kind = 5 + (character == "-")
        else:
            return NO_SHAPE
        run, last = run + 1 if kind == last else 1, kind
        if run <= LONGEST_RUN:
            key = combine(key, kind)
    return key


@cython.final
cdef class DocBuilder:
    """Gives the same result as `Doc(vocab, words, spaces)`, whichever getters the vocabulary has.

    spaCy makes the first lexeme of each shape. Later ones copy it, and differ in the rest.
    """

    cdef dict getters
    cdef list own_getters
    cdef Index places
    cdef vector[LexemeC] templates

    def __call__(self, Vocab vocab not None, list words not None, list spaces not None):
        if len(words) != len(spaces):
            raise ValueError("each word needs to say whether a space follows it")
        cdef vector[attr_t] keys = vector[attr_t](len(words))
        cdef vector[lexeme_pointer] lexemes = vector[lexeme_pointer](len(words))
        cdef size_t index
        for index in range(keys.size()):
            keys[index] = key_of(<str?>words[index])
            expect_key(vocab._by_orth.c_map, keys[index])
        cdef Doc doc = Doc(vocab)
        cdef bint has_new_words = False
        for index in range(keys.size()):
            lexemes[index] = <const LexemeC*>map_get(vocab._by_orth.c_map, keys[index])
            if lexemes[index] == NULL:
                if not has_new_words:
                    self.use_getters(vocab.lex_attr_getters or {})
                has_new_words = True
                lexemes[index] = self.add_lexeme(vocab, words[index], keys[index])
            prefetch(&lexemes[index].orth)
        for index in range(keys.size()):
            doc.push_back(lexemes[index], <bint>spaces[index])
        return doc

    cdef const LexemeC* add_lexeme(self, Vocab vocab, str word, attr_t key) except NULL:
        cdef attr_t shape = shape_of(word)
        if shape == NO_SHAPE or not vocab.lex_attr_getters or word in SYMBOLS:
            return vocab.get(vocab.mem, word)
        expect_key(vocab.strings._map.c_map, key)
        cdef int place = self.places.get(shape)
        cdef const LexemeC* first
        # A memory zone may have freed the template's strings.
        if place == ABSENT or not (
            has_string(vocab.strings, self.templates[place].shape)
            and has_string(vocab.strings, self.templates[place].lang)
        ):
            first = vocab.get(vocab.mem, word)
            self.places.put(shape, self.templates.size())
            self.templates.push_back(first[0])
            return first

        cdef LexemeC made = self.templates[place]
        made.orth, made.length = add_string(vocab.strings, word, key), len(word)
        made.id = getattr(vocab._vectors, "key2row", {}).get(made.orth, OOV_RANK)
        for attribute, getter in self.own_getters:
            if getter is LOWER:
                value = word.lower()
            elif getter is PREFIX or getter is SUFFIX:
                value = word[:1] if getter is PREFIX else word[max(len(word) - 3, 0) :]
            else:
                value = getter(word)
            if isinstance(value, str):
                value = str(value)
                value = key if value == word else add_string(vocab.strings, value, key_of(value))
            Lexeme.set_struct_attr(&made, <attr_id_t>attribute, <attr_t>(value or 0))
        cdef LexemeC* lexeme = <LexemeC*>vocab.mem.alloc(1, sizeof(LexemeC))
        lexeme[0] = made
        vocab._add_lex_to_vocab(made.orth, lexeme, vocab.mem is not vocab._non_temp_mem)
        return lexeme

    cdef use_getters(self, getters):
        """Drop the templates if they were made with other getters, or are too many."""
        if self.getters == getters and self.templates.size() < MAX_TEMPLATES:
            return
        self.own_getters = [
            (attribute, getter)
            for attribute, getter in getters.items()
            if not any([getattr(getter, "func", getter) is known for known in SHAPE_GETTERS])
        ]
        self.getters = dict(getters)
        self.places.clear()
        self.templates.clear()

    def __reduce__(self):
        return DocBuilder, ()
