"""Guided learning: training runs the search, so the order of inference is learned too.

Each step updates toward the gold label in the context that the search has reached. A right step
is accepted; a wrong one goes back into the queue and is tried again.

A greedy search cannot take a label back, so for it the label that the neighbours then see is drawn
from the model, which teaches them that it can be wrong. A beam needs them to trust it instead.
"""

cimport cython
from libc.math cimport expf, fabsf
from libc.stdint cimport int32_t, uint64_t
from libc.string cimport memset
from libcpp.vector cimport vector

import numpy as np

from ._features cimport OWN, REVIEW, UNTAGGED, Batch, Context, Token, last_group, review_context
from ._scorer cimport GATE_ROW, Action, Scorer, Scratch
from ._search cimport NONE, Hypothesis, Search
from ._vectors cimport MAX_WIDTH, adagrad, add_scaled, rectify

from ._features import check_labels

cdef int MAX_RETRIES = 1
# Smaller gradients are not worth an update.
cdef float MIN_GRADIENT = 1e-4
# The loss of a gold label that was too unlikely to be scored.
cdef float UNSCORED_LOSS = 10
cdef float MIN_REVIEWED_LOSS = 0.005
cdef float INITIAL_SQUARES = 0.01


@cython.final
cdef class Learner:
    """Updates a float32 scorer's weights in place, with softmax loss and AdaGrad."""

    cdef Scorer scorer
    cdef Search search
    cdef float[:, ::1] embedding_squares
    cdef float[:, ::1] output_squares
    cdef vector[float] output_gradients
    cdef vector[int] retries
    cdef vector[float] losses
    cdef vector[int32_t] labels
    cdef Scratch work
    cdef uint64_t random_state
    cdef bint is_greedy
    cdef float rate
    cdef float dropout

    def __init__(self, Scorer scorer not None, bint is_guided, bint is_greedy, uint64_t seed):
        if scorer.is_quantised:
            raise ValueError("quantised weights cannot learn")
        self.scorer, self.search = scorer, Search(scorer, is_guided, 1)
        self.embedding_squares = np.full_like(scorer.embeddings, INITIAL_SQUARES)
        self.output_squares = np.full_like(scorer.outputs, INITIAL_SQUARES)
        self.output_gradients.assign(scorer.outputs.shape[0], 0)
        self.is_greedy, self.random_state = is_greedy, seed

    def learn(
        self, Batch batch not None, const int32_t[::1] gold not None, float rate, float dropout
    ):
        """Return the loss. A gold label of -1 is unknown."""
        self.scorer.check(batch)
        check_labels(gold, len(batch), self.scorer.label_rows.size())
        self.rate, self.dropout = rate, dropout
        cdef double loss = 0
        cdef size_t sentence
        cdef int start
        for sentence in range(batch.starts.size() - 1):
            start = batch.starts[sentence]
            loss += self.learn_sentence(
                &batch.tokens[start], batch.starts[sentence + 1] - start, &gold[start]
            )
        return loss

    cdef double learn_sentence(
        self, const Token* tokens, int length, const int32_t* gold
    ) noexcept nogil:
        cdef double loss = 0
        cdef Hypothesis* best
        cdef Context context
        cdef int label
        self.retries.assign(length, 0)
        self.losses.assign(length, 0)
        self.search.begin(tokens, length)
        cdef int position = self.search.next_position()
        while position != NONE:
            best = &self.search.places[position].proposals[0]
            if gold[position] != UNTAGGED:
                context = self.search.context_of(best.left, best.right)
                self.losses[position] = self.update(
                    tokens, length, position, &context, gold[position]
                )
                loss += self.losses[position]
                if best.label != gold[position] and self.retries[position] < MAX_RETRIES:
                    self.retries[position] += 1
                    self.search.reconsider(position)
                    position = self.search.next_position()
                    continue
                label = gold[position]
                if self.is_greedy and not self.work.actions.empty():
                    label = self.sample()
                best[0] = self.search.join(position, Action(label, 0, 0), best.left, best.right)
            self.search.commit(position)
            position = self.search.next_position()
        if not self.scorer.extractor.groups[<int>REVIEW].empty():
            self.learn_review(tokens, length, gold)
        return loss

    cdef void learn_review(self, const Token* tokens, int length, const int32_t* gold) noexcept nogil:
        """Update once more for the tokens that were in doubt, amid the labels that the search left.
        """
        cdef Context context
        cdef int position
        self.labels.resize(length)
        self.search.read_labels(self.labels.data())
        for position in range(length):
            if self.losses[position] > MIN_REVIEWED_LOSS:
                context = review_context(self.labels.data(), length, position, self.search.anchors)
                self.update(tokens, length, position, &context, gold[position])

    cdef int sample(self) noexcept nogil:
        """Draw from the last update's distribution."""
        cdef float rest = self.random()
        cdef Action action
        for action in self.work.actions:
            rest -= expf(action.score)
            if rest <= 0:
                return action.label
        return self.work.actions[0].label

    cdef float update(
        self, const Token* tokens, int length, int position, const Context* context, int gold
    ) noexcept nogil:
        cdef const Token* token = &tokens[position]
        cdef float hidden[MAX_WIDTH]
        cdef float gradient[MAX_WIDTH]
        cdef int i, row, width = self.scorer.width
        cdef bint is_offered = False
        self.work.actions.clear()
        for i in range(token.choice_count):
            is_offered |= token.choices[i].label == gold
        if token.is_bound and (token.choice_count == 1 or not is_offered):
            return 0
        if not is_offered and gold >= self.scorer.open_count:
            return 0

        self.embed_with_dropout(tokens, length, position, context, hidden)
        self.scorer.score(hidden, token, not token.is_bound, &self.work)
        cdef float loss = self.softmax_gradients(gold)
        if not token.is_bound:
            self.output_gradients[GATE_ROW] = self.scorer.doubt(hidden, token) - (not is_offered)

        cdef float change
        cdef bint has_changed = False
        memset(gradient, 0, width * sizeof(float))
        for row in range(self.scorer.outputs.shape[0]):
            change, self.output_gradients[row] = self.output_gradients[row], 0
            if fabsf(change) > MIN_GRADIENT:
                has_changed = True
                add_scaled(gradient, &self.scorer.outputs[row, 0], change, width)
                adagrad(
                    &self.scorer.outputs[row, 0], &self.output_squares[row, 0],
                    hidden, change, self.rate, width,
                )
        if has_changed:
            for i in range(width // 2):
                gradient[i] *= hidden[i] > 0
            for row in self.work.rows:
                adagrad(
                    &self.scorer.embeddings[row, 0], &self.embedding_squares[row, 0],
                    gradient, 1, self.rate, width,
                )
        return loss

    cdef void embed_with_dropout(
        self, const Token* tokens, int length, int position, const Context* context, float* hidden
    ) noexcept nogil:
        """Sum the features, and leave the rows that were used in `work.rows`."""
        cdef size_t r, kept = 0
        cdef int i, width = self.scorer.width
        self.work.rows.clear()
        self.scorer.find_rows(
            OWN, last_group(context), tokens, length, position, context, &self.work
        )
        for r in range(self.work.rows.size()):
            if self.random() >= self.dropout:
                self.work.rows[kept] = self.work.rows[r]
                kept += 1
        self.work.rows.resize(kept)
        memset(hidden, 0, width * sizeof(float))
        self.scorer.add_rows(hidden, self.work.rows.data(), kept)
        for i in range(width):
            hidden[i] /= 1 - self.dropout
        rectify(hidden, width // 2)

    cdef float softmax_gradients(self, int gold) noexcept nogil:
        """Spread the error of each scored label over its output rows, and return the loss."""
        cdef float error, loss = UNSCORED_LOSS
        cdef Action action
        cdef int row
        for row in self.scorer.label_rows[gold]:
            self.output_gradients[row] -= 1
        for action in self.work.actions:
            error = expf(action.score)
            for row in self.scorer.label_rows[action.label]:
                self.output_gradients[row] += error
            if action.label == gold:
                loss, error = -action.score, error - 1
            if action.prior >= 0:
                self.output_gradients[action.prior] += error
        return loss

    cdef inline float random(self) noexcept nogil:
        """Return a uniform number in [0, 1), from Knuth's 64-bit linear congruential generator."""
        self.random_state = self.random_state * 6364136223846793005ULL + 1442695040888963407ULL
        return (self.random_state >> 40) / 16777216.0
