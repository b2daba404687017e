"""Each part of the report, on predictions small enough to count by eye."""

import pytest

from spacy_bgtag import BgtagError
from spacy_bgtag.evaluation.calibration import Opinion
from spacy_bgtag.evaluation.prediction import Prediction
from spacy_bgtag.evaluation.render import render
from spacy_bgtag.evaluation.report import Evaluation
from spacy_bgtag.formats.conllu import Sentence
from spacy_bgtag.lexicon import Candidates


def sentences(*lines):
    """Words are form/tag or form/tag/lemma."""

    def row(number, word):
        form, tag, *lemma = word.split("/")
        return [str(number), form, *(lemma or [form]), "X", tag, *"_" * 5]

    return [Sentence([], [row(*pair) for pair in enumerate(line.split(), 1)]) for line in lines]


GOLD = sentences(
    "два/Mcmpi стола/Ncmt/стол ./punct",
    "три/Mc-pi стола/Ncmt/стол и/Cp пет/Mc-pi влака/Ncmt/влак",
    "пее/Vpitf-r3s/пея тихо/Dm",
    "да/Ta",
)
PREDICTED = sentences(
    "два/Mcmpi стола/Ncmsh/стол ./punct",
    "три/Mc-pi стола/Ncmsh/стол и/Cp пет/Mc-pi влака/Ncmsh/влак",
    "пее/Vpitf-r3s/пея тихо/Ansi/тих",
    "да/Ta",
)


def report(gold=GOLD, predicted=PREDICTED, opinions=(), raw=False, reduction="full", **options):
    evaluation = Evaluation(gold, raw=raw, reduction=reduction)
    return evaluation.report(Prediction(predicted, opinions), **options)


def test_word_and_sentence_accuracy_in_each_tagset():
    found = report()
    assert (found["words"], found["xpos"], found["sentence_accuracy"]) == (11, 63.64, 25)
    assert found["tagsets"]["two-letters"] == {
        "distinct": 7,
        "tags": 90.91,
        "sentence_accuracy": 75,
    }
    assert found["tagsets"]["classes"]["tags"] == 63.64


def test_a_reduced_tagset_applies_to_scores_and_errors():
    found = report(reduction="letter")
    assert (found["xpos"], found["sentence_accuracy"]) == (90.91, 75)
    assert [(row["gold"], row["predicted"]) for row in found["errors"]["confusions"]] == [
        ("D", "A")
    ]
    assert "XPOS (letter)" in render(found)


def test_other_tags_are_not_reduced():
    english = sentences("the/DT dogs/NNS")
    assert "tagsets" not in report(english, english)
    with pytest.raises(BgtagError, match="needs BulTreeBank tags"):
        report(english, english, reduction="letter")


def test_confused_pairs_come_with_examples_of_different_forms():
    found = report(top=1)["errors"]
    assert (found["count"], found["lemma_right"]) == (4, 75)
    (pair,) = found["confusions"]
    assert (pair["gold"], pair["predicted"], pair["count"], pair["share"]) == (
        "Ncmt",
        "Ncmsh",
        3,
        75,
    )
    assert pair["examples"] == [
        {"sentence": "1", "word": 2, "form": "стола", "context": "два [стола] ."},
        {"sentence": "2", "word": 5, "form": "влака", "context": "три стола и пет [влака]"},
    ]


def test_words_are_grouped_by_their_source():
    sources = {"влака": "dictionary", "пее": "dictionary", "тихо": "guesser", ".": "punctuation"}

    def look_up(forms):
        return [
            Candidates(("A", "B")[: 1 + (form == "стола")], (), sources.get(form, "treebank"), 0)
            for form in forms
        ]

    assert report(look_up=look_up)["groups"] == {
        "seen": {"words": 7, "tags": 71.43, "lemmas": 100},
        "dictionary": {"words": 2, "tags": 50, "lemmas": 100},
        "unknown": {"words": 1, "tags": 0, "lemmas": 0},
        "punctuation": {"words": 1, "tags": 100, "lemmas": 100},
        "ambiguous": {"words": 2, "tags": 0, "lemmas": 100},
    }


