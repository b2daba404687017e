"""Turn a trained pipeline into the one that ships in the package."""

import argparse
import json
import shutil
from importlib.metadata import version
from pathlib import Path

from spacy.training import Corpus

import spacy_bgtag

MAX_BYTES = 25_000_000
META = {
    "name": "bgtag",
    "description": "Bulgarian BulTreeBank tags, UPOS, features, lemmas and sentences",
    "license": "Non-commercial: CC BY-NC-SA 3.0, with GPL dictionary tables",
    "sources": [
        {
            "name": "UD_Bulgarian-BTB r2.8",
            "url": "https://github.com/UniversalDependencies/UD_Bulgarian-BTB",
            "author": "Kiril Simov, Petya Osenova and the BulTreeBank team",
            "license": "CC BY-NC-SA 3.0",
        },
        {
            "name": "BG Office spelling dictionary",
            "url": "https://github.com/wooorm/dictionaries",
            "author": "Radostin Radnev and others",
            "license": "GPL-2.0 OR LGPL-2.1 OR MPL-1.1",
        },
        {
            "name": "BG Office inflection tables",
            "author": "Radostin Radnev and others",
            "license": "GPL-2.0-only",
        },
        {
            "name": "Aspect of verbs, from the Resource Grammar Library",
            "url": "https://github.com/GrammaticalFramework/gf-rgl",
            "author": "Krasimir Angelov",
            "license": "GPL",
        },
        {"name": "Raw and model-labelled text of many genres", "license": "see LICENSES_SOURCES"},
    ],
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trained", type=Path)
    parser.add_argument("destination", type=Path)
    parser.add_argument("--notice", type=Path, required=True)
    parser.add_argument("--dev", type=Path, help="a .spacy file, for a pipeline without scores")
    arguments = parser.parse_args()

    nlp = spacy_bgtag.load(arguments.trained)
    release = version("spacy-bgtag")
    nlp.meta.update(META, version=release, requirements=[f"spacy-bgtag>={release}"])
    if arguments.dev:
        scores = nlp.evaluate(Corpus(arguments.dev)(nlp))
        nlp.meta["performance"] = {key: round(scores[key], 4) for key in scores if scores[key]}
    nlp.meta["performance"].pop("speed", None)  # it would differ with every rebuild
    nlp.config["paths"] = dict.fromkeys(nlp.config["paths"])

    staged = arguments.trained.with_name("bundle")
    shutil.rmtree(staged, ignore_errors=True)
    # The vocabulary is only the training corpus's word list, which no component reads.
    nlp.to_disk(staged, exclude=["vocab"])
    # The range of spaCy that this package supports, not the one release that trained the model.
    meta = nlp.meta | {"spacy_version": ">=3.8.7,<3.9.0"}
    (staged / "meta.json").write_text(json.dumps(meta, indent=1) + "\n", "utf-8")
    # `spacy package` puts a file of this name into the wheel.
    shutil.copyfile(arguments.notice, staged / "LICENSES_SOURCES")

    size = sum(path.stat().st_size for path in staged.rglob("*") if path.is_file())
    if size > MAX_BYTES:
        raise SystemExit(f"{staged} has {size} bytes, over the limit of {MAX_BYTES}")
    shutil.rmtree(arguments.destination, ignore_errors=True)
    shutil.copytree(staged, arguments.destination)
    print(f"{arguments.destination}: {size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
