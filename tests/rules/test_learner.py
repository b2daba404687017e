"""Transformation-based learning."""

import random

import pytest

from spacy_bgtag import Tagset
from spacy_bgtag.lexicon import Candidates
from spacy_bgtag.rules import Cascade, Program, parse
from spacy_bgtag.rules.audit import Corpus, Totals
from spacy_bgtag.rules.learner import learn
from tests.rule_interpreter import TAGSET
from tests.rules.test_automata import random_sentence


def correct_after(corpus, learned, tagset):
    text = "".join(rule.to_text(f"r{number}") for number, rule in enumerate(learned))
    found, _ = Cascade(Program(parse(text, "learned", tagset), tagset), None).apply(*corpus[:3])
    return Totals.of(found, corpus.gold).top_is_gold


def random_corpus(seed):
    rng = random.Random(seed)
    sentences = [random_sentence(rng) for _ in range(25)]
    found = [one for _, candidates in sentences for one in candidates]
    return Corpus(
        [rng.choice([word, word, '"', "*", "а\\"]) for words, _ in sentences for word in words],
        [one.narrowed(one.tags[-2:], ()) if rng.random() < 0.3 else one for one in found],
        [len(words) for words, _ in sentences],
        [rng.choice([*one.tags, "I", ""]) for one in found],
    )


@pytest.mark.parametrize("tagset", [TAGSET, Tagset()])
@pytest.mark.parametrize("seed", range(2))
def test_each_rule_gains_what_the_learner_counted(seed, tagset):
    corpus = random_corpus(seed)
    learned = list(learn(corpus, tagset, min_gain=2))
    assert len(learned) > 5
    correct = correct_after(corpus, [], tagset)
    for count, rule in enumerate(learned, 1):
        assert rule.corrected - rule.spoiled >= 2
        correct += rule.corrected - rule.spoiled
        assert correct_after(corpus, learned[:count], tagset) == correct


def test_running_counts_choose_what_a_fresh_count_would():
    corpus = random_corpus(5)
    learned = list(learn(corpus, TAGSET, min_gain=2))
    text = "".join(rule.to_text(f"r{number}") for number, rule in enumerate(learned[:4]))
    found, _ = Cascade(Program(parse(text, "learned", TAGSET), TAGSET), None).apply(*corpus[:3])
    assert next(learn(corpus._replace(candidates=found), TAGSET, min_gain=2)) == learned[4]


def test_one_general_rule_covers_several_tags():
    rows = [
        (particle, f"{verb}f-o3s", f"{verb}f-r3s")
        for verb in ("Vppt", "Vppi", "Vpit")
        for particle in ("Tx", "Dt")
    ]
    candidates, gold = [], []
    for before, aorist, present in rows:
        candidates += [
            Candidates((before,), (0,), "", 0),
            Candidates((aorist, present), (1, 2), "", 0),
        ]
        gold += [before, present if before == "Tx" else aorist]
    corpus = Corpus([f"дума{n}" for n in range(len(gold))], candidates, [2] * len(rows), gold)
    (rule,) = learn(corpus, TAGSET, min_gain=2)
    assert (rule.change, rule.corrected, rule.spoiled) == (("V???f-o3s", "V???f-r3s"), 3, 0)
