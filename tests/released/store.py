"""Writes `0.1.0/`: a file in each stored format, from toy data, and what that release made of them.

Run it from the repository's root with release 0.1.0 installed. Later releases must not rewrite it.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import spacy
from spacy.tokens import DocBin

from tests import toy_text
from tests.toy_treebank import read_examples, write_treebank

FOLDER = Path(__file__).with_name("0.1.0")
TEXT = "The old cook cooks the runs. The zebra plans the etc. walk. The dogs see the blorkment."
UNSPACED = "thedogseesaplan"
RULES = 'SELECT:noun NN* IF (-1 DT) ;\nCHANGE:swap NN TO VBP IF (0 "<walk>") ;\n'
EXTENSIONS = ("candidates", "known", "trace", "cluster", "confidence", "alternatives")
MODIFIED = 1_700_000_000


def annotation(doc):
    """Everything that the components set, as JSON would give it back."""
    rows = [
        [t.text, t.is_sent_start, t.tag_, t.pos_, str(t.morph), t.lemma_]
        + [t._.get(f"bg_{name}") for name in EXTENSIONS]
        for t in doc
    ]
    return json.loads(json.dumps(rows))


def write_input(folder):
    folder.mkdir()
    (folder / "story.txt").write_text(TEXT, "utf-8")
    os.utime(folder / "story.txt", (MODIFIED, MODIFIED))


def bgtag(*arguments):
    command = [sys.executable, "-P", "-m", "spacy_bgtag", *map(str, arguments)]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def train_pipeline(treebank):
    spacy.util.fix_random_seed(0)
    tokenizer = {"@tokenizers": "spacy_bgtag.Tokenizer.v1", "abbreviations": ["etc."]}
    nlp = spacy.blank("xx", config={"nlp": {"tokenizer": tokenizer}})
    nlp.add_pipe("bgtag_senter")
    lexicon, rules = nlp.add_pipe("bgtag_lexicon"), nlp.add_pipe("bgtag_rules")
    nlp.add_pipe("bgtag_clusters").from_disk(FOLDER / "classes")
    templates = ["form[0]", "suffix2[0]", "shape[0]", "class[0]", "cluster[0]", "form[-1]"]
    templates += ["kind[0]+first[1]", "tag[-1]", "pos[1]", "tag[subject]"]
    nlp.add_pipe("bgtag_tagger", config={"model": {"templates": templates, "width": 16}})
    nlp.add_pipe("bgtag_lemmatizer")
    nlp.config["initialize"]["components"]["bgtag_lexicon"] = {"path": str(FOLDER / "lexicon")}
    examples = read_examples(nlp, treebank)
    nlp.initialize(lambda: examples)
    nlp.config["initialize"]["components"].clear()
    for _ in range(3):
        nlp.update(examples)
    lexicon.add_entry("zebra", "NN", "quagga")
    rules.replace_grammar(os.devnull)
    rules.add_rules(RULES)
    return nlp


def main(work):
    FOLDER.mkdir()
    write_treebank(work / "train.conllu", 100, seed=1)
    (work / "raw.txt").write_text("\n".join(toy_text.lines(3000)))
    (work / "unspaced.txt").write_text("\n".join(toy_text.lines(300)).replace(" ", "").lower())
    (work / "toy.aff").write_text("SET UTF-8\nSFX S Y 1\nSFX S 0 s .\n")
    (work / "toy.dic").write_text("4\ndog/S\ncat/S\ntree/S\nhorse/S\n")
    sources = ("--treebank", work / "train.conllu", "--hunspell", work / "toy.dic")
    bgtag("lexicon", "build", *sources, "-o", FOLDER / "lexicon")
    bgtag("clusters", "train", work / "raw.txt", "--tokenized", "-o", FOLDER / "classes")
    bgtag("segment", work / "unspaced.txt", "--save", FOLDER / "segmenter.zip")

    nlp = train_pipeline(work / "train.conllu")
    nlp.to_disk(FOLDER / "pipeline", exclude=["vocab"])
    (FOLDER / "lexicon.bin").write_bytes(nlp.get_pipe("bgtag_lexicon").to_bytes())
    DocBin(docs=[nlp(TEXT)], store_user_data=True).to_disk(FOLDER / "docs.spacy")
    write_input(work / "in")
    bgtag("tag", work / "in", "-o", FOLDER / "tagged", "--model", FOLDER / "pipeline")
    expected = {
        "annotation": annotation(nlp(TEXT)),
        "lookup": bgtag("lexicon", "lookup", "horses", "runs", "--lexicon", FOLDER / "lexicon"),
        "show": bgtag("clusters", "show", "dog", "--model", FOLDER / "classes"),
        "segment": spacy.registry.tokenizers.get("spacy_bgtag.Segmenter.v1")(
            FOLDER / "segmenter.zip"
        )(nlp).model.segment(UNSPACED),
    }
    (FOLDER / "expected.json").write_text(json.dumps(expected) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        main(Path(temporary))
