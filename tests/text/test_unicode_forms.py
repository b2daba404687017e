import unicodedata

from hypothesis import given, settings
from hypothesis import strategies as st

from spacy_bgtag.text.unicode_forms import nfc, nfd

MARKS = st.text("\u0300\u0306\u0316\u0344\u0f73\u0334≠-", max_size=4)


@settings(max_examples=60)
@given(st.lists(st.tuples(st.sampled_from(["", "и", "й", "é", " "]), MARKS), max_size=4))
def test_the_forms_are_those_of_the_standard_library(runs):
    text = "".join(base + marks * 40 for base, marks in runs)
    assert nfc(text) == unicodedata.normalize("NFC", text)
    assert nfd(text) == unicodedata.normalize("NFD", text)


def test_a_very_long_run_of_marks_is_ordered():
    """The standard library would need many minutes."""
    count = 150_000
    assert nfc("о" + "\u0301\u0316" * count) == "о" + "\u0316" * count + "\u0301" * count
