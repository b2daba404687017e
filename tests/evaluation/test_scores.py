"""The scores against `udeval`, and the statistics against SciPy."""

import io
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats
from udtools import udeval

from spacy_bgtag import BgtagError
from spacy_bgtag.evaluation import score, text_of
from spacy_bgtag.evaluation.calibration import Opinion, calibration
from spacy_bgtag.evaluation.scores import Tally
from spacy_bgtag.evaluation.significance import compare, interval, p_value
from spacy_bgtag.formats.conllu import parse_conllu

UDEVAL_NAMES = {
    "tokens": "Tokens",
    "sentences": "Sentences",
    "xpos": "XPOS",
    "upos": "UPOS",
    "features": "UFeats",
    "lemmas": "Lemmas",
}


def parse(text):
    return list(parse_conllu(text.split("\n"), "test"))


def with_flat_trees(text):
    """`udeval` refuses a file without trees, though these scores do not depend on them."""
    sentences = parse(text)
    for sentence in sentences:
        for row in sentence.words:
            row[6:9] = ("0", "root", "_") if row[0] == "1" else ("1", "dep", "_")
    return "".join(sentence.to_text() for sentence in sentences)


def by_udeval(gold, predicted):
    texts = map(with_flat_trees, (gold, predicted))
    found = udeval.evaluate(*(udeval.load_conllu(io.StringIO(text), "", {}) for text in texts))
    return {name: 100 * found[title].f1 for name, title in UDEVAL_NAMES.items()}


ANNOTATIONS = st.tuples(
    st.sampled_from(["x", "y", "_"]),
    st.sampled_from(["NOUN", "VERB"]),
    st.sampled_from(["N", "V", "_"]),
    st.sampled_from(
        ["_", "Case=Nom", "Case=Nom|Typo=Yes", "Case=Nom|Poss=Yes", "Poss=Yes|Case=Nom"]
    ),
)
PARTS = st.lists(st.sampled_from(["a", "b", "A", "ab"]), min_size=2, max_size=3)


@st.composite
def analyses(draw, text):
    """Any way to cut the text into sentences, tokens and words."""
    cuts = [0, *(index for index in range(1, len(text)) if draw(st.integers(0, 2))), len(text)]
    lines, number = [], 0
    for start, end in pairwise(cuts):
        forms = [draw(st.sampled_from(["", " "])).join(text[start:end])]
        if not draw(st.integers(0, 2)):
            token, forms = forms[0], draw(PARTS)
            lines.append("\t".join((f"{number + 1}-{number + len(forms)}", token, *"_" * 8)))
        for form in forms:
            number += 1
            lines.append("\t".join((str(number), form, *draw(ANNOTATIONS), *"_" * 4)))
        if not draw(st.integers(0, 9)):
            lines.append("\t".join((f"{number}.1", "empty", *"_" * 8)))
        if end == len(text) or not draw(st.integers(0, 3)):
            lines.append("")
            number = 0
    return "\n".join(lines) + "\n"


@settings(max_examples=250)
@given(st.text("ab", min_size=1, max_size=12), st.data())
def test_any_two_analyses_score_as_in_udeval(text, data):
    gold, predicted = data.draw(analyses(text)), data.draw(analyses(text))
    assert score(parse(gold), parse(predicted)) == pytest.approx(by_udeval(gold, predicted))


def rows(*lines):
    return parse("\n".join("\t".join((*line.split(), *"_" * 8)[:10]) for line in lines))


def test_the_text_has_tokens_where_the_file_has_their_words():
    (sentence,) = rows("1-2 del", "1 de", "2 el", "2.1 es", "3 mar", "4 .")
    sentence.rows[-2][-1] = "SpaceAfter=No"
    assert text_of([sentence, sentence]) == "del mar. del mar."


@pytest.mark.parametrize("bad_range", ["1-1", "1-0", "1-9", "7-9"])
def test_a_malformed_range_does_not_stop_scoring(bad_range):
    gold = rows("1 a", f"{bad_range} b", "2 c") + rows(f"{bad_range} d", "1 d", "2 e")
    assert score(gold, gold)["xpos"] == 100


def test_different_texts_cannot_be_scored():
    gold = rows("1 a") + rows("1 b") + rows("1 c")
    with pytest.raises(BgtagError, match="differs from the gold text at sentence 2"):
        score(gold, rows("1 a", "2 x", "3 c"))
    with pytest.raises(BgtagError, match="at sentence 3"):
        score(gold, gold[:2])
    with pytest.raises(BgtagError, match="no words"):
        score([], [])


def system(lengths, accuracy, seed):
    random = np.random.default_rng(seed)
    return Tally(
        random.binomial(lengths, accuracy), 2 * lengths + random.integers(2, size=len(lengths))
    )


def f1(right, units, axis=-1):
    return 200 * right.sum(axis) / units.sum(axis)


def test_the_interval_is_scipys_percentile_bootstrap():
    tally = system(np.random.default_rng(0).integers(1, 30, 700), 0.9, seed=1)
    expected = stats.bootstrap(tally, f1, paired=True, method="percentile", n_resamples=3000, rng=5)
    assert interval(tally) == pytest.approx(expected.confidence_interval, abs=0.06)
    assert interval(tally) == interval(tally)


@pytest.mark.parametrize("accuracy", [0.55, 0.7, 0.8])
def test_the_p_value_is_that_of_the_exact_paired_test(accuracy):
    lengths = np.arange(5, 16)
    first, second = system(lengths, 0.8, seed=1), system(lengths, accuracy, seed=2)
    right, units = np.hstack([first, second])

    def gap(one, other, axis):
        return f1(right[one], units[one], axis) - f1(right[other], units[other], axis)

    indices = np.arange(2 * len(lengths)).reshape(2, -1)
    exact = stats.permutation_test(indices, gap, permutation_type="samples", n_resamples=np.inf)
    assert p_value(first, second) == pytest.approx(exact.pvalue, abs=0.015)


def test_pairing_finds_a_small_steady_gain_that_separate_intervals_hide():
    worse = system(np.full(200, 20), 0.6, seed=3)
    better = worse._replace(right=worse.right + (np.arange(200) < 12))
    assert interval(worse)[1] > interval(better)[0]
    found = compare(better, worse)
    assert 0 < found["interval"][0] < found["difference"] < found["interval"][1]
    assert found["p"] < 0.002
    assert compare(worse, better)["difference"] == -found["difference"]


def test_a_system_does_not_differ_from_itself():
    tally = system(np.arange(1, 40), 0.8, seed=0)
    found = compare(tally, tally)
    assert (found["difference"], found["interval"], found["p"]) == (0, [0, 0], 1)


def test_calibration_by_hand():
    sure, torn = Opinion(1.0, ("A",)), Opinion(0.55, ("A", "B"))
    found = calibration([*[("A", sure)] * 5, ("B", sure), *[("A", torn)] * 3, ("B", torn)])
    # Too sure by 1 word in the top bin and not sure enough by 0.8 in the other: no cancelling.
    assert found["calibration_error"] == 18.0
    assert (found["alternatives_recall"], found["alternatives_per_word"]) == (90.0, 1.4)
    assert found["bins"] == [
        {"from": 50, "to": 60, "words": 4, "confidence": 55.0, "accuracy": 75.0},
        {"from": 90, "to": 100, "words": 6, "confidence": 100.0, "accuracy": 83.33},
    ]
