"""Running compiled rules over tokens, which narrows their candidates and leaves traces."""

cimport cython
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from libc.stdint cimport uint8_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from ..collector cimport untracked
from ._automata cimport (
    AGREEMENTS, END_EDGE, MAX_READINGS, START_EDGE, TOKEN,
    Automata, Cohort, Event, LexiconLeaf, Readings, Standing, Tag, Token, only,
)

from ..lexicon.candidates import Source
from ..memo import Memo
from ..table import Column, PairColumn, Tokens
from ._words import WordTypes
from .choice import with_tag
from .syntax import Atom, Kind

# The lexicon's level for a tag that has at most a sixteenth of a word's uses.
RARE_LEVEL = 7
cdef object GUESSER = Source.GUESSER.value

cdef enum:
    MAX_OUTCOMES = 256
    MAX_TOKENS = 1 << 29


cdef bytes bits_for(bytes bits, int count):
    return bits.ljust((count + 7) // 8, b"\0")


cdef inline const uint8_t* pointer(bytes bits) noexcept:
    return <const uint8_t*>PyBytes_AS_STRING(bits)


cdef tuple named(tuple tags, Readings readings):
    return tuple([tags[at] for at in range(min(len(tags), 64)) if readings & only(at)])


@cython.final
@cython.internal
@cython.no_gc
cdef class TagType:
    cdef Tag tag
    cdef bytes leaves, first_needs, second_needs


@cython.final
@cython.internal
@cython.no_gc
cdef class CohortType:
    cdef Cohort cohort
    cdef Standing standing
    cdef object found
    cdef tuple tags
    cdef tuple tag_types  # they own what `cohort` points to
    cdef dict outcomes, narrowed


@cython.final
cdef class Cascade:
    """Runs ordered rules, ready to run. `lemma` gives the plain lemma of a word with a tag."""

    cdef Automata automata
    cdef readonly list rules
    cdef object describe_tag, lemma
    cdef object tag_types, words, cohorts
    cdef dict by_lemma, by_ambiguity, assigners
    cdef list rare, guessed, assigned

    def __cinit__(self, program, lemma):
        sets = program.sets
        self.automata = Automata(sets.nodes, sets.parts, program.states, program.heads)
        self.rules, self.describe_tag, self.lemma = program.rules, program.describe_tag, lemma
        self.words = Column(WordTypes(sets.word_leaves, self.automata.word_leaf_count).leaves_of)
        leaves = sets.lexicon_leaves
        self.rare = leaves.get(Atom(Kind.RARE), [])
        self.guessed = leaves.get(Atom(Kind.GUESSED), [])
        self.by_lemma = {atom.value: leaves[atom] for atom in leaves if atom.kind is Kind.LEMMA}
        self.by_ambiguity = {
            frozenset(atom.value.split()): leaves[atom]
            for atom in leaves
            if atom.kind is Kind.AMBIGUITY
        }
        self.tag_types = Memo(self._tag_type)
        self.cohorts = PairColumn(self._with_lemmas) if self.by_lemma else Column(self._cohort)
        tags = [self.rules[rule].tag for rule in range(self.automata.heads.size())]
        self.assigners = {tag: rule for rule, tag in enumerate(tags)}
        self.assigned = [self.tag_types[tag] for tag in tags]
        for rule, tag_type in enumerate(self.assigned):
            self.automata.assigned[rule] = (<TagType>tag_type).tag

    def _tag_type(self, tag):
        cdef TagType made = TagType()
        agreement, leaves, first, second = self.describe_tag(tag)
        made.leaves = bits_for(leaves, self.automata.tag_leaf_count)
        made.first_needs = bits_for(first, self.automata.heads.size())
        made.second_needs = bits_for(second, self.automata.heads.size())
        made.tag = Tag(pointer(made.leaves), agreement % AGREEMENTS, self.assigners.get(tag, -1))
        return made

    def _cohort(self, found):
        cdef CohortType made = CohortType()
        cdef TagType tag_type
        cdef Readings rare = 0, every = 0
        cdef int at
        made.found = found
        tags, levels = found.before_rules
        made.tags = tags[:MAX_READINGS]
        made.tag_types = untracked(tuple([self.tag_types[tag] for tag in made.tags]))
        for at, tag_type in enumerate(made.tag_types):
            made.cohort.tags.push_back(tag_type.tag)
            every |= only(at)
            if self.rare and levels[at] >= RARE_LEVEL:
                rare |= only(at)
        made.standing = Standing(every, 0, every, 0, -1)
        if found.tags is not tags or found.allowed:
            self.resume(made)
        if made.standing.live:
            self.find_rules(made)
        if rare:
            add_leaves(made, self.rare, rare)
        if self.guessed and found.source == GUESSER:
            add_leaves(made, self.guessed, ~<Readings>0)
        if self.by_ambiguity:
            add_leaves(made, self.by_ambiguity.get(frozenset(tags), ()), ~<Readings>0)
        return made

    def _with_lemmas(self, word, found):
        cdef CohortType made = self._cohort(found)
        for at, tag in enumerate(made.tags):
            add_leaves(made, self.by_lemma.get(self.lemma(word, tag).lower(), ()), only(at))
        return made

    cdef resume(self, CohortType made):
        """Start from where earlier rules left the token."""
        cdef Readings live = 0, allowed = 0
        cdef int at
        for at, tag in enumerate(made.tags):
            if tag in made.found.tags:
                if not live or tag == made.found.tags[0]:
                    made.standing.top = at
                live |= only(at)
            if tag in made.found.allowed:
                allowed |= only(at)
        made.standing.live, made.standing.allowed = live, allowed

    cdef find_rules(self, CohortType made):
        cdef int count = self.automata.heads.size(), size = (count + 7) // 8, at, rule
        cdef vector[uint8_t] first = vector[uint8_t](size), second = vector[uint8_t](size)
        cdef TagType tag_type
        cdef uint8_t both
        for tag_type in made.tag_types:
            for at in range(size):
                first[at] |= pointer(tag_type.first_needs)[at]
                second[at] |= pointer(tag_type.second_needs)[at]
        for at in range(size):
            both, rule = first[at] & second[at], 8 * at
            while both and rule < count:
                if both & 1 and (len(made.tags) > 1 or self.automata.heads[rule].is_users):
                    made.cohort.rules.push_back(rule)
                both, rule = both >> 1, rule + 1

    def apply(self, words, candidates, lengths):
        """Return the narrowed candidates and the traces of sentences that are laid end to end."""
        text = Tokens.of_sentences(words, candidates, lengths)
        self.run(text)
        return list(text.candidates), list(text.traces)

    def run(self, text):
        """Narrow the tokens' candidates, and extend their traces.

        A trace is a tuple of pairs: the name of a rule, and the tags that it removed.
        """
        cdef tuple offered = text.current_candidates
        cdef list results = list(offered), word_types = self.words.of_forms(text), cohorts
        if self.by_lemma:
            cohorts = self.cohorts.of_forms(text, offered)
        else:
            cohorts = self.cohorts.of_candidates(text)
        cdef vector[Token] tokens
        cdef vector[int] origins
        cdef vector[Event] events
        lay_out(word_types, cohorts, text.lengths, tokens, origins)
        self.automata.run(tokens, events)

        # Chain each token's events, from the first to the last.
        cdef vector[int] firsts = vector[int](tokens.size(), -1)
        cdef vector[int] nexts = vector[int](events.size(), -1)
        cdef int at, origin
        for at in range(<int>events.size() - 1, -1, -1):
            nexts[at] = firsts[events[at].token]
            firsts[events[at].token] = at
        cdef list traces = [()] * len(results)
        for at in range(<int>tokens.size()):
            if firsts[at] >= 0:
                origin = origins[at]
                outcome = self.outcome(cohorts[origin], events, nexts, firsts[at])
                results[origin], traces[origin] = outcome
        text.candidates = tuple(results)
        if text.traces is not None:
            traces = [(old or ()) + new for old, new in zip(text.traces, traces)]
        text.traces = tuple(traces)

    cdef tuple outcome(self, CohortType cohort, vector[Event]& events, vector[int]& nexts, int first):
        """Return the candidates and the trace. Equal ones are shared, for fast later look-ups."""
        cdef string history
        cdef int at = first
        while at >= 0:
            history.append(<char*>&events[at].rule, sizeof(int))
            history.append(<char*>&events[at].after, sizeof(Standing))
            at = nexts[at]
        key = PyBytes_FromStringAndSize(history.data(), history.size())
        if cohort.outcomes is None or len(cohort.outcomes) > MAX_OUTCOMES:
            cohort.outcomes, cohort.narrowed = {}, {}
        cdef tuple known = cohort.outcomes.get(key)
        if known is not None:
            return known

        cdef Standing now = cohort.standing
        cdef tuple tags = cohort.tags, before, kept = named(tags, now.live)
        cdef list trace = []
        at = first
        while at >= 0:
            now = events[at].after
            tags = cohort.tags
            if now.assigner >= 0:
                tags += (self.rules[now.assigner].tag,)
            before, kept = kept, named(tags, now.live)
            removed = tuple([tag for tag in before if tag not in kept])
            trace.append((self.rules[events[at].rule].name, removed))
            at = nexts[at]
        if kept[0] != tags[now.top]:
            kept = (tags[now.top], *named(tags, now.live & ~only(now.top)))
        result = kept, named(tags, now.allowed)
        narrowed = cohort.narrowed.get(result)
        if narrowed is None:
            found = cohort.found if now.assigner < 0 else with_tag(cohort.found, tags[len(tags) - 1])
            narrowed = cohort.narrowed[result] = found.narrowed(*result)
            untracked(cohort.narrowed)
        known = cohort.outcomes[key] = untracked((narrowed, untracked(tuple(trace))))
        untracked(cohort.outcomes)
        return known


cdef add_leaves(CohortType made, leaves, Readings readings):
    for leaf in leaves:
        made.cohort.leaves.push_back(LexiconLeaf(leaf, readings))


cdef int lay_out(
    list word_types, list cohorts, lengths, vector[Token]& tokens, vector[int]& origins
) except -1:
    """Each sentence stands between two edge tokens, without its white space."""
    cdef Py_ssize_t start = 0, length, index
    cdef Token edge = Token(NULL, NULL, Standing(1, 0, 1, 0, -1), START_EDGE, 0, 0)
    cdef CohortType cohort
    cdef int first, last
    tokens.reserve(len(cohorts) + 2 * len(lengths))
    origins.reserve(tokens.capacity())
    for length in lengths:
        if not 0 <= length <= len(cohorts) - start or tokens.size() + length > MAX_TOKENS:
            raise ValueError("the lengths of the sentences do not fit the words")
        first, edge.edge = tokens.size(), START_EDGE
        tokens.push_back(edge)
        origins.push_back(-1)
        for index in range(start, start + length):
            cohort, word = <CohortType>cohorts[index], word_types[index]
            if word is not False and cohort.standing.live:
                tokens.push_back(
                    Token(&cohort.cohort, pointer(<bytes>word), cohort.standing, TOKEN, 0, 0)
                )
                origins.push_back(index)
        last, edge.edge = tokens.size(), END_EDGE
        tokens.push_back(edge)
        origins.push_back(-1)
        for index in range(first, last + 1):
            tokens[index].first, tokens[index].last = first, last
        start += length
    return 0
