"""A pretrained encoder with a trained adapter, which scores the labels of words.

Only `adapter` and `windows` can be imported without PyTorch.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from ..errors import BgtagError


@contextmanager
def needing_extra() -> Iterator[None]:
    """Turn a failed import of the other modules into advice."""
    try:
        yield
    except ImportError as error:
        raise BgtagError(
            f"the accurate profile needs {error.name or 'PyTorch'}; install this package with its "
            "'transformer' extra, or run: pip install torch transformers peft"
        ) from error
