"""Feature extraction: templates over hashed token attributes give 64-bit feature keys."""

cimport cython
from cpython.unicode cimport PyUnicode_4BYTE_KIND, PyUnicode_FromKindAndData
from libc.limits cimport INT_MAX

import numpy as np

from ..hashing cimport combine, hash_slice, hash_text, prefetch
from ._anchors cimport ANCHOR_COUNT, find_anchors

from ..text._scan import is_blank
from ..text.words import inspect

ANCHOR_OFFSET = FIRST_ANCHOR

cdef enum:
    NO_VALUE = 0
    EDGE = 1
    SEVERAL = 2
    MAX_SLOTS = 32
    END = MAX_SLOTS

# The search keeps state for every word of a sentence, so an endless one is cut into pieces.
cdef int MAX_SENTENCE_LENGTH = 5000

cdef enum:
    FORM, PREFIX, SUFFIX, SHAPE, KIND

SPELLING_KINDS = {"form": FORM, "prefix": PREFIX, "suffix": SUFFIX, "shape": SHAPE, "kind": KIND}


cdef str shape_of(str text):
    """Return `Xx` for `София`, `d-x` for `56-годишен` and `dddd` for `2000`."""
    cdef vector[Py_UCS4] shape
    cdef Py_UCS4 character, symbol, previous = 0
    cdef int run = 0
    for character in text:
        symbol = character
        if character.isdigit():
            symbol = "d"
        elif character.isalpha():
            symbol = "X" if character.isupper() else "x"
        run = run + 1 if symbol == previous else 1
        if run <= (4 if symbol == "d" else 2 if symbol == "X" else 1):
            shape.push_back(symbol)
        previous = symbol
    return PyUnicode_FromKindAndData(PyUnicode_4BYTE_KIND, shape.data(), shape.size())


@cython.no_gc
cdef class Attributes:
    """Holds slots of hashed strings, laid out so that the usual single value takes one read.

    `data` has the number of slots, then each slot's value or NO_VALUE or SEVERAL, then a slot and
    a value for each of those SEVERAL, and at last END.
    """

    def __init__(self, slots=()):
        self.fill(slots)

    cdef int fill(self, slots) except -1:
        cdef int slot = 0
        self.open(len(slots))
        for values in slots:
            for value in values:
                self.add(slot, hash_text(<str?>value))
            slot += 1
        for slot in range(<int>self.data.size()):
            self.digest = combine(self.digest + 1, self.data[slot])
        return 0

    cdef int open(self, int slot_count) except -1:
        if slot_count > MAX_SLOTS:
            raise ValueError("too many attributes")
        self.slot_count = slot_count
        self.data.assign(slot_count + 2, NO_VALUE)
        self.data[0], self.data[slot_count + 1] = slot_count, END
        return 0

    cdef int add(self, int slot, uint32_t value) except -1:
        cdef uint32_t old = self.data[1 + slot]
        if old == NO_VALUE and value != NO_VALUE and value != SEVERAL:
            self.data[1 + slot] = value
            return 0
        self.data[1 + slot] = SEVERAL
        self.data.pop_back()
        if old != NO_VALUE and old != SEVERAL:
            self.data.push_back(slot)
            self.data.push_back(old)
        self.data.push_back(slot)
        self.data.push_back(value)
        self.data.push_back(END)
        return 0


# What a template finds beyond the sentence, at a token without a label, and without clusters.
cdef Attributes BEYOND = Attributes([()] * MAX_SLOTS), NOTHING = Attributes([()] * MAX_SLOTS)
for _slot in range(MAX_SLOTS):
    BEYOND.add(_slot, EDGE)
cdef const uint32_t* NO_LABEL = NOTHING.data.data()


@cython.final
@cython.no_gc
cdef class Spelling(Attributes):
    pass


cdef struct Slice:
    int text  # an index into what `texts_of` returns, or -1 if the word lacks the attribute
    Py_ssize_t start, end


cdef tuple texts_of(str word):
    """Return the strings that the attributes of a spelling are slices of."""
    form, token_class = inspect(word)
    return (<str?>form).lower(), shape_of(form), str(token_class)


