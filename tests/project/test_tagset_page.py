"""The tagset page has every letter that a tag can hold, with its meaning and a fitting example."""

import re

from spacy_bgtag import BulTreeBank
from spacy_bgtag.tagset.btb_positions import WORD_CLASSES
from tests.conftest import ROOT

ROW = re.compile(r"^\|(?: (\d+), (\w+) \|| \|)? `(.)` \| (.+?) \| (.+?) \| .+? \| `(.+)` \|$", re.M)


def test_the_page_lists_the_whole_tagset():
    tagset, listed, index = BulTreeBank(), set(), 0
    page = (ROOT / "docs" / "tagset.md").read_text("utf-8")
    for number, name, letter, english, bulgarian, tag in ROW.findall(page):
        index = int(number) - 1 if number else index
        tagset.validate(tag)
        word_class = WORD_CLASSES[tag[0]]
        value = word_class.positions[index - 1].values[letter] if index else word_class.value
        assert (tag[index], english, bulgarian) == (letter, value.english, value.bulgarian)
        assert not name or name == word_class.positions[index - 1].name
        listed.add((tag[0], index, letter))
    possible = {
        (tag[0], index, letter)
        for tag in tagset.tags
        for index, letter in enumerate(tag)
        if tag != tagset.punctuation_tag and letter != "-"
    }
    assert listed == possible
