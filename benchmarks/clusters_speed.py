"""The cost of word classes: induction, its growth, Chinese Whispers, loading and tagging."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from itertools import islice
from pathlib import Path

import networkx
import numpy as np
from chinese_whispers import chinese_whispers as peer_whispers

import spacy_bgtag
from spacy_bgtag.clusters import Settings, WordClasses
from spacy_bgtag.clusters.frequent import linking, similarities
from spacy_bgtag.clusters.graphs import chinese_whispers
from spacy_bgtag.clusters.induce import Corpus
from spacy_bgtag.clusters.shards import Spool
from spacy_bgtag.components.clusters import BUNDLED_CLASSES
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.formats.raw_text import find_files, read_shards
from spacy_bgtag.jobs.tokenizing import LineSplitter


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def induce(name: str, text: Path, folder: Path) -> None:
    command = ["-m", "spacy_bgtag", "clusters", "train", str(text), "-o", str(folder / "out"), "-q"]
    start = time.perf_counter()
    with subprocess.Popen([sys.executable, *command], stdout=subprocess.PIPE, text=True) as child:
        _, status, usage = os.wait4(child.pid, 0)
        if status:
            raise SystemExit("induction failed")
        tokens = child.communicate()[0].split()[-2]
    print(
        f"| {name} | {tokens} | {usage.ru_utime + usage.ru_stime:.1f} "
        f"| {time.perf_counter() - start:.1f} | {usage.ru_maxrss / 1024:.0f} |",
        flush=True,
    )


def induction(files: Sequence[Path], repeated: bool) -> None:
    print("| Text | Tokens | CPU seconds | Seconds | Peak MB |\n|---|---:|---:|---:|---:|")
    sizes = [("every tenth line", 10, 1), ("all", 1, 1), ("all, ten times over", 1, 10)]
    with tempfile.TemporaryDirectory() as folder:
        text = Path(folder, "text.txt")
        for name, step, copies in sizes[: 2 + repeated]:
            with text.open("w", encoding="utf-8") as stream:
                for path in [*files] * copies:
                    lines = islice(read_lines(path), 0, None, step)
                    stream.writelines(f"{line}\n" for line in lines)
            induce(name, text, Path(folder))


def whispers(files: Sequence[Path]) -> None:
    """On the graph of frequent words. Both stop once a round changes nothing."""
    with Spool() as spool:
        corpus = Corpus(spool, map, lambda step, tokens: None)
        corpus.read(read_shards(dict.fromkeys(files, 1.0)), LineSplitter())
        vocabulary = corpus.words.vocabulary(2, Settings.max_words)
        settings = Settings().adapted(vocabulary.counts)
        features = corpus.contexts(vocabulary, settings).features
    graph = linking(similarities(features, settings, len(vocabulary)), settings.clustered, settings)
    linked = np.flatnonzero(np.diff(graph.indptr))
    graph = graph[linked][:, linked]
    same = networkx.from_scipy_sparse_array(graph)
    seeds = range(3)
    ours = cpu_seconds(lambda: [chinese_whispers(graph, 20, seed) for seed in seeds])
    theirs = cpu_seconds(lambda: [peer_whispers(same, iterations=20, seed=seed) for seed in seeds])
    print(
        f"Chinese Whispers on {len(linked):,} nodes and {graph.nnz // 2:,} edges: "
        f"{1000 * ours / len(seeds):.1f} ms; the package {1000 * theirs / len(seeds):.0f} ms; "
        f"{theirs / ours:.0f} times as fast"
    )


def tagging(text: Path) -> None:
    """Time one pass over text that the component has not seen."""
    print(f"Loading: {1000 * cpu_seconds(lambda: WordClasses.from_disk(BUNDLED_CLASSES)):.0f} ms")
    nlp = spacy_bgtag.load(enable=["bgtag_senter", "bgtag_lexicon"])
    docs = list(nlp.pipe(read_lines(text)))
    component = nlp.add_pipe("bgtag_clusters")
    component(nlp.make_doc("Проба"))
    seconds = cpu_seconds(lambda: list(map(component, docs)))
    print(f"Tagging: {1e6 * seconds / sum(map(len, docs)):.2f} microseconds a token")


def main() -> None:
    parts = ["tagging", "whispers", "induction"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", choices=parts, nargs="+", default=parts)
    parser.add_argument("--repeated", action="store_true", help="also induce from ten copies")
    arguments = parser.parse_args()
    files = find_files([arguments.data / "raw"])
    # First, because a child's peak memory starts from its parent's.
    if "induction" in arguments.only:
        induction(files, arguments.repeated)
    if "tagging" in arguments.only:
        tagging(arguments.data / "raw" / "wikipedia.txt.gz")
    if "whispers" in arguments.only:
        whispers(files)


if __name__ == "__main__":
    main()
