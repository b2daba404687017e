"""Induction and the trigram tagger, without spaCy."""

import io
import itertools
import pickle
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.stats import chi2_contingency
from sklearn.metrics import homogeneity_score, v_measure_score

from spacy_bgtag import BgtagError
from spacy_bgtag.clusters import NO_CLASS, Settings, Shard, WordClasses
from spacy_bgtag.clusters._whispers import whisper
from spacy_bgtag.clusters.graphs import chinese_whispers, ranked
from spacy_bgtag.clusters.induce import induce
from spacy_bgtag.clusters.merge import merge_partitions, with_ambiguous_words
from spacy_bgtag.clusters.rare import shared_neighbours, significance
from spacy_bgtag.clusters.scores import baseline_classes, score_classes
from spacy_bgtag.clusters.shards import encode_shard
from spacy_bgtag.clusters.supervised import TrigramTagger, from_word_list
from spacy_bgtag.clusters.tally import Tally
from spacy_bgtag.clusters.vocabulary import WordCounts
from tests import toy_text

LINES = toy_text.lines(3000)


@pytest.fixture(scope="module")
def classes():
    return induce([Shard(LINES)], str.split).classes


def test_whispers_separate_cliques_that_a_weak_edge_joins():
    graph = sparse.block_diag([1 - np.eye(5), 1 - np.eye(4), [[0]]]).toarray()
    graph[0, 5] = graph[5, 0] = 0.5
    for seed in range(20):
        first, second, alone = np.split(chinese_whispers(graph, seed=seed), [5, 9])
        assert {*first} ^ {*second} == {0, 1}
        assert alone == [NO_CLASS]


@given(st.integers(0, 2**31 - 1))
def test_whispers_are_seeded_and_settle_on_the_heaviest_class(seed):
    half = sparse.random_array((30, 30), density=0.08, random_state=seed).toarray()
    graph = np.triu(half, 1) + np.triu(half, 1).T
    labels = chinese_whispers(graph, 1000, seed)
    assert (labels == chinese_whispers(graph, 1000, seed)).all()
    for node in np.flatnonzero(labels != NO_CLASS):
        votes = np.bincount(labels + 1, graph[node])
        assert votes[labels[node] + 1] == pytest.approx(votes.max())


@pytest.mark.parametrize(
    ("offsets", "neighbours", "weights"),
    [
        ([], [], []),
        ([0, 1], [1], [1]),
        ([0, 1], [-1], [1]),
        ([0, 2], [0], [1]),
        ([0, 2, 1], [0], [1]),
        ([0, 1], [0], [0]),
        ([0, 1], [0], [np.nan]),
    ],
)
def test_whispers_refuse_a_broken_graph(offsets, neighbours, weights):
    with pytest.raises(ValueError, match=r"edge|offsets"):
        whisper(np.int64(offsets), np.int32(neighbours), np.float32(weights), 1, 0)


@given(st.lists(st.lists(st.integers(0, 9)), max_size=5))
def test_tallies_add_up_to_the_tally_of_the_whole(parts):
    total = Tally.empty()
    for part in parts:
        total = total.merged(Tally.of(np.int64(part)))
    whole = Tally.of(np.int64([key for part in parts for key in part]))
    assert (total.keys.tolist(), total.counts.tolist()) == tuple(a.tolist() for a in whole)


def test_a_full_tally_drops_its_rarest_keys():
    tally = Tally.of(np.array([1, 1, 1, 2, 3, 4, 4]))
    assert tally.commonest(3).keys.tolist() == [1, 4]


def test_ranking_keeps_the_heaviest_of_each_row():
    top = ranked(sparse.csr_array([[1, 3, 2, 3], [0, 0, 0, 0], [0, 5, 0, 0.0]]), 3)
    assert (top.indices.tolist(), top.indptr.tolist()) == ([1, 3, 2, 1], [0, 3, 3, 4])


def test_significance_is_the_g_statistic_of_attracted_pairs():
    table = np.array([[30.0, 5], [10, 100]])
    expected = chi2_contingency(table, correction=False, lambda_="log-likelihood")[0]
    assert significance(sparse.csr_array(table)).toarray() == pytest.approx(np.eye(2) * expected)


def test_rare_words_need_shared_neighbours_on_both_sides():
    pairs = np.zeros((8, 8))
    pairs[0:2, 4:7] = pairs[4:6, 2:4] = 10
    pairs[7, 7] = 1000
    graph = shared_neighbours(sparse.csr_array(pairs), Settings(behead=4), 7)
    assert dict(graph.todok().items()) == {(4, 5): 4, (5, 4): 4}


