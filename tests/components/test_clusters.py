"""`bgtag_clusters` and what reads its classes: the tagger, `FeatureEmbed` and a CRF."""

import pickle
import random
import shutil

import numpy as np
import pycrfsuite
import pytest
import spacy
from spacy.tokens import Doc, DocBin
from spacy.training import Example
from spacy.util import fix_random_seed, load_config, load_model_from_config, registry

from spacy_bgtag import BgtagError, CrfFeatures
from spacy_bgtag.clusters import NO_CLASS, Settings, Shard
from spacy_bgtag.clusters.induce import induce
from spacy_bgtag.components.feature_embed import build_feature_embed
from spacy_bgtag.table import Tokens, WordTable
from tests import toy_text
from tests.conftest import ROOT

TEXT = "The zzous dog sees a plan . This plan plan every bamment ."


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("classes")
    classes = induce([Shard(toy_text.lines(3000))], str.split).classes
    (path / "classes.zip").write_bytes(classes.to_bytes())
    return path


def blank(path=None):
    nlp = spacy.blank("xx")
    nlp.add_pipe("bgtag_clusters", config={"path": path and str(path)})
    return nlp


def labels(tokens):
    return [token._.bg_cluster for token in tokens]


def examples(nlp, count, seed):
    docs = []
    for sentence in toy_text.tagged_sentences(count, seed):
        words, tags = map(list, zip(*sentence, strict=True))
        entities = ["B-THING" if tag == "NOUN" else "O" for tag in tags]
        docs.append(Doc(nlp.vocab, words, tags=tags, pos=tags, ents=entities))
    return [Example(nlp.make_doc(doc.text), doc) for doc in docs]


def test_white_space_has_no_class_and_unseen_text_none(folder):
    nlp = blank(folder)
    first, space, last = labels(nlp("The\ndog"))
    assert (type(first), space, [first, last]) == (int, NO_CLASS, labels(nlp("The dog")))
    assert labels(nlp.make_doc("The")) == [None]
    assert labels(nlp("")) == []


def test_batches_and_training_see_the_same_classes(folder):
    nlp = blank(folder)
    texts = [TEXT, "", "plan zz"]
    expected = [labels(nlp(text)) for text in texts]
    assert list(map(labels, nlp.pipe(texts))) == expected
    words = " ".join(texts).split()
    tokens = Tokens(WordTable(), words)
    tokens.set_sentences([7, 6, 2])
    nlp.get_pipe("bgtag_clusters").prepare_training(tokens)
    assert list(tokens.clusters) == expected[0] + expected[2]


def test_copies_outlive_the_folder(folder, tmp_path):
    shutil.copytree(folder, tmp_path / "gone")
    pickled = pickle.dumps(blank(tmp_path / "gone"))
    nlp = blank(tmp_path / "gone")
    nlp.to_disk(tmp_path / "pipeline")
    shutil.rmtree(tmp_path / "gone")
    sourced = spacy.blank("xx")
    sourced.add_pipe("bgtag_clusters", source=nlp)
    initialized = blank()
    initialized.config["initialize"]["components"]["bgtag_clusters"] = {"path": str(folder)}
    initialized.initialize()
    restored = blank().from_bytes(nlp.to_bytes())
    for copy in (spacy.load(tmp_path / "pipeline"), pickle.loads(pickled), sourced, restored):
        assert labels(copy(TEXT)) == labels(initialized(TEXT))
    with pytest.raises(BgtagError, match=r"gone: no classes\.zip"):
        blank(tmp_path / "gone")(TEXT)


def test_classes_travel_with_the_document(folder):
    nlp = blank(folder)
    doc = nlp(TEXT)
    stored = DocBin(store_user_data=True, docs=[doc]).to_bytes()
    (copy,) = DocBin(store_user_data=True).from_bytes(stored).get_docs(nlp.vocab)
    assert labels(copy) == labels(doc)
    assert labels(Doc.from_docs([doc, copy])) == labels(doc) * 2


def test_the_component_scores_itself(folder):
    nlp = blank(folder)
    assert nlp.evaluate(examples(nlp, 50, 1))["cluster_entropy_precision"] > 0.95
    untagged = Example(nlp.make_doc(TEXT), nlp.make_doc(TEXT))
    assert nlp.evaluate([untagged])["cluster_v_measure"] is None


def test_classes_help_a_tagger_with_unseen_words(tmp_path):
    def opaque(count, seed):
        """Spelt so that no ending tells a word's tag."""
        for row in toy_text.tagged_sentences(count, seed):
            words = ["".join(random.Random(w.lower()).choices("bdgkmo", k=7)) for w, _ in row]
            yield words, [tag for _, tag in row]

    text = Shard([" ".join(words) for words, _ in opaque(3000, 0)])
    classes = induce([text], str.split, Settings(singletons=10)).classes
    (tmp_path / "classes.zip").write_bytes(classes.to_bytes())

    def accuracy(template):
        fix_random_seed(0)
        nlp = blank(tmp_path)
        nlp.add_pipe("bgtag_lexicon")
        nlp.add_pipe("bgtag_tagger", config={"model": {"templates": [template]}})
        train, test = (
            [Example(Doc(nlp.vocab, w), Doc(nlp.vocab, w, tags=t)) for w, t in opaque(30, seed)]
            for seed in (1, 2)
        )
        nlp.initialize(lambda: train)
        for _ in range(30):
            nlp.update(train)
        return nlp.evaluate(test)["tag_acc"]

    assert accuracy("cluster[0]") > accuracy("kind[0]") + 0.05


