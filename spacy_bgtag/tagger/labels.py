"""What the tagger predicts: a tag together with its UPOS and features.

A tag does not settle those (a participle is VERB or ADJ), so each combination is a label.
"""

from collections import Counter
from collections.abc import Iterable, Sequence

from ..tagset import Label, Tagset

# Rarer readings of a tag are slips in the treebank.
_MIN_READING_SHARE = 0.012


class Labels:
    """The labels seen in training come first. The rest give each other valid tag a reading."""

    def __init__(self, labels: Sequence[Label], seen_count: int) -> None:
        self.all = list(labels)
        self.seen_count = seen_count
        self.seen_tags = tuple(sorted({label.tag for label in labels[:seen_count]}))
        self._ids = {label: index for index, label in enumerate(labels)}
        self.by_tag: dict[str, list[int]] = {}
        for index, label in enumerate(labels):
            self.by_tag.setdefault(label.tag, []).append(index)

    @classmethod
    def collect(cls, gold: Iterable[Label], tagset: Tagset) -> "Labels":
        counts = Counter(label for label in gold if tagset.is_valid(label.tag))
        totals: Counter[str] = Counter()
        for label, count in counts.items():
            totals[label.tag] += count
        # Where a tag usually has features, a word without any was left unfinished.
        usual = {label.tag: label for label, _ in reversed(counts.most_common())}
        seen = [
            label
            for label, count in counts.most_common()
            if count >= _MIN_READING_SHARE * totals[label.tag]
            and (label.features or not usual[label.tag].features)
        ]
        covered = {label.tag for label in seen}
        unseen = [Label(tag, *tagset.to_ud(tag)) for tag in tagset.tags if tag not in covered]
        return cls(seen + unseen, len(seen))

    def index(self, label: Label) -> int:
        """An unknown reading counts as its tag's commonest; an unknown tag is -1."""
        return self._ids.get(label, self.by_tag.get(label.tag, [-1])[0])

    def part_lists(self, tagset: Tagset) -> tuple[list[list[int]], int]:
        """Return the ids of each label's parts, and how many parts there are."""
        ids: dict[str, int] = {}
        lists = []
        for index, label in enumerate(self.all):
            parts = [f"tag {label.tag}", f"upos {label.upos}", *tagset.parts(label.tag)]
            parts += filter(None, label.features.split("|"))
            if len(self.by_tag[label.tag]) > 1:
                parts.append(f"reading {index}")
            if index < self.seen_count:
                for part in parts:
                    ids.setdefault(part, len(ids))
            lists.append([ids[part] for part in dict.fromkeys(parts) if part in ids])
        return lists, len(ids)
