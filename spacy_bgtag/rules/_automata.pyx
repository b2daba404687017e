"""Running the automata of compiled rules over tokens.

A rule is tried on its targets from left to right, so each of its scans starts no further left
than it did before. A scan remembers the stretch that it last crossed and never crosses it again,
which makes the time linear in the length of the sentence.
"""

cimport cython

cdef enum:
    TAG, WORD, LEXICON, AGREEING, START, END, ANY, ALL, EXCEPT

cdef enum:
    SOME, EVERY, TOP

cdef enum:
    SELECT, REMOVE, ASSIGN, CHANGE

cdef enum:
    ACCEPT = -1
    REJECT = -2
    MAX_MOVE = 1000
    MAX_DEPTH = 200
    # Rules take turns on this many tokens or a few more, which stay in the processor's cache.
    BLOCK = 1024


cdef inline bint has_bit(const uint8_t* bits, int index) noexcept nogil:
    return (bits[index >> 3] >> (index & 7)) & 1


cdef inline Readings first_of(Readings best, Readings second) noexcept nogil:
    return best if best else second


cdef int require(bint is_sound) except -1:
    if not is_sound:
        raise ValueError("the rules' tables are damaged")
    return 0


@cython.final
cdef class Automata:
    """The tables are those of `compiler.Program`."""

    def __cinit__(self, nodes, parts, states, heads):
        cdef Node node
        cdef State state
        cdef Head head
        cdef vector[int] depths
        cdef int index, depth, count
        self.parts = parts
        for node.op, node.first, node.end in nodes:
            require(TAG <= node.op <= EXCEPT and node.first >= 0)
            depth = 0
            if node.op >= ANY:
                require(node.first < node.end <= <int>self.parts.size())
                for index in range(node.first, node.end):
                    require(0 <= self.parts[index] < <int>self.nodes.size())
                    depth = max(depth, depths[self.parts[index]] + 1)
            elif node.op == TAG:
                self.tag_leaf_count = max(self.tag_leaf_count, node.first + 1)
            elif node.op == WORD:
                self.word_leaf_count = max(self.word_leaf_count, node.first + 1)
            require(depth <= MAX_DEPTH and node.first < 1 << 30)
            depths.push_back(depth)
            self.nodes.push_back(node)
        count = self.nodes.size()
        for row in states:
            state = dict(row._asdict())
            require(0 <= state.members < count and -1 <= state.barrier < count)
            require(-MAX_MOVE <= state.move <= MAX_MOVE and -1 <= state.direction <= 1)
            require(REJECT <= min(state.yes, state.no))
            require(max(state.yes, state.no) < <int>self.states.size())
            self.states.push_back(state)
            self.scan_slots.push_back(self.scan_count)
            self.scan_count += state.direction != 0
        for row in heads:
            head = dict(row._asdict())
            require(0 <= head.target < count and 0 <= head.new < count)
            require(ACCEPT <= head.start < <int>self.states.size())
            self.heads.push_back(head)
        self.assigned.resize(self.heads.size())
        self.targets.resize(self.heads.size())
        self.scans.resize(self.scan_count * AGREEMENTS)

    cdef inline const Tag* tag_at(self, const Token* token, int reading) noexcept nogil:
        if reading < <int>token.cohort.tags.size():
            return &token.cohort.tags[reading]
        return &self.assigned[token.now.assigner]

    cdef Readings members(self, const Run* run, const Token* token, int index) noexcept nogil:
        """Return the token's readings that are in a set. Bits beyond its readings mean nothing."""
        cdef const Node* node = &self.nodes[index]
        cdef Readings found = 0, every = ~found
        cdef const Tag* tag
        cdef int at
        if node.op >= ANY:
            found = self.members(run, token, self.parts[node.first])
            for at in range(node.first + 1, node.end):
                if node.op == ANY:
                    found |= self.members(run, token, self.parts[at])
                elif not found:
                    break
                elif node.op == ALL:
                    found &= self.members(run, token, self.parts[at])
                else:
                    found &= ~self.members(run, token, self.parts[at])
            return found
        if token.edge != TOKEN:
            return node.op == (START if token.edge == START_EDGE else END)
        if node.op == WORD:
            return every if has_bit(token.word_leaves, node.first) else 0
        if node.op == LEXICON:
            for at in range(<int>token.cohort.leaves.size()):
                if token.cohort.leaves[at].leaf == node.first:
                    found |= token.cohort.leaves[at].readings
        elif node.op == TAG or node.op == AGREEING:
            for at in range(<int>token.cohort.tags.size() + (token.now.assigner >= 0)):
                tag = self.tag_at(token, at)
                if node.op == TAG:
                    found |= <Readings>has_bit(tag.leaves, node.first) << at
                elif tag.agreement & run.agreement:
                    found |= only(at)
        return found

    cdef inline bint holds(
        self, const Run* run, int position, int node, int quantifier
    ) noexcept nogil:
        cdef const Token* token = &run.tokens[position]
        cdef Readings found = self.members(run, token, node) & token.now.live
        if quantifier == EVERY:
            return found == token.now.live
        return (found >> token.now.top) & 1 if quantifier == TOP else found != 0

    cdef bint scan(self, Run* run, int index, const Token* target, int* position) noexcept nogil:
        """Move `position` to where the state's loop ends, and say whether its test holds there."""
        cdef const State* state = &self.states[index]
        cdef Scan* last = &run.scans[self.scan_slots[index] * AGREEMENTS + run.agreement]
        cdef int edge = target.last if state.direction > 0 else target.first
        cdef int at = position[0], low = 0, high = -1
        cdef bint found
        if last.turn == run.turn:
            low, high = min(last.start, last.stop), max(last.start, last.stop)
        while True:
            if low <= at <= high:
                at, found = last.stop, last.found
                break
            found = self.holds(run, at, state.members, state.quantifier)
            if found or at == edge:
                break
            if state.barrier >= 0 and self.holds(run, at, state.barrier, state.barrier_quantifier):
                break
            at += state.direction
        last[0] = Scan(run.turn, position[0], at, found)
        position[0] = at
        return found

    cdef bint accepts(self, Run* run, int index, int target) noexcept nogil:
        cdef const Token* token = &run.tokens[target]
        cdef const State* state
        cdef Py_ssize_t head = target
        cdef int position
        cdef bint found
        while index >= 0:
            state = &self.states[index]
            head = (target if state.from_target else head) + state.move
            if head < token.first or head > token.last:
                found = False
            elif state.direction:
                position = head
                found = self.scan(run, index, token, &position)
                head = position
            else:
                found = self.holds(run, head, state.members, state.quantifier)
            index = state.yes if found else state.no
        return index == ACCEPT

    cdef Readings in_context(
        self, Run* run, const Head* head, int target, Readings readings
    ) noexcept nogil:
        """Return those of the target's readings for which the rule's conditions hold."""
        cdef Readings found = 0
        cdef int reading
        while readings:
            reading = lowest(readings)
            readings &= ~only(reading)
            run.agreement = self.tag_at(&run.tokens[target], reading).agreement
            if self.accepts(run, head.start, target):
                found |= only(reading)
        return found

    cdef bint decide(self, Run* run, int rule, int target, Standing* after) noexcept nogil:
        """Return whether the rule changes the token, and to what."""
        cdef const Head* head = &self.heads[rule]
        cdef const Token* token = &run.tokens[target]
        cdef const Tag* tag
        cdef const Standing* now = &token.now
        cdef int count = token.cohort.tags.size(), reading
        cdef Readings listed = only(count) - 1, pool, kept
        if head.action == ASSIGN:
            tag, reading = &self.assigned[rule], 0
            while reading < count and token.cohort.tags[reading].assigner != tag.assigner:
                reading += 1
            run.agreement = tag.agreement
            kept = only(reading)
            after[0] = Standing(kept, kept, kept, reading, rule if reading == count else -1)
            return self.accepts(run, head.start, target)

        if head.action == CHANGE:
            if not self.holds(run, target, head.target, TOP):
                return False
            pool = (listed if head.is_users else now.permitted) & ~only(now.top)
            kept = self.members(run, token, head.new) & pool
        else:
            pool = now.permitted if head.is_users else now.live
            if not head.is_users and not pool & (pool - 1):
                return False
            kept = self.members(run, token, head.target) & pool
            if kept == pool and not head.is_users and not head.agrees:
                return False
        # A user's REMOVE binds even with nothing to remove, lest the tagger go beyond the lexicon.
        if not kept and not (head.action == REMOVE and head.is_users):
            return False
        if head.agrees and kept:
            kept = self.in_context(run, head, target, kept)
            if not kept:
                return False
        elif head.agrees:
            return False
        else:
            run.agreement = 0
            if not self.accepts(run, head.start, target):
                return False

        after[0] = now[0]
        if head.action == CHANGE:
            after.top = lowest(first_of(kept & now.live, kept))
            after.live = now.live & ~only(now.top) | only(after.top)
            after.allowed = now.allowed | after.live if now.allowed else 0
            return True
        if head.action == REMOVE:
            kept = pool & ~kept
        if not kept:
            return False
        if head.is_users:
            after.permitted = kept
            after.allowed = first_of(now.allowed & kept, kept)
            after.live = first_of(now.live & kept, after.allowed)
        elif kept != pool:
            after.live = kept
            if head.binds:
                after.allowed = first_of(now.allowed, listed) & ~(now.live & ~kept)
        if not after.live & only(now.top):
            after.top = lowest(after.live)
        return (
            after.live != now.live
            or after.allowed != now.allowed
            or after.permitted != now.permitted
        )

    cdef int run(self, vector[Token]& tokens, vector[Event]& events) except -1:
        """Apply every rule in turn. All the targets of a rule see the tokens as it found them."""
        cdef vector[int]* targets = self.targets.data()
        cdef Run run = Run(tokens.data(), self.scans.data(), 0, 0)
        cdef Event event
        cdef const Cohort* cohort
        cdef int start = 0, end, rule, target
        cdef size_t done, index
        while start < <int>tokens.size():
            end = tokens[min(start + BLOCK, <int>tokens.size()) - 1].last + 1
            for target in range(start, end):
                cohort = tokens[target].cohort
                if cohort != NULL:
                    for index in range(cohort.rules.size()):
                        targets[cohort.rules[index]].push_back(target)
            for rule in range(<int>self.heads.size()):
                if targets[rule].empty():
                    continue
                self.turn += 1
                run.turn, done = self.turn, events.size()
                for target in targets[rule]:
                    if self.decide(&run, rule, target, &event.after):
                        event.token, event.rule = target, rule
                        events.push_back(event)
                targets[rule].clear()
                for index in range(done, events.size()):
                    tokens[events[index].token].now = events[index].after
            start = end
        return 0
