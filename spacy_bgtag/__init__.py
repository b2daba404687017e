"""Fast Bulgarian morphosyntactic tagging for spaCy."""

from importlib.metadata import version as _version

from . import components  # noqa: F401 (registers the factories and the extensions)
from .crf import CrfFeatures
from .errors import BgtagError
from .pipeline import load
from .tagset import BulTreeBank, Tagset, tagsets

__version__ = _version("spacy-bgtag")

__all__ = ["BgtagError", "BulTreeBank", "CrfFeatures", "Tagset", "load", "tagsets"]
