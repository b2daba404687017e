"""Every component at once, inside the things that spaCy applications do."""

import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
import spacy
from spacy.language import Language
from spacy.tokens import Doc, DocBin
from spacy.training import Example

import spacy_bgtag
from tests.conftest import ROOT

TEXT = "Тя купи два дивана. НОВИЯТ ДИВАН Е В СОФИЯ."
TEXTS = [f"Тя купи {number} дивана и {number}-метровия килим. Той спи." for number in range(60)]
EXTENSIONS = ("candidates", "known", "trace", "cluster", "confidence", "alternatives")


def full_pipeline():
    """The bundled pipeline, with whichever components it leaves out."""
    nlp = spacy_bgtag.load()
    for factory in ("bgtag_rules", "bgtag_clusters"):
        if factory not in nlp.component_names:
            nlp.add_pipe(factory, before="bgtag_tagger")
    return nlp


@pytest.fixture(scope="module")
def full():
    return full_pipeline()


def built_in(tokens):
    return [(t.text, t.tag_, t.pos_, str(t.morph), t.lemma_) for t in tokens]


def extensions(tokens):
    return [[token._.get(f"bg_{name}") for name in EXTENSIONS] for token in tokens]


def everything(doc):
    return built_in(doc), extensions(doc), [token.is_sent_start for token in doc]


def test_every_component_leaves_its_mark(full):
    token = full(TEXT)[3]
    assert (token.tag_, token.lemma_, token._.bg_candidates[0]) == ("Ncmt", "диван", "Ncmt")
    assert token._.bg_trace and token._.bg_cluster is not None and token._.bg_confidence > 0


@pytest.mark.slow
@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_several_processes(method):
    if method == "fork" and sys.platform == "win32":
        pytest.skip("Windows cannot fork")
    script = (
        f"import multiprocessing; multiprocessing.set_start_method({method!r});"
        "from tests.components.test_spacy_apps import TEXTS, everything, full_pipeline;"
        "nlp = full_pipeline();"
        "shared = list(map(everything, nlp.pipe(TEXTS, n_process=2, batch_size=10)));"
        "print(shared == list(map(everything, nlp.pipe(TEXTS))))"
    )
    run = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, cwd=ROOT)
    assert run.stdout == "True\n", run.stderr


def test_threads(full):
    """The caches are cold, so that the threads race to fill them."""
    shared, interval = full_pipeline(), sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            parts = pool.map(lambda i: list(shared.pipe(TEXTS[i : i + 5])), range(0, len(TEXTS), 5))
            docs = [doc for part in parts for doc in part]
    finally:
        sys.setswitchinterval(interval)
    assert list(map(everything, docs)) == [everything(full(text)) for text in TEXTS]


def through_doc_bin(doc, **options):
    stored = DocBin(docs=[doc], **options).to_bytes()
    return next(DocBin().from_bytes(stored).get_docs(spacy.blank("bg").vocab))


def test_doc_bin_with_user_data(full):
    doc = full(TEXT)
    restored = through_doc_bin(doc, store_user_data=True)
    assert everything(restored) == everything(doc)
    assert everything(full.get_pipe("bgtag_tagger")(restored)) == everything(doc)


def test_doc_bin_without_user_data(full):
    doc = full(TEXT)
    restored = through_doc_bin(doc)
    assert built_in(restored) == built_in(doc)
    assert not any(map(any, extensions(restored)))
    assert everything(full(restored)) == everything(doc)


def test_a_pickled_or_copied_document(full):
    doc = full(TEXT)
    assert everything(pickle.loads(pickle.dumps(doc))) == everything(doc.copy()) == everything(doc)


def test_merged_tokens_have_no_stale_values(full):
    doc = full(TEXT)
    before = extensions(doc)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[1:3])
    first, merged, *rest = extensions(doc)
    assert [first, *rest] == [before[0], *before[3:]]
    assert not any(merged)
    assert all(token._.bg_candidates and token.tag_ for token in full(doc))


def test_split_tokens_have_no_stale_values(full):
    doc = full("Тя купи двадивана вчера.")
    before = extensions(doc)
    with doc.retokenize() as retokenizer:
        retokenizer.split(doc[2], ["два", "дивана"], heads=[(doc[2], 1), doc[1]])
    after = extensions(doc)
    assert after[:2] + after[4:] == before[:2] + before[3:]
    assert not any(after[2] + after[3])
    assert full(doc)[3].lemma_ == "диван"


def test_span_as_doc(full):
    span = full(TEXT)[2:8]
    copy = span.as_doc(copy_user_data=True)
    assert (built_in(copy), extensions(copy)) == (built_in(span), extensions(span))
    assert not any(map(any, extensions(span.as_doc())))


