"""The compiled automata against a plain interpreter, on random rules and sentences."""

import random

import pytest

from spacy_bgtag.lexicon import Candidates
from spacy_bgtag.rules import Action, Cascade, Program, parse
from spacy_bgtag.rules._automata import Automata
from tests.rule_interpreter import TAGSET, Interpreter

TAGS = ["Ncmsi", "Ncfsi", "Ncmt", "Amsi", "Afsi", "A-pi", "Vpptf-o3s", "Vpptf-r3p", "Dm", "R"]
WORDS = ["ала", "бала", "Ала", "АЛО", "ница", "12", ",", "abc"]
PLAIN = [
    *TAGS[:4],
    *("N*", "A*", "V???f-[or]3?", "*", "(N* Number=Sing)", "UPOS=VERB", "Gender=Fem"),
    *('"<ала>"', '"<*ла>"', '"<ал*>"', '"алаn"', "<number>", "<lower>", "<capitalized>"),
    *("<upper>", "<guessed>", "<rare>", "{Ncmsi Amsi}", "Listed"),
]
IN_CONTEXT = [*PLAIN, "N*", "A*", "BOS", "EOS", "AGREEING", "AGREEING"]
HEADER = 'LIST Listed = Dm "<ница>" "балаv" <comma> (A* <rare>) R ;\n'


def lemma(word, tag):
    return word + tag[0]


def random_set(rng, atoms):
    text = rng.choice(atoms)
    while rng.random() < 0.4:
        text += f" {rng.choice(['OR', 'OR', '+', '-'])} {rng.choice(atoms)}"
    return text


def random_context(rng):
    steps = []
    while True:
        scans, is_negated = rng.random() < 0.4, rng.random() < 0.3
        offset = rng.choice([-2, -1, -1, 1, 1, 3] + [0] * (not scans))
        step = f"{'NOT ' * is_negated}{'*' * scans}{offset}{rng.choice(['', '', 'C', 'T'])} "
        step += random_set(rng, IN_CONTEXT)
        if scans and rng.random() < 0.6:
            step += f" {rng.choice(['', 'C', 'T'])}BARRIER {random_set(rng, IN_CONTEXT)}"
        steps.append(step)
        if (scans and is_negated) or rng.random() < 0.7:
            return f"({'NEGATE ' * (rng.random() < 0.2)}{' LINK '.join(steps)})"


def random_rule(rng, name, is_users):
    action = rng.choice(["SELECT", "REMOVE"] * 3 + ["CHANGE"] * 2 + ["ASSIGN"] * is_users)
    target = rng.choice(TAGS) if action == "ASSIGN" else random_set(rng, PLAIN)
    if action == "CHANGE":
        target += f" TO {random_set(rng, PLAIN)}"
    conditions = [
        random_context(rng)
        if rng.random() < 0.8
        else f"({random_context(rng)} OR {random_context(rng)})"
        for _ in range(rng.choice([1, 1, 2]))
    ]
    flag = "" if is_users else rng.choice(["HARD", "SOFT"])
    text = f"{HEADER}{action}:{name} {flag} {target} IF {' '.join(conditions)} ;"
    return parse(text, "random", TAGSET, is_users=is_users)[0]


def random_sentence(rng):
    words = rng.choices(WORDS, k=rng.choice([0, 1, 2, 5, 9, 20]))
    candidates = []
    for _ in words:
        tags = tuple(rng.sample(TAGS, rng.choice([1, 2, 2, 3, 5])))
        levels = tuple(sorted(rng.choices(range(10), k=len(tags))))
        candidates.append(Candidates(tags, levels, rng.choice(["guesser", "treebank"]), 0))
    return words, candidates


