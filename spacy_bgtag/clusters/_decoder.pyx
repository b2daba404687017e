"""Look-up, guessing and trigram Viterbi search. Nothing is cached, so the first text is as fast."""

import numpy as np

cimport cython
from cpython.unicode cimport Py_UNICODE_ISALPHA, Py_UNICODE_ISDECIMAL, Py_UNICODE_ISUPPER
from libc.stdint cimport int32_t, int64_t, uint8_t, uint64_t
from libcpp.vector cimport vector

from ..hashing cimport ABSENT, Index

from ..text._scan import is_blank
from ..text.words import inspect

cdef enum:
    MAX_GUESSES = 4
    # A trigram's probability is kept as a whole number of these parts.
    PARTS = 1 << 30

cdef uint64_t EMPTY_HASH = 14695981039346656037ULL
# States and guesses with less than this share of the best one's score are dropped.
cdef float BEAM = 0.002
cdef float GUESS_BEAM = 0.05
# A beginning that was never seen with a class makes it less likely, not impossible.
cdef float PREFIX_FLOOR = 0.5
cdef float TINY = 1e-12

TERMINALS = ".!?…。！？।؟"
cdef str terminals = TERMINALS


cdef struct Option:
    int32_t label
    float weight

cdef struct State:
    int32_t before
    int32_t label
    float score
    Py_ssize_t back


cdef inline Py_UCS4 fold(Py_UCS4 letter) noexcept:
    if "А" <= letter <= "я":
        return letter
    return <Py_UCS4>"0" if Py_UNICODE_ISDECIMAL(letter) else letter


cdef inline uint64_t extend(uint64_t state, Py_UCS4 letter) noexcept:
    return (state ^ <uint64_t>letter) * 1099511628211ULL


cdef inline uint64_t hash_of(str form) noexcept:
    cdef uint64_t state = EMPTY_HASH
    cdef Py_UCS4 letter
    for letter in form:
        state = extend(state, fold(letter))
    return state


cdef inline str form_of(str word):
    """Return the word's look-up form, which is empty for white space."""
    cdef Py_UCS4 letter
    if word == "," or word == ".":
        return word
    for letter in word:
        if not "А" <= letter <= "я":
            return "" if is_blank(word) else inspect(word)[0] or word
    return word


def key_of(str word not None):
    """Return the spelling under which a word is counted: its look-up form, with 0 for every digit.
    """
    cdef str form = form_of(word)
    return form if form.isalpha() else "".join([fold(letter) for letter in form])


cpdef bint has_letter(str form) noexcept:
    cdef Py_UCS4 letter
    for letter in form or "":
        if Py_UNICODE_ISALPHA(letter):
            return True
    return False


@cython.final
cdef class Rows:
    """Holds a checked copy of `Distributions`, with each share divided by its class's `divisor`."""

    cdef vector[int32_t] offsets
    cdef vector[Option] options
    cdef Py_ssize_t size

    def __cinit__(self, distributions, divisors):
        distributions.check(len(divisors))
        cdef const int32_t[::1] sizes = distributions.sizes.astype(np.int32)
        cdef const int32_t[::1] labels = distributions.labels.astype(np.int32)
        cdef const float[::1] weights = (
            distributions.shares / divisors[distributions.labels]
        ).astype(np.float32)
        cdef Py_ssize_t index
        self.size = sizes.shape[0]
        self.offsets.assign(self.size + 1, 0)
        for index in range(self.size):
            self.offsets[index + 1] = self.offsets[index] + sizes[index]
        self.options.resize(labels.shape[0])
        for index in range(labels.shape[0]):
            self.options[index] = Option(labels[index], weights[index])


cdef Index index_edges(trie, Py_ssize_t size) except *:
    cdef const int64_t[::1] parents = trie.parents.astype(np.int64)
    cdef const int64_t[::1] letters = trie.letters.astype(np.int64)
    if not 0 < size == parents.shape[0] == letters.shape[0]:
        raise ValueError("each node of a trie needs a parent, a letter and classes")
    cdef Index edges
    cdef Py_ssize_t node
    for node in range(1, size):
        edges.put(<uint64_t>parents[node] << 32 | <uint64_t>letters[node], node)
    return edges


cdef inline bint descend(Index& edges, int32_t* node, Py_UCS4 letter) noexcept:
    cdef int32_t child = edges.get(<uint64_t>node[0] << 32 | <uint64_t>letter)
    if child != ABSENT:
        node[0] = child
    return child != ABSENT


