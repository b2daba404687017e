"""From words and their candidates to the hashed attributes that compiled code reads."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..errors import BgtagError
from ..memo import Memo
from ..table import Column, Tokens
from ..tagset import Label, Tagset
from ._choices import Chooser
from ._features import Attributes, Batch, Choices, Extractor, Speller
from .labels import Labels
from .templates import CLUSTER, LABEL, LEXICON, SPELLING, parse_templates


class RuleUse(NamedTuple):
    """Says whether features see what rules left of the candidates, and whether rules bind."""

    features: bool = False
    constraints: bool = True


_LABEL_ATTRIBUTES: dict[str, Callable[[Label, Tagset], Sequence[str]]] = {
    "tag": lambda label, _: [label.tag],
    "pos": lambda label, tagset: [f"{label.upos} {tagset.word_class(label.tag)}"],
    "inflection": lambda label, tagset: [tagset.split(label.tag)[1]],
    "features": lambda label, _: label.features.split("|"),
    "agreement": lambda label, tagset: [tagset.agreement(label.tag)],
}


class Encoder:
    def __init__(self, templates: Sequence[str], labels: Labels, tagset: Tagset) -> None:
        compiled, slots = parse_templates(templates)
        names = [name for name, _ in slots[LEXICON]]
        self._spellings = Column(Speller(slots[SPELLING]).spell)
        self._choices: Memo[RuleUse, Column[Choices]] = Memo(
            lambda rule_use: Column(Chooser(names, labels.by_tag, tagset, rule_use).choose)
        )
        self._clusters: Memo[int, Attributes] = Memo(lambda cluster: Attributes([[str(cluster)]]))
        self.reads_clusters = bool(slots[CLUSTER])
        label_attributes = [
            Attributes([_LABEL_ATTRIBUTES[name](label, tagset) for name, _ in slots[LABEL]])
            for label in labels.all
        ]
        roles = [tagset.role(label.tag, label.upos) for label in labels.all]
        self.extractor = Extractor(compiled, label_attributes, roles)

    def encode(self, tokens: Tokens, rule_use: RuleUse) -> Batch:
        clusters = None
        if self.reads_clusters and len(tokens):
            if tokens.clusters is None or None in tokens.clusters:
                raise BgtagError(
                    "the tagger's templates read clusters; add them with "
                    "nlp.add_pipe('bgtag_clusters', before='bgtag_tagger')"
                )
            clusters = self._clusters.many(tokens.clusters)
        choices = self._choices[rule_use].of_candidates(tokens)
        return Batch(self._spellings.of_forms(tokens), choices, clusters, tokens.lengths)
