"""The scorer: features are summed into a vector, which each label's rows then weigh.

A label's score is the sum of its parts' scores, plus its prior's if the lexicon offers it.
Scoring every label is slow, so a gate first judges whether the lexicon may have missed the tag.
"""

cimport cython
from libc.math cimport INFINITY, expf, logf

from itertools import count

import numpy as np

from ..hashing cimport prefetch
from ._vectors cimport LANES, MAX_WIDTH, add_quantised, add_scaled, dot, multiply, next_above

cdef enum:
    NO_ROW = -1
    CACHE_LINE = 64

# A label that scores this far below the best has no chance, and no gradient worth applying.
cdef float NEGLIGIBLE = -10
# Final weights need only the labels that add to a probability or may be an alternative.
cdef float UNLIKELY = -7

cdef object SERIALS = count(1)

WIDTH_STEP, WIDTH_LIMIT = LANES, MAX_WIDTH


cdef inline uint32_t check_of(uint64_t key) noexcept nogil:
    """Return what tells a feature from others in its slot. An empty slot has 0."""
    return (key >> 32) | 1


cdef object aligned_zeros(shape, dtype):
    """Return an array that starts with a cache line, so that no row straddles two."""
    size = np.prod(shape) * np.dtype(dtype).itemsize
    memory = np.zeros(size + CACHE_LINE, np.uint8)
    start = -memory.ctypes.data % CACHE_LINE
    return memory[start : start + size].view(dtype).reshape(shape)


