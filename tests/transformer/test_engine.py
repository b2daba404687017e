"""Training and prediction with a tiny encoder of random weights."""

import string
from itertools import chain, islice

import numpy as np
import pytest

from spacy_bgtag import BgtagError, Tagset
from spacy_bgtag.formats.conllu import FORM, XPOS, read_conllu
from spacy_bgtag.lexicon.candidates import GUESSED, Candidates
from spacy_bgtag.tagger.labels import Labels
from spacy_bgtag.tagset import Label
from spacy_bgtag.transformer.adapter import Adapter, Shape

pytestmark = pytest.mark.slow

NO_CANDIDATES = Candidates((), (), "guesser", GUESSED)
EPOCHS = 12


def write_base(folder, seed):
    torch, transformers = pytest.importorskip("torch"), pytest.importorskip("transformers")
    import tokenizers

    pieces = ["<s>", "<pad>", "</s>", "<unk>", "▁", *string.ascii_letters, *string.punctuation]
    pieces += [f"▁{letter}" for letter in string.ascii_letters]
    tokenizer = tokenizers.Tokenizer(tokenizers.models.Unigram([(p, -1.0) for p in pieces], 3))
    tokenizer.pre_tokenizer = tokenizers.pre_tokenizers.Metaspace()
    torch.manual_seed(seed)
    sizes = {"hidden_size": 32, "intermediate_size": 32, "num_attention_heads": 2}
    config = transformers.XLMRobertaConfig(vocab_size=len(pieces), num_hidden_layers=3, **sizes)
    transformers.XLMRobertaModel(config).save_pretrained(folder)
    tokenizer.save(str(folder / "tokenizer.json"))
    return str(folder)


@pytest.fixture(scope="module")
def shape(tmp_path_factory):
    return Shape(write_base(tmp_path_factory.mktemp("base"), 0), 2, frozen=1, rank=4, width=64)


@pytest.fixture(scope="module")
def corpus(toy, shape):
    from spacy_bgtag.transformer.fit import TrainingSet

    sentences = [sentence.words for sentence in read_conllu(toy / "train.conllu")]
    words = [row[FORM] for row in chain(*sentences)]
    gold = [Label(row[XPOS], "", "") for row in chain(*sentences)]
    return TrainingSet(words, [NO_CANDIDATES] * len(words), list(map(len, sentences)), gold)


def trainer(shape, corpus, checkpoint, epochs):
    from spacy_bgtag.transformer.fit import Trainer

    labels = Labels.collect(corpus.gold, Tagset())
    return Trainer(shape, labels, Tagset(), checkpoint, epochs=epochs, seed=0)


def finish(run, corpus, epochs):
    while run.epoch < epochs:
        list(run.steps(corpus))
    return run.adapter()


@pytest.fixture(scope="module")
def adapter(shape, corpus, tmp_path_factory):
    run = trainer(shape, corpus, tmp_path_factory.mktemp("run") / "checkpoint", EPOCHS)
    return Adapter.from_bytes(finish(run, corpus, EPOCHS).to_bytes(), "adapter")


@pytest.fixture
def predictor(adapter):
    from spacy_bgtag.transformer.predictor import Predictor

    return lambda **settings: Predictor(settings.pop("adapter", adapter), **settings)


def test_the_adapter_learns_tags_from_the_words_alone(adapter, predictor, corpus):
    best, scores = predictor().best_labels(*corpus[:3], 3)
    pairs = zip(best[:, 0], corpus.gold, strict=True)
    assert np.mean([adapter.labels.all[index] == gold for index, gold in pairs]) > 0.8
    assert (np.diff(scores) <= 0).all() and (np.exp(scores).sum(axis=1) < 1.001).all()


def test_a_resumed_run_ends_with_the_same_weights(shape, corpus, tmp_path, monkeypatch):
    monkeypatch.setattr("spacy_bgtag.transformer.fit._STEPS_BETWEEN_CHECKPOINTS", 3)
    whole = finish(trainer(shape, corpus, tmp_path / "whole", 2), corpus, 2)
    stopped = trainer(shape, corpus, tmp_path / "stopped", 2)
    finish(stopped, corpus, 1)
    list(islice(stopped.steps(corpus), 4))
    resumed = trainer(shape, corpus, tmp_path / "stopped", 2)
    assert (resumed.epoch, next(resumed.steps(corpus)).done) == (1, 4)
    resumed = trainer(shape, corpus, tmp_path / "stopped", 2)
    assert finish(resumed, corpus, 2).weights == whole.weights


def test_a_damaged_checkpoint_is_named(shape, corpus, tmp_path):
    (tmp_path / "checkpoint").write_bytes(b"half a file")
    with pytest.raises(BgtagError, match="checkpoint: damaged checkpoint; delete it"):
        trainer(shape, corpus, tmp_path / "checkpoint", 1)


def test_padding_does_not_change_a_sentences_scores(predictor):
    model, short = predictor(precision="float32"), ["the", "dog", "runs"]
    words = [*short, *short, "."]
    _, alone = model.best_labels(short, [NO_CANDIDATES] * 3, [3], 2)
    _, beside = model.best_labels(words, [NO_CANDIDATES] * 7, [3, 4], 2)
    assert beside[:3] == pytest.approx(alone, abs=1e-4)


def test_odd_words_in_an_endless_sentence_all_get_scores(predictor):
    words = ["<pad>", "\u200b", "\ud800", "x" * 5000, "😀", "dog"] * 300
    _, scores = predictor().best_labels(words, [NO_CANDIDATES] * len(words), [len(words)], 2)
    assert np.isfinite(scores).all() and (scores[:, 1] < 0).all()


def test_another_base_model_is_refused(predictor, tmp_path):
    with pytest.raises(BgtagError, match="is not the base model that the adapter was trained on"):
        predictor(base=write_base(tmp_path, 1))


def test_a_faulty_folder_is_explained(predictor, tmp_path):
    with pytest.raises(BgtagError, match=r"lacks config\.json, model\.safetensors, tokenizer"):
        predictor(base=str(tmp_path))
    write_base(tmp_path, 0)
    (tmp_path / "model.safetensors").write_bytes(b"half a file")
    with pytest.raises(BgtagError, match="cannot load the base model"):
        predictor(base=str(tmp_path))


def test_no_network_gets_advice(predictor, monkeypatch):
    def offline(*_, **__):
        raise ConnectionError

    monkeypatch.setattr("spacy_bgtag.transformer.base.snapshot_download", offline)
    with pytest.raises(BgtagError, match="check the network, or set BGTAG_BASE_MODEL"):
        predictor(base=Shape().base)


def test_an_absent_device_and_damaged_weights_get_advice(predictor, adapter):
    with pytest.raises(BgtagError, match=r"cannot use the device 'cuda:99' \(.*\); try 'cpu'"):
        predictor(device="cuda:99")
    with pytest.raises(BgtagError, match="weights are damaged"):
        predictor(adapter=adapter._replace(weights=adapter.weights[:-1]))
