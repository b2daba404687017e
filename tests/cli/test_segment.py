"""`bgtag segment` and `spacy_bgtag.Segmenter.v1`."""

import json
import pickle
import random

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.training import Example

from spacy_bgtag import BgtagError
from spacy_bgtag.segmenter import learn
from tests.segmenter.test_learning import joined, toy_lines

GOLD = toy_lines(400)


def text_of(lines):
    return "".join(f"{line}\n" for line in lines)


def pipeline(path=None):
    tokenizer = {"@tokenizers": "spacy_bgtag.Segmenter.v1", "path": path and str(path)}
    return spacy.blank("xx", config={"nlp": {"tokenizer": tokenizer}})


@pytest.fixture(scope="module")
def model(tmp_path_factory):
    path = tmp_path_factory.mktemp("segmenter") / "words.zip"
    path.write_bytes(learn(joined(GOLD)).model.to_bytes())
    return path


@pytest.fixture(scope="module")
def segmenting(model):
    return pipeline(model)


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "gold.txt").write_text(text_of(GOLD), "utf-8")
    (tmp_path / "raw.txt").write_text(text_of(joined(GOLD)), "utf-8")
    return tmp_path


def test_learns_saves_and_applies(bgtag, files):
    assert bgtag("segment", "raw.txt", "--save", "words.zip").stdout == text_of(GOLD)
    applied = bgtag("segment", "--model", "words.zip", stdin="кучеспи\n\nпод рекаутре")
    assert applied.stdout == "куче спи\n\nпод река утре\n"


def test_statistics_are_not_printed(bgtag, files):
    assert (
        bgtag("segment", "--statistics", "raw.txt", stdin="кучеядехляб").stdout == "куче яде хляб\n"
    )


def test_wrong_spaces_can_be_ignored(bgtag, model):
    result = bgtag("segment", "--model", model, "--ignore-spaces", stdin="к у ч еспи")
    assert result.stdout == "куче спи\n"


@pytest.mark.parametrize(("text", "expected"), [("", ""), ("\n", "\n"), ("я", "я\n")])
def test_tiny_inputs(bgtag, text, expected):
    result = bgtag("segment", stdin=text)
    assert (result.returncode, result.stdout) == (0, expected)


def test_scores_against_gold(bgtag, files, model):
    (files / "one.txt").write_text("кучеспи под река", "utf-8")
    arguments = ("segment", "one.txt", "--ignore-spaces", "--model", model, "--gold", "one.txt")
    scores = json.loads(bgtag(*arguments, "--json", "-o", "out.txt").stdout)
    assert scores["token"] == {"precision": 2 / 4, "recall": 2 / 3, "f": 4 / 7}
    assert (files / "out.txt").read_text("utf-8") == "куче спи под река\n"
    table = [row.split() for row in bgtag(*arguments).stdout.splitlines()]
    assert table[3] == ["token", "0.5000", "0.6667", "0.5714"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("missing.txt", "missing.txt: no such file"),
        ("raw.txt --model gold.txt", "gold.txt: damaged segmenter file"),
        ("raw.txt --model nothing", "nothing: cannot read the model file"),
        ("raw.txt --model lexicon --save m.zip", "cannot go with --model"),
        ("raw.txt --lexicon gold.txt", "needs --model lexicon"),
        ("raw.txt --json", "needs --gold"),
        ("raw.txt --save raw.txt", "would overwrite"),
        ("raw.txt --gold gold.txt -o gold.txt", "is also the output"),
        ("raw.txt -o raw.txt", "is also the output"),
        ("raw.txt --save no/m.zip", "cannot write it"),
        ("--gold gold.txt", "gold.txt, line 2: differs from the text"),
        ("--statistics -", "only once"),
    ],
)
def test_mistakes_get_one_line_and_lose_nothing(bgtag, files, arguments, message):
    before = {path: path.read_bytes() for path in files.iterdir()}
    result = bgtag("segment", *arguments.split(), stdin=GOLD[0])
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (1, "", 1)
    assert message in result.stderr
    assert {path: path.read_bytes() for path in files.iterdir()} == before


def test_tokens(segmenting):
    doc = segmenting(" кучеспи  подрека \n")
    assert [token.text_with_ws for token in doc] == [" ", "куче", "спи ", " ", "под", "река ", "\n"]


@given(st.text() | st.text("кучеспи \n\u00a0\u0301"))
def test_the_text_is_unchanged(segmenting, text):
    assert segmenting(text).text == text


def test_the_pipeline_outlives_the_model_file(model, tmp_path):
    copy = tmp_path / "copy.zip"
    copy.write_bytes(model.read_bytes())
    pickled = pickle.dumps(pipeline(copy))
    nlp = pipeline(copy)
    nlp.initialize()
    nlp.to_disk(tmp_path / "saved")
    copy.unlink()
    restored = spacy.load(tmp_path / "saved"), pipeline().from_bytes(nlp.to_bytes())
    for other in (*restored, pickle.loads(pickled), pickle.loads(pickle.dumps(nlp))):
        assert [token.text for token in other("коткагоникуче")] == ["котка", "гони", "куче"]


def test_evaluate_scores_the_tokens(segmenting):
    gold = {"words": ["кучеспи", "утре"], "spaces": [False, False]}
    example = Example.from_dict(segmenting.make_doc("кучеспиутре"), gold)
    assert segmenting.evaluate([example])["token_f"] == pytest.approx(2 / 5)


def test_a_missing_model_is_explained():
    with pytest.raises(BgtagError, match="bgtag segment --save"):
        pipeline()("текст")


def test_word_classes_can_be_induced_on_top(bgtag, tmp_path):
    rng = random.Random(0)
    # Enough words in each place of a sentence that no pair is worth an entry of its own.
    slots = [["".join(rng.choices("абвгдежзиклмнопрстуф", k=5)) for _ in range(40)] for _ in "123"]
    lines = ["".join(map(rng.choice, slots * rng.randint(1, 3))) for _ in range(4000)]
    raw, saved, folder, classes = (tmp_path / name for name in ("raw", "words", "nlp", "classes"))
    raw.write_text(text_of(lines), "utf-8")
    assert bgtag("segment", raw, "--save", saved).returncode == 0
    nlp = pipeline(saved)
    nlp.to_disk(folder)
    assert bgtag("clusters", "train", raw, "--model", folder, "-o", classes, "-q").returncode == 0
    nlp.add_pipe("bgtag_clusters").initialize(list, path=str(classes))
    words = [word for row in zip(*slots, strict=True) for word in row]
    doc = nlp("".join(words))
    assert [token.text for token in doc] == words
    labels = [token._.bg_cluster for token in doc]
    # The classes may be finer than the three places, but none mixes them.
    assert sum(len(set(labels[place::3])) for place in range(3)) == len(set(labels)) < len(words)