def test_from_raw_text_a_wrong_token_spoils_its_sentence_but_a_wrong_boundary_does_not():
    gold = sentences("a/A b/B", "c/C", "de/D f/F")
    predicted = sentences("a/A", "b/B c/C d/D e/D f/F")
    opinions = [Opinion(0.99, (tag,)) for tag in "ABCDDF"]
    found = report(gold, predicted, opinions, raw=True)
    assert (found["tokens"], found["sentences"], found["sentence_accuracy"]) == (72.73, 0, 66.67)
    assert (found["confidence"]["words"], found["confidence"]["alternatives_recall"]) == (4, 100)
    assert found["errors"] == {"count": 0, "lemma_right": None, "confusions": []}


def suspects_of(found):
    return [(w["form"], w["gold"], w["suggested"], w["reason"]) for w in found["suspects"]["words"]]


def test_only_confidently_rejected_tags_are_suspects_and_the_surest_come_first():
    opinions = [Opinion(1.0, (row[4],)) for sentence in PREDICTED for row in sentence.rows]
    opinions[1] = Opinion(0.6, ("Ncmsh",))
    opinions[4] = Opinion(0.98, ("Ncmsh", "Ncmt"))
    opinions[7] = Opinion(0.95, ("Ncmsh",))
    assert suspects_of(report(opinions=opinions)) == [
        ("тихо", "Dm", "Ansi", "rejected"),
        ("влака", "Ncmt", "Ncmsh", "rejected"),
        ("стола", "Ncmt", "Ncmsh", "rejected"),
    ]
    assert report(opinions=opinions, top=1)["suspects"]["count"] == 3


def test_a_reading_that_is_rejected_repeatedly_comes_last():
    opinions = [Opinion(1.0, (row[4],)) for sentence in PREDICTED for row in sentence.rows]
    forms = [form for form, *_ in suspects_of(report(opinions=opinions))]
    assert forms == ["влака", "тихо", "стола", "стола"]


def test_malformed_and_inconsistent_tags_are_suspects_without_any_confidence():
    odd = sentences("два/Mcmpi стола/Ncmsh ./punct", "зад/R стола/Ncmsh ./punct", "спи/V да/_")
    gold = GOLD * 3 + odd
    found = report(gold, gold)
    assert suspects_of(found) == [
        ("спи", "V", None, "malformed"),
        ("стола", "Ncmsh", "Ncmt", "inconsistent"),
    ]
    assert found["suspects"]["words"][1]["sentence"] == "13"


def test_without_xpos_the_tag_is_the_upos():
    gold, predicted = sentences("a/_ b/_"), sentences("a/Cp b/R")
    predicted[0].rows[1][3] = "ADP"
    found = report(gold, predicted, [Opinion(1.0, ("Cp",)), Opinion(1.0, ("R",))])
    (pair,) = found["errors"]["confusions"]
    assert (found["tagset"], pair["gold"], pair["predicted"]) == ("upos", "X", "ADP")
    assert "confidence" not in found
    assert "XPOS" not in render(found)


def test_the_text_shows_every_part():
    opinions = [Opinion(0.95, (row[4],)) for sentence in PREDICTED for row in sentence.rows]
    text = render(report(opinions=opinions, against=Prediction(GOLD)))
    lines = [" ".join(line.split()) for line in text.splitlines()]
    for start in (
        "Words 11",
        "XPOS 63.64 100.00 -36.36",
        "two-letters 7 90.91 75.00",
        "90 to 100 11 95.00 63.64",
        "Expected calibration error: 31.36%",
        "Wrong tags: 4, of which 75.00% leave the lemma right",
        "Ncmt Ncmsh 3 75.00 1#2 два [стола] .",
        "Dm Ansi rejected 95.00 3#2 пее [тихо]",
    ):
        assert any(line.startswith(start) for line in lines), start
