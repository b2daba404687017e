from itertools import accumulate, chain

from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag.transformer.windows import MAX_SUBWORDS_IN_WORD, WINDOW, batches, windows

SENTENCES = st.lists(
    st.tuples(st.lists(st.integers(1, MAX_SUBWORDS_IN_WORD), min_size=1), st.integers(1, 40)).map(
        lambda pair: pair[0] * pair[1]
    ),
    max_size=4,
)


def cover(sentences):
    return list(windows(list(chain(*sentences)), list(map(len, sentences))))


@given(SENTENCES)
def test_each_word_is_scored_once_in_a_window_that_fits_its_sentence(sentences):
    counts, edges = list(chain(*sentences)), list(accumulate(map(len, sentences)))
    found = cover(sentences)
    assert [word for window in found for word in window.scored] == list(range(len(counts)))
    for start, end, scored, size in found:
        assert start <= scored.start < scored.stop <= end
        assert size == sum(counts[start:end]) <= WINDOW
        assert not any(start < edge < end for edge in edges)


def test_a_sentence_that_fits_is_one_window_and_a_longer_one_overlaps():
    assert len(cover([[1] * WINDOW])) == 1
    first, second = cover([[1] * (WINDOW + 1)])
    assert second.start < second.scored.start == first.scored.stop < first.end


@given(SENTENCES, st.integers(1, 600))
def test_batches_hold_every_window_within_the_limit(sentences, limit):
    found = cover(sentences)
    grouped = list(batches(found, limit))
    assert sorted(chain(*grouped), key=lambda window: window.scored.start) == found
    assert all(len(batch) == 1 or len(batch) * (batch[-1].size + 2) <= limit for batch in grouped)