def test_merge_keeps_unjoined_frequent_clusters_and_drops_rare_ones():
    frequent = np.array([0, 0, 1, 1, 2, 2, -1, -1, -1])
    rare = np.array([0, 0, 0, 0, 1, -1, 0, 1, 1])
    merged = merge_partitions(frequent, rare, Settings(min_overlap=2)).tolist()
    assert merged[0] == merged[1] == merged[6] != merged[4] == merged[5] != NO_CLASS
    assert merged[7:] == [NO_CLASS, NO_CLASS]


def test_an_unclustered_word_takes_its_neighbours_classes():
    graph = sparse.csr_array([[0, 9, 3.0], [9, 0, 1], [3, 1, 0]])
    shares = with_ambiguous_words(np.array([0, 1, -1]), graph).toarray()
    assert shares.tolist() == [[1, 0], [0, 1], [0.75, 0.25]]


def test_counting_folds_digits_and_capitals_that_only_start_a_sentence():
    counts = WordCounts()
    counts.add(encode_shard(str.split, Shard(["The dog saw Ann . Ann saw the 12 ."])))
    counts.add(encode_shard(str.split, Shard(["( 34 ) Dog"], weight=0.5)))
    vocabulary = counts.vocabulary(2, 100)
    found = dict(zip(vocabulary.words, vocabulary.counts, strict=True))
    assert found == {".": 2, "Ann": 2, "saw": 2, "the": 2, "dog": 1.5, "00": 1.5}


def test_induced_classes_match_the_true_ones(classes):
    sentences = list(toy_text.tagged_sentences(200, seed=1))
    labels = [label for row in sentences for label in classes.tag([word for word, _ in row])]
    scores = score_classes(labels, [tag for row in sentences for _, tag in row])
    assert scores.entropy_precision > 0.97
    assert scores.v_measure > 0.7


def test_unknown_words_get_a_class_from_their_ending(classes):
    members = classes.members()
    _, adjective, noun, verb, *_ = classes.tag(["The", "zzous", "zzment", "zzizes", "a", "dog"])
    for label, tag in ((adjective, "ADJ"), (noun, "NOUN"), (verb, "VERB")):
        assert members[label][-1] in toy_text.WORDS[tag]


def test_the_model_does_not_depend_on_the_shards(classes):
    shards = [Shard(LINES[start : start + 700]) for start in range(0, len(LINES), 700)]
    assert induce([*shards, Shard([])], str.split).classes.to_bytes() == classes.to_bytes()


@pytest.mark.parametrize(
    "assignment",
    [
        *("placing_rounds=0", "max_classes=2", "targets=1", "features=1", "max_edges=1"),
        *("prefix_length=0", "suffix_length=0", "max_trigrams=0", "max_pairs=1", "singletons=0"),
        *("anchored=0", "behead=100000", "min_affix_words=100000", "max_words=12", "behead=1"),
    ],
)
def test_extreme_settings_still_give_a_tagger(assignment):
    settings = Settings.parse(["min_tokens=1", assignment])
    model = induce([Shard(LINES[:200])], str.split, settings).classes
    assert all(0 <= label < len(model) for label in model.tag(["The", "dog", "zz", "."]))


@pytest.mark.parametrize(
    "assignment", ["size=3", "targets=-1", "rounds=1.5", "damping=nan", "seed"]
)
def test_bad_settings_are_named(assignment):
    with pytest.raises(BgtagError, match=assignment.partition("=")[0]):
        Settings.parse([assignment])


@pytest.mark.parametrize(
    ("lines", "need"), [([], "20,000"), (LINES[:50], "20,000"), (["a b"] * 20_000, "at least 10")]
)
def test_too_little_text_says_how_much_is_needed(lines, need):
    with pytest.raises(BgtagError, match=f"too little text.*{need}"):
        induce([Shard(lines)], str.split)


@given(st.lists(st.text(max_size=6) | st.sampled_from(["dog", "plan", ".", "\ud800"]), max_size=12))
def test_any_words_get_a_class_and_white_space_changes_nothing(classes, words):
    labels = classes.tag(words)
    assert all(NO_CLASS <= label < len(classes) for label in labels)
    assert all(label != NO_CLASS for w, label in zip(words, labels, strict=True) if w.isalnum())
    spaced = classes.tag([part for word in words for part in (word, "\n")])
    assert (spaced[::2], set(spaced[1::2]) - {NO_CLASS}) == (labels, set())


