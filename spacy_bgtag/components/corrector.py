"""`bgtag_corrector` runs the user's CHANGE rules on the tags that a tagger chose."""

from spacy.language import Language
from spacy.pipeline.tagger import tagger_score
from spacy.vocab import Vocab

from ..component import Scorer
from ..errors import BgtagError
from ..table import Tokens
from .rules import CORRECTOR, RuleApplier


class Corrector(RuleApplier):
    """Has no state: the rules belong to the `bgtag_rules` components before it."""

    factory = CORRECTOR

    def __init__(
        self, vocab: Vocab, name: str = factory, *, scorer: Scorer | None = tagger_score
    ) -> None:
        super().__init__(vocab, name, scorer)

    def annotate(self, tokens: Tokens) -> None:
        if all(rules in self.later for rules in self._rules):
            raise BgtagError(
                f"{self.name} runs the CHANGE rules of a bgtag_rules before it; add one with "
                "nlp.add_pipe('bgtag_rules', after='bgtag_lexicon')"
            )
        self.apply_pending_rules(tokens)


@Language.factory(
    CORRECTOR,
    assigns=["token.tag", "token.pos", "token.morph", "token._.bg_trace"],
    requires=["token.tag", "token._.bg_candidates"],
    default_config={"scorer": {"@scorers": "spacy.tagger_scorer.v1"}},
)
def make_corrector(nlp: Language, name: str, scorer: Scorer | None) -> Corrector:
    """Make a `bgtag_corrector`, which runs CHANGE rules after any tagger.

    Args:
        nlp: The pipeline.
        name: The component's name.
        scorer: The function that `nlp.evaluate` calls.
    """
    return Corrector(nlp.vocab, name, scorer=scorer)
