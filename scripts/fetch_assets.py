"""Put the training data into `assets/`, from a local folder or its git sources."""

import argparse
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple


class Asset(NamedTuple):
    folder: str
    files: tuple[str, ...]
    repository: str
    revision: str
    path_in_repository: str


ASSETS = (
    Asset(
        "ud",
        tuple(f"bg_btb-ud-{split}.conllu" for split in ("train", "dev", "test")),
        "https://github.com/UniversalDependencies/UD_Bulgarian-BTB",
        "r2.8",
        "",
    ),
    Asset(
        "dictionary",
        ("index.dic", "index.aff"),
        "https://github.com/wooorm/dictionaries",
        "8cfea406b505e4d7df52d5a19bce525df98c54ab",
        "dictionaries/bg",
    ),
)


# Extracted from several sources, so only a local folder has them.
OPTIONAL = {
    "raw": "*.txt*",
    "genres": "*.txt*",
    "ner": "train.txt",
    "paradigms": "*.tsv*",
    "senses": "*.tsv*",
}


def copy_files(names: Iterable[str], source: Path, target: Path) -> None:
    target.mkdir(parents=True, exist_ok=True)
    for name in names:
        if not (source / name).is_file():
            sys.exit(f"{source / name}: no such file")
        if (source / name).resolve() != (target / name).resolve():
            shutil.copyfile(source / name, target / name)


def fetch(asset: Asset, destination: Path) -> None:
    """`spacy project assets` clones only branches and tags, and the dictionary is at a commit."""
    paths = [Path(asset.path_in_repository, name).as_posix() for name in asset.files]
    with tempfile.TemporaryDirectory() as clone:
        for command in (
            ["init", "--quiet"],
            ["remote", "add", "origin", asset.repository],
            ["fetch", "--quiet", "--depth=1", "--filter=blob:none", "origin", asset.revision],
            ["checkout", "--quiet", "FETCH_HEAD", "--", *paths],
        ):
            if subprocess.run(["git", "-C", clone, *command], check=False).returncode:
                sys.exit(f"cannot fetch {asset.repository}; set vars.data to a local copy instead")
        copy_files(asset.files, Path(clone, asset.path_in_repository), destination / asset.folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("source", help="'git', or a folder that holds ud/ and dictionary/")
    parser.add_argument("destination", type=Path)
    arguments = parser.parse_args()
    source, destination = Path(arguments.source), arguments.destination
    is_remote = arguments.source == "git"
    for asset in ASSETS:
        if is_remote:
            fetch(asset, destination)
        else:
            copy_files(asset.files, source / asset.folder, destination / asset.folder)
    for folder, pattern in OPTIONAL.items():
        found = [] if is_remote else (source / folder).glob(pattern)
        copy_files((path.name for path in found), source / folder, destination / folder)


if __name__ == "__main__":
    main()
