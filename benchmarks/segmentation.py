"""Word segmentation: without labels, beside SentencePiece, with the lexicon, and on long lines."""

import argparse
import io
import random
import resource
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from itertools import pairwise
from multiprocessing import get_context
from pathlib import Path

import spacy

from spacy_bgtag.components.tokenizer import LexiconSplitter
from spacy_bgtag.evaluation.segmentation import MEASURES, score_segmentation
from spacy_bgtag.formats import conllu
from spacy_bgtag.formats.files import read_lines
from spacy_bgtag.segmenter import learn
from spacy_bgtag.text.abbreviations import default_abbreviations
from spacy_bgtag.text.tokenize import Splitter

RAW = ("wikipedia", "news-bulnc", "news-ntrex", "laws")
LETTERS = 5_000_000
HEADER = (
    "| Method | Boundary F | Inner boundary F | Token F | Lexicon F | CPU s | Peak MB | Note |\n"
    "|---|---:|---:|---:|---:|---:|---:|---|"
)

Result = tuple[list[str], str]


def joined(lines: Iterable[str]) -> list[str]:
    return ["".join(line.split()) for line in lines]


def treebank(data: Path, split: str) -> list[str]:
    sentences = conllu.read_conllu(data / "ud" / f"bg_btb-ud-{split}.conllu")
    return [" ".join(joined(row[conllu.FORM] for row in each.words)) for each in sentences]


def raw_text(data: Path) -> Iterator[str]:
    """The tokenizer's tokens are the gold."""
    tokenize, letters = Splitter(default_abbreviations()), 0
    for name in RAW:
        for line in read_lines(data / "raw" / f"{name}.txt.gz"):
            words = " ".join(tokenize(line)[0]).split()
            yield " ".join(words)
            letters += sum(map(len, words))
            if letters >= LETTERS:
                return


def by_description_length(lines: list[str]) -> Result:
    learned = learn(lines)
    note = f"n_max {learned.n_max}, {len(learned.model.counts):,} words, {learned.bits:,.0f} bits"
    return learned.lines, note


def by_sentencepiece(lines: list[str], size: int) -> Result:
    import sentencepiece

    model = io.BytesIO()
    sentencepiece.SentencePieceTrainer.train(
        sentence_iterator=iter(lines),
        model_writer=model,
        model_type="unigram",
        vocab_size=size,
        character_coverage=1.0,
        normalization_rule_name="identity",
        add_dummy_prefix=False,
        max_sentence_length=1 << 20,
        num_threads=1,
        minloglevel=2,
    )
    processor = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return [" ".join(processor.encode(line, out_type=str)) for line in lines], f"{size:,} pieces"


def by_lexicon(lines: list[str]) -> Result:
    tokenize, split_words = Splitter(default_abbreviations()), LexiconSplitter(spacy.blank("bg"))
    return [" ".join(split_words(*tokenize(line))[0]) for line in lines], ""


def _measure(method: Callable[..., Result], gold: list[str], *arguments: int) -> str:
    lines = joined(gold)
    start = time.process_time()
    found, note = method(lines, *arguments)
    seconds = time.process_time() - start
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    scores = score_segmentation(gold, found)
    cells = " | ".join(f"{scores[measure]['f']:.3f}" for measure in MEASURES)
    return f"{cells} | {seconds:.2f} | {megabytes} | {note}"


def report(name: str, method: Callable[..., Result], gold: list[str], *arguments: int) -> None:
    """In a new process, so that the peak memory is this run's."""
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        print(
            f"| {name} | {pool.submit(_measure, method, gold, *arguments).result()} |", flush=True
        )


def phonemes(data: Path) -> None:
    report("br-phono", by_description_length, list(read_lines(data / "segmentation/br-phono.txt")))


def bulgarian(data: Path) -> None:
    report("5M letters", by_description_length, list(raw_text(data)))


def peer(data: Path) -> None:
    gold = list(raw_text(data))
    for size in (8_000, 32_000):
        report("5M letters, SentencePiece", by_sentencepiece, gold, size)


def lexicon(data: Path) -> None:
    for split in ("dev", "test"):
        report(f"{split}, lexicon", by_lexicon, treebank(data, split))


def spaced(data: Path) -> None:
    """What `split_words` does to correct text, and to two neighbours joined."""
    split_words = LexiconSplitter(spacy.blank("bg"))
    rows = [line.split() for line in treebank(data, "test")]
    words = [word for row in rows for word in row]
    pairs = [list(pair) for row in rows for pair in pairwise(row) if "".join(pair).isalpha()]
    harmed = sum(split_words([word], [False])[0] != [word] for word in words)
    mended = sum(split_words(["".join(pair)], [False])[0] == pair for pair in pairs)
    print(f"test: {harmed} of {len(words):,} correct tokens split ({harmed / len(words):.2%})")
    print(f"test: {mended:,} of {len(pairs):,} joined pairs restored ({mended / len(pairs):.1%})")


def long_lines(data: Path) -> None:
    text = "".join(joined(raw_text(data)))
    noise = "".join(random.Random(0).choices("абвгдежзиклмнопрстуф", k=2_000_000))
    for name, line in (("one letter", "а" * len(noise)), ("random letters", noise), ("text", text)):
        for length in (500_000, 2_000_000):
            start = time.process_time()
            learn([line[:length]])
            print(
                f"{name}, one line of {length:,}: {time.process_time() - start:.1f} s", flush=True
            )


def main() -> None:
    parts = {
        part.__name__: part for part in (phonemes, bulgarian, peer, lexicon, spaced, long_lines)
    }
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--only", nargs="+", choices=list(parts), default=list(parts))
    arguments = parser.parse_args()
    print(HEADER)
    for name in arguments.only:
        parts[name](arguments.data)


if __name__ == "__main__":
    main()
