"""Everything that `bgtag evaluate` reports, as plain data."""

from collections.abc import Callable, Sequence
from typing import Any

from ..errors import BgtagError
from ..formats import conllu
from ..formats.conllu import Row, Sentence
from ..lexicon import Candidates
from ..tagset import BulTreeBank, detect_tagset
from ..tagset.reduced import REDUCTIONS
from .alignment import Alignment, Layout
from .analysis import errors, word_groups
from .calibration import Opinion, calibration
from .prediction import Prediction
from .scores import TagOf, Tally, sentence_tally, tag_tally, tallies, upos_of, xpos_of
from .significance import compare, interval
from .suspects import suspects

Report = dict[str, Any]

_FULL = "full"


class Evaluation:
    """Judges predictions against one gold file. In a file without XPOS, the tag is the UPOS."""

    def __init__(self, gold: Sequence[Sentence], *, raw: bool, reduction: str = _FULL) -> None:
        self.gold = Layout(gold)
        if not self.gold.words:
            raise BgtagError("no words to score")
        self._raw = raw
        self._reduction = reduction
        self._has_xpos = any(conllu.value(word.row, conllu.XPOS) for word in self.gold.words)
        self._full_tag = xpos_of if self._has_xpos else upos_of
        self._tagset = detect_tagset(
            conllu.value(word.row, conllu.XPOS) for word in self.gold.words
        )
        self._is_reducible = self._has_xpos and isinstance(self._tagset, BulTreeBank)
        if reduction != _FULL and not self._is_reducible:
            raise BgtagError(f"the tagset {reduction!r} needs BulTreeBank tags in the XPOS column")
        self._tag = self._reduced(reduction)

    def _reduced(self, name: str) -> TagOf:
        def tag_of(row: Row) -> str:
            return REDUCTIONS[name](self._full_tag(row))

        return tag_of

    def align(self, prediction: Prediction) -> Alignment:
        return Alignment(self.gold, Layout(prediction.sentences))

    def tallies(self, alignment: Alignment) -> dict[str, Tally]:
        found = tallies(alignment, self._tag if self._has_xpos else xpos_of)
        if not self._raw:
            del found["tokens"], found["sentences"]
        return found | {"sentence_accuracy": sentence_tally(alignment, self._tag)}

    def report(
        self,
        prediction: Prediction,
        *,
        look_up: Callable[[list[str]], list[Candidates]] | None = None,
        against: Prediction | None = None,
        top: int = 10,
    ) -> Report:
        """`look_up` is the model's lexicon. Parts that cannot be had are left out."""
        alignment = self.align(prediction)
        counted = self.tallies(alignment)
        report: Report = {
            "words": len(self.gold.words),
            **{name: round(tally.percent, 2) for name, tally in counted.items()},
            "tagset": self._reduction if self._has_xpos else "upos",
            "intervals": {name: interval(tally) for name, tally in counted.items()},
        }
        if against is not None:
            others = self.tallies(self.align(against))
            report["comparison"] = {name: compare(counted[name], others[name]) for name in counted}
        if look_up is not None:
            forms = [word.row[conllu.FORM] for word in self.gold.words]
            report["groups"] = word_groups(alignment, self._tag, look_up(forms))
        if self._is_reducible:
            report["tagsets"] = {name: self._view(alignment, name) for name in REDUCTIONS}
        opinions = self._opinions(alignment, prediction)
        if opinions:
            gold_tags = (self._full_tag(self.gold.words[index].row) for index in opinions)
            report["confidence"] = calibration(list(zip(gold_tags, opinions.values(), strict=True)))
        doubted = suspects(self.gold, self._full_tag, self._tagset, opinions)
        return report | {
            "errors": errors(alignment, self._tag, top),
            "suspects": {"count": len(doubted), "words": doubted[:top]},
        }

    def _view(self, alignment: Alignment, reduction: str) -> Report:
        tag_of = self._reduced(reduction)
        return {
            "distinct": len({tag_of(word.row) for word in self.gold.words}),
            "tags": round(tag_tally(alignment, tag_of).percent, 2),
            "sentence_accuracy": round(sentence_tally(alignment, tag_of).percent, 2),
        }

    def _opinions(self, alignment: Alignment, prediction: Prediction) -> dict[int, Opinion]:
        """Return the opinions by gold word, keeping those about the tag that is being judged."""
        if not prediction.opinions:
            return {}
        return {
            gold: opinion
            for gold, index in alignment.matches.items()
            if (opinion := prediction.opinions[index])
            and opinion.alternatives[0] == self._full_tag(alignment.predicted.words[index].row)
            and self._full_tag(self.gold.words[gold].row) != conllu.EMPTY
        }
