"""The bundled chunker's F from gold tokens and predicted tags, its heads, and its cost."""

import argparse
import time
from collections.abc import Iterable, Sequence
from itertools import accumulate
from pathlib import Path

import numpy as np
from clusters_curve import Treebank, as_example, read_split, untagged
from spacy.tokens import Doc

import spacy_bgtag
from spacy_bgtag.chunker import Node, tree_chunks
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.evaluation.significance import interval
from spacy_bgtag.formats.conllu import DEPREL, HEAD, UPOS, Row
from spacy_bgtag.formats.files import read_lines

Chunks = Sequence[tuple[int, int]]


def reference_chunks(rows: Sequence[Row]) -> Chunks:
    return tree_chunks([Node(row[UPOS], int(row[HEAD]) - 1, row[DEPREL]) for row in rows])


def joined_chunks(treebank: Treebank) -> Chunks:
    """Return the chunks of the sentences laid end to end."""
    starts = accumulate(map(len, treebank), initial=0)
    return [
        (offset + start, offset + end)
        for rows, offset in zip(treebank, starts, strict=False)
        for start, end in reference_chunks(rows)
    ]


def tally(found: Iterable[Chunks], treebank: Treebank) -> Tally:
    pairs = list(zip(map(set, found), map(set, map(reference_chunks, treebank)), strict=True))
    right = [len(ours & gold) for ours, gold in pairs]
    return Tally(np.array(right), np.array([len(ours) + len(gold) for ours, gold in pairs]))


def report(name: str, docs: list[Doc], treebank: Treebank) -> None:
    """A head is right if the tree attaches it outside its chunk."""
    found = tally(([(c.start, c.end) for c in doc.noun_chunks] for doc in docs), treebank)
    heads = [
        not chunk.start < int(rows[chunk.root.i][HEAD]) <= chunk.end
        for doc, rows in zip(docs, treebank, strict=True)
        for chunk in doc.noun_chunks
        if (chunk.start, chunk.end) in reference_chunks(rows)
    ]
    (low, high), share = interval(found), 100 * np.mean(heads)
    print(f"| {name} | {found.percent:.2f} | {low:.1f} to {high:.1f} | {share:.1f} |")


def seconds(lines: list[str], with_chunker: bool) -> float:
    """Return the CPU time of a new pipeline, whose caches are empty."""
    nlp = spacy_bgtag.load()
    if with_chunker:
        nlp.add_pipe("bgtag_chunker")
    nlp("Да.")
    start = time.process_time()
    for _ in nlp.pipe(lines):
        pass
    return time.process_time() - start


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--split", default="test", choices=["dev", "test"])
    parser.add_argument("--runs", type=int, default=3, help="of which the fastest counts")
    arguments = parser.parse_args()
    treebank = read_split(arguments.data, arguments.split)
    print("| Tags | F | 95% interval | Heads |\n|---|---:|---|---:|")
    for profile in ("default", "rules"):
        nlp = spacy_bgtag.load(profile)
        chunker = nlp.add_pipe("bgtag_chunker")
        report(profile, [nlp(untagged(nlp.vocab, rows)) for rows in treebank], treebank)
    report("gold", [chunker(as_example(nlp.vocab, rows).reference) for rows in treebank], treebank)
    if arguments.runs:
        lines = list(read_lines(arguments.data / "raw" / "news-bulnc.txt.gz"))
        runs = [[seconds(lines, False), seconds(lines, True)] for _ in range(arguments.runs)]
        without, with_chunker = np.min(runs, axis=0)
        print(f"\n{without:.2f} s, and {with_chunker:.2f} s: {with_chunker / without - 1:+.0%}")


if __name__ == "__main__":
    main()
