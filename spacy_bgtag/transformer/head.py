"""The layers that turn a word's encoder states and its candidates into label scores."""

from collections.abc import Sequence
from itertools import accumulate, chain

import torch
from torch import Tensor, nn
from torch.nn import functional

from ..lexicon.candidates import EVIDENCE, LEVELS, Candidates
from ..tagger.labels import Labels

MAX_CANDIDATES = 10
# Prior 0 marks an empty place among a word's candidates.
_PRIOR_COUNT = 1 + len(EVIDENCE) * LEVELS


def _tag_ids(labels: Labels) -> dict[str, int]:
    return {tag: index for index, tag in enumerate(labels.by_tag)}


def encode_candidates(found: Sequence[Candidates], labels: Labels) -> Tensor:
    """Return a (tag, prior) pair for each place among each word's candidates, before rules."""
    tag_ids = _tag_ids(labels)
    rows: dict[Candidates, int] = {}
    indices = [rows.setdefault(candidates, len(rows)) for candidates in found]
    table = []
    for candidates in rows:
        pairs = [
            (tag_ids[tag], 1 + candidates.evidence * LEVELS + level)
            for tag, level in zip(*candidates.before_rules, strict=True)
            if tag in tag_ids
        ]
        table.append((pairs + [(0, 0)] * MAX_CANDIDATES)[:MAX_CANDIDATES])
    return torch.tensor(table)[indices]


class Head(nn.Module):
    """Scores a label as the sum of its parts, plus a prior if the lexicon offers its tag.

    With the lexicon's word forms given, training is spent on what only the context can tell.
    """

    parts: Tensor
    part_offsets: Tensor
    label_tags: Tensor
    tag_labels: Tensor

    def __init__(
        self, encoder_width: int, width: int, labels: Labels, parts: Sequence[Sequence[int]]
    ) -> None:
        super().__init__()
        tag_ids = _tag_ids(labels)
        for name, values in {
            "parts": list(chain(*parts)),
            "part_offsets": [0, *accumulate(map(len, parts[:-1]))],
            "label_tags": [tag_ids[label.tag] for label in labels.all],
            "tag_labels": [indices[0] for indices in labels.by_tag.values()],
        }.items():
            self.register_buffer(name, torch.tensor(values), persistent=False)
        self.part_vectors = nn.Parameter(0.02 * torch.randn(1 + max(chain(*parts)), width))
        self.from_states = nn.Linear(2 * encoder_width, width)
        self.from_candidates = nn.Linear(width, width, bias=False)
        self.from_prior = nn.Parameter(torch.zeros(_PRIOR_COUNT, width))
        self.to_priors = nn.Linear(width, _PRIOR_COUNT)
        levels = (torch.arange(_PRIOR_COUNT) - 1) % LEVELS
        self.shares = nn.Parameter(0.63**levels)
        self.to_priors.bias.data = 7 - 0.45 * levels
        self.dropout = nn.Dropout(0.1)

    def forward(self, states: Tensor, candidates: Tensor) -> Tensor:
        """`states` are those of each word's first and last subword, side by side."""
        tags, priors = candidates.unbind(-1)
        is_offered = priors > 0
        vectors = functional.embedding_bag(
            self.parts, self.part_vectors, self.part_offsets, mode="sum"
        )
        offered = functional.embedding_bag(
            self.tag_labels[tags],
            vectors,
            mode="sum",
            per_sample_weights=self.shares[priors] * is_offered,
        )
        hidden = functional.gelu(
            self.from_states(self.dropout(states))
            + self.from_candidates(offered)
            + self.from_prior[priors[:, 0]]
        )
        bonuses = self.to_priors(hidden).float().gather(1, priors) * is_offered
        by_tag = bonuses.new_zeros(len(tags), len(self.tag_labels)).scatter_add(1, tags, bonuses)
        return (hidden @ vectors.T).float() + by_tag.index_select(1, self.label_tags)
