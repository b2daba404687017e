"""Where the encoder runs, and at what precision."""

import torch

from ..errors import BgtagError


def find_device(name: str) -> torch.device:
    try:
        torch.zeros(1, device=name).cpu()
    except Exception as error:  # each backend has its own way to say that it is absent
        cause = str(error).partition("\n")[0]
        raise BgtagError(f"PyTorch cannot use the device {name!r} ({cause}); try 'cpu'") from None
    return torch.device(name)


def find_dtype(precision: str, device: torch.device) -> torch.dtype:
    """`auto` is bfloat16 where the hardware has it. Elsewhere that is far slower than float32."""
    if precision != "auto":
        return torch.bfloat16 if precision == "bfloat16" else torch.float32
    if device.type == "cuda":
        is_native = torch.cuda.is_bf16_supported(including_emulation=False)
    else:
        is_native = device.type == "cpu" and torch.cpu._is_avx512_bf16_supported()
    return torch.bfloat16 if is_native else torch.float32
