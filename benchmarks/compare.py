"""Accuracy, speed, load time and memory beside the peers. Writes docs/benchmarks.md."""

import argparse
import multiprocessing
import os
import statistics
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from itertools import islice
from pathlib import Path

import page
import psutil  # type: ignore[import-untyped]
import records
import spacy
from records import Record
from systems import ACCURATE, DEFAULT, NAMES, PEERS, Sources, open_system, train_baseline

from spacy_bgtag import BgtagError, load
from spacy_bgtag.components.lexicon import own_lexicon
from spacy_bgtag.evaluation import text_of
from spacy_bgtag.evaluation.prediction import Prediction, predict
from spacy_bgtag.evaluation.report import Evaluation
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.evaluation.significance import compare
from spacy_bgtag.formats.conllu import Sentence, read_conllu
from spacy_bgtag.formats.files import read_lines

Tallies = dict[str, dict[str, Tally]]

# The accurate profile would take minutes over the whole text, so it gets every n-th line.
_ACCURATE_STRIDE = 20


def accuracy(name: str, sources: Sources, gold: list[Sentence]) -> Tallies:
    """From gold tokens and, if the system can read it, from raw text."""
    system = open_system(name, sources, "treebank")
    found = {}
    for mode, tagged in (("gold", system.tag_gold(gold)), ("raw", system.tag_raw(text_of(gold)))):
        if tagged is not None:
            evaluation = Evaluation(gold, raw=mode == "raw")
            tallies = evaluation.tallies(evaluation.align(Prediction(list(tagged))))
            found[mode] = {key: tallies[key] for key in tallies if key not in system.lacks}
    return found


def analysis(gold: list[Sentence]) -> Record:
    """The default model's report, without the parts that quote the treebank."""
    nlp = load(config={"components.bgtag_lemmatizer.style": "treebank"})
    lexicon = own_lexicon(nlp)
    report = Evaluation(gold, raw=False).report(
        predict(nlp, gold, raw=False),
        look_up=lexicon.candidates.many if lexicon else None,
    )
    del report["suspects"]
    for pair in report["errors"]["confusions"]:
        del pair["examples"]
    return report


def _megabytes() -> float:
    return float(psutil.Process().memory_info().rss / 1e6)


def _words(lines: list[str]) -> int:
    return sum(len(line.split()) for line in lines)


def cost(name: str, sources: Sources, lines: list[str]) -> dict[str, float]:
    """Run this in a new process, so that every cache is cold."""
    lines = lines[:: _ACCURATE_STRIDE if name == ACCURATE else 1]
    spacy.blank("bg")
    memory, clock = _megabytes(), time.perf_counter()
    system = open_system(name, sources)
    system.run(["Проба"])  # counts whatever is loaded on first use
    figures = {
        "load_seconds": time.perf_counter() - clock,
        "loaded_megabytes": _megabytes() - memory,
    }
    before_preparing = _megabytes()
    prepared = system.prepare(lines)
    memory += _megabytes() - before_preparing
    clock = time.process_time()
    system.run(prepared)
    speed = _words(lines) / (time.process_time() - clock)
    return figures | {"speed": speed, "used_megabytes": _megabytes() - memory}


def _row(name: str, tallies: dict[str, Tallies], runs: list[dict[str, float]]) -> Record:
    row: Record = {"is_peer": name in PEERS}
    for mode, found in tallies[name].items():
        row[mode] = {key: round(tally.percent, 2) for key, tally in found.items()}
    if name != DEFAULT:
        row["lead"] = compare(tallies[DEFAULT]["gold"]["xpos"], tallies[name]["gold"]["xpos"])
    if runs:
        row["cost"] = {
            key: round(statistics.median(run[key] for run in runs), 3) for key in runs[0]
        }
        row["cost"]["speed_range"] = [round(f(run["speed"] for run in runs)) for f in (min, max)]
    return row


def measure(arguments: argparse.Namespace, sources: Sources) -> Record:
    treebank = arguments.data / "ud"
    gold = list(read_conllu(treebank / f"bg_btb-ud-{arguments.split}.conllu"))
    lines = list(islice(read_lines(arguments.data / "raw" / "news-bulnc.txt.gz"), arguments.lines))
    train_baseline(read_conllu(treebank / "bg_btb-ud-train.conllu"), sources)
    tallies = {name: accuracy(name, sources, gold) for name in NAMES}
    report = analysis(gold)

    os.environ.update(OMP_NUM_THREADS="1", OPENBLAS_NUM_THREADS="1")
    runs: dict[str, list[dict[str, float]]] = {name: [] for name in NAMES}
    context = multiprocessing.get_context("spawn")
    for _ in range(arguments.rounds):  # in turns, because a machine's speed drifts
        for name in NAMES:
            with ProcessPoolExecutor(1, context) as pool:
                runs[name].append(pool.submit(cost, name, sources, lines).result())
    return {
        **{key: getattr(arguments, key) for key in ("split", "rounds", "lines")},
        "timed_words": _words(lines) if arguments.rounds else 0,
        "systems": {name: _row(name, tallies, runs[name]) for name in NAMES},
        "report": report,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True, help="holds ud/ and raw/")
    parser.add_argument("--peers", type=Path, required=True, help="holds spacy/ and bg.udpipe")
    parser.add_argument("--split", choices=("dev", "test"), default="test")
    parser.add_argument("--rounds", type=int, default=5, help="timed runs; 0 for accuracy only")
    parser.add_argument("--lines", type=records.count, help="time only the first lines of the text")
    parser.add_argument("--json", type=Path, help="write here, and leave the stored results alone")
    arguments = parser.parse_args()
    if arguments.rounds < 0:
        parser.error("--rounds cannot be negative")
    for peer in PEERS.values():
        if not (arguments.peers / peer).exists():
            parser.error(f"{arguments.peers} has no {peer}; see docs/benchmarks.md")

    with tempfile.TemporaryDirectory() as work:
        results = measure(arguments, Sources(arguments.peers, Path(work)))
    records.save(arguments.json or records.RESULTS / "compare.json", results)
    print("\n\n".join(page.summary(results).values()))
    if not arguments.json:
        page.write()


if __name__ == "__main__":
    try:
        main()
    except BgtagError as error:
        sys.exit(str(error))
