"""The pretrained encoder and its subwords."""

import hashlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import torch
from huggingface_hub import snapshot_download
from tokenizers import Tokenizer
from transformers import AutoConfig, AutoModel
from transformers.utils import logging

from ..errors import BgtagError, InputError
from .windows import MAX_SUBWORDS_IN_WORD

_FILES = ["config.json", "model.safetensors", "tokenizer.json"]


class Base:
    """The first `layers` layers of an encoder of the XLM-RoBERTa kind, with its tokenizer."""

    def __init__(self, name: str, layers: int, dtype: torch.dtype) -> None:
        folder = _folder_of(name)
        try:
            self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
            self.encoder = _read_encoder(folder, layers, dtype)
        except Exception as error:  # the libraries report damage with errors of many types
            cause = " ".join(str(error).split()) or type(error).__name__
            raise InputError(name, None, f"cannot load the base model ({cause})") from error
        self.config = self.encoder.config
        self._word_start = self._tokenizer.token_to_id("▁")
        self._unknown = self._tokenizer.token_to_id("<unk>")
        # Otherwise the word "<pad>" would be padding.
        self._tokenizer.encode_special_tokens = True

    def fingerprint(self) -> str:
        """Hash a sample of every weight, at the lowest precision that the encoder runs in."""
        digest = hashlib.sha256()
        for _, weight in sorted(self.encoder.named_parameters()):
            sample = weight.detach().flatten()[:: 1 + weight.numel() // 256]
            digest.update(sample.bfloat16().float().cpu().numpy().astype("<f4").tobytes())
        return digest.hexdigest()[:16]

    def subwords(self, words: Sequence[str]) -> list[list[int]]:
        """Return each word's subwords: at least one, and only the two ends of a long word."""
        known = {word: self._split(word) for word in set(words)}
        return [known[word] for word in words]

    def _split(self, word: str) -> list[int]:
        text = word if len(word) <= 60 else word[:30] + word[-30:]
        text = text.encode(errors="replace").decode()
        ids: list[int] = self._tokenizer.encode(text, add_special_tokens=False).ids
        # A space before punctuation would be one subword in eight, and running text has none.
        if len(ids) > 1 and ids[0] == self._word_start and not word[0].isalnum():
            del ids[0]
        half = MAX_SUBWORDS_IN_WORD // 2
        return ids[:half] + ids[half:][-half:] or [self._unknown]


def _folder_of(name: str) -> Path:
    """Find a folder, or a model of Hugging Face. One that is in the cache needs no network."""
    if Path(name).is_dir():
        if missing := [file for file in _FILES if not (Path(name) / file).is_file()]:
            raise InputError(name, None, f"the base model's folder lacks {', '.join(missing)}")
        return Path(name)
    for is_local in (True, False):
        try:
            folder = Path(snapshot_download(name, allow_patterns=_FILES, local_files_only=is_local))
        except Exception:  # the network fails with errors of many types
            continue
        if all((folder / file).is_file() for file in _FILES):
            return folder
    raise BgtagError(
        f"the base model {name} is not a folder and cannot be fetched from Hugging Face; check "
        f"the network, or set BGTAG_BASE_MODEL to a folder with its {', '.join(_FILES)}"
    )


def _read_encoder(folder: Path, layers: int, dtype: torch.dtype) -> Any:
    config = AutoConfig.from_pretrained(folder, trust_remote_code=False)
    config.num_hidden_layers = min(layers, config.num_hidden_layers)
    # Drawing the masks would cost a CPU a tenth of its time, and a few epochs do not overfit.
    config.attention_probs_dropout_prob = config.hidden_dropout_prob = 0.0
    verbosity, shows_progress = logging.get_verbosity(), logging.is_progress_bar_enabled()
    # The library would list the upper layers, which are left out on purpose.
    logging.set_verbosity_error()
    logging.disable_progress_bar()
    try:
        encoder = AutoModel.from_pretrained(
            folder,
            config=config,
            dtype=dtype,
            add_pooling_layer=False,
            use_safetensors=True,
            trust_remote_code=False,
        )
    finally:
        logging.set_verbosity(verbosity)
        if shows_progress:
            logging.enable_progress_bar()
    return encoder.requires_grad_(False)