@cython.final
cdef class Scorer:
    def __init__(
        self,
        Extractor extractor not None,
        const uint64_t[::1] keys not None,
        embeddings,
        float scale,
        float[:, ::1] outputs not None,
        label_rows,
        int prior_count,
        int open_count,
    ):
        """`embeddings` are float32, or int8 in steps of `scale`.

        Only the first `open_count` labels can win without being candidates.
        """
        self.extractor, self.outputs, self.scale = extractor, outputs, scale
        self.serial = next(SERIALS)
        self.prior_count, self.open_count = prior_count, open_count
        self.width, self.label_rows = outputs.shape[1], label_rows
        self.is_quantised = embeddings.dtype == "int8"
        if not self.is_quantised:
            self.embeddings = embeddings
        if (
            embeddings.shape != (keys.shape[0], self.width)
            or not 0 < self.width <= MAX_WIDTH
            or self.width % LANES
            or not 0 < open_count <= len(label_rows)
            or self.label_rows.size() != extractor.label_attributes.size()
            or not 0 <= prior_count <= outputs.shape[0] - FIRST_PRIOR_ROW
            or any([not 0 <= row < outputs.shape[0] for rows in label_rows for row in rows])
        ):
            raise ValueError("the weights do not fit together")

        if self.is_quantised:
            vectors = np.array([np.asarray(outputs)[rows].sum(axis=0) for rows in label_rows])
            self.label_vectors, self.open_columns = vectors, vectors[:open_count].T.copy()

        cdef size_t slot
        cdef int32_t row
        self.slots.build(&keys[0], keys.shape[0])
        self.checks.assign(self.slots.size(), 0)
        self.row_of_slot.assign(self.slots.size(), 0)
        cdef int32_t[::1] slot_of_row = np.empty(keys.shape[0], np.int32)
        for row in range(keys.shape[0]):
            slot = slot_of_row[row] = self.slots.slot_of(keys[row])
            self.checks[slot], self.row_of_slot[slot] = check_of(keys[row]), row
        if self.is_quantised:
            table = aligned_zeros((self.slots.size(), self.width), np.int8)
            table[np.asarray(slot_of_row)] = embeddings
            self.quantised = table

    cdef int check(self, Batch batch) except -1:
        if batch.prior_limit > self.prior_count:
            raise ValueError("the batch was encoded for another model")
        return self.extractor.check(batch)

    cdef void find_rows(
        self, Group first, Group last, const Token* tokens, int length, int position,
        const Context* context, Scratch* work,
    ) noexcept nogil:
        """Append to `work.rows` the rows of those features of these groups that the model has."""
        cdef int group
        work.keys.clear()
        for group in range(<int>first, <int>last + 1):
            self.extractor.extract(<Group>group, tokens, length, position, context, work.keys)
        cdef size_t k, start = work.rows.size(), size = start, count = work.keys.size()
        cdef const uint64_t* keys = work.keys.data()
        cdef const uint32_t* checks = self.checks.data()
        cdef int32_t slot
        work.rows.resize(start + count)
        cdef int32_t* rows = work.rows.data()
        for k in range(count):
            rows[start + k] = self.slots.slot_of(keys[k])
            prefetch(checks + rows[start + k])
        for k in range(count):
            slot = rows[size] = rows[start + k]
            size += checks[slot] == check_of(keys[k])
        if self.is_quantised:
            for k in range(start, size):
                prefetch(&self.quantised[rows[k], 0])
        else:
            for k in range(start, size):
                rows[k] = self.row_of_slot[rows[k]]
        work.rows.resize(size)

    cdef void add_rows(self, float* total, const int32_t* rows, size_t count) noexcept nogil:
        cdef size_t r
        if self.is_quantised:
            add_quantised(total, &self.quantised[0, 0], rows, count, self.scale, self.width)
        else:
            for r in range(count):
                add_scaled(total, &self.embeddings[rows[r], 0], 1, self.width)

    cdef float doubt(self, const float* hidden, const Token* token) noexcept nogil:
        """Return the probability that the label is not among the token's candidates."""
        if token.is_bound:
            return 0
        if token.choice_count == 0:
            return 1
        return self.gate(hidden)

    cdef float gate(self, const float* hidden) noexcept nogil:
        return 1 / (1 + expf(-dot(hidden, &self.outputs[GATE_ROW, 0], self.width)))

    cdef float score_label(self, const float* hidden, int label) noexcept nogil:
        cdef float total = 0
        cdef int row
        if self.is_quantised:
            return dot(hidden, &self.label_vectors[label, 0], self.width)
        for row in self.label_rows[label]:
            total += dot(hidden, &self.outputs[row, 0], self.width)
        return total

    cdef void add_open_labels(self, const float* hidden, Scratch* work) noexcept nogil:
        """Add the labels that are not yet actions and come near the best one."""
        cdef int label, row
        cdef float best = -INFINITY, margin = UNLIKELY if self.is_quantised else NEGLIGIBLE
        cdef Action action
        work.label_scores.resize(self.open_count)
        cdef float* scores = work.label_scores.data()
        if self.is_quantised:
            multiply(scores, hidden, &self.open_columns[0, 0], self.width, self.open_count)
        else:  # labels share rows, so each row is weighed once
            work.output_scores.resize(self.outputs.shape[0])
            for row in range(self.outputs.shape[0]):
                work.output_scores[row] = dot(hidden, &self.outputs[row, 0], self.width)
            for label in range(self.open_count):
                scores[label] = 0
                for row in self.label_rows[label]:
                    scores[label] += work.output_scores[row]
        for action in work.actions:
            best = max(best, action.score)
            if action.label < self.open_count:
                scores[action.label] = -INFINITY
        label = next_above(scores, 0, self.open_count, best + margin)
        while label < self.open_count:
            best = max(best, scores[label])
            work.actions.push_back(Action(label, NO_ROW, scores[label]))
            label = next_above(scores, label + 1, self.open_count, best + margin)
        if work.actions.empty():  # the weights are not numbers
            work.actions.push_back(Action(0, NO_ROW, 0))

    cdef void add_outside(
        self, const float* hidden, const Token* token, Scratch* work
    ) noexcept nogil:
        """Weigh the scores and add the bonuses. A label with a bonus competes unless it may not."""
        cdef size_t a
        cdef int i, label
        for a in range(work.actions.size()):
            work.actions[a].score *= token.outside.own_weight
        for i in range(token.outside.count):
            label = token.outside.labels[i]
            for a in range(work.actions.size()):
                if work.actions[a].label == label:
                    work.actions[a].score += token.outside.scores[i]
                    break
            else:
                if label >= 0 and not token.is_bound:
                    work.actions.push_back(Action(
                        label,
                        NO_ROW,
                        token.outside.own_weight * self.score_label(hidden, label)
                        + token.outside.scores[i],
                    ))

    cdef void score(
        self, const float* hidden, const Token* token, bint all_labels, Scratch* work
    ) noexcept nogil:
        """Fill `work.actions` with labels and their log probabilities."""
        cdef int c, prior
        cdef size_t a
        cdef float best = -INFINITY, total = 0
        work.actions.clear()
        if token.choice_count == 1 and not all_labels and not token.outside.count:
            work.actions.push_back(Action(token.choices[0].label, NO_ROW, 0))
            return
        for c in range(token.choice_count):
            prior = FIRST_PRIOR_ROW + token.choices[c].prior
            work.actions.push_back(Action(
                token.choices[c].label,
                prior,
                self.score_label(hidden, token.choices[c].label)
                + dot(hidden, &self.outputs[prior, 0], self.width),
            ))
        if all_labels:
            self.add_open_labels(hidden, work)
        if token.outside.count:
            self.add_outside(hidden, token, work)
        for a in range(work.actions.size()):
            best = max(best, work.actions[a].score)
        for a in range(work.actions.size()):
            total += expf(work.actions[a].score - best)
        total = best + logf(total)
        for a in range(work.actions.size()):
            work.actions[a].score -= total
