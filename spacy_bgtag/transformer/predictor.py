"""Scoring words with a trained adapter."""

import multiprocessing
from collections.abc import Sequence

import numpy as np
import safetensors.torch
import torch
from numpy.typing import NDArray

from ..errors import BgtagError
from ..lexicon.candidates import Candidates
from .adapter import Adapter
from .base import Base
from .hardware import find_device, find_dtype
from .network import Network, scored_words
from .windows import batches

_BATCH_SUBWORDS = 1024


class Predictor:
    """`base` is a folder or a name on Hugging Face, in place of the one that the adapter names."""

    def __init__(
        self,
        adapter: Adapter,
        base: str | None = None,
        device: str = "cpu",
        precision: str = "auto",
    ) -> None:
        place = find_device(device)
        self._dtype = find_dtype(precision, place)
        shape, self._label_count = adapter.shape, len(adapter.labels.all)
        opened = Base(base or shape.base, shape.layers, self._dtype)
        if opened.fingerprint() != adapter.fingerprint:
            raise BgtagError(
                f"{base or shape.base} is not the base model that the adapter was trained on; "
                f"set BGTAG_BASE_MODEL to a folder with an unchanged copy of {shape.base}"
            )
        self._network = Network(opened, shape, adapter.labels, adapter.parts)
        try:
            self._network.set_trained(safetensors.torch.load(adapter.weights))
        except (safetensors.SafetensorError, KeyError, RuntimeError):
            raise BgtagError(
                "the adapter's weights are damaged; train or install it again"
            ) from None
        self._network.encoder = self._network.encoder.merge_and_unload()
        self._network.to(place).eval()

    def best_labels(
        self,
        words: Sequence[str],
        candidates: Sequence[Candidates],
        lengths: Sequence[int],
        count: int,
    ) -> tuple[NDArray[np.int32], NDArray[np.float32]]:
        """Return each word's `count` likeliest labels and their log probabilities, best first."""
        count = min(count, self._label_count)
        labels = np.zeros((len(words), count), np.int32)
        scores = np.zeros((len(words), count), np.float32)
        if not words:
            return labels, scores
        # Workers share the cores, and a forked one would wait for ever on its parent's threads.
        if multiprocessing.parent_process():
            torch.set_num_threads(1)
        inputs = self._network.prepare(words, candidates, lengths)
        with torch.inference_mode():
            for batch in batches(inputs.windows, _BATCH_SUBWORDS):
                best = self._network(inputs, batch, self._dtype).log_softmax(1).topk(count)
                rows = scored_words(batch)
                labels[rows], scores[rows] = best.indices.cpu(), best.values.cpu()
        return labels, scores
