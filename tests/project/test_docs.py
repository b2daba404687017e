"""The examples of the README and the docs run, and give the outputs that they show."""

import gzip
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import spacy
from spacy.tokens import DocBin, Span

import spacy_bgtag
from tests import toy_text
from tests.conftest import ROOT
from tests.project.doc_examples import Block, assert_shown, blocks, commands, pipeline, run_python

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
NOT_RUN = {
    "names a host or a scheduler": r"://|--scheduler|--host|\bdask\b",
    "downloads a transformer": r"\baccurate\b|transformer|\bdistil\b",
    "installs, builds or tests": r"^(python -m )?(make|pip|git|bash|cibuildwheel)\b",
    "rebuilds the model or measures it": r"spacy project|(benchmarks|scripts)/\w+\.py",
    "leaves arguments out": r" \.\.\.( |$)",
}
TEXT_TOOLS = {"cat", "cut", "echo", "grep", "head", "mkdir", "printf", "tail"}
# The outputs of these pages are from the real train split.
ON_THE_TREEBANK = {"rules.md"}

STORY = "Котката спи на перваза. Детето чете нова книга.\n\nВчера купихме два стола. Те са бели.\n"
# Word classes need 20,000 tokens.
LONG_TEXT = "\n".join(toy_text.lines(4000))
TEXT_FILES = {
    **dict.fromkeys(("story.txt", "text.txt", "corpus/a.txt", "corpus/b.txt"), STORY),
    **dict.fromkeys(("new.txt", "tags.txt"), STORY.replace(" ", "")),
    **dict.fromkeys(("words.tsv", "forms.tsv"), "блогъри\tNcmpi\tблогър\n"),
    **dict.fromkeys(("texts/laws.txt", "my-texts/a.txt", "spaced.txt"), LONG_TEXT),
    "raw.txt": LONG_TEXT.replace(" ", ""),
    "corpus.txt": STORY * 20,
    "more.txt.gz": STORY,
    "posts.jsonl.gz": '{"id": 1, "text": "Котката спи."}\n',
    "reviews.csv": "id,text\n1,Котката спи.\n",
    "book.xml": "<text><p>Котката <hi>спи</hi>.</p></text>\n",
    "index.aff": "SET UTF-8\nSFX A Y 1\nSFX A 0 та .\n",
    "index.dic": "2\nкотка/A\nкнига/A\n",
}
TREEBANKS = ("train", "dev", "corpus", "tagged", "other-tagger")


def is_run(code):
    return not any(re.search(pattern, code) for pattern in NOT_RUN.values())


@pytest.fixture
def inputs(tmp_path, monkeypatch):
    """A working folder with the files that the examples name."""
    monkeypatch.chdir(tmp_path)
    for name, text in TEXT_FILES.items():
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(gzip.compress(text.encode()) if ".gz" in name else text.encode())
    for folder in ("configs", "examples"):
        shutil.copytree(ROOT / folder, folder)


def add_annotated_inputs(code, nlp, bgtag):
    """These take longer to make, so a page gets only those that it names."""
    if ".conllu" in code:
        treebank = bgtag("tag", "--lemmas", "treebank", "corpus.txt").stdout
        for name in TREEBANKS:
            Path(f"{name}.conllu").write_text(treebank, "utf-8")
    if ".spacy" in code:
        doc = nlp(STORY)
        doc.ents = [Span(doc, 0, 1, "ANIMAL")]
        for name in ("story", "train", "dev"):
            DocBin(docs=[doc]).to_disk(f"{name}.spacy")
    if "--model mine" in code or "pipeline mine" in code:
        nlp.to_disk("mine")


def run_program(arguments, stdin, bgtag):
    program, *rest = arguments[2:] if arguments[:2] == ["python", "-m"] else arguments
    if program == "jq":  # not a dependency, and only ever the end of a pipe
        return stdin
    if program == "bgtag":
        result = bgtag(*rest, stdin=stdin)
    else:
        if program == "spacy":
            brief = ["--training.max_steps", "2"] if rest[0] == "train" else []
            arguments = [sys.executable, "-m", "spacy", *rest, *brief]
        else:
            assert program in TEXT_TOOLS, f"add {program} to TEXT_TOOLS or to NOT_RUN"
        result = subprocess.run(arguments, input=stdin, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


def run_block(block, names, bgtag):
    if block.language == "python":
        if is_run(block.code):
            run_python(block.code, names)
    elif block.language in ("sh", "bash", "console"):
        for text, shown in commands(block):
            if not is_run(text):
                continue
            stages, target = pipeline(text)
            output = ""
            for arguments in stages:
                output = run_program(arguments, output, bgtag)
            if target:
                Path(target).write_text(output, "utf-8")
            elif shown:
                assert_shown(shown, output)
    elif block.file_name:
        Path(block.file_name).write_text(block.code, "utf-8")


@pytest.mark.slow
@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```" in page.read_text("utf-8")], ids=lambda page: page.name
)
def test_the_examples_of_a_page(page, inputs, own_nlp, bgtag, request):
    found = list(blocks(page.read_text("utf-8")))
    add_annotated_inputs("".join(block.code for block in found), own_nlp, bgtag)
    if page.name in ON_THE_TREEBANK:
        train = request.getfixturevalue("data") / "ud" / "bg_btb-ud-train.conllu"
        shutil.copyfile(train, "train.conllu")
    names = {"spacy": spacy, "spacy_bgtag": spacy_bgtag, "nlp": own_nlp, "texts": [STORY, STORY]}
    for block in found:
        try:
            run_block(block, names, bgtag)
        except Exception as error:
            error.add_note(f"in the example at {page.name}:{block.line}")
            raise


@pytest.mark.parametrize(
    ("language", "code"),
    [
        ("python", "print(1 + 1)\n# {}\n"),
        ("python", "for number in [1, 2]:\n    print(number)\n# …\n# {}\n"),
        ("python", "1 + 1  # {}\n"),
        ("console", "$ echo '1 2' | cut -d ' ' -f 2\n{}\n"),
        ("sh", "echo 2  # {}\n"),
    ],
)
def test_a_wrong_output_on_a_page_is_caught(language, code):
    run_block(Block(language, code.format(2), 1, None), {}, None)
    with pytest.raises(AssertionError, match="the page shows"):
        run_block(Block(language, code.format(3), 1, None), {}, None)
