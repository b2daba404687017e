"""The candidate tags of a normalised form, from one set of tables."""

import re
from collections.abc import Mapping, Sequence

from ..memo import Memo
from ..tagset import SPACE_LABEL, Tagset
from ..text.token_class import PUNCTUATION, TokenClass, classify
from .backoff import Distribution
from .candidates import (
    CERTAIN,
    DERIVED,
    GUESSED,
    SEEN_OFTEN,
    SEEN_ONCE,
    SEEN_RARELY,
    Candidates,
    Source,
    rank,
)
from .colloquial import EXCLAMATION, EXCLAMATION_TAG, Colloquial
from .compiled import CompiledForms
from .compounds import inflected_head, split_acronym, split_compound, split_prefix
from .dictionary import Dictionary
from .entries import Analysis
from .guesser import context_of, guess, name_contexts
from .lemma_style import ADDRESSES
from .paradigm_table import RARE
from .paradigms import Expected, Paradigms, analyses_for
from .tables import Tables

SPACE = Candidates((SPACE_LABEL.tag,), (0,), Source.SPACE.value, SEEN_OFTEN)
_NOTHING = Expected({}, [], "")

# How many treebank tokens the dictionary's or the guesser's opinion is worth.
_DICTIONARY_WEIGHT = 0.8
_GUESSER_WEIGHT = 0.25
# The guesser's weight beside the dictionary, where that is unreliable.
_GUESS_SHARE = 0.25
_MIN_PUNCTUATION_SHARE = 0.1
# Beside the guesser, the weight of a known word at the end of an unknown one.
_SURE_BASE_WEIGHT = 4.0
# Beside the dictionary, the weight of the common word that a form may be a colloquial spelling of.
_COLLOQUIAL_WEIGHT = 2.0
# A name typed in lower case: its weight, and its most in tokens if it is also a headword.
_LOWER_CASE_NAME = 0.15
_HEADWORD_AS_NAME = 0.15
_SHORTEST_NAME = 3
_UNGRADED = re.compile("N|V...[fz]")
_OFTEN = 6
_ALWAYS = 50


