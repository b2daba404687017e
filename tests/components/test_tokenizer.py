"""What people who know spaCy's tokenizer expect of this one."""

import pickle

import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.attrs import LEMMA, NORM, ORTH

from spacy_bgtag import BgtagError

CONFIG = {"nlp": {"tokenizer": {"@tokenizers": "spacy_bgtag.Tokenizer.v1"}}}
CASES = {
    "незнам": [{ORTH: "не"}, {ORTH: "знам", NORM: "зная"}],
    "<име>": [{"ORTH": "<име>"}],
    "Ню Йорк": [{ORTH: "Ню Йорк"}],
}


def blank(rules=None):
    nlp = spacy.blank("bg", config=CONFIG)
    nlp.tokenizer.rules = rules
    return nlp


SPECIAL = blank(CASES)


def words(doc):
    return [token.text for token in doc]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(незнам)!", "(|не|знам|)|!"),
        ("незнамение Незнам", "незнамение|Незнам"),
        ("Здравей, <име>, в Ню Йорк.", "Здравей|,|<име>|,|в|Ню Йорк|."),
    ],
)
def test_a_special_case_applies_between_the_edges_of_tokens(text, expected):
    assert words(SPECIAL(text)) == SPECIAL.tokenizer.split(text)[0] == expected.split("|")


@given(st.lists(st.sampled_from([*CASES, " ", "\n", ".", "а", "Ню", "<"])).map("".join))
def test_special_cases_keep_the_text_and_are_explained(text):
    doc = SPECIAL(text)
    assert doc.text == text
    explained = [word for _, word in SPECIAL.tokenizer.explain(text)]
    assert explained == [token.text for token in doc if not token.is_space]


def test_no_two_short_chunks_are_confused():
    marks = [chr(code) for code in range(1, 65) if not chr(code).isspace()]
    text = " ".join(first + second for first in ["", *marks] for second in marks)
    assert SPECIAL(text).text == text


def test_explain_names_the_case_or_the_class():
    names = [name for name, _ in SPECIAL.tokenizer.explain("незнам за 5 лв.")]
    assert names == ["SPECIAL-1", "SPECIAL-2", "WORD", "NUMBER", "ABBREVIATION"]


def test_a_new_case_applies_at_once_and_is_stored(tmp_path):
    nlp = blank()
    assert words(nlp("незнам")) == ["незнам"]
    nlp.tokenizer.add_special_case("незнам", CASES["незнам"])
    nlp.to_disk(tmp_path)
    copies = (
        spacy.load(tmp_path),
        blank().from_bytes(nlp.to_bytes()),
        pickle.loads(pickle.dumps(nlp)),
    )
    for copy in (nlp, *copies):
        assert [token.norm_ for token in copy("незнам")] == ["не", "зная"]
        assert copy.tokenizer.rules == {"незнам": CASES["незнам"]}


@pytest.mark.parametrize(
    ("tokens", "cause"),
    [
        ([{ORTH: "не"}], "do not add up"),
        ([{ORTH: "незнам"}, {NORM: "x"}], "do not add up"),
        ([{ORTH: "незнам", LEMMA: "зная"}], "only ORTH and NORM"),
    ],
)
def test_a_faulty_case_is_refused(tokens, cause):
    with pytest.raises(BgtagError, match=cause):
        blank().tokenizer.add_special_case("незнам", tokens)


@pytest.mark.parametrize(
    "name", ["prefix_search", "suffix_search", "infix_finditer", "token_match", "url_match"]
)
def test_a_setting_that_it_lacks_is_refused(name):
    assert getattr(SPECIAL.tokenizer, name) is None
    with pytest.raises(BgtagError, match=f"has no {name}"):
        setattr(SPECIAL.tokenizer, name, str.split)


def test_the_rules_cannot_be_changed_in_vain():
    with pytest.raises(TypeError):
        SPECIAL.tokenizer.rules["да"] = [{ORTH: "да"}]