@cython.final
cdef class Speller:
    """Makes the attributes that follow from a word's letters, as hashes or as strings."""

    cdef vector[int] kinds
    cdef vector[int] sizes

    def __init__(self, slots):
        for kind, size in slots:
            self.kinds.push_back(SPELLING_KINDS[kind])
            self.sizes.push_back(size)

    cdef Slice locate(self, int slot, tuple texts) noexcept:
        cdef int kind = self.kinds[slot], text = 1 if kind == SHAPE else 2 if kind == KIND else 0
        cdef Py_ssize_t size = self.sizes[slot], length = len(<str>texts[text])
        if size > max(length, 3):  # a longer affix would only repeat the form
            return Slice(-1, 0, 0)
        size = min(size, length)
        return Slice(
            text, length - size if kind == SUFFIX else 0, size if kind == PREFIX else length
        )

    def spell(self, str word not None):
        """Return the hashed attributes, or False for white space, which the tagger does not see."""
        if is_blank(word):
            return False
        cdef Spelling spelling = Spelling.__new__(Spelling)
        cdef tuple texts = texts_of(word)
        cdef Slice part
        cdef int slot
        spelling.open(self.kinds.size())
        for slot in range(<int>self.kinds.size()):
            part = self.locate(slot, texts)
            if part.text >= 0:
                spelling.add(slot, hash_slice(texts[part.text], part.start, part.end))
        return spelling

    def spell_out(self, str word not None):
        """Return for each slot the strings that `spell` hashes."""
        cdef tuple texts = texts_of(word)
        cdef Slice part
        slots = []
        for slot in range(<int>self.kinds.size()):
            part = self.locate(slot, texts)
            slots.append([texts[part.text][part.start : part.end]] if part.text >= 0 else [])
        return slots


@cython.final
cdef class Choices(Attributes):
    """Holds a token's lexicon attributes, its candidate labels and the prior class of each."""

    cdef int offer(self, int label, int prior) except -1:
        if label < 0 or prior < 0:
            raise ValueError("neither a label nor a prior is negative")
        self.offered.push_back(Choice(label, prior))
        self.label_limit = max(self.label_limit, label + 1)
        self.prior_limit = max(self.prior_limit, prior + 1)
        return 0


