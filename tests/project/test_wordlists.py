"""The script that turns `wordlists/` into lexicon entries and verb classes."""

import runpy

import pytest

from spacy_bgtag import BgtagError
from spacy_bgtag.lexicon import Entry
from tests.conftest import ROOT

SCRIPT = runpy.run_path(str(ROOT / "scripts" / "expand_wordlists.py"))


def read(tmp_path, text, forms=()):
    (tmp_path / "list.txt").write_text(text, "utf-8")
    lists = SCRIPT["WordLists"](set(forms))
    lists.read(tmp_path / "list.txt")
    return lists


def test_a_paradigm_yields_only_the_forms_of_the_dictionary(tmp_path):
    text = (
        "paradigm plural: =pi те=pd\nparadigm -амо: амо=si амене=+plural\n"
        "Ncn -амо: рамо\nNcnpi: €=евро\nDt: вчера\n  днес\n"
    )
    assert read(tmp_path, text, ["рамо", "раменете"]).entries == [
        Entry("рамо", "Ncnsi", "рамо"),
        Entry("раменете", "Ncnpd", "рамо"),
        Entry("€", "Ncnpi", "евро"),
        Entry("вчера", "Dt", "вчера"),
        Entry("днес", "Dt", "днес"),
    ]


@pytest.mark.parametrize(
    ("line", "cause"),
    [("Dx: вчера", "not a BulTreeBank tag"), ("Ncn -о: око", "no paradigm"), ("вчера", "colon")],
)
def test_a_mistake_is_reported_with_its_line(tmp_path, line, cause):
    with pytest.raises(BgtagError, match=f"list.txt, line 2: .*{cause}"):
        read(tmp_path, f"# A comment.\n{line}\n")


def test_partners_tell_aspect_and_share_valency():
    verbs = ["падна", "падам", "попадна", "чета"]
    assert SCRIPT["verb_classes"](verbs, {"падна": "intransitive"}) == {
        "падна": "perfective/intransitive",
        "падам": "imperfective/intransitive",
        "попадна": "/intransitive+",
        "чета": "/",
    }


def test_the_project_lists_are_well_formed():
    lists = SCRIPT["WordLists"](set())
    for path in (ROOT / "wordlists").glob("*.txt"):
        lists.read(path)
    assert Entry("вчера", "Dt", "вчера") in lists.entries
    assert set(lists.classes.values()) == {"intransitive", "reflexive"}
