"""The chunks of a dependency tree, and their heads."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag.chunker import Node, head_of, tree_chunks


def chunks_of(tree):
    rows = [word.split("/") for word in tree.split()]
    nodes = [Node(upos, int(head) - 1, relation) for _, upos, head, relation in rows]
    return [" ".join(row[0] for row in rows[start:end]) for start, end in tree_chunks(nodes)]


@pytest.mark.parametrize(
    ("tree", "expected"),
    [
        ("в/ADP/4/case тези/DET/4/det две/NUM/4/nummod къщи/NOUN/0/root", ["тези две къщи"]),
        ("много/ADV/2/advmod стар/ADJ/3/amod дъб/NOUN/0/root", ["много стар дъб"]),
        ("само/ADV/2/advmod дъбът/NOUN/0/root стар/ADJ/2/amod", ["дъбът"]),
        ("чаша/NOUN/0/root вода/NOUN/1/nmod", ["чаша", "вода"]),
        ("д-р/NOUN/0/root Яна/PROPN/1/nmod Кирова/PROPN/2/flat", ["д-р", "Яна Кирова"]),
        (
            "покрит/ADJ/4/amod със/ADP/3/case сняг/NOUN/1/obl връх/NOUN/0/root",
            ["покрит със сняг връх"],
        ),
        ("(/PUNCT/2/punct нов/ADJ/4/amod )/PUNCT/2/punct ред/NOUN/0/root", ["нов ) ред"]),
        ("тя/PRON/2/nsubj спи/VERB/0/root", []),
    ],
)
def test_the_chunks_of_a_tree(tree, expected):
    assert chunks_of(tree) == expected


NODES = st.builds(
    Node,
    st.sampled_from(["NOUN", "PROPN", "ADJ", "ADP", "VERB"]),
    st.integers(-1, 7),
    st.sampled_from(["amod", "flat", "nmod"]),
)


@given(st.lists(NODES, min_size=8, max_size=8))
def test_any_heads_give_separate_chunks_with_a_noun(nodes):
    position = 0
    for start, end in tree_chunks(nodes):
        assert position <= start < end <= len(nodes)
        assert {"NOUN", "PROPN"} & {node.upos for node in nodes[start:end]}
        position = end


@pytest.mark.parametrize(
    ("upos", "head"),
    [
        ("ADJ NOUN", 1),
        ("ADJ PROPN PROPN", 1),
        ("PROPN ADJ", 0),
        ("ADJ ADP PROPN NOUN", 3),
        ("DET ADJ", 1),
    ],
)
def test_the_head(upos, head):
    assert head_of(upos.split()) == head
