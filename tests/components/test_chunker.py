"""`bgtag_chunker` as spaCy's users meet it."""

import pickle
import subprocess
import sys

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.cli.train import train
from spacy.tokens import Doc, DocBin, Span
from spacy.training import Example
from spacy.training.converters import conllu_to_docs

import spacy_bgtag
from spacy_bgtag import BgtagError
from spacy_bgtag.serializable import BUNDLED_PIPELINE
from tests.conftest import ROOT

TEXT = "Новите електрически коли спряха пред старата гара. Там ги чака Яна Кирова."
CHUNKS = [
    ("Новите електрически коли", "коли", "нова електрическа кола"),
    ("старата гара", "гара", "стара гара"),
    ("Яна Кирова", "Яна", "Яна Кирова"),
]


@pytest.fixture(scope="module")
def chunking():
    nlp = spacy_bgtag.load()
    nlp.add_pipe("bgtag_chunker")
    return nlp


def described(doclike):
    return [(chunk.text, chunk.root.text, chunk._.bg_lemma) for chunk in doclike.noun_chunks]


def texts(doclike):
    return [chunk.text for chunk in doclike.noun_chunks]


def test_chunks_have_a_head_and_a_lemma_without_a_parse(chunking):
    doc = chunking(TEXT)
    assert described(doc) == CHUNKS
    assert [described(sentence) for sentence in doc.sents] == [CHUNKS[:2], CHUNKS[2:]]
    assert {chunk.label_ for chunk in doc.noun_chunks} == {"NP"}
    assert not doc.has_annotation("DEP") and all(token.head == token for token in doc)


def test_other_spans_keep_their_root(chunking):
    doc = chunking(TEXT)
    first = next(doc.noun_chunks)
    assert (first[1:].root.text, doc[:2].root.text, doc[:7].root.text) == ("коли", *["Новите"] * 2)
    doc[1].dep_, doc[0].dep_, doc[2].dep_ = "ROOT", "dep", "dep"
    doc[0].head = doc[2].head = doc[1]
    assert first.root.text == "електрически"


def test_without_the_component_spacy_raises_as_before(nlp):
    assert "bgtag_chunker" not in nlp.component_names
    with pytest.raises(NotImplementedError, match="add_pipe"):
        list(nlp(TEXT).noun_chunks)


def test_it_says_when_it_has_no_tags():
    nlp = spacy.blank("bg")
    nlp.add_pipe("bgtag_chunker")
    assert texts(nlp("")) == []
    with pytest.raises(BgtagError, match="add a tagger"):
        nlp(TEXT)


def test_it_works_after_the_rules_profile():
    nlp = spacy_bgtag.load("rules")
    nlp.add_pipe("bgtag_chunker")
    assert described(nlp(TEXT)) == CHUNKS


def through_docbin(doc):
    return next(DocBin().from_bytes(DocBin(docs=[doc]).to_bytes()).get_docs(doc.vocab))


COPIES = {
    "DocBin": through_docbin,
    "bytes": lambda doc: Doc(doc.vocab).from_bytes(doc.to_bytes()),
    "json": lambda doc: Doc(doc.vocab).from_json(doc.to_json()),
    "copy": lambda doc: doc.copy(),
    "from_docs": lambda doc: Doc.from_docs([doc]),
}


def test_a_sentence_as_a_document_has_its_chunks(chunking):
    sentences = chunking(TEXT).sents
    assert [described(sentence.as_doc()) for sentence in sentences] == [CHUNKS[:2], CHUNKS[2:]]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("how", COPIES)
def test_chunks_survive_copying(how, chunking):
    assert described(COPIES[how](chunking(TEXT))) == CHUNKS


def test_chunks_come_back_from_other_processes(chunking):
    docs = chunking.pipe([TEXT] * 3, n_process=2, batch_size=1)
    assert list(map(described, docs)) == [CHUNKS] * 3


@pytest.mark.slow
def test_a_process_that_only_loads_the_docbin_has_the_chunks(chunking, tmp_path):
    DocBin(docs=[chunking(TEXT)]).to_disk(tmp_path / "a.spacy")
    program = (
        "import spacy; from spacy.tokens import DocBin\n"
        "doc, = DocBin().from_disk('a.spacy').get_docs(spacy.blank('bg').vocab)\n"
        "print(ascii([(c.text, c.root.text, c._.bg_lemma) for c in doc.noun_chunks]))"
    )
    output = subprocess.check_output([sys.executable, "-c", program], cwd=tmp_path, text=True)
    assert output.strip() == ascii(CHUNKS)


@pytest.mark.filterwarnings("ignore:.*W109")
@pytest.mark.parametrize("how", COPIES)
def test_a_document_with_merged_chunks_can_be_copied(how, chunking):
    doc = COPIES["bytes"](chunking(TEXT))
    with doc.retokenize() as retokenizer:
        for chunk in doc.noun_chunks:
            retokenizer.merge(chunk, {"pos": chunk.root.pos, "tag": chunk.root.tag})
    assert texts(COPIES[how](doc)) == texts(doc) == [text for text, _, _ in CHUNKS]
    assert [len(chunk) for chunk in doc.noun_chunks] == [1, 1, 1]


