"""Reading rule files: what is accepted, and how mistakes are reported."""

import pickle
import random

import pytest

from spacy_bgtag import Tagset
from spacy_bgtag.rules import Program, RuleError, limits, parse
from spacy_bgtag.rules.book import GRAMMAR_FILE
from spacy_bgtag.rules.scanner import join_lines
from spacy_bgtag.rules.syntax import Atom, Kind
from tests.rule_interpreter import TAGSET


def compiled(text, tagset=TAGSET):
    return Program(parse(text, "my.rules", tagset), tagset).rules


def test_names_reasons_and_examples():
    first, second, third = compiled(
        "# Not a reason.\n\n# Counts\n# things.\nSELECT:count Ncmt\n  IF (-1 M*) ; # aside\n"
        "EXAMPLE два стола/Ncmt/Ncmsh ; 1/2 #\nCOUNTEREXAMPLE на стола/Ncmsh\n"
        "REMOVE R (1 EOS); REMOVE I;"
    )
    assert (first.name, first.reason) == ("count", "Counts things.")
    assert [example[1:] for example in first.examples] == [
        (("два", "стола", ";", "1/2", "#"), {1: ("Ncmt", "Ncmsh")}, True),
        (("на", "стола"), {1: ("Ncmsh",)}, False),
    ]
    assert (second.name, second.reason, third.name) == ("my.rules:9", "", "my.rules:9:19")


@pytest.mark.parametrize(
    ("text", "atom"),
    [
        ('"<Ѝ>"', Atom(Kind.FORM, "й")),
        ('"<„>"', Atom(Kind.FORM, '"')),
        (r'"<\">"', Atom(Kind.FORM, '"')),
        ('"<*>"', Atom(Kind.FORM, "*")),
        (r'"<\*а>"', Atom(Kind.FORM, "*а")),
        ('"<;#>"', Atom(Kind.FORM, ";#")),
        ('"<по-*>"', Atom(Kind.PREFIX, "по-")),
        ('"<*ски>"', Atom(Kind.SUFFIX, "ски")),
        ('"София"', Atom(Kind.LEMMA, "софия")),
        ("{Ncmt Ncmsh}", Atom(Kind.AMBIGUITY, "Ncmsh Ncmt")),
    ],
)
def test_forms_are_read_as_the_lexicon_spells_them(text, atom):
    assert compiled(f"SELECT {text} ;")[0].target == atom


@pytest.mark.parametrize(
    ("text", "column", "cause"),
    [
        ("select Ncmt ;", 1, "did you mean SELECT?"),
        ("SELECT Ncmt IF (-1 M*)", 23, "expected ; at the end of the rule"),
        ("SELECT Ncmt IF (-1 M* ;", 23, "expected ) to close the condition"),
        ("SELECT Ncmt IF -1 M* ;", 16, "expected ( to open a condition"),
        ("SELECT Ncmx ;", 8, "position 4 (number) takes one of"),
        ("SELECT Nсmt ;", 8, "Latin letters"),
        ("SELECT Nx* ;", 8, "no tag matches 'Nx*'"),
        ("SELECT N*t ;", 8, "a * may only end"),
        ("SELECT N[c ;", 8, "square brackets"),
        ("SELECT R IF (1 Nuon) ;", 16, "neither a set nor a tag; did you mean Noun?"),
        ("SELECT R IF (1 (Noun)) ;", 17, "hold only tags and forms"),
        ("SELECT R IF (0 стола) ;", 16, 'a form is written "<стола>"'),
        ("SELECT R IF (0 <стола>) ;", 16, "a form needs quotes"),
        ("SELECT R IF (0 „<стола>“) ;", 16, "straight quotes"),
        ('SELECT R IF (0 "<стола>) ;', 16, "quote is not closed"),
        ('SELECT R IF (0 "<стола") ;', 16, "a form ends with >"),
        ('SELECT R IF (0 "<с*а>") ;', 16, "one * may start or end"),
        ('SELECT R IF (0 "") ;', 16, "nothing between the quotes"),
        ("SELECT R IF (0 <numbre>) ;", 16, "did you mean <number>?"),
        ("SELECT R IF (0 Gender=Mask) ;", 16, "did you mean Gender=Masc?"),
        ("SELECT R IF (Noun) ;", 14, "expected a position"),
        ("SELECT R IF (*0 Noun) ;", 14, "needs a direction"),
        ("SELECT R IF (100 Noun) ;", 14, "at most 99 tokens away"),
        ("SELECT R IF (1 Noun BARRIER R) ;", 21, "only a scan has a barrier"),
        ("SELECT R IF (NOT *1 Noun LINK 1 R) ;", 26, "use NEGATE"),
        ("SELECT AGREEING ;", 8, "belong in a condition"),
        ("SELECT SOFT R ;", 8, "always bind"),
        ("SELECT: R ;", 1, "must follow the colon"),
        ("SELECT:a R ; REMOVE:a R ;", 14, "line 2 has a rule named a too"),
        ("CHANGE R Dm ;", 10, "expected TO"),
        ("ASSIGN N* IF (1 R) ;", 8, "expected one whole tag"),
        ("ASSIGN R ;", 10, "ASSIGN needs IF"),
        ("LIST Noun = R ;", 6, "already defined"),
        ("LIST A=R ;", 6, "put spaces around ="),
        ("LIST EOS = R ;", 6, "cannot be the name"),
        ("LIST X = R SELECT X ;", 12, "expected ; at the end of the LIST"),
        ("EXAMPLE два стола/Ncmt", 1, "belongs after its rule"),
    ],
)
def test_a_mistake_is_reported_with_its_place_and_cause(text, column, cause):
    with pytest.raises(RuleError) as error:
        compiled(f"LIST Noun = N* ;\n{text}")
    message = str(pickle.loads(pickle.dumps(error.value)))
    assert message.startswith(f"my.rules, line 2, column {column}: ")
    assert cause in message


