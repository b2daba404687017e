"""The tagger's token features as plain dicts, for python-crfsuite and its like."""

from collections.abc import Iterable, Sequence
from itertools import product

from spacy.language import Language
from spacy.tokens import Token

from .components.clusters import ClusterTagger
from .components.lexicon import LexiconRuler, own_lexicon
from .doc import value_of
from .errors import BgtagError
from .lexicon import Candidates
from .tagger import CLUSTER_TEMPLATES, DEFAULT_TEMPLATES, lexicon_attribute
from .tagger._features import Speller
from .tagger.templates import ANCHOR_OFFSET, CLUSTER, LABEL, LEXICON, SPELLING, parse_templates

Features = dict[str, str | list[str]]

_EDGE = ("<edge>",)
_SOURCES = {
    LEXICON: ("candidates", LexiconRuler.factory),
    CLUSTER: ("clusters", ClusterTagger.factory),
}


class CrfFeatures:
    """Spells out the tagger's features as a dict for each token, as python-crfsuite takes them.

    Args:
        nlp: The pipeline whose documents will be described.
        templates: Feature templates. By default, those of the tagger's that the pipeline can fill.

    Raises:
        BgtagError: A template reads predicted tags, or needs a component that the pipeline lacks.
    """

    def __init__(self, nlp: Language, templates: Sequence[str] | None = None) -> None:
        lexicon = own_lexicon(nlp)
        offered = {SPELLING} if lexicon is None else {SPELLING, LEXICON}
        if any(isinstance(pipe, ClusterTagger) for _, pipe in nlp.components):
            offered.add(CLUSTER)
        if templates is None:
            defaults = (*DEFAULT_TEMPLATES, *CLUSTER_TEMPLATES)
            templates = [template for template in defaults if _sources(template) <= offered]
        for template in templates:
            if LABEL in _sources(template):
                raise BgtagError(
                    f"feature template {template!r} reads predicted tags; leave those to the "
                    "CRF's own transitions"
                )
            for source in sorted(_sources(template) - offered):
                raise BgtagError(
                    f"feature template {template!r} needs nlp.add_pipe({_SOURCES[source][1]!r})"
                )
        self.templates = list(templates)
        self._parsed = parse_templates(templates)
        self._tagset = None if lexicon is None else lexicon.lexicon.tagset

    def __call__(self, tokens: Iterable[Token]) -> list[Features]:
        """Return the features of each token.

        Args:
            tokens: A sentence that the pipeline has processed. Context does not reach beyond it.

        Returns:
            A dict for each token, by template. A feature with several values is a list.
        """
        rows = [self._attributes(token) for token in tokens]
        return [self._features(rows, place) for place in range(len(rows))]

    def _features(self, rows: list[dict[int, list[Sequence[str]]]], place: int) -> Features:
        found: dict[str, list[str]] = {}
        for name, atoms in self._parsed.compiled:
            parts = [
                rows[place + offset][source][slot] if 0 <= place + offset < len(rows) else _EDGE
                for source, slot, offset in atoms
            ]
            found.setdefault(name, []).extend(map("|".join, product(*parts)))
        return {name: texts if texts[1:] else texts[0] for name, texts in found.items() if texts}

    def _attributes(self, token: Token) -> dict[int, list[Sequence[str]]]:
        """Return the values in each slot of each source."""
        slots = self._parsed.slots
        row = {SPELLING: Speller(slots[SPELLING]).spell_out(token.text)}
        for source, (column, factory) in _SOURCES.items():
            if not slots[source]:
                continue
            if (value := value_of(token, column)) is None:
                raise BgtagError(f"{factory} has not seen {token.text!r}; pass the text to nlp")
            if source == CLUSTER:
                row[source] = [[str(value)]]
            elif self._tagset is not None:
                found = Candidates._make(value)
                row[source] = [
                    lexicon_attribute(name, found, self._tagset) for name, _ in slots[source]
                ]
        return row


def _sources(template: str) -> set[int]:
    """A place such as `subject` is found from predicted tags."""
    parsed = parse_templates([template])
    atoms = [atom for _, atoms in parsed.compiled for atom in atoms]
    sources = {source for source, _, _ in atoms}
    return sources | {LABEL} if any(offset >= ANCHOR_OFFSET for *_, offset in atoms) else sources
