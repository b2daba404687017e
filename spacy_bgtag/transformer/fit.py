"""Training an adapter, with checkpoints from which an interrupted run goes on."""

import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

import safetensors.torch
import torch
from peft.helpers import disable_input_dtype_casting
from torch.nn import functional
from torch.nn.attention import SDPBackend, sdpa_kernel

from ..errors import InputError
from ..lexicon.candidates import Candidates
from ..tagger.labels import Labels
from ..tagset import Label, Tagset
from .adapter import Adapter, Shape
from .base import Base
from .hardware import find_device, find_dtype
from .network import Network, scored_words
from .windows import batches

_BATCH_SUBWORDS = 512
_LORA_RATE, _HEAD_RATE = 1e-3, 1e-3
_WARM_UP = 0.03
_LABEL_SMOOTHING = 0.01
# These words get no candidates, so that the encoder also learns to judge by itself.
_CANDIDATE_DROPOUT = 0.2
_STEPS_BETWEEN_CHECKPOINTS = 50


class TrainingSet(NamedTuple):
    """Sentences laid end to end."""

    words: Sequence[str]
    candidates: Sequence[Candidates]
    lengths: Sequence[int]
    gold: Sequence[Label]


class Step(NamedTuple):
    """How many of an epoch's batches are done, and the last one's mean loss."""

    done: int
    total: int
    loss: float


class Trainer:
    """Starts from `checkpoint` if that file exists. `epoch` counts the finished epochs."""

    def __init__(
        self,
        shape: Shape,
        labels: Labels,
        tagset: Tagset,
        checkpoint: Path,
        *,
        epochs: int,
        seed: int,
        device: str = "cpu",
    ) -> None:
        torch.manual_seed(seed)
        place = find_device(device)
        self._dtype = find_dtype("auto", place)
        base = Base(shape.base, shape.layers, self._dtype)
        parts, _ = labels.part_lists(tagset)
        self._adapter = Adapter(shape, base.fingerprint(), tagset.name, labels, parts, b"")
        self._network = Network(base, shape, labels, parts).to(place)
        trained = self._network.trained
        lora = [value for name, value in trained.items() if not name.startswith("head.")]
        self._optimizer = torch.optim.AdamW(
            [{"params": lora}, {"params": list(self._network.head.parameters())}],
            betas=(0.9, 0.98),
            fused=True,
        )
        self._checkpoint, self._epochs, self._seed = checkpoint, epochs, seed
        self.epoch = self._step = 0
        if checkpoint.exists():
            try:
                self._restore()
            except (safetensors.SafetensorError, KeyError, RuntimeError):
                cause = "damaged checkpoint; delete it to start again"
                raise InputError(checkpoint, None, cause) from None

    def steps(self, data: TrainingSet) -> Iterator[Step]:
        """Finish the current epoch, a batch at a time."""
        inputs = self._network.prepare(data.words, data.candidates, data.lengths)
        gold = torch.tensor(list(map(self._adapter.labels.index, data.gold)))
        shuffler = random.Random(f"{self._seed} {self.epoch}")
        torch.manual_seed(shuffler.getrandbits(32))
        inputs.candidates[torch.rand(len(gold)) < _CANDIDATE_DROPOUT] = 0
        shuffler.shuffle(inputs.windows)
        steps = list(batches(inputs.windows, _BATCH_SUBWORDS))
        shuffler.shuffle(steps)
        seeds = [shuffler.getrandbits(32) for _ in steps]
        self._network.train()
        while self._step < len(steps):
            batch = steps[self._step]
            torch.manual_seed(seeds[self._step])
            # On a CPU the fused attention is slow backwards, and peft's casts undo autocast's.
            with sdpa_kernel(SDPBackend.MATH), disable_input_dtype_casting(self._network):
                scores = self._network(inputs, batch, self._dtype)
            loss = functional.cross_entropy(
                scores,
                gold[scored_words(batch)].to(scores.device),
                ignore_index=-1,
                reduction="sum",
                label_smoothing=_LABEL_SMOOTHING,
            )
            # A fixed divisor gives a word the same weight in a small batch as in a full one.
            (loss / _BATCH_SUBWORDS).backward()
            self._update((self.epoch + (self._step + 0.5) / len(steps)) / self._epochs)
            self._step += 1
            if self._step % _STEPS_BETWEEN_CHECKPOINTS == 0:
                self._save()
            yield Step(self._step, len(steps), loss.item() / len(scores))
        self.epoch, self._step = self.epoch + 1, 0
        self._save()

    def adapter(self) -> Adapter:
        weights = {name: value.detach().half() for name, value in self._network.trained.items()}
        return self._adapter._replace(weights=safetensors.torch.save(weights))

    def _update(self, progress: float) -> None:
        share = min(progress / _WARM_UP, (1 - progress) / (1 - _WARM_UP))
        for group, rate in zip(self._optimizer.param_groups, (_LORA_RATE, _HEAD_RATE), strict=True):
            group["lr"] = share * rate
        torch.nn.utils.clip_grad_norm_(self._network.trained.values(), 1.0)
        self._optimizer.step()
        self._optimizer.zero_grad()

    def _save(self) -> None:
        tensors = {"position": torch.tensor([self.epoch, self._step])}
        for name, value in self._network.trained.items():
            tensors[name] = value.detach()
            tensors |= {f"{name} {key}": kept for key, kept in self._optimizer.state[value].items()}
        unfinished = self._checkpoint.with_suffix(".part")
        safetensors.torch.save_file(tensors, unfinished)
        unfinished.replace(self._checkpoint)

    def _restore(self) -> None:
        device = str(self._network.head.parts.device)
        tensors = safetensors.torch.load_file(self._checkpoint, device)
        self.epoch, self._step = tensors["position"].tolist()
        self._network.set_trained(tensors)
        for name, value in self._network.trained.items():
            keys = ("step", "exp_avg", "exp_avg_sq")
            self._optimizer.state[value] = {key: tensors[f"{name} {key}"].clone() for key in keys}