def test_an_example_needs_a_valid_mark():
    with pytest.raises(RuleError, match="line 2, column 1: mark a word"):
        compiled("SELECT R ;\nEXAMPLE два стола")
    with pytest.raises(RuleError, match="line 2, column 13: 'Ncmx' is not"):
        compiled("SELECT R ;\nEXAMPLE два стола/Ncmx")


def nested(depth, operator):
    sets = (f"SET S{n + 1} = S{n} {operator} S{n} ;" for n in range(depth))
    return "\n".join(['SET S0 = "<а>" + R ;', *sets, f"SELECT S{depth} ;"])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        pytest.param(nested(5000, "+"), "line 33.*nested 32 deep", id="depth"),
        pytest.param(nested(30, "OR"), "line 32.*over 1,000 operations", id="operations"),
        pytest.param("SELECT R IF " + "(" * 50_000, "expected a position", id="brackets"),
        pytest.param("SELECT R IF " + "(1 R)" * 65 + ";", "64 positions", id="states"),
        pytest.param("SELECT R ;\n" * 10_001, "line 10001.*10,000 rules", id="rules"),
    ],
)
def test_limits(text, cause):
    with pytest.raises(RuleError, match=cause):
        compiled(text)


def test_an_endless_file_is_not_read_to_its_end():
    with pytest.raises(RuleError, match=f"{limits.FILE_CHARACTERS:,} characters"):
        join_lines(iter(lambda: "#" * 80, None), "endless")


def test_a_long_list_is_one_operation():
    forms = " ".join(f'"<дума{number}>"' for number in range(5000))
    assert len(compiled(f"LIST Words = {forms} N* R ;\nSELECT R IF (0 Words) ;")) == 1


def test_tags_of_an_open_tagset_may_look_like_anything():
    (rule,) = compiled(r"CHANGE (TO) TO \# OR PRP$ IF (1 -LRB-) ;", Tagset())
    assert rule.target == Atom(Kind.TAG, "TO")


def test_any_damage_to_a_file_gives_a_rule_error_or_rules():
    rng, text, refused = random.Random(0), GRAMMAR_FILE.read_text("utf-8")[:4500], 0
    text = text[: text.rindex("\n\n")]
    for _ in range(120):
        at = rng.randrange(len(text))
        damaged = text[:at] + rng.choice([*'(){}[];"\\*<>/#:= \n', ""]) + text[at + 1 :]
        try:
            Program(parse(damaged, "damaged", TAGSET, is_users=False), TAGSET)
        except RuleError as error:
            assert "\n" not in str(error)
            refused += 1
    assert 20 < refused < 120
