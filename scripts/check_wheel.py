"""Checks that the installed package does its main job, from Python and from the command line."""

import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

import spacy_bgtag

_TEXT = "Тя купи два дивана."
_EXPECTED = ("дивана", "диван", "NOUN", "Ncmt")


def main() -> None:
    if Path(spacy_bgtag.__file__).parent.parent == Path(__file__).resolve().parent.parent:
        sys.exit("spacy_bgtag comes from the checkout, and not from a wheel")
    for profile in ("default", "rules"):
        token = spacy_bgtag.load(profile)(_TEXT)[3]
        found = (token.text, token.lemma_, token.pos_, token.tag_)
        if found != _EXPECTED:
            sys.exit(f"the profile {profile} gives {found!a}")

    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder, "story.txt"), Path(folder, "story.conllu")
        source.write_text(_TEXT, "utf-8")
        command = Path(sysconfig.get_path("scripts"), "bgtag")
        subprocess.run([command, "tag", source, "-o", target, "-j", "2"], check=True)
        output = target.read_text("utf-8")
    if "\t".join(_EXPECTED) not in output:
        sys.exit(f"bgtag tag gives {output!a}")


if __name__ == "__main__":
    main()
