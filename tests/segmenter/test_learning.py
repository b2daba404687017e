"""Learning words without labels, and decoding with them."""

import random
from collections import Counter, defaultdict
from itertools import islice, pairwise, product
from math import log2

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BgtagError
from spacy_bgtag.evaluation.segmentation import score_segmentation
from spacy_bgtag.segmenter import WordModel, learn
from spacy_bgtag.segmenter._decoder import Lattice
from spacy_bgtag.segmenter._search import Segmentation
from spacy_bgtag.segmenter.decoder import Decoder
from spacy_bgtag.segmenter.entropy import branching_entropies
from spacy_bgtag.segmenter.letters import code_points
from spacy_bgtag.segmenter.model import FORMAT

WORDS = "котка куче вижда гони малко бързо река дърво под над спи яде хляб мляко утре".split()  # noqa: SIM905
REPETITIVE = st.lists(st.lists(st.sampled_from(["bye", "a", "ab", "b", " "])).map("".join))


def toy_lines(count, seed=0):
    rng = random.Random(seed)
    return [" ".join(rng.choices(WORDS, k=rng.randint(2, 8))) for _ in range(count)]


def joined(lines):
    return ["".join(line.split()) for line in lines]


def token_f(gold, lines):
    return score_segmentation(gold, lines)["token"]["f"]


def description_length(words):
    def bits(counts):
        size = counts.total()
        code = sum(count * log2(size / count) for count in counts.values())
        return code + (len(counts) - 1) / 2 * log2(size)

    return bits(Counter(words)) + bits(Counter("".join(f"{word} " for word in set(words))))


def start_from(words, known=()):
    """A search that stands at these words."""
    text = "".join(words)
    scores, marks = np.zeros(len(text), np.float32), np.zeros(len(text), np.uint8)
    scores[np.cumsum([len(word) for word in words[:-1]], dtype=int)] = 1
    marks[list(known)] = 1
    search = Segmentation(code_points(text), marks, np.zeros_like(marks))
    search.cut_above(scores, 0.5)
    return search, text


def words_of(search, text):
    return [text[a:b] for a, b in pairwise([*np.flatnonzero(search.boundaries), len(text)])]


def test_finds_the_words_of_a_toy_language():
    gold = toy_lines(400)
    learned = learn(joined(gold))
    assert learned.lines == gold
    unseen = toy_lines(20, seed=1)
    assert list(map(learned.model.segment, joined(unseen))) == unseen


def test_a_larger_corpus_helps_a_short_text():
    gold = toy_lines(3, seed=1)
    assert token_f(gold, learn(joined(gold)).lines) < 0.7
    for corpus in (toy_lines(400), joined(toy_lines(400))):
        assert learn(joined(gold), corpus).lines == gold


def test_known_boundaries_and_white_space_stay():
    lines = learn([*joined(toy_lines(400)), "", " \t", "  кот ка\u00a0кучеспи\t"]).lines
    assert lines[-3:] == ["", " \t", "  кот ка\u00a0куче спи\t"]


@given(REPETITIVE)
def test_the_running_length_is_the_length_of_the_result(lines):
    learned = learn(lines)
    words = " ".join(learned.lines).split()
    assert learned.model.counts == Counter(words)
    assert learned.bits == pytest.approx(description_length(words) if words else 0, abs=1e-6)


@given(st.lists(st.text()))
def test_learning_only_adds_spaces(lines):
    for line, spaced in zip(lines, learn(lines).lines, strict=True):
        assert spaced.replace(" ", "") == line.replace(" ", "")
        assert score_segmentation([line], [spaced])["boundary"]["recall"] == 1


@given(st.text("abc", min_size=2, max_size=30))
def test_entropies_match_their_definition(text):
    def entropies(pairs):
        after = defaultdict(Counter)
        for context, letter in pairs:
            after[context][letter] += 1
        return {
            context: sum(n / seen.total() * log2(seen.total() / n) for n in seen.values())
            for context, seen in after.items()
        }

    expected = np.zeros(len(text))
    for n, scores in enumerate(islice(branching_entropies(code_points(text)), 4), 1):
        grams = [text[i : i + n + 1] for i in range(len(text) - n)]
        forward = entropies((gram[:-1], gram[-1]) for gram in grams)
        backward = entropies((gram[1:], gram[0]) for gram in grams)
        for i in range(len(text)):
            expected[i] += forward.get(text[max(i - n, 0) : i], 0) + backward.get(text[i:][:n], 0)
        assert scores == pytest.approx(expected, abs=1e-5)


@given(st.lists(st.sampled_from(["bye", "byebye", "by", "e", "a"]), min_size=1, max_size=60))
def test_each_step_keeps_count_and_never_lengthens(words):
    search, text = start_from(words)
    positions = np.arange(1, len(text), dtype=np.int32)
    for revise in (search.revise_types, lambda: search.revise_tokens(positions)):
        before = search.bits
        revise()
        assert search.bits <= before
        assert search.bits == pytest.approx(description_length(words_of(search, text)))


