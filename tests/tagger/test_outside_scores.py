"""Another model's scores in the tagger's search."""

import numpy as np
import pytest

from spacy_bgtag.doc import DocTokens
from spacy_bgtag.tagger import OutsideScores

TEXT = "Тя \n купи зумбрета."
NOUN, MARK = 3, 4


def tagged(nlp, place, tag, bonus, own_weight=1.0):
    tagger = nlp.get_pipe("bgtag_tagger")
    tokens = DocTokens(
        nlp(TEXT, disable=["bgtag_rules", tagger.name, "bgtag_lemmatizer"]), tagger.table
    )
    labels = np.full((len(tokens), 2), -1, np.int32)
    labels[place, 1] = tagger.engine.labels.by_tag[tag][0]
    bonuses = np.full(labels.shape, bonus, np.float32)
    tagger.annotate(tokens, OutsideScores(labels, bonuses, own_weight))
    return tokens.write()


def test_a_bonus_can_make_any_label_win(nlp):
    token = tagged(nlp, NOUN, "Cp", 60)[NOUN]
    assert "Cp" not in token._.bg_candidates
    assert (token.tag_, token.pos_, token._.bg_confidence) == ("Cp", "CCONJ", 1)


def test_binding_candidates_still_bind(nlp):
    assert tagged(nlp, MARK, "Cp", 60)[MARK].tag_ == "punct"


def test_a_lower_own_weight_lowers_the_confidence(nlp):
    plain = nlp(TEXT, disable=["bgtag_rules"])[NOUN]
    same, flatter = (tagged(nlp, NOUN, plain.tag_, 0, weight)[NOUN] for weight in (1, 0.2))
    assert same._.bg_confidence == plain._.bg_confidence > flatter._.bg_confidence


def test_scores_of_the_wrong_shape_are_refused(nlp):
    tagger = nlp.get_pipe("bgtag_tagger")
    outside = OutsideScores(np.zeros((1, 1), np.int32), np.zeros((1, 1), np.float32))
    with pytest.raises(ValueError, match="a row for each token"):
        tagger.annotate(DocTokens(nlp.make_doc(TEXT), tagger.table), outside)
