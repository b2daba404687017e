"""The base model, LoRA and the head as one module."""

from collections.abc import Sequence
from itertools import accumulate, chain
from typing import Any, NamedTuple

import torch
from peft import LoraConfig, LoraModel
from torch import Tensor, nn

from ..lexicon.candidates import Candidates
from ..tagger.labels import Labels
from .adapter import Shape
from .base import Base
from .head import Head, encode_candidates
from .windows import Window, windows


class Inputs(NamedTuple):
    """Sentences laid end to end, as the network reads them."""

    subwords: list[list[int]]
    candidates: Tensor
    windows: list[Window]


class Network(nn.Module):
    def __init__(self, base: Base, shape: Shape, labels: Labels, parts: list[list[int]]) -> None:
        super().__init__()
        self._base, self._labels = base, labels
        lora = LoraConfig(
            r=shape.rank,
            lora_alpha=shape.rank,
            target_modules=["query", "key", "value", "dense"],
            layers_to_transform=list(range(shape.frozen, shape.layers)),
        )
        self.encoder: Any = LoraModel(base.encoder, lora, "default")
        self.head = Head(base.config.hidden_size, shape.width, labels, parts)
        self.trained = {
            name: value for name, value in self.named_parameters() if value.requires_grad
        }
        # Small updates would be lost in bfloat16.
        for value in self.trained.values():
            value.data = value.data.float()

    def set_trained(self, weights: dict[str, Tensor]) -> None:
        for name, value in self.trained.items():
            value.data.copy_(weights[name].view_as(value))

    def prepare(
        self, words: Sequence[str], candidates: Sequence[Candidates], lengths: Sequence[int]
    ) -> Inputs:
        subwords = self._base.subwords(words)
        cover = windows(list(map(len, subwords)), lengths)
        return Inputs(subwords, encode_candidates(candidates, self._labels), list(cover))

    def forward(self, inputs: Inputs, batch: Sequence[Window], dtype: torch.dtype) -> Tensor:
        """Score every label for the words that the windows score, in their order."""
        config, device = self._base.config, self.head.parts.device
        width = 2 + max(window.size for window in batch)
        rows, ends = [], []
        for index, window in enumerate(batch):
            subwords = inputs.subwords[window.start : window.end]
            padding = [config.pad_token_id] * (width - 2 - window.size)
            rows.append([config.bos_token_id, *chain(*subwords), config.eos_token_id, *padding])
            starts = list(accumulate(map(len, subwords), initial=index * width + 1))
            places = (word - window.start for word in window.scored)
            ends += [(starts[place], starts[place + 1] - 1) for place in places]
        ids = torch.tensor(rows, device=device)
        with torch.autocast(device.type, torch.bfloat16, enabled=dtype == torch.bfloat16):
            output = self.encoder(input_ids=ids, attention_mask=ids != config.pad_token_id)
            states = output.last_hidden_state.flatten(0, 1)[torch.tensor(ends, device=device)]
            candidates = inputs.candidates[scored_words(batch)].to(device)
            scores: Tensor = self.head(states.flatten(1), candidates)
        return scores


def scored_words(batch: Sequence[Window]) -> list[int]:
    return [word for window in batch for word in window.scored]