def test_a_model_survives_bytes_and_pickling(classes):
    words = ["A", "zzment", "plan", "this", "plan", "."]
    for copy in (
        WordClasses.from_bytes(classes.to_bytes(), ""),
        pickle.loads(pickle.dumps(classes)),
    ):
        assert copy.tag(words) == classes.tag(words)


def with_array_changed(data, name, change):
    buffer = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(buffer, "w") as new:
        for member in old.namelist():
            with new.open(member, "w") as stream:
                if member == name:
                    np.save(stream, change(np.load(io.BytesIO(old.read(member)))))
                else:
                    stream.write(old.read(member))
    return buffer.getvalue()


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize(
    "change",
    [
        lambda array: array[:-1],
        lambda array: array[:0],
        lambda array: array * 0,
        lambda array: array + 5000,
        lambda array: -array,
        lambda array: array * np.nan,
        lambda array: np.stack([array, array]),
    ],
)
def test_a_damaged_model_is_refused_or_stays_in_range(classes, change):
    names = zipfile.ZipFile(io.BytesIO(classes.to_bytes())).namelist()
    refusals = []
    for name in (name for name in names if name.endswith(".npy")):
        try:
            model = WordClasses.from_bytes(
                with_array_changed(classes.to_bytes(), name, change), "m"
            )
        except BgtagError as error:
            refusals.append(str(error))
        else:
            assert all(0 <= label < len(model) for label in model.tag(["Zz", "plan", "bamx", "."]))
    assert refusals
    assert all(message.startswith("m: damaged word classes file") for message in refusals)


def test_the_trigram_tagger_settles_ambiguous_and_unknown_words():
    tagger = TrigramTagger.train(toy_text.tagged_sentences(300))
    tags = tagger.tag(["The", "plan", "plan", "a", "zzous", "zzment", "."])
    assert tags == ["DET", "NOUN", "VERB", "DET", "ADJ", "NOUN", "PUNCT"]


def test_the_trigram_tagger_looks_two_tags_back():
    rows = [[(first, first), ("x", "X"), ("y", first.upper())] for first in "ab"]
    tagger = TrigramTagger.train(rows * 10)
    assert [tagger.tag([first, "x", "y"])[-1] for first in "ab"] == ["A", "B"]


def test_prefixes_decide_between_words_with_one_ending():
    words = {(f"{start}{stem}x", start): 1 for start in ("un", "re") for stem in toy_text.STEMS}
    model = from_word_list(words)
    for start in ("un", "re"):
        assert model.tag([f"{start}zzx"]) == model.tag([f"{start}bamx"])
    assert model.tag(["unzzx"]) != model.tag(["rezzx"])


@pytest.mark.parametrize("seed", range(10))
def test_viterbi_finds_the_likeliest_path(seed):
    rng = np.random.default_rng(seed)
    rows = [[(rng.choice([*"xyz"]), rng.choice([*"ABC"])) for _ in range(4)] for _ in range(60)]
    model = TrigramTagger.train([[(str(w), str(t)) for w, t in row] for row in rows]).model
    priors, table, keys, shares = model._transitions.probabilities()
    third = dict(zip(keys.tolist(), shares.tolist(), strict=True))
    words = rng.choice([*"xyz"], 5).tolist()

    def likelihood(path):
        padded = [3, 3, *path, 3]
        steps = zip(padded, padded[1:], padded[2:], strict=False)
        moves = [table[b, c] + third.get((a * 4 + b) * 4 + c, 0) for a, b, c in steps]
        emitted = [
            dict(model.classes_of(w))[c] / priors[c] for w, c in zip(words, path, strict=True)
        ]
        return np.prod(moves + emitted, dtype=float)

    best = max(map(likelihood, itertools.product(range(3), repeat=5)))
    assert likelihood(model.tag(words)) == pytest.approx(best, rel=1e-4)


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 2)), min_size=1, max_size=30))
def test_scores_agree_with_scikit_learn(pairs):
    labels, tags = zip(*pairs, strict=True)
    scores = score_classes(labels, tags)
    assert scores.v_measure == pytest.approx(v_measure_score(tags, labels), abs=1e-9)
    assert scores.entropy_precision == pytest.approx(homogeneity_score(tags, labels), abs=1e-9)


def test_perplexity_and_the_baseline():
    assert score_classes([0, 0, 1, 1], "ABCD").perplexity == pytest.approx(2)
    assert baseline_classes(["b", "A", "a", "c", "b", "a", "d"], 3) == [1, 0, 0, 2, 1, 0, 2]
