"""Where the errors are: by kind of word, by pair of tags, and what they do to the lemma."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from typing import Any

from ..formats import conllu
from ..lexicon import Candidates, Source
from .alignment import Alignment, Word
from .scores import TagOf, percent, same_lemma

_GROUPS: dict[str, str] = {
    Source.TREEBANK: "seen",
    Source.DICTIONARY: "dictionary",
    Source.GUESSER: "unknown",
    Source.USER: "user",
    Source.PUNCTUATION: "punctuation",
}
_AMBIGUOUS = "ambiguous"
_EXAMPLES = 2


def word_groups(
    alignment: Alignment, tag_of: TagOf, candidates: Sequence[Candidates]
) -> dict[str, dict[str, Any]]:
    """`candidates` are those of the gold words. A word that the tokenizer missed is wrong."""
    counts: dict[str, Counter[str]] = {name: Counter() for name in (*_GROUPS.values(), _AMBIGUOUS)}
    for index, (word, found) in enumerate(zip(alignment.gold.words, candidates, strict=True)):
        outcomes = ["words"]
        if index in alignment.matches:
            row = alignment.predicted.words[alignment.matches[index]].row
            outcomes += ["tags"] * (tag_of(word.row) == tag_of(row))
            outcomes += ["lemmas"] * same_lemma(word.row, row)
        counts[_GROUPS.get(found.source, "unknown")].update(outcomes)
        if len(found.tags) > 1:
            counts[_AMBIGUOUS].update(outcomes)
    return {
        name: {"words": count["words"]}
        | {key: percent(count[key], count["words"]) for key in ("tags", "lemmas")}
        for name, count in counts.items()
        if count
    }


def errors(alignment: Alignment, tag_of: TagOf, top: int) -> dict[str, Any]:
    """Return the aligned words with a wrong tag, and the `top` commonest pairs of tags."""
    by_pair: dict[tuple[str, str], list[Word]] = defaultdict(list)
    lemma_kept = []
    for word, other in alignment.pairs():
        if (gold := tag_of(word.row)) != (predicted := tag_of(other.row)):
            by_pair[gold, predicted].append(word)
            if word.row[conllu.LEMMA] != conllu.EMPTY:
                lemma_kept.append(same_lemma(word.row, other.row))
    total = sum(map(len, by_pair.values()))
    ranked = sorted(by_pair.items(), key=lambda item: (-len(item[1]), item[0]))
    return {
        "count": total,
        "lemma_right": percent(sum(lemma_kept), len(lemma_kept)),
        "confusions": [
            {
                "gold": gold,
                "predicted": predicted,
                "count": len(words),
                "share": percent(len(words), total),
                "examples": list(map(alignment.gold.describe, _typical(words))),
            }
            for (gold, predicted), words in ranked[:top]
        ],
    }


def _typical(words: Sequence[Word]) -> list[Word]:
    """Return one word of each of the commonest forms."""
    by_form: dict[str, list[Word]] = defaultdict(list)
    for word in words:
        by_form[word.row[conllu.FORM].lower()].append(word)
    return [same[0] for same in sorted(by_form.values(), key=len, reverse=True)[:_EXAMPLES]]
