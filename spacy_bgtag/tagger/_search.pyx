"""Guided search (Shen, Satta and Joshi, 2007): tag the surest token next, wherever it is.

Tagged tokens form spans that grow and merge. Each span keeps its best hypotheses, told apart by
the two labels at each edge. Left to right is the same search with a fixed order.
"""

cimport cython
from libc.math cimport logf, powf
from libc.string cimport memcmp, memcpy

from ._anchors cimport find_anchors
from ._features cimport (
    CONTEXTUAL, NEARBY, OWN, REVIEW, UNTAGGED, Batch, OwnSum, is_decided, last_group, review_context
)
from ._rankings cimport Rankings
from ._vectors cimport MAX_WIDTH, rectify

cdef enum:
    BLOCK = 32

# Hypotheses whose log probability is this far below the best are dropped.
cdef float BEAM_MARGIN = 3
# A token whose best log probability is above this is not scored again as its context grows.
cdef float SETTLED = -0.04
# A word with one label is not scored in context if its own features leave less doubt than this.
cdef float PLAIN_DOUBT = 0.08
# On average, context multiplies the log of such a word's doubt by this.
cdef float CONTEXT_GAIN = 1.6
cdef float MAX_DOUBT = 0.999
# The doubt at which labels outside the lexicon are scored, to choose one and to list alternatives.
cdef float SEARCH_TOLERANCE = 0.25
cdef float REVIEW_TOLERANCE = 0.04

BEAM_LIMIT = MAX_BEAM


cdef void offer(Place* place, const Hypothesis* new, int beam) noexcept nogil:
    """Keep the best proposals in order, one for each combination of edge labels."""
    cdef int index = place.proposal_count
    cdef int i
    for i in range(place.proposal_count):
        if (
            memcmp(place.proposals[i].first, new.first, sizeof(new.first)) == 0
            and memcmp(place.proposals[i].last, new.last, sizeof(new.last)) == 0
        ):
            index = i
    if index == beam:
        index -= 1
    if index == place.proposal_count:
        place.proposal_count += 1
    elif not new.score > place.proposals[index].score:
        return
    while index > 0 and new.score > place.proposals[index - 1].score:
        place.proposals[index] = place.proposals[index - 1]
        index -= 1
    place.proposals[index] = new[0]


