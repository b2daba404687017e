"""Shared fixtures. Every sentence in the tests is model-written."""

import io
import os
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import settings

import spacy_bgtag
from tests.toy_treebank import write_treebank

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="session")
def nlp():
    """The bundled pipeline. Tests that change a pipeline use `own_nlp`."""
    return spacy_bgtag.load()


@pytest.fixture
def own_nlp():
    return spacy_bgtag.load()


@pytest.fixture(scope="session")
def data():
    """The public corpora. CI must have them."""
    folder = Path(os.environ.get("BGTAG_DATA", ROOT.parent / "shared" / "data"))
    if not folder.is_dir() and not os.environ.get("BGTAG_REQUIRE_DATA"):
        pytest.skip("set BGTAG_DATA to a folder with ud/, dictionary/ and raw/")
    return folder


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """A folder with train.conllu and dev.conllu in a toy English with Penn tags."""
    folder = tmp_path_factory.mktemp("toy")
    write_treebank(folder / "train.conllu", 300, seed=1)
    write_treebank(folder / "dev.conllu", 40, seed=2)
    return folder


@pytest.fixture
def bgtag(monkeypatch, capsys):
    """Runs the command in this process, and returns its exit code, output and errors."""
    from spacy_bgtag.cli import main

    def run(*arguments, stdin=""):
        raw = stdin if isinstance(stdin, bytes) else stdin.encode()
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(raw)))
        monkeypatch.setattr(sys, "argv", ["bgtag", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_info:
            main()
        out, err = capsys.readouterr()
        code = exit_info.value.code
        if isinstance(code, str):
            code, err = 1, err + code + "\n"
        return subprocess.CompletedProcess(arguments, code, out, err)

    return run