def entity_pipeline(folder):
    fix_random_seed(0)
    config = load_config(ROOT / "configs" / "ner.cfg", {"paths.clusters": str(folder)})
    nlp = load_model_from_config(config, auto_fill=True)
    # Entities alone, as in an entity corpus, so that the lexicon stays as it is.
    train = [
        Example.from_dict(example.predicted, {"entities": example.get_aligned_ner()})
        for example in examples(nlp, 20, 1)
    ]
    nlp.initialize(lambda: train)
    return nlp, train


def test_the_entity_config_trains_and_reloads(folder, tmp_path):
    nlp, train = entity_pipeline(folder)
    for _ in range(25):
        nlp.update(train, annotates=nlp.config["training"]["annotating_components"])
    nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(nlp))):
        assert copy.evaluate(examples(copy, 30, 2))["ents_f"] > 0.9
        assert [doc.ents for doc in copy.pipe(["", ""])] == [(), ()]
        with pytest.raises(BgtagError, match="put bgtag_clusters earlier"):
            copy(TEXT, disable=["bgtag_clusters"])


def test_training_without_annotations_says_what_to_add(folder):
    nlp, train = entity_pipeline(folder)
    with pytest.raises(BgtagError, match="annotating_components"):
        nlp.update(train)


def inner_layer():
    return registry.architectures.get("spacy.MultiHashEmbed.v2")(8, ["SHAPE"], [10], False)


def test_feature_embed_tells_words_apart_by_their_class(folder):
    layer = build_feature_embed(inner_layer(), 8, ["cluster"])
    doc = blank(folder)("a bamment bamizes a banment")
    layer.initialize(X=[doc])
    (vectors,) = layer.predict([doc])
    assert doc[1]._.bg_cluster == doc[4]._.bg_cluster != doc[2]._.bg_cluster
    assert np.allclose(vectors[1], vectors[4], atol=1e-5)
    assert not np.allclose(vectors[1], vectors[2], atol=1e-2)


@pytest.mark.parametrize("options", [{"attrs": ["form"]}, {"attrs": []}, {"rows": [5]}])
def test_feature_embed_checks_its_settings(options):
    with pytest.raises(BgtagError, match=next(iter(options))):
        build_feature_embed(inner_layer(), 8, **options)


def test_crf_features_spell_the_templates_out(folder):
    nlp = blank(folder)
    doc = nlp("Ann ate 56-odd")[:3]
    templates = ["form[-1]+suffix2[0]", "shape[0]", "prefix4[0]", "form[1..2]", "cluster[0]"]
    first, _, last = CrfFeatures(nlp, templates)(doc)
    assert first == {
        "form[-1]+suffix2[0]": "<edge>|nn",
        "shape[0]": "Xx",
        "form[1..2]": ["ate", doc[2].text],
        "cluster[0]": str(doc[0]._.bg_cluster),
    }
    assert last["shape[0]"].startswith("dd")


def test_crfsuite_learns_from_the_default_features(folder, tmp_path):
    nlp = blank(folder)
    nlp.add_pipe("bgtag_lexicon")
    features = CrfFeatures(nlp)
    assert {"class[0]", "cluster[0]"} <= features(nlp("dog"))[0].keys()
    trainer, tagger = pycrfsuite.Trainer(verbose=False), pycrfsuite.Tagger()
    for example in examples(nlp, 30, 1):
        trainer.append(features(nlp(example.predicted)), example.get_aligned("TAG", as_string=True))
    trainer.train(str(tmp_path / "crf"))
    tagger.open(str(tmp_path / "crf"))
    assert tagger.tag(features(nlp("A dog sees a plan"))) == ["DET", "NOUN", "VERB", "DET", "NOUN"]


def test_crf_features_say_what_is_missing(folder):
    nlp = blank(folder)
    with pytest.raises(BgtagError, match=r"add_pipe..bgtag_lexicon"):
        CrfFeatures(nlp, ["class[0]"])
    with pytest.raises(BgtagError, match="predicted tags"):
        CrfFeatures(nlp, ["tag[-1]"])
    with pytest.raises(BgtagError, match="bgtag_clusters has not seen"):
        CrfFeatures(nlp)(nlp.make_doc("dog"))


def test_a_bare_component_uses_the_bundled_classes():
    nlp = blank()
    doc = nlp("Министърът пристигна в сряда , а президентът замина в петък .")
    assert doc[3]._.bg_cluster == doc[9]._.bg_cluster
    assert len(set(labels(doc[:5]))) == 5
    assert labels(nlp("през 1987 г.")) == labels(nlp("През 2041 г."))
