"""Finding and writing the folder that holds a model of clusters."""

import os
from pathlib import Path

from ..clusters import CLASSES_FILE, WordClasses
from ..clusters.neighbours import NEIGHBOURS_FILE, Neighbours
from ..components.clusters import BUNDLED_CLASSES
from ..errors import InputError
from ..formats.files import write_whole


def folder_of(model: str) -> Path:
    if model == "default":
        return BUNDLED_CLASSES
    folder = Path(model)
    if (folder / "config.cfg").is_file():  # a pipeline, whose component may have any name
        return next((path.parent for path in sorted(folder.glob(f"*/{CLASSES_FILE}"))), folder)
    return folder


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be written before minutes of work, and not after."""
    existing = next(path for path in (folder, *folder.absolute().parents) if path.exists())
    if not existing.is_dir() or not os.access(existing, os.W_OK):
        cause = "is read-only" if existing.is_dir() else "is not a folder"
        raise InputError(folder, None, f"cannot write there ({existing} {cause})")


def save_clusters(folder: Path, classes: WordClasses, neighbours: Neighbours) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with write_whole(folder / CLASSES_FILE) as one, write_whole(folder / NEIGHBOURS_FILE) as other:
        one.write(classes.to_bytes())
        other.write(neighbours.to_bytes())