@cython.final
cdef class Search:
    """Holds the state of one sentence, so each thread needs its own."""

    def __init__(self, Scorer scorer not None, bint is_guided, int beam, float haste=1):
        """`haste` multiplies the doubts that are too small to score a token further."""
        if not 0 < beam <= MAX_BEAM:
            raise ValueError(f"the beam must be from 1 to {MAX_BEAM}")
        self.scorer, self.is_guided, self.beam, self.haste = scorer, is_guided, beam, haste

    def decode(self, Batch batch not None, Rankings rankings not None, float min_ratio):
        """Return the label of every token, and its confidence with its alternatives."""
        self.scorer.check(batch)
        if <size_t>len(rankings.labels) != self.scorer.label_rows.size():
            raise ValueError("the rankings are those of another model")
        cdef list labels = [rankings.space_label] * batch.size
        cdef list confidences = [rankings.space_confidence] * batch.size
        cdef vector[int32_t] chosen = vector[int32_t](batch.tokens.size())
        cdef const Place* place
        cdef size_t sentence
        cdef int start, position, origin
        for sentence in range(batch.starts.size() - 1):
            start = batch.starts[sentence]
            self.begin(&batch.tokens[start], batch.starts[sentence + 1] - start)
            position = self.next_position()
            while position != NONE:
                self.commit(position)
                position = self.next_position()
            self.read_labels(&chosen[start])
            for position in range(self.length):
                self.review(position, &chosen[start])
                place, origin = &self.places[position], batch.origins[start + position]
                confidences[origin] = rankings.summarise(
                    chosen[start + position], place.actions, place.action_count, min_ratio
                )
                labels[origin] = rankings.labels[chosen[start + position]]
        return labels, confidences

    cdef void begin(self, const Token* tokens, int length) noexcept nogil:
        cdef int position
        self.tokens, self.length = tokens, length
        self.hypotheses.clear()
        if <int>self.places.size() < length:
            self.places.resize(length)
            self.fixed_sums.resize(<size_t>length * self.scorer.width)
        for position in range(length):
            self.places[position].is_tagged = False
            self.places[position].tolerance = 1 if self.is_guided else SEARCH_TOLERANCE
            self.places[position].action_count = 0
        for position in range((length + BLOCK - 1) // BLOCK):
            self.sum_fixed(position * BLOCK, min((position + 1) * BLOCK, length))
        # Decided tokens would come first in any case. This spares scoring their neighbours twice.
        for position in range(length if self.is_guided and self.scorer.is_quantised else 0):
            if self.places[position].is_decided:
                self.score_proposals(position)
                self.merge(position)
        for position in range(length if self.is_guided else 1):
            if not self.places[position].is_tagged:
                self.propose(position)

    cdef int next_position(self) noexcept nogil:
        cdef pair[float, int] top
        cdef Place* place
        while not self.queue.empty():
            top = self.queue.top()
            self.queue.pop()
            place = &self.places[-top.second]
            # A token that was scored again leaves its older entries behind.
            if place.is_tagged or place.priority < top.first:
                continue
            if not place.doubt > SEARCH_TOLERANCE:
                return -top.second
            place.tolerance, place.action_count = SEARCH_TOLERANCE, 0
            self.propose(-top.second)
        return NONE

    cdef void sum_fixed(self, int start, int end) noexcept nogil:
        """Sum the features that read no label, for at most BLOCK tokens.

        All their rows are found before any is added, so that they arrive from memory together.
        """
        cdef size_t edges[BLOCK + 1]
        cdef const Token* token
        cdef Place* place
        cdef int position, i, width = self.scorer.width
        for position in range(start, end):
            token, place = &self.tokens[position], &self.places[position]
            place.is_decided, place.own_doubt = is_decided(token), 0
            if not place.is_decided:
                self.sum_own(position)
                if self.is_plain(token):
                    place.is_decided = True
                    place.own_doubt = powf(token.own_sum.doubt, CONTEXT_GAIN)
            if not place.is_decided:
                memcpy(self.fixed_sum(position), token.own_sum.values.data(), width * sizeof(float))
        self.work.rows.clear()
        edges[0] = 0
        for i in range(end - start):
            if not self.places[start + i].is_decided:
                self.scorer.find_rows(
                    NEARBY, NEARBY, self.tokens, self.length, start + i, NULL, &self.work
                )
            edges[i + 1] = self.work.rows.size()
        for i in range(end - start):
            if edges[i + 1] > edges[i]:
                self.scorer.add_rows(
                    self.fixed_sum(start + i), &self.work.rows[edges[i]], edges[i + 1] - edges[i]
                )

    cdef inline float* fixed_sum(self, int position) noexcept nogil:
        return &self.fixed_sums[<size_t>position * self.scorer.width]

    cdef inline bint is_plain(self, const Token* token) noexcept nogil:
        """Return whether the word has one label, and is too sure of it to need its context."""
        return (
            self.scorer.is_quantised
            and token.choice_count == 1
            and token.own_sum.doubt < self.haste * PLAIN_DOUBT
            and not token.outside.count
        )

    cdef void sum_own(self, int position) noexcept nogil:
        """Bring the sum that is kept with the spelling up to date. In training it never is."""
        cdef const Token* token = &self.tokens[position]
        cdef OwnSum* own = token.own_sum
        cdef float hidden[MAX_WIDTH]
        cdef int width = self.scorer.width
        if self.scorer.is_quantised and own.key == token.own_key + self.scorer.serial:
            return
        own.key = token.own_key + self.scorer.serial
        own.values.assign(width, 0)
        self.work.rows.clear()
        self.scorer.find_rows(OWN, OWN, self.tokens, self.length, position, NULL, &self.work)
        self.scorer.add_rows(own.values.data(), self.work.rows.data(), self.work.rows.size())
        memcpy(hidden, own.values.data(), width * sizeof(float))
        rectify(hidden, width // 2)
        own.doubt = self.scorer.gate(hidden)

    cdef void reconsider(self, int position) noexcept nogil:
        """Score the token afresh, after the weights have changed."""
        self.places[position].action_count = 0
        self.sum_fixed(position, position + 1)
        self.propose(position)

    cdef void propose(self, int position) noexcept nogil:
        self.score_proposals(position)
        self.queue.push(pair[float, int](self.places[position].priority, -position))

    cdef void score_proposals(self, int position) noexcept nogil:
        """Score the token under every pair of hypotheses of the spans beside it."""
        cdef Place* place = &self.places[position]
        cdef int firsts[2]
        cdef int counts[2]
        cdef int side, neighbour, left, right, a
        cdef float base
        cdef Context context
        cdef Hypothesis hypothesis
        for side in range(2):
            neighbour = position - 1 + 2 * side
            firsts[side], counts[side] = NONE, 1
            if 0 <= neighbour < self.length and self.places[neighbour].is_tagged:
                firsts[side] = self.places[neighbour].first_hypothesis
                counts[side] = self.places[neighbour].hypothesis_count
        place.proposal_count = 0
        for left in range(firsts[0], firsts[0] + counts[0]):
            for right in range(firsts[1], firsts[1] + counts[1]):
                context = self.context_of(left, right)
                self.rank_actions(position, &context)
                for a in range(min(place.action_count, self.beam)):
                    hypothesis = self.join(position, place.actions[a], left, right)
                    offer(place, &hypothesis, self.beam)
        base = place.proposals[0].score
        while place.proposals[place.proposal_count - 1].score < base - BEAM_MARGIN:
            place.proposal_count -= 1
        # A span's best hypothesis scores 0, so `base` is how sure this step is. NaN sorts last.
        place.priority = base if base == base else -1e30

    cdef void rank_actions(self, int position, const Context* context) noexcept nogil:
        cdef Place* place = &self.places[position]
        cdef const Token* token = &self.tokens[position]
        cdef float hidden[MAX_WIDTH]
        cdef int index, width = self.scorer.width
        cdef size_t a
        cdef Action action
        if place.action_count and (
            place.actions[0].score > self.haste * SETTLED
            or memcmp(&place.context, context, sizeof(Context)) == 0
        ):
            return
        place.context, place.action_count, place.doubt = context[0], 0, 0
        if place.is_decided:
            place.actions[0] = Action(token.choices[0].label, 0, -place.own_doubt)
            place.action_count = 1
            return
        memcpy(hidden, self.fixed_sum(position), width * sizeof(float))
        self.work.rows.clear()
        self.scorer.find_rows(
            CONTEXTUAL, last_group(context), self.tokens, self.length, position, context, &self.work
        )
        self.scorer.add_rows(hidden, self.work.rows.data(), self.work.rows.size())
        rectify(hidden, width // 2)
        cdef float doubt = self.scorer.doubt(hidden, token)
        cdef bint all_labels = token.choice_count == 0 or doubt > place.tolerance
        cdef float penalty = 0 if all_labels else logf(1 - min(doubt, MAX_DOUBT))
        place.doubt = 0 if all_labels else doubt
        self.scorer.score(hidden, token, all_labels, &self.work)
        for a in range(self.work.actions.size()):
            action, index = self.work.actions[a], place.action_count
            action.score += penalty
            if index < MAX_BEAM:
                place.action_count += 1
            elif action.score > place.actions[index - 1].score:
                index -= 1
            else:
                continue
            while index > 0 and action.score > place.actions[index - 1].score:
                place.actions[index] = place.actions[index - 1]
                index -= 1
            place.actions[index] = action

    cdef Context context_of(self, int left, int right) noexcept nogil:
        cdef Context context
        cdef int depth
        context.sentence = NULL
        context.anchors = NULL
        for depth in range(2):
            context.labels[1 - depth] = (
                UNTAGGED if left == NONE else self.hypotheses[left].last[depth]
            )
            context.labels[2 + depth] = (
                UNTAGGED if right == NONE else self.hypotheses[right].first[depth]
            )
        return context

    cdef Hypothesis join(self, int position, Action action, int left, int right) noexcept nogil:
        cdef Hypothesis joined
        cdef const Hypothesis* part
        joined.score, joined.position, joined.label = action.score, position, action.label
        joined.left, joined.right = left, right
        joined.first[0] = joined.last[0] = action.label
        joined.first[1] = UNTAGGED if right == NONE else self.hypotheses[right].first[0]
        joined.last[1] = UNTAGGED if left == NONE else self.hypotheses[left].last[0]
        if left != NONE:
            part = &self.hypotheses[left]
            joined.score += part.score
            joined.first[0] = part.first[0]
            joined.first[1] = action.label if part.first[1] == UNTAGGED else part.first[1]
        if right != NONE:
            part = &self.hypotheses[right]
            joined.score += part.score
            joined.last[0] = part.last[0]
            joined.last[1] = action.label if part.last[1] == UNTAGGED else part.last[1]
        return joined

    cdef void commit(self, int position) noexcept nogil:
        """Tag the token, and score the tokens next to its span again."""
        cdef int start = self.merge(position), end = self.places[start].other_edge
        if start > 0:
            self.propose(start - 1)
        if end + 1 < self.length:
            self.propose(end + 1)

    cdef int merge(self, int position) noexcept nogil:
        """Turn the token's proposals into a span, and return where that starts."""
        cdef Place* place = &self.places[position]
        cdef int i, edge, start = position, end = position
        cdef int first = self.hypotheses.size()
        if place.proposals[0].left != NONE:
            start = self.places[position - 1].other_edge
        if place.proposals[0].right != NONE:
            end = self.places[position + 1].other_edge
        for i in range(place.proposal_count):
            self.hypotheses.push_back(place.proposals[i])
            self.hypotheses[first + i].score -= place.proposals[0].score
        place.is_tagged = True
        for i in range(2):
            edge = end if i else start
            self.places[edge].other_edge = start + end - edge
            self.places[edge].first_hypothesis = first
            self.places[edge].hypothesis_count = place.proposal_count
        return start

    cdef void read_labels(self, int32_t* labels) noexcept nogil:
        cdef vector[int]* pending = &self.pending
        cdef const Hypothesis* hypothesis
        pending.push_back(self.places[0].first_hypothesis)
        while not pending.empty():
            hypothesis = &self.hypotheses[pending.back()]
            pending.pop_back()
            labels[hypothesis.position] = hypothesis.label
            if hypothesis.left != NONE:
                pending.push_back(hypothesis.left)
            if hypothesis.right != NONE:
                pending.push_back(hypothesis.right)
        find_anchors(labels, self.length, self.scorer.extractor.roles.data(), self.anchors)

    cdef void review(self, int position, int32_t* labels) noexcept nogil:
        """Choose again for a token in doubt, now that its whole sentence has labels."""
        cdef Place* place = &self.places[position]
        if place.actions[0].score > self.haste * SETTLED:
            return
        cdef Context context = review_context(labels, self.length, position, self.anchors)
        place.tolerance = self.haste * REVIEW_TOLERANCE
        self.rank_actions(position, &context)
        # Without far features, a beam knows better: it weighs the effect on the neighbours too.
        if self.beam == 1 or not self.scorer.extractor.groups[<int>REVIEW].empty():
            labels[position] = place.actions[0].label
