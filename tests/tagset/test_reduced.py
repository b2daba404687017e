"""Reduced tagsets."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import BulTreeBank
from spacy_bgtag.tagset.reduced import CLASS_NAMES, REDUCTIONS


def test_the_tagset_fills_exactly_forty_classes():
    assert set(map(REDUCTIONS["classes"], BulTreeBank().tags)) == set(CLASS_NAMES)
    assert len(CLASS_NAMES) == 40


@pytest.mark.parametrize(
    ("tag", "reduced"),
    [
        ("Ncmt", "N Nc noun-count"),
        ("Ncnsi", "N Nc noun-neuter"),
        ("Ncnsd", "N Nc noun-singular"),
        ("Npfs-v", "N Np noun-vocative"),
        ("A-pd", "A A- adjective-plural"),
        ("Vpptf-o3p", "V Vp verb-past-plural"),
        ("Vxitf-r3s", "V Vx verb-present-singular"),
        ("Vpptcv--p-i", "V Vp participle-passive-plural"),
        ("Ppetas3m", "P Pp personal-singular-short"),
        ("Psxto", "P Ps possessive-short"),
        ("Pde-os-n", "P Pd pronoun-neuter"),
        ("R", "R R preposition"),
        ("Tx", "T Tx other"),
        ("V", "V V other"),
        ("punct", "punct punct punct"),
        ("_SP", "_SP _SP _SP"),
    ],
)
def test_reductions(tag, reduced):
    names = ("letter", "two-letters", "classes")
    assert [REDUCTIONS[name](tag) for name in names] == reduced.split()


@given(st.text(max_size=12))
def test_any_string_is_accepted(text):
    assert REDUCTIONS["full"](text) == text
    assert all(bool(reduce(text)) == bool(text) for reduce in REDUCTIONS.values())
