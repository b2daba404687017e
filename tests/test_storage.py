import io
import pickle
import shutil
import zipfile

import numpy as np
import pytest
import spacy
from hypothesis import given
from hypothesis import strategies as st
from spacy.util import load_model_from_config

import spacy_bgtag
from spacy_bgtag import BgtagError
from spacy_bgtag.archive import Format
from spacy_bgtag.serializable import BUNDLED_PIPELINE
from spacy_bgtag.tagger import Tagger
from spacy_bgtag.tagger.tagger import FORMAT as TAGGER_FORMAT

TEXT = "Проф. Петров купи два зюмбрека. Той се роди в Свищов."
PARTS = sorted(path.relative_to(BUNDLED_PIPELINE) for path in BUNDLED_PIPELINE.rglob("*.zip"))


def annotations(nlp):
    return [
        (t.text, t.tag_, t.pos_, str(t.morph), t.lemma_, t.is_sent_start, t._.bg_candidates)
        for t in nlp(TEXT)
    ]


def through_disk(nlp, folder):
    nlp.to_disk(folder)
    return spacy.load(folder)


def through_bytes(nlp, _):
    return load_model_from_config(nlp.config).from_bytes(nlp.to_bytes())


def through_pickle(nlp, _):
    return pickle.loads(pickle.dumps(nlp))


def through_source(nlp, _):
    other = spacy.blank("bg")
    other.tokenizer = type(nlp.tokenizer)(other.vocab)
    for name in nlp.pipe_names:
        other.add_pipe(name, source=nlp)
    return other


@pytest.mark.parametrize("copy", [through_disk, through_bytes, through_pickle, through_source])
def test_a_pipeline_and_its_entries_survive(own_nlp, tmp_path, copy):
    own_nlp.get_pipe("bgtag_lexicon").add_entry("зюмбрека", "Ncnpi", "зюмбре")
    expected = annotations(own_nlp)
    assert expected[4][4] == "зюмбре"
    assert annotations(copy(own_nlp, tmp_path)) == expected


@pytest.mark.parametrize("copy", [through_disk, through_bytes, through_pickle])
def test_bare_components_survive_before_their_first_use(nlp, tmp_path, copy):
    bare = spacy.blank("bg")
    for name in nlp.pipe_names:
        bare.add_pipe(name)
    assert annotations(copy(bare, tmp_path)) == annotations(bare)


@pytest.mark.parametrize(
    "name", ["bgtag_senter", "bgtag_lexicon", "bgtag_tagger", "bgtag_lemmatizer"]
)
def test_a_component_alone_survives_pickle_and_bytes(nlp, name):
    pipe = nlp.get_pipe(name)
    copy = pickle.loads(pickle.dumps(pipe)).from_bytes(pipe.to_bytes())
    doc = nlp.make_doc(TEXT)
    for other_name, other in nlp.pipeline:
        doc = (copy if other_name == name else other)(doc)
    assert annotations(lambda _: doc) == annotations(nlp)


def test_the_tokenizer_keeps_added_abbreviations(tmp_path):
    settings = {"@tokenizers": "spacy_bgtag.Tokenizer.v1", "abbreviations": ["зюм."]}
    nlp = spacy.blank("bg", config={"nlp": {"tokenizer": settings}})
    assert [token.text for token in through_disk(nlp, tmp_path)("зюм. мюз.")] == [
        "зюм.",
        "мюз",
        ".",
    ]


@pytest.mark.parametrize("part", [*PARTS, "config.cfg", "meta.json"], ids=str)
def test_a_truncated_file_is_reported_in_one_line(tmp_path, part):
    folder = shutil.copytree(BUNDLED_PIPELINE, tmp_path / "model")
    (folder / part).write_bytes((folder / part).read_bytes()[:100])
    with pytest.raises(BgtagError) as error:
        spacy_bgtag.load(folder)
    assert str(folder / part if part in PARTS else folder) in str(error.value)
    assert "\n" not in str(error.value)


@given(st.data())
def test_an_altered_archive_is_refused_or_unchanged(data):
    members = {"numbers": np.arange(50), "words": ["а", "б"], "raw": b"xyz"}
    altered = bytearray(Format("sample", 1).pack(members))
    altered[data.draw(st.integers(0, len(altered) - 1))] ^= data.draw(st.integers(1, 255))
    try:
        found = Format("sample", 1).unpack(
            bytes(altered), "file", lambda stored: {name: stored[name] for name in members}
        )
    except BgtagError as error:
        assert str(error).startswith("file: ")
    else:
        np.testing.assert_equal(found, members)


@pytest.mark.parametrize("change", [{"raw.bin": b"xyZ"}, {"raw.bin": None}, {"more.bin": b"x"}])
def test_a_member_that_was_changed_and_zipped_again_is_refused(change):
    with zipfile.ZipFile(io.BytesIO(Format("sample", 1).pack({"raw": b"xyz"}))) as original:
        files = {name: original.read(name) for name in original.namelist()} | change
    with zipfile.ZipFile(altered := io.BytesIO(), "w") as archive:
        for name in filter(files.get, files):
            archive.writestr(name, files[name])
    with pytest.raises(BgtagError, match=r"file: damaged sample file \(\w+.bin is not as it was"):
        Format("sample", 1).unpack(altered.getvalue(), "file", dict)


def test_an_archive_that_unpacks_to_too_much_is_refused_unread(monkeypatch):
    monkeypatch.setattr("spacy_bgtag.archive.MAX_BYTES", 1000)
    with pytest.raises(BgtagError, match="a sample file of more than"):
        Format("sample", 1).unpack(Format("sample", 1).pack({"raw": bytes(1001)}), "file", dict)


def test_another_kind_or_a_newer_version_is_refused():
    with pytest.raises(BgtagError, match="upgrade spacy-bgtag"):
        Format("sample", 1).unpack(Format("sample", 2).pack({}), "file", dict)
    with pytest.raises(BgtagError, match="expected a sample file, found a tagger file"):
        Format("sample", 1).unpack(Format("tagger", 1).pack({}), "file", dict)


def test_a_pickled_array_is_never_opened():
    archive, array = io.BytesIO(Format("sample", 1).pack({})), io.BytesIO()
    np.save(array, np.array([{}], object), allow_pickle=True)
    with zipfile.ZipFile(archive, "a") as members:
        members.writestr("payload.npy", array.getvalue())
    with pytest.raises(BgtagError, match="allow_pickle"):
        Format("sample", 1).unpack(archive.getvalue(), "file", dict)


@pytest.mark.parametrize("member", ["keys", "embeddings", "outputs"])
def test_weights_that_do_not_fit_never_reach_the_search(member):
    data = (BUNDLED_PIPELINE / "bgtag_tagger" / "weights.zip").read_bytes()
    members = TAGGER_FORMAT.unpack(data, "file", dict)
    members[member] = members[member][:-5]
    with pytest.raises(BgtagError, match="do not fit"):
        Tagger.from_bytes(TAGGER_FORMAT.pack(members), "file")


def test_the_bundled_model_is_small_and_carries_its_notice():
    assert sum(path.stat().st_size for path in BUNDLED_PIPELINE.parent.rglob("*")) < 35_000_000
    notice = (BUNDLED_PIPELINE.parent / "NOTICE.md").read_text("utf-8")
    assert (BUNDLED_PIPELINE / "LICENSES_SOURCES").read_text("utf-8") == notice