@cython.final
cdef class Batch:
    """Holds sentences that are laid end to end, without their white space."""

    def __init__(self, list spellings not None, list choices not None, list clusters, list lengths):
        cdef Spelling spelling
        cdef Attributes cluster = NOTHING
        cdef Choices choice
        cdef Token token
        cdef int index, length, start = 0
        self.owners, self.size = [spellings, choices, clusters], len(spellings)
        self.slot_counts = [INT_MAX, INT_MAX, INT_MAX]
        self.tokens.reserve(self.size)
        self.origins.reserve(self.size)
        # The tokens point into the cells, which therefore must never move.
        self.cells.reserve(
            SOURCE_COUNT
            * (self.size + REACH * (1 + len(lengths) + self.size // MAX_SENTENCE_LENGTH))
        )
        self.end_sentence()
        token.outside = Outside(NULL, NULL, 0, 1)
        for length in lengths:
            if not 0 <= length <= min(self.size, len(choices), len(clusters or choices)) - start:
                raise ValueError("the sentences are longer than the tokens")
            for index in range(start, start + length):
                if spellings[index] is False:
                    continue
                spelling, choice = spellings[index], choices[index]
                if clusters:
                    cluster = clusters[index]
                if spelling is None or choice is None or cluster is None:
                    raise TypeError("a token needs a spelling, choices and a cluster")
                token.choices = choice.offered.data()
                token.choice_count, token.is_bound = choice.offered.size(), choice.is_bound
                token.own_sum = &spelling.own_sum
                token.own_key = combine(choice.digest + 1, cluster.digest)
                if <int>self.tokens.size() - self.starts.back() == MAX_SENTENCE_LENGTH:
                    self.end_sentence()
                token.cells = self.cells.data() + self.cells.size()
                self.cells.push_back(spelling.data.data())
                self.cells.push_back(choice.data.data())
                self.cells.push_back(cluster.data.data())
                self.cells.push_back(NO_LABEL)
                prefetch(spelling.data.data())
                prefetch(choice.data.data())
                prefetch(token.choices)
                prefetch(&spelling.own_sum)
                self.tokens.push_back(token)
                self.origins.push_back(index)
                self.slot_counts[SPELLING] = min(self.slot_counts[SPELLING], spelling.slot_count)
                self.slot_counts[LEXICON] = min(self.slot_counts[LEXICON], choice.slot_count)
                self.slot_counts[CLUSTER] = min(
                    self.slot_counts[CLUSTER], cluster.slot_count if clusters else 0
                )
                self.label_limit = max(self.label_limit, choice.label_limit)
                self.prior_limit = max(self.prior_limit, choice.prior_limit)
            if <int>self.tokens.size() > self.starts.back():
                self.end_sentence()
            start += length

    cdef int end_sentence(self) except -1:
        self.starts.push_back(self.tokens.size())
        self.cells.resize(self.cells.size() + REACH * SOURCE_COUNT, BEYOND.data.data())
        return 0

    def add_outside(
        self,
        const int32_t[:, ::1] labels not None,
        const float[:, ::1] scores not None,
        float weight,
    ):
        """Take the fields of `OutsideScores`."""
        if not (
            labels.shape[0] == scores.shape[0] == self.size and labels.shape[1] == scores.shape[1]
        ):
            raise ValueError("the outside scores need a row for each token")
        cdef size_t index
        cdef int row, column
        self.owners += [labels, scores]
        for index in range(self.tokens.size()):
            row = self.origins[index]
            self.tokens[index].outside = Outside(
                &labels[row, 0], &scores[row, 0], labels.shape[1], weight
            )
            for column in range(labels.shape[1]):
                self.label_limit = max(self.label_limit, labels[row, column] + 1)

    @property
    def sentence_count(self):
        return self.starts.size() - 1

    def __len__(self):
        return self.tokens.size()


@cython.final
cdef class Extractor:
    def __init__(self, templates, labels, roles):
        """A template is a name and atoms of (source, slot, offset); `labels` are Attributes."""
        cdef Template compiled
        cdef Attributes label
        self.groups.resize(GROUP_COUNT)
        for name, atoms in templates:
            if not 0 < len(atoms) <= MAX_ATOMS:
                raise ValueError(f"template {name} has too many parts")
            compiled.seed, compiled.size = combine(0, hash_text(name)), len(atoms)
            for i, (source, slot, offset) in enumerate(atoms):
                if FIRST_ANCHOR <= offset < FIRST_ANCHOR + ANCHOR_COUNT:
                    compiled.atoms[i] = Atom(1 + offset - FIRST_ANCHOR, source, slot)
                elif abs(offset) <= REACH and (source, offset) != (LABEL, 0):
                    compiled.atoms[i] = Atom(0, offset * SOURCE_COUNT + source, slot)
                else:
                    raise ValueError(f"template {name} looks out of reach")
                if not (0 <= source < SOURCE_COUNT and 0 <= slot < MAX_SLOTS):
                    raise ValueError(f"template {name} reads an attribute that does not exist")
                self.slot_counts[source] = max(self.slot_counts[source], slot + 1)
            if any([far >= FIRST_ANCHOR or (at == LABEL and abs(far) > 2) for at, _, far in atoms]):
                self.groups[<int>REVIEW].push_back(compiled)
            elif any([atom[0] == LABEL for atom in atoms]):
                self.groups[<int>CONTEXTUAL].push_back(compiled)
            else:
                self.groups[NEARBY if any([atom[2] for atom in atoms]) else OWN].push_back(compiled)
        self.owners, self.roles = tuple(labels), roles
        if self.roles.size() != <size_t>len(self.owners):
            raise ValueError("each label needs a role")
        for label in self.owners:
            if label.slot_count < self.slot_counts[LABEL]:
                raise ValueError("a label lacks attributes that the templates read")
            self.label_attributes.push_back(label.data.data())

    cdef int check(self, Batch batch) except -1:
        if (
            batch.slot_counts[SPELLING] < self.slot_counts[SPELLING]
            or batch.slot_counts[LEXICON] < self.slot_counts[LEXICON]
            or batch.slot_counts[CLUSTER] < self.slot_counts[CLUSTER]
            or <size_t>batch.label_limit > self.label_attributes.size()
        ):
            raise ValueError("the batch was encoded for another model")
        return 0

    cdef inline void show_label(
        self, const Token* tokens, int length, int place, int label
    ) noexcept nogil:
        if 0 <= place < length:
            tokens[place].cells[LABEL] = (
                NO_LABEL if label == UNTAGGED else self.label_attributes[label]
            )

    cdef void show_context(
        self, const Token* tokens, int length, int position, const Context* context
    ) noexcept nogil:
        """Put the labels that the token's templates may read into their cells."""
        cdef int side, place
        for side in range(4):
            place = position + side - (2 if side < 2 else 1)
            self.show_label(tokens, length, place, context.labels[side])
        if context.sentence:
            for place in range(max(position - REACH, 0), min(position + REACH + 1, length)):
                self.show_label(tokens, length, place, context.sentence[place])
            for side in range(ANCHOR_COUNT):
                place = context.anchors[side]
                if place >= 0:
                    self.show_label(tokens, length, place, context.sentence[place])

    cdef void extract(
        self, Group group, const Token* tokens, int length, int position, const Context* context,
        vector[uint64_t]& keys,
    ) noexcept nogil:
        """Append the features of one group. REVIEW needs the labels that CONTEXTUAL shows."""
        cdef const uint32_t** anchors[1 + ANCHOR_COUNT]
        cdef int a
        anchors[0] = tokens[position].cells
        if group == CONTEXTUAL:
            self.show_context(tokens, length, position, context)
        elif group == REVIEW:
            for a in range(ANCHOR_COUNT):
                anchors[1 + a] = tokens[0].cells + context.anchors[a] * SOURCE_COUNT
        cdef size_t t, count = self.groups[<int>group].size(), size = keys.size()
        cdef const Template* template = self.groups[<int>group].data()
        cdef const Atom* atom
        cdef uint64_t key
        cdef uint32_t value
        cdef bint is_whole, has_several
        keys.resize(size + count)
        for t in range(count):
            key, is_whole, has_several = template.seed, True, False
            for a in range(template.size):
                atom = &template.atoms[a]
                value = anchors[atom.anchor][atom.cell][1 + atom.slot]
                is_whole &= value != NO_VALUE
                has_several |= value == SEVERAL
                key = combine(key, value)
            if has_several and is_whole:
                keys.resize(size)
                add_combinations(template, anchors, keys)
                size = keys.size()
                keys.resize(size + count - t)
            else:
                # Whether a feature exists is hard to predict, so this does not branch on it.
                keys[size] = key
                size += is_whole
            template += 1
        keys.resize(size)

    def gold_keys(self, Batch batch not None, const int32_t[::1] gold not None, sentences):
        """Return the features of the tokens in doubt in these sentences, amid gold labels."""
        cdef vector[uint64_t] keys
        cdef Context context
        cdef vector[int] anchors
        cdef int start, length, position
        cdef size_t sentence
        cdef int group
        self.check(batch)
        check_labels(gold, len(batch), self.label_attributes.size())
        for sentence in range(batch.starts.size() - 1)[sentences]:
            start = batch.starts[sentence]
            length = batch.starts[sentence + 1] - start
            find_anchors(&gold[start], length, self.roles.data(), anchors)
            for position in range(length):
                if is_decided(&batch.tokens[start + position]):
                    continue
                context = review_context(&gold[start], length, position, anchors)
                for group in range(GROUP_COUNT):
                    self.extract(
                        <Group>group, &batch.tokens[start], length, position, &context, keys
                    )
        if keys.empty():
            return np.zeros(0, np.uint64)
        return np.array(<uint64_t[:keys.size()]>keys.data())


cdef void add_combinations(
    const Template* template, const uint32_t*** anchors, vector[uint64_t]& keys
) noexcept nogil:
    """Append one feature for each combination of the atoms' values."""
    cdef size_t k, last, first = keys.size()
    cdef const Atom* atom
    cdef const uint32_t* data
    cdef const uint32_t* pair
    cdef uint64_t key
    cdef int a
    cdef bint is_first
    keys.push_back(template.seed)
    for a in range(template.size):
        atom = &template.atoms[a]
        last = keys.size()
        data = anchors[atom.anchor][atom.cell]
        for k in range(first, last):
            key = keys[k]
            keys[k] = combine(key, data[1 + atom.slot])
            pair, is_first = data + 1 + data[0], True
            while pair[0] != END:
                if pair[0] == <uint32_t>atom.slot:
                    if is_first:
                        keys[k], is_first = combine(key, pair[1]), False
                    else:
                        keys.push_back(combine(key, pair[1]))
                pair += 2


cdef Context review_context(
    const int32_t* labels, int length, int position, vector[int]& anchors
) noexcept nogil:
    cdef Context context
    cdef int side, place
    for side in range(4):
        place = position + side - (2 if side < 2 else 1)
        context.labels[side] = labels[place] if 0 <= place < length else UNTAGGED
    context.sentence, context.anchors = labels, &anchors[<size_t>position * ANCHOR_COUNT]
    return context


def check_labels(labels, size, label_count):
    labels = np.asarray(labels)
    if len(labels) != size or ((labels < UNTAGGED) | (labels >= label_count)).any():
        raise ValueError("the gold labels do not fit the batch")