def test_doc_from_docs(full):
    docs = [full(TEXT), full(""), full("Той спи.")]
    tokens = [token for doc in docs for token in doc]
    joined = Doc.from_docs(docs)
    assert (built_in(joined), extensions(joined)) == (built_in(tokens), extensions(tokens))
    assert everything(full(joined.copy())) == everything(joined)


def test_memory_zones(full):
    nlp, text = full_pipeline(), "ГЛОКОСТТА НА КУЗДРИТЕ. Видях глокостта, не куздрите."
    expected = everything(full(text))
    for _ in range(2):
        with nlp.memory_zone():
            assert everything(nlp(text)) == expected
        assert "глокостта" not in nlp.vocab.strings
    assert everything(nlp(text)) == expected
    with nlp.memory_zone():
        assert everything(nlp(text)) == expected


@pytest.mark.parametrize("name", ["senter", "lexicon", "rules", "lemmatizer"])
def test_select_pipes(full, name):
    text = "Тя купи два дивана."
    expected = built_in(full(text))
    with full.select_pipes(disable=f"bgtag_{name}"):
        doc = full(text)
    assert [token.tag_ for token in doc] == [row[1] for row in expected]
    assert doc.has_annotation("LEMMA") == (name != "lemmatizer")
    assert built_in(full(text)) == expected


def test_empty_and_blank_documents(full):
    texts = ["", " ", "\n\n", "Той спи.", "\u200b\t", ""]
    docs = list(full.pipe(texts))
    assert [doc.text for doc in docs] == texts
    assert list(map(everything, docs)) == [everything(full(text)) for text in texts]
    blanks = [token for doc in docs[:3] + docs[4:] for token in doc]
    assert {(token.tag_, token.pos_) for token in blanks} == {("_SP", "SPACE")}
    assert list(full.pipe([])) == []


def test_documents_from_another_tokenizer(full):
    text = "Тя купи два дивана. Той спи."
    words = [token.text for token in full.make_doc(text)]
    docs = [spacy.blank("bg")(text), spacy.blank("xx")(text), Doc(full.vocab, words=words)]
    assert list(map(everything, full.pipe(docs))) == [everything(full(text))] * 3
    assert all(token.tag_ for token in full(Doc(full.vocab, words=["Ню Йорк", "10 000", "т.е"])))


def test_another_component_between_ours(full):
    nlp = full_pipeline()
    nlp.add_pipe("entity_ruler", after="bgtag_lexicon").add_patterns(
        [{"label": "ITEM", "pattern": "два дивана"}]
    )
    nlp.add_pipe("merge_entities", after="entity_ruler")
    for doc in nlp.pipe([TEXT] * 3):
        assert doc[2].text == "два дивана"
        assert all(token.tag_ and token.lemma_ for token in doc)
        assert built_in(doc[4:]) == built_in(full(TEXT)[5:])


@Language.factory("lemma_witness")
class LemmaWitness:
    """`nlp.update` works on copies, so only a component sees what the learner gets."""

    def __init__(self, nlp, name):
        self.saw_lemmas = None

    def __call__(self, doc):
        self.saw_lemmas = doc.has_annotation("LEMMA")
        return doc


GOLD = {
    "ner": {"entities": [(0, 4, "PER")]},
    "parser": {"heads": [1, 1, 3, 1, 1], "deps": ["nsubj", "ROOT", "nummod", "obj", "punct"]},
}


@pytest.mark.parametrize("is_annotating", [False, True], ids=["frozen", "annotating"])
@pytest.mark.parametrize("learner", list(GOLD))
def test_a_parser_or_entity_recognizer_trains_behind_ours(full, learner, is_annotating):
    spacy.util.fix_random_seed(0)
    nlp, text = spacy.blank("bg"), "Иван купи два дивана."
    ours = full.pipe_names
    for name in ours:
        nlp.add_pipe(name, source=full)
    witness = nlp.add_pipe("lemma_witness")
    annotating = [*ours * is_annotating, "lemma_witness"]
    tok2vec = {"width": 32, "depth": 1, "embed_size": 100}
    config = {"model": {"tok2vec": tok2vec}} | (
        {"min_action_freq": 1} if learner == "parser" else {}
    )
    nlp.add_pipe(learner, config=config)
    expected = built_in(full(text))

    def examples():
        return [Example.from_dict(nlp.make_doc(text), GOLD[learner])]

    with nlp.select_pipes(disable=ours):
        optimizer = nlp.initialize(examples)
    for _ in range(25):
        losses = nlp.update(examples(), sgd=optimizer, exclude=ours, annotates=annotating)
    assert list(losses) == [learner]
    assert witness.saw_lemmas == is_annotating
    assert built_in(nlp(text)) == expected
    scores = nlp.evaluate(examples())
    assert scores["ents_f" if learner == "ner" else "dep_las"] == 1
