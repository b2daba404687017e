"""`bgtag tag` on a real Dask cluster, which listens on this machine only."""

import os
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import psutil
import pytest

from spacy_bgtag import BgtagError
from spacy_bgtag.cli.options import LemmaStyle, PipelineChoice
from spacy_bgtag.formats.catalog import OutputFormat
from spacy_bgtag.formats.passages import Passage
from spacy_bgtag.jobs import worker
from spacy_bgtag.jobs.plan import Job, source_at
from tests.formats.documents import docx
from tests.formats.documents import run as word_run
from tests.jobs.test_jobs import is_running, tree, wait_for, write
from tests.tagging import prose, tag_fixture  # noqa: F401

distributed = pytest.importorskip("distributed")


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    # Without an address of its own, the scheduler's HTTP server listens on every interface.
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=str(tmp_path_factory.mktemp("dask")),
        ) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.mark.slow
def test_the_output_is_that_of_a_local_run_with_one_model_for_each_worker(tag, client):
    write({f"in/{number}.txt": prose(600 * number) for number in range(4)} | {"in/x": b"\0"})
    remote = f"--scheduler {client.scheduler.address}"
    local = tag("in")
    assert (tag(f"in {remote}").stdout, local.returncode) == (local.stdout, 1)
    marked = client.run(mark_model)
    assert "1 of 5 files failed" in tag(f"in -o remote --format vertical {remote}").stderr
    tag("in -o local --format vertical")
    assert tree("remote") == tree("local") != {}
    chunked = tag(f"in/1.txt --chunks {remote}").stdout
    assert chunked == tag("in/1.txt --chunks").stdout and "ChunkLemma=" in chunked
    still_marked = client.run(mark_model)
    assert {still_marked[address] for address, count in marked.items() if count} == {2}


def mark_model():
    if worker._loaded is None:
        return 0
    meta = worker._loaded.nlp.meta
    meta["marks"] = meta.get("marks", 0) + 1
    return meta["marks"]


@pytest.mark.slow
def test_a_worker_is_killed_in_the_middle_of_a_file(tag, client):
    """The file is a pipe at first, which holds its worker until it is killed."""
    write({"whole.txt": prose(5000), "b.txt": prose(10)})
    os.mkfifo("a.txt")
    workers = list(map(psutil.Process, client.run(os.getpid).values()))

    def kill_the_writer():
        with Path("a.txt").open("wb") as pipe:
            pipe.write(Path("whole.txt").read_bytes())
            wait_for(lambda: any(path.stat().st_size for path in Path("remote").glob(".a.*")))
            Path("whole.txt").replace("a.txt")
            [writer] = [one for one in workers if "/remote/.a." in str(one.open_files())]
            writer.kill()
            wait_for(lambda: not is_running(writer))

    with ThreadPoolExecutor() as pool:
        killing = pool.submit(kill_the_writer)
        run = tag(f"a.txt b.txt -o remote/ --scheduler {client.scheduler.address}")
        killing.result()
    assert run.returncode == 0
    tag("a.txt b.txt -o local/")
    assert tree("remote") == tree("local")


def test_a_worker_with_other_files_refuses(tag):
    write({"own.tsv": "зюмбрек\tNcmsi"})
    choice = PipelineChoice("default", [Path("own.tsv")], None, LemmaStyle.PLAIN)
    job = Job(choice, choice.digest(), OutputFormat.CONLLU)
    write({"own.tsv": "зюмбрек\tNcfsi"})
    source = source_at(Path("a"), "a", None)
    shard = worker.Shard(0, source, source.writer(job, "text"), [Passage("Да.")])
    with pytest.raises(BgtagError, match="every worker needs the same"):
        worker.tag_shard(job, shard)


def test_a_malformed_address_is_one_line(tag):
    run = tag("--scheduler nonsense://127.0.0.1", "Да.")
    assert (run.returncode, run.stderr.count("\n")) == (1, 1)
    assert "cannot reach a Dask scheduler" in run.stderr


@pytest.mark.parametrize("is_listening", [False, True])
def test_an_unreachable_scheduler_is_one_line(tag, monkeypatch, caplog, is_listening):
    monkeypatch.setattr("spacy_bgtag.distributed._CONNECT_SECONDS", 0.2)
    monkeypatch.setattr("spacy_bgtag.distributed._ANSWER_SECONDS", 0.5)
    with socket.socket() as port:
        port.bind(("127.0.0.1", 0))
        if is_listening:
            port.listen()
        run = tag(f"--scheduler tcp://127.0.0.1:{port.getsockname()[1]}", "Да.")
    assert (run.returncode, run.stderr.count("\n"), caplog.text) == (1, 1, "")
    assert "cannot reach a Dask scheduler" in run.stderr


@pytest.mark.slow
def test_workers_read_documents_and_tables_and_send_their_warnings(tag, client):
    write(
        {
            "in/a.docx": docx(f"<w:p>{word_run('Тя чете.')}</w:p>"),
            "in/b.csv": "text,n\n<b>Да</b>,1.0",
        }
    )
    write({"in/c.txt": "по-\nнов", "in/d.xml": "<p>Тя<note>Да</note> чете</p>"})
    options = "in --format csv --join-hyphens"
    remote = f"--scheduler {client.scheduler.address}"
    assert tag(f"{options} {remote}").stdout == tag(options).stdout
    assert "b.csv: '</b>' looks like html" in tag(f"{options} {remote} -o remote").stderr
    tag(f"{options} -o local")
    assert tree("remote") == tree("local") != {}