def test_chunks_follow_their_text_through_retokenizing(chunking):
    doc = chunking(TEXT)
    with doc.retokenize() as retokenizer:
        retokenizer.merge(doc[2:6])
        retokenizer.split(doc[-2], ["Киров", "а"], [doc[-2]] * 2)
    assert doc.spans["noun_chunks"][-1].text == "Яна Кирова"
    assert texts(doc) == ["Новите електрически коли спряха пред старата гара", "Яна Кирова"]


def test_a_line_break_does_not_divide_a_chunk(chunking):
    doc = chunking("Видях новите  електрически\nколи .")
    assert described(doc) == [("новите  електрически\nколи", "коли", "нова електрическа кола")]


def test_a_capital_stays_only_inside_a_sentence(chunking):
    doc = chunking("„Старите мостове“ са тема в Европейския съюз.")
    lemmas = [chunk._.bg_lemma for chunk in doc.noun_chunks]
    assert lemmas == ["стар мост", "тема", "Европейски съюз"]


def test_the_lemma_follows_the_users_entries(own_nlp):
    own_nlp.get_pipe("bgtag_lexicon").add_entry("коли", "Ncmpi", "автомобил")
    own_nlp.add_pipe("bgtag_chunker")
    assert described(own_nlp(TEXT))[0][2] == "нов електрически автомобил"


PIECES = ["новите", "Коли", "ми", "от", "и", "две", "5-те", "по-", "ЕС", ".", "„", "\n\n", "İ"]


@given(st.lists(st.sampled_from(PIECES) | st.text(max_size=3), max_size=12))
def test_any_text_gives_separate_chunks_inside_sentences(chunking, pieces):
    doc, position = chunking(" ".join(pieces)), 0
    for chunk in doc.noun_chunks:
        assert position <= chunk.start <= chunk.root.i < chunk.end <= chunk.sent.end
        assert not (chunk[0].is_space or chunk[-1].is_space)
        assert chunk._.bg_lemma
        position = chunk.end
    assert isinstance(doc[:]._.bg_lemma, str)


def test_pytextrank_runs_unchanged(own_nlp):
    pytest.importorskip("pytextrank")
    own_nlp.add_pipe("bgtag_chunker")
    own_nlp.add_pipe("textrank")
    doc = own_nlp("Електрическите коли поевтиняват. Градът купи електрически коли и нов трамвай.")
    phrases = [phrase.text for phrase in doc._.phrases]
    assert phrases[0].lower() in ("електрическите коли", "електрически коли")
    assert set(phrases) == set(texts(doc)) > {"нов трамвай"}


def nouns_alone(doc):
    """Return an example whose chunks are unlike the bundled model's."""
    nouns = [Span(doc, token.i, token.i + 1) for token in doc if token.pos_ in ("NOUN", "PROPN")]
    doc.spans["noun_chunks"] = nouns
    return Example(Doc(doc.vocab, [token.text for token in doc]), doc)


def test_it_learns_from_spans_and_is_stored(own_nlp, tmp_path):
    examples = [nouns_alone(own_nlp(TEXT)) for _ in range(3)]
    chunker = own_nlp.add_pipe("bgtag_chunker")
    chunker.initialize(lambda: [Example.from_dict(own_nlp.make_doc("Да"), {})])
    assert own_nlp.evaluate([nouns_alone(own_nlp(TEXT))])["chunks_f"] == 0
    chunker.initialize(lambda: examples)
    assert own_nlp.evaluate(examples)["chunks_f"] == 1
    own_nlp.to_disk(tmp_path)
    for copy in (spacy.load(tmp_path), pickle.loads(pickle.dumps(own_nlp))):
        assert texts(copy(TEXT)) == ["коли", "гара", "Яна", "Кирова"]


def test_a_damaged_model_is_named(chunking, tmp_path):
    chunking.get_pipe("bgtag_chunker").to_disk(tmp_path)
    (tmp_path / "model.zip").write_bytes((tmp_path / "model.zip").read_bytes()[:-40])
    with pytest.raises(BgtagError, match=r"model\.zip: damaged chunk model"):
        spacy.blank("bg").add_pipe("bgtag_chunker").from_disk(tmp_path)


@pytest.mark.slow
def test_spacy_train_learns_from_trees(data, tmp_path):
    paths = {"paths.pipeline": str(BUNDLED_PIPELINE)}
    for split in ("train", "dev"):
        text = (data / "ud" / f"bg_btb-ud-{split}.conllu").read_text("utf-8")
        paths[f"paths.{split}"] = str(tmp_path / f"{split}.spacy")
        DocBin(docs=conllu_to_docs(text, no_print=True)).to_disk(paths[f"paths.{split}"])
    train(ROOT / "configs" / "chunker.cfg", tmp_path, overrides=paths)
    trained = spacy.load(tmp_path / "model-last")
    assert trained.meta["performance"]["chunks_f"] > 0.958
    assert described(trained(TEXT)) == CHUNKS