@cython.final
cdef class Decoder:
    """Class number `size` stands for the edge of a sentence."""

    cdef Py_ssize_t size
    cdef Index words, prefix_edges, suffix_edges, trigrams
    cdef Rows known, prefixes, suffixes
    cdef const float[::1] counts, priors
    cdef const float[:, ::1] bigrams

    def __cinit__(self, str words not None, counts, known, prefixes, suffixes, transitions):
        """`words` has a line feed after each word."""
        priors, self.bigrams, keys, shares = transitions.probabilities()
        self.priors, self.size = priors, len(priors)
        if not self.size + 1 == self.bigrams.shape[0] == self.bigrams.shape[1]:
            raise ValueError("the transitions do not fit the classes")
        self.known = Rows(known, priors)
        self.suffixes = Rows(suffixes.classes, np.ones_like(priors))
        self.prefixes = Rows(prefixes.classes, prefixes.classes.row_as_array(0, self.size) + 1e-3)
        self.suffix_edges = index_edges(suffixes, self.suffixes.size)
        self.prefix_edges = index_edges(prefixes, self.prefixes.size)
        self.counts = counts.astype(np.float32)
        if not words.count("\n") == self.known.size == self.counts.shape[0]:
            raise ValueError("each word needs a count and classes")
        self.index_words(words)
        self.index_trigrams(keys, (shares.clip(0, 1) * <float>PARTS).astype(np.int32))

    cdef index_words(self, str words):
        cdef uint64_t state = EMPTY_HASH
        cdef int32_t row = 0
        cdef Py_UCS4 letter
        for letter in words:
            if letter == "\n":
                self.words.put(state, row)
                state, row = EMPTY_HASH, row + 1
            else:
                state = extend(state, letter)

    cdef index_trigrams(self, const int64_t[::1] keys, const int32_t[::1] parts):
        cdef Py_ssize_t index
        for index in range(min(keys.shape[0], parts.shape[0])):
            self.trigrams.put(keys[index], parts[index])

    def row_of(self, str word not None):
        """Return the word's place in the vocabulary, as inside a sentence, or -1."""
        return self.look_up(form_of(word), False)

    def guesses(self, str word not None):
        """Return the likeliest classes by the word's affixes alone, with their probabilities."""
        cdef vector[Option] options
        cdef Option option
        self.guess(form_of(word), options, 0)
        return [(option.label, option.weight * self.priors[option.label]) for option in options]

    def decode(self, list words not None, const uint8_t[::1] starts not None):
        """Return a class for each word, and -1 for white space.

        `starts` marks each sentence's first.
        """
        if starts.shape[0] != len(words):
            raise ValueError("each word needs one flag")
        result = np.full(len(words), ABSENT, np.int32)
        cdef int32_t[::1] labels = result
        cdef vector[Option] options
        cdef vector[Py_ssize_t] ends, places, sentence_ends
        cdef Py_ssize_t place, sentence, first = 0
        cdef bint is_initial = True
        cdef str word, form
        ends.push_back(0)
        for place in range(starts.shape[0]):
            word = <str?>words[place]
            if starts[place]:
                sentence_ends.push_back(places.size())
                is_initial = True
            form = form_of(word)
            if not form:
                continue
            self.add_options(form, is_initial, options)
            ends.push_back(options.size())
            places.push_back(place)
            if has_letter(form):
                is_initial = False
            elif form[0] in terminals:
                is_initial = True
        sentence_ends.push_back(places.size())
        cdef vector[State] states
        with nogil:
            for sentence in range(<Py_ssize_t>sentence_ends.size()):
                if first < sentence_ends[sentence]:
                    self.search(
                        options.data(), &ends[first], &places[first],
                        sentence_ends[sentence] - first, states, &labels[0],
                    )
                first = sentence_ends[sentence]
        return result

    cdef int32_t look_up(self, str form, bint is_initial) except -2:
        """A capital counts only where it is the writer's choice, or the commoner spelling."""
        cdef int32_t row = self.words.get(hash_of(form)), lower
        if (is_initial or row == ABSENT) and form and Py_UNICODE_ISUPPER(form[0]):
            lower = self.words.get(hash_of(form.lower()))
            if lower != ABSENT and (row == ABSENT or self.counts[lower] >= self.counts[row]):
                return lower
            if row == ABSENT and form.isupper():
                return self.words.get(hash_of(form.capitalize()))
        return row

    cdef int add_options(self, str form, bint is_initial, vector[Option]& options) except -1:
        cdef int32_t row = self.look_up(form, is_initial), index
        cdef size_t first = options.size()
        if row != ABSENT:
            for index in range(self.known.offsets[row], self.known.offsets[row + 1]):
                options.push_back(self.known.options[index])
            return 0
        self.guess(form, options, first)
        if is_initial and Py_UNICODE_ISUPPER(form[0]):
            self.guess(form.lower(), options, first)
        return 0

    cdef int guess(self, str form, vector[Option]& options, size_t first) except -1:
        """Add the product of the longest known suffix and prefix to the options from `first`."""
        cdef int32_t suffix = 0, prefix = 0, index, other
        cdef Py_ssize_t place, count = 0
        cdef bint has_capital = len(form) > 0 and Py_UNICODE_ISUPPER(form[0])
        if descend(self.suffix_edges, &suffix, "A" if has_capital else "a"):
            for place in range(len(form) - 1, -1, -1):
                if not descend(self.suffix_edges, &suffix, fold(form[place])):
                    break
        for place in range(len(form)):
            if not descend(self.prefix_edges, &prefix, fold(form[place])):
                break
        cdef int32_t prefix_end = self.prefixes.offsets[prefix + 1] if prefix else 0
        cdef Option best[MAX_GUESSES + 1]
        cdef Option option
        cdef float factor, total = TINY
        for index in range(self.suffixes.offsets[suffix], self.suffixes.offsets[suffix + 1]):
            option, factor = self.suffixes.options[index], PREFIX_FLOOR
            for other in range(self.prefixes.offsets[prefix], prefix_end):
                if self.prefixes.options[other].label == option.label:
                    factor += (1 - PREFIX_FLOOR) * self.prefixes.options[other].weight
            option.weight *= factor
            total += option.weight
            place = count
            while place and best[place - 1].weight < option.weight:
                best[place] = best[place - 1]
                place -= 1
            best[place], count = option, min(count + 1, <Py_ssize_t>MAX_GUESSES)
        cdef size_t same
        for place in range(count):
            option = best[place]
            if place and option.weight < GUESS_BEAM * best[0].weight:
                break
            option.weight /= total * self.priors[option.label]
            for same in range(first, options.size()):
                if options[same].label == option.label:
                    options[same].weight += option.weight
                    break
            else:
                options.push_back(option)
        return 0

    cdef inline float transition(self, const State* state, int32_t label) noexcept nogil:
        cdef uint64_t base = self.size + 1
        cdef int32_t parts = self.trigrams.get(
            (state.before * base + state.label) * base + label
        )
        return self.bigrams[state.label, label] + max(parts, 0) / <float>PARTS

    cdef int search(
        self,
        const Option* options,
        const Py_ssize_t* ends,
        const Py_ssize_t* places,
        Py_ssize_t length,
        vector[State]& states,
        int32_t* labels,
    ) except -1 nogil:
        """States with the same label lie side by side, so each run of them has one successor."""
        cdef Py_ssize_t word, index, old, kept, first = 0, last = 1
        cdef Option option
        cdef State state
        cdef float score, top
        states.assign(1, State(self.size, self.size, 1, ABSENT))
        for word in range(length):
            if last - first == 1 and ends[word + 1] - ends[word] == 1:
                states.push_back(State(states[first].label, options[ends[word]].label, 1, first))
                first, last = last, last + 1
                continue
            top = 0
            for index in range(ends[word], ends[word + 1]):
                option = options[index]
                for old in range(first, last):
                    score = states[old].score * self.transition(&states[old], option.label)
                    state = State(states[old].label, option.label, score * option.weight, old)
                    top = max(top, state.score)
                    if old == first or states[old - 1].label != state.before:
                        states.push_back(state)
                    elif state.score > states.back().score:
                        states[states.size() - 1] = state
            kept = last
            for index in range(last, <Py_ssize_t>states.size()):
                state = states[index]
                if not state.score < BEAM * top:
                    state.score = state.score / top if top > 0 else 1
                    states[kept] = state
                    kept += 1
            states.resize(kept)
            first, last = last, kept
        kept, top = first, 0
        if last - first > 1:
            for old in range(first, last):
                score = states[old].score * self.transition(&states[old], self.size)
                if score > top:
                    kept, top = old, score
        for word in range(length - 1, -1, -1):
            labels[places[word]] = states[kept].label
            kept = states[kept].back
        return 0
