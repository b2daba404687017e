from ..tagset import Label
from ._features import Batch
from ._rankings import Rankings
from ._scorer import Scorer

BEAM_LIMIT: int

class Search:
    def __init__(self, scorer: Scorer, is_guided: bool, beam: int, haste: float = 1) -> None: ...
    def decode(
        self, batch: Batch, rankings: Rankings, min_ratio: float
    ) -> tuple[list[Label], list[tuple[float, tuple[str, ...]]]]: ...