def test_step_three_splits_what_no_single_change_would():
    words = [*WORDS * 40, *["коткакуче"] * 6]
    search, text = start_from(words)
    search.revise_tokens(np.arange(len(text) - 53, len(text), dtype=np.int32))
    assert words_of(search, text) == words
    search.revise_types()
    assert words_of(search, text)[-12:] == ["котка", "куче"] * 6


def test_step_three_merges_pairs_but_not_across_a_known_boundary():
    search, text = start_from([*["сл", "ива"] * 5, *["слива"] * 46, *WORDS * 20], known=[2])
    search.revise_types()
    assert words_of(search, text)[:52] == ["сл", "ива", *["слива"] * 50]


@pytest.mark.parametrize("lines", [[], [""], ["а"], ["а", "а"], ["аб"], ["\u0301" * 200]])
def test_degenerate_texts(lines):
    learned = learn(lines)
    assert joined(learned.lines) == lines
    assert joined([learned.model.segment("нещо")]) == ["нещо"]


def test_a_long_line_of_one_letter():
    line = "а" * 200_000
    learned = learn([line])
    assert joined(learned.lines) == joined([learned.model.segment(line)]) == [line]


def test_marks_stay_with_their_letter():
    rng = random.Random(0)
    units = [letter + mark for letter in "กขคงจ" for mark in ("", "\u0e34", "\u0e48")]
    units += ["👩\u200d🔬", "👍🏽"]
    text = "".join(rng.choices(units, k=3000))
    learned = learn([text])
    for spaced in (learned.lines[0], learned.model.segment(text[:500])):
        assert " " in spaced
        assert not any(f" {mark}" in spaced for mark in "\u0e34\u0e48\u200d🔬🏽")


def test_an_unknown_word_stays_whole():
    model = WordModel(dict.fromkeys(WORDS, 50))
    assert model.segment("коткавиждаzebraутре") == "котка вижда zebra утре"


@given(st.text("abc", min_size=1, max_size=7))
def test_the_decoder_finds_the_cheapest_path(text):
    costs = {"a": 4.0, "ab": 3.0, "bc": 2.5, "abc": 7.0, "cab": 5.0}
    decoder = Decoder(costs.items(), costs)

    def bits(starts):
        words = [text[a:b] for a, b in pairwise([*starts, len(text)])]
        return sum(min(decoder.cost(word), 2 + decoder.spelling(word)) for word in words)

    paths = (np.flatnonzero([1, *cuts]) for cuts in product((0, 1), repeat=len(text) - 1))
    starts, found = decoder.best_path(text, novelty=2)
    assert found == pytest.approx(min(map(bits, paths)), abs=1e-3)
    assert found == pytest.approx(bits(starts), abs=1e-3)


def test_compiled_code_checks_its_arguments():
    search, text = start_from(["ab", "c"])
    marks, costs = np.zeros(3, np.uint8), np.zeros(3, np.float32)
    lattice = Lattice([], np.zeros((2, 2, 2), np.float32))
    for call in (
        lambda: Segmentation(code_points(text), marks[:2], marks),
        lambda: search.cut_above(costs[:2], 0),
        lambda: search.revise_tokens(np.array([3], np.int32)),
        lambda: Lattice([], np.zeros((2, 2, 1), np.float32)),
        lambda: lattice.best_path(code_points(text), marks, costs, costs[:2], costs),
        lambda: lattice.best_path(code_points(text), marks + 2, costs, costs, costs),
    ):
        with pytest.raises(ValueError, match=r"must|outside|no trigrams"):
            call()


@pytest.mark.parametrize("counts", [{"a": 0}, {"": 1}, {"a b": 1}, {"a": "1"}, ["a"], {"a": 1e99}])
def test_a_damaged_model_is_refused(counts):
    with pytest.raises(BgtagError, match=r"^words\.zip: damaged segmenter file"):
        WordModel.from_bytes(FORMAT.pack({"counts": counts}), "words.zip")


def test_scores():
    scores = score_segmentation(["ab c d", "", "ab"], ["ab cd", "", "a b"])
    assert {name: tuple(values.values()) for name, values in scores.items()} == {
        "boundary": (3 / 4, 3 / 4, 3 / 4),
        "inner_boundary": (1 / 2, 1 / 2, 1 / 2),
        "token": (1 / 4, 1 / 4, 1 / 4),
        "lexicon": (1 / 4, 1 / 3, 2 / 7),
    }


def test_child_directed_speech(data):
    gold = (data / "segmentation" / "br-phono.txt").read_text().splitlines()
    scores = score_segmentation(gold, learn(joined(gold)).lines)
    assert scores["token"]["f"] >= 0.75
    assert scores["boundary"]["f"] >= 0.90


def test_bulgarian_does_not_fall_apart_into_letters(data):
    rows = (data / "ud" / "bg_btb-ud-dev.conllu").read_text("utf-8").splitlines()
    gold = [row.removeprefix("# text = ") for row in rows if row.startswith("# text = ")]
    words = " ".join(learn(joined(gold)).lines).split()
    assert sum(map(len, words)) / len(words) > 2.5
