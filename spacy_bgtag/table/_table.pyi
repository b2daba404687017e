from collections.abc import Callable, Iterable, Sequence

from ..lexicon import Candidates
from ..tagset import Label, Tagset

class WordTable:
    def __init__(
        self,
        look_up: Callable[[str], Candidates] | None = None,
        respell: Callable[[list[str], list[int]], list[str]] | None = None,
    ) -> None: ...
    def __len__(self) -> int: ...
    def with_room(self) -> WordTable: ...

class Tokens:
    table: WordTable
    words: list[str]
    forms: list[str]
    spaces: bytes
    sent_starts: bytes
    lengths: list[int]
    current_candidates: tuple[Candidates, ...]
    respelt: tuple[str, ...] | None
    candidates: tuple[Candidates, ...] | None
    traces: tuple[tuple[tuple[str, tuple[str, ...]], ...], ...] | None
    pending_rules: tuple[tuple[str, ...], ...] | None
    clusters: tuple[int, ...] | None
    labels: tuple[Label, ...] | None
    confidences: tuple[tuple[float, tuple[str, ...]] | None, ...] | None
    lemmas: tuple[str, ...] | None
    def __init__(
        self, table: WordTable, words: Iterable[str], spaces: Iterable[bool] | None = None
    ) -> None: ...
    @staticmethod
    def of_sentences(
        forms: Iterable[str],
        candidates: Iterable[Candidates],
        lengths: Sequence[int],
        table: WordTable | None = None,
    ) -> Tokens: ...
    def __len__(self) -> int: ...
    def look_up(self) -> None: ...
    def set_sentences(self, lengths: Sequence[int]) -> None: ...
    def set_sent_starts(self, flags: bytes, overwrite: bool) -> None: ...
    def set_labels(self, labels: list[Label] | list[Label | None], tagset: Tagset) -> None: ...
    def user_entries(self) -> Sequence[tuple[int, Candidates]]: ...
