from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spacy_bgtag import load
from spacy_bgtag.formats.conllu import FORM, XPOS, read_conllu
from spacy_bgtag.training import silver, student

PLAIN = "Това е голяма къща."
ODD = "Снощи Брънзел квакна плюмбо и шмръцна."
CODE = "Напиши git push origin main сега."


def texts(sentences):
    return [sentence.comments[0].removeprefix("# text = ") for sentence in sentences]


def write(path, *lines):
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def test_held_out_lines_are_found_inside_others():
    held_out = silver.HeldOut(["Котката спи на перваза, а кучето лае на двора. Вали от вчера."])
    assert "Да, котката спи на перваза - а кучето лае на пощальона!" in held_out
    assert "Студено е. ВАЛИ ОТ ВЧЕРА!" in held_out
    assert "Котката спи на перваза и вали от вчера." not in held_out


@given(st.lists(st.integers(0, 10**7), min_size=1, max_size=6), st.integers(1, 10**7))
def test_quotas_add_up_and_fit_their_files(counts, total):
    sizes = {Path(str(number)): count for number, count in enumerate(counts)}
    shares = silver.quotas(sizes, dict.fromkeys(sizes, 1.0), total)
    assert sum(shares.values()) == min(total, sum(counts))
    assert all(0 <= shares[path] <= size for path, size in sizes.items())


def test_quotas_follow_the_weight_and_the_root_of_the_size():
    sizes = {Path("a"): 10_000, Path("b"): 40_000, Path("c"): 40_000}
    weights = dict.fromkeys(sizes, 1.0) | {Path("c"): 0.5}
    assert list(silver.quotas(sizes, weights, 400).values()) == [100, 200, 100]


def test_the_doubtful_sentence_is_chosen_and_code_is_not(nlp, tmp_path):
    files = {write(tmp_path / "a.txt", PLAIN, CODE, ODD, PLAIN): 1.0}
    assert texts(silver.choose(nlp, files, 5, silver.HeldOut([]))) == [ODD]
    assert sorted(texts(silver.choose(nlp, files, 99, silver.HeldOut([])))) == [ODD, PLAIN]
    assert texts(silver.choose(nlp, files, 99, silver.HeldOut([ODD]))) == [PLAIN]


def test_labelling_resumes_where_it_stopped(nlp, tmp_path, monkeypatch):
    sentences = silver.choose(
        nlp, {write(tmp_path / "a.txt", PLAIN, ODD): 1}, 99, silver.HeldOut([])
    )
    monkeypatch.setattr(silver, "_PART_CHARACTERS", 1)
    silver.label(nlp, sentences, tmp_path / "whole.conllu")

    def interrupt(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        silver.label(nlp, sentences, tmp_path / "resumed.conllu", interrupt)
    assert not (tmp_path / "resumed.conllu").exists()
    tagged, tag = [], silver.tag_passages
    monkeypatch.setattr(silver, "tag_passages", lambda *a, **k: tagged.append(a) or tag(*a, **k))
    silver.label(nlp, sentences, tmp_path / "resumed.conllu")
    assert len(tagged) == 1
    assert (tmp_path / "resumed.conllu").read_bytes() == (tmp_path / "whole.conllu").read_bytes()
    assert len(list(tmp_path.iterdir())) == 3


@given(st.integers(1, 9), st.integers(1, 4))
def test_the_schedule_reads_gold_each_epoch_and_silver_each_pass(epochs, passes):
    ordered = student.schedule("ab", "tuvwxyz", epochs, passes, seed=0)
    assert Counter(ordered) == Counter("ab" * epochs + "tuvwxyz" * passes)
    assert epochs == 1 or sorted(ordered[-2:]) == ["a", "b"]


@pytest.mark.slow
def test_the_student_learns_what_only_the_teacher_knew(bgtag, nlp, tmp_path):
    verbs = ["видя", "купи", "намери", "продаде", "загуби", "хареса"]
    lines = [f"{who} {verb} плюмбо." for verb in verbs for who in ("Той", "Тя", "Иван", "Мария")]
    text, labelled = write(tmp_path / "a.txt", *lines), tmp_path / "silver.conllu"
    entries = write(tmp_path / "entries.tsv", "плюмбо\tNcnsd")
    options = ("--teacher", "default", "--lexicon", entries, "-o", labelled)
    assert bgtag("distil", "label", text, *options).returncode == 0
    sentences = list(read_conllu(labelled))
    assert sorted(texts(sentences)) == sorted(lines)
    assert {(row.rows[2][FORM], row.rows[2][XPOS]) for row in sentences} == {("плюмбо", "Ncnsd")}
    gold = write(tmp_path / "gold.conllu", bgtag("tag", stdin=PLAIN).stdout)
    options = ("--gold", gold, "--passes", 20, "-o", tmp_path / "model")
    assert bgtag("distil", "train", labelled, *options).returncode == 0
    assert nlp(lines[0])[2].tag_ != "Ncnsd" == load(tmp_path / "model")(lines[0])[2].tag_


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("label a.txt -o a.txt --teacher rules", "a.txt"),
        ("label a.txt -o out --model rules", "a pipeline with a bgtag_tagger"),
        ("label a.txt -o out --teacher rules --exclude b.txt", "all of them are excluded"),
        ("train bare.conllu --gold bare.conllu -o out", "bare.conllu: it has no tagged sentences"),
        ("train bad.conllu --gold bad.conllu -o out", "bad.conllu, line 1: bad UPOS"),
        ("train bad.conllu --gold bad.conllu -o out --model rules", "with a bgtag_tagger"),
    ],
)
def test_faults_are_explained(bgtag, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    write(Path("a.txt"), PLAIN)
    write(Path("b.txt"), PLAIN)
    write(Path("bare.conllu"), "1\tДа" + "\t_" * 8)
    write(Path("bad.conllu"), "1\tДа\t_\tYES\tTa" + "\t_" * 5)
    result = bgtag("distil", *arguments.split())
    assert result.returncode == 1 and cause in result.stderr.splitlines()[-1]
    assert Path("a.txt").read_text("utf-8") == PLAIN + "\n"
