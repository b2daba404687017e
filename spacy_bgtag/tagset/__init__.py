"""Tagsets: all that the engines know about the inside of a tag."""

from .base import Role, Tagset
from .btb import BulTreeBank
from .label import NO_LABEL, SPACE_LABEL, Label, prefixed_label, usual_label
from .registry import detect_tagset, get_tagset, tagsets

__all__ = [
    "NO_LABEL",
    "SPACE_LABEL",
    "BulTreeBank",
    "Label",
    "Role",
    "Tagset",
    "detect_tagset",
    "get_tagset",
    "prefixed_label",
    "tagsets",
    "usual_label",
]