class Lookup:
    def __init__(self, tables: Tables, dictionary: Dictionary, tagset: Tagset) -> None:
        self._tables = tables
        self._dictionary = dictionary
        self._tagset = tagset
        self._paradigms = Paradigms(tables.paradigms, dictionary, tagset)
        self.colloquial = Colloquial(tables.words, dictionary)
        self._guesses: Memo[str, Candidates] = Memo(
            lambda context: rank(tables.guesser[context], Source.GUESSER, GUESSED)
        )
        self._capitalised = Memo(self._with_names)
        self._names = Memo(self._name_shares)
        self.compiled: CompiledForms | None = None
        self.name_tags = frozenset(tables.name_tags)

    def candidates(self, form: str) -> Candidates:
        return (self.compiled and self.compiled.candidates(form)) or self.derive(form)

    def derive(self, form: str) -> Candidates:
        token_class = classify(form)
        if token_class is TokenClass.SPACE:
            return SPACE
        if token_class in PUNCTUATION and self._tables.punctuation_tag:
            return self._punctuation(form)
        if token_class in ADDRESSES and self._tagset.address_tag:
            return rank({self._tagset.address_tag: 1}, Source.GUESSER, CERTAIN)
        key = form.lower()
        analyses = analyses_for(self._dictionary, form)
        seen = self._seen(form, analyses)
        if not (seen or analyses or form.isalpha()) and (compound := self._by_parts(form)):
            return compound
        if analyses and not seen and form != key and _are_common_words(analyses):
            # The lower-case form is compiled, which makes this much quicker than deriving anew.
            contexts = name_contexts(self._tables.guesser, form, token_class)
            return self._capitalised[self.candidates(key), contexts]
        expected = _NOTHING
        if analyses:
            name_weight = _LOWER_CASE_NAME if form[0].islower() else 1.0
            expected = self._paradigms.expect(key, analyses, name_weight)
        if seen:
            return self._by_treebank(seen, expected, analyses, form, token_class)
        if expected.shares:
            return self._by_dictionary(expected, analyses, form, token_class)
        return self._by_guess(form, token_class)

    def _punctuation(self, form: str) -> Candidates:
        seen = self._tables.words.get(form, {})
        floor = _MIN_PUNCTUATION_SHARE * sum(seen.values())
        usual: Distribution = {tag: count for tag, count in seen.items() if count >= floor}
        return rank(usual or {self._tables.punctuation_tag: 1}, Source.PUNCTUATION, CERTAIN)

    def _seen(self, form: str, analyses: Sequence[Analysis]) -> Distribution:
        """Return the treebank's counts. Those of a name count for less in lower case."""
        seen: Distribution = dict(self._tables.words.get(form.lower(), ()))
        if not form[0].islower() or self.name_tags.isdisjoint(seen):
            return seen
        names = {tag: seen.pop(tag) for tag in list(seen) if tag in self.name_tags}
        if len(form) < _SHORTEST_NAME or not form.isalpha():
            return seen
        # Titles and brands are named after ordinary words, mostly in their dictionary form.
        is_headword = any(not row.is_name and not (row.remove or row.add) for row in analyses)
        total = sum(names.values())
        limit = _HEADWORD_AS_NAME if seen or (is_headword and total < _ALWAYS / 4) else _OFTEN / 2
        scale = min(_LOWER_CASE_NAME * 2, limit / total)
        return seen | {tag: count * scale for tag, count in names.items()}

    def _by_treebank(
        self,
        seen: Distribution,
        expected: Expected,
        analyses: Sequence[Analysis],
        form: str,
        token_class: TokenClass,
    ) -> Candidates:
        total = sum(seen.values())
        if expected.shares:
            weights = _mixed(seen, expected.shares, _DICTIONARY_WEIGHT)
        else:
            weights = _mixed(seen, guess(self._tables.guesser, form, token_class), _GUESSER_WEIGHT)
        evidence = SEEN_ONCE if total < 2 else SEEN_RARELY if total < _OFTEN else SEEN_OFTEN
        # A regular reading, such as an imperative, may be missing from the treebank by chance.
        classes = set(map(self._tagset.word_class, seen))
        kept = {tag for tag, count in seen.items() if count >= 1}
        kept.update(tag for tag in expected.regular if self._tagset.word_class(tag) in classes)
        kept.update(row.tag for row in analyses if form[0].isupper() or not row.is_name)
        found = rank(weights, Source.TREEBANK, evidence, expected.signatures, kept)
        is_certain = total >= _ALWAYS and len(found.tags) == 1 and form.islower()
        return found._replace(evidence=CERTAIN) if is_certain else found

    def _by_dictionary(
        self, expected: Expected, analyses: Sequence[Analysis], form: str, token_class: TokenClass
    ) -> Candidates:
        """The dictionary lists irregular forms without a paradigm, and cannot know every name."""
        shares, is_capitalised = expected.shares, form[0].isupper()
        if not any(_is_regular(row) and (is_capitalised or not row.is_name) for row in analyses):
            shares = _mixed(shares, guess(self._tables.guesser, form, token_class), _GUESS_SHARE)
        elif is_capitalised:
            contexts = name_contexts(self._tables.guesser, form, token_class)
            shares = _mixed(shares, self._names[contexts], _GUESS_SHARE)
        if standard := self.colloquial.standard(form.lower(), common_only=True):
            counts = self._tables.words[standard]
            shares = _mixed(shares, counts, _COLLOQUIAL_WEIGHT / sum(counts.values()))
        return rank(shares, Source.DICTIONARY, DERIVED, expected.signatures, expected.regular)

    def _by_guess(self, form: str, token_class: TokenClass) -> Candidates:
        context = context_of(self._tables.guesser, form, token_class)
        if token_class is not TokenClass.WORD or form.isupper():
            return self._guesses[context]
        key, is_capitalised = form.lower(), form[0].isupper()
        if EXCLAMATION.fullmatch(key) and EXCLAMATION_TAG in self._tagset.tags:
            return rank({EXCLAMATION_TAG: 1}, Source.GUESSER, CERTAIN)
        if standard := self.colloquial.standard(key, common_only=is_capitalised):
            found = self.candidates(standard.capitalize() if is_capitalised else standard)
            return found._replace(evidence=min(found.evidence, SEEN_OFTEN))
        if not (prefixed := split_prefix(key, self._dictionary, if_sure=is_capitalised)):
            return self._guesses[context]
        weight = _SURE_BASE_WEIGHT if prefixed.is_sure and not is_capitalised else 1.0
        as_base = self._paradigms.expect(prefixed.base, prefixed.analyses).shares
        shares = _mixed(self._tables.guesser[context], as_base, weight)
        return rank(shares, Source.GUESSER, GUESSED, f"prefixed {prefixed.is_sure}")

    def _with_names(self, request: tuple[Candidates, tuple[str, str]]) -> Candidates:
        found, contexts = request
        shares = _mixed(found.shares, self._names[contexts], _GUESS_SHARE)
        return rank(shares, Source(found.source), found.evidence, found.paradigm, found.tags)

    def _name_shares(self, contexts: tuple[str, str]) -> Distribution:
        """Return the tags that the word would have as a name, with shares of at most 1 in all."""
        by_ending, by_last_letter = (self._tables.guesser[context] for context in contexts)
        both = _mixed(by_ending, by_last_letter, 1)
        return {tag: share / 2 for tag, share in both.items() if tag in self.name_tags}

    def _by_parts(self, form: str) -> Candidates | None:
        """`най-новият` and `56-годишният` inflect like their last part, `PDF-ите` by its ending."""
        if (acronym := split_acronym(form)) and all(
            map(self._tagset.tags.__contains__, acronym[1])
        ):
            return rank(dict.fromkeys(acronym[1], 1), Source.GUESSER, SEEN_OFTEN)
        if (parts := split_compound(form)) is None:
            return None
        head, tail = parts
        if self._tables.heads.get(head.lower()) == "":
            return self._graded(self.candidates(tail.lower()))
        found = self.candidates(tail)
        if not found.is_known or (head.istitle() and tail.istitle()):
            return None
        # Of two nouns that both inflect, the first has the article.
        if inflected_head(head[:-1].lower(), found.tags[0], self._dictionary):
            found = self.candidates(head[:-1].lower())
        return found._replace(source=Source.GUESSER.value, evidence=DERIVED)

    def _graded(self, found: Candidates) -> Candidates:
        """A word with `по-` or `най-` is no noun or verb, if it can be anything else."""
        shares = {tag: share for tag, share in found.shares.items() if not _UNGRADED.match(tag)}
        if len(shares) in (0, len(found.tags)):
            return found
        return rank(shares, Source(found.source), found.evidence, found.paradigm, shares)


def _is_regular(analysis: Analysis) -> bool:
    return bool(analysis.paradigm or analysis.tag) and analysis.stem_class != RARE


def _are_common_words(analyses: Sequence[Analysis]) -> bool:
    return not any(row.is_name for row in analyses) and any(map(_is_regular, analyses))


def _mixed(shares: Mapping[str, float], more: Mapping[str, float], weight: float) -> Distribution:
    mixed = dict(shares)
    for tag, share in more.items():
        mixed[tag] = mixed.get(tag, 0.0) + weight * share
    return mixed