@pytest.mark.parametrize("seed", range(6))
def test_automata_agree_with_the_interpreter(seed):
    rng, fired = random.Random(seed), 0
    for _ in range(60):
        rules = [random_rule(rng, f"r{n}", rng.random() < 0.3) for n in range(rng.randint(1, 10))]
        rules.sort(key=lambda rule: rule.action is Action.CHANGE)
        sentences = [random_sentence(rng) for _ in range(6)]
        found, traces = Cascade(Program(rules, TAGSET), lemma).apply(
            [word for words, _ in sentences for word in words],
            [one for _, candidates in sentences for one in candidates],
            [len(words) for words, _ in sentences],
        )
        expected = [row for pair in sentences for row in Interpreter(rules, lemma).run(*pair)]
        pairs = zip(found, traces, strict=True)
        assert [(one.tags, set(one.allowed), trace) for one, trace in pairs] == expected
        assert all(one.tags and set(one.tags) <= set(one.allowed or one.tags) for one in found)
        fired += sum(map(len, traces))
    assert fired > 500


def cascade_of(text, is_users=False):
    return Cascade(Program(parse(text, "test", TAGSET, is_users=is_users), TAGSET), lemma)


def offer(*tags):
    return Candidates(tags, (1,) * len(tags), "treebank", 4)


def test_scans_cross_a_very_long_sentence():
    """Each scan reaches an end of the sentence, which would take minutes if it were repeated."""
    cascade = cascade_of("SELECT Ncmt IF (*-1 R LINK -1 BOS) (*1 Dm LINK *-1 R) ;")
    found = [offer("R"), *[offer("Ncmsi", "Ncmt")] * 200_000, offer("Dm")]
    narrowed, _ = cascade.apply(["а"] * len(found), found, [len(found)])
    assert {one.tags for one in narrowed[1:-1]} == {("Ncmt",)}
    assert len(set(map(id, narrowed))) == 3


def test_a_rule_sees_the_sentence_as_it_found_it():
    found = [offer("Amsi", "Dm"), offer("Amsi", "Dm"), offer("Amsi", "Dm")]
    narrowed, _ = cascade_of("REMOVE Amsi IF (-1 Amsi) ;").apply(list("ааа"), found, [3])
    assert [one.tags for one in narrowed] == [("Amsi", "Dm"), ("Dm",), ("Dm",)]


def test_white_space_is_not_seen():
    found = [offer("R"), offer("_SP"), offer("Amsi", "Dm")]
    narrowed, _ = cascade_of("REMOVE Dm IF (-1 R) ;").apply(["а", "\n", "б"], found, [3])
    assert [one.tags for one in narrowed] == [("R",), ("_SP",), ("Amsi",)]


def test_more_candidates_than_the_automata_track():
    found = offer(*list(TAGSET.tags)[:100])
    narrowed, _ = cascade_of('ASSIGN R IF (0 "<а>") ;', True).apply(["а"], [found], [1])
    assert narrowed[0].tags == narrowed[0].allowed == ("R",)


@pytest.mark.parametrize("lengths", [[1], [3], [-1, 3], [2, 1]])
def test_lengths_must_fit_the_words(lengths):
    with pytest.raises(ValueError, match="lengths"):
        cascade_of("").apply(["а", "б"], [offer("R")] * 2, lengths)


def test_damaged_tables_are_refused():
    program = Program(parse('SELECT R IF (1 Dm OR "<а>") ;', "test", TAGSET), TAGSET)
    sets, (state,), (head,) = program.sets, program.states, program.heads
    for nodes, parts, states, heads in (
        (sets.nodes, [9, 9], [state], [head]),
        (sets.nodes, [], [state], [head]),
        (sets.nodes, sets.parts, [state._replace(yes=0)], [head]),
        (sets.nodes, sets.parts, [state._replace(members=99)], [head]),
        (sets.nodes, sets.parts, [state], [head._replace(start=1)]),
        (sets.nodes, sets.parts, [state], [head._replace(target=-1)]),
    ):
        with pytest.raises(ValueError, match="damaged"):
            Automata(nodes, parts, states, heads)
