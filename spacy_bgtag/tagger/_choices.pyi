from collections.abc import Iterable, Sequence

from ..lexicon.candidates import Candidates
from ..tagset import Tagset
from ._features import Choices

LEXICON_ATTRIBUTES: tuple[str, ...]
PRIOR_COUNT: int

def lexicon_attribute(name: str, found: Candidates, tagset: Tagset) -> Sequence[str]: ...

class Chooser:
    def __init__(
        self,
        names: Iterable[str],
        labels_by_tag: dict[str, list[int]],
        tagset: Tagset,
        rule_use: tuple[bool, bool],
    ) -> None: ...
    def choose(self, found: Candidates) -> Choices: ...
