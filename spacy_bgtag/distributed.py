"""One ordered `map` that runs in this process, in local processes or on a Dask cluster."""

import asyncio
import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from typing import Any, Protocol, TypeVar

from .errors import BgtagError

Item = TypeVar("Item")
Result = TypeVar("Result")

# `kill`, and the closing of the terminal, which Windows does not signal.
STOP_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]

# Enough that one slow shard does not leave the other workers idle.
_SHARDS_PER_WORKER = 4
# How long to try an address where nothing listens, and how long a listener may take to answer.
_CONNECT_SECONDS = 3
_ANSWER_SECONDS = 15
_FIRST_WORKER_SECONDS = 600


class ShardMap(Protocol):
    def __call__(
        self, function: Callable[[Item], Result], items: Iterable[Item], /
    ) -> Iterator[Result]: ...


@contextmanager
def shard_map(scheduler: str | None, jobs: int) -> Iterator[ShardMap]:
    """A lazy `map` that keeps the order and reads only a few items ahead for each worker.

    It runs on the Dask scheduler at the address, or else in `jobs` processes (0 is one for each
    core, 1 is this process). The function and the items must pickle. Dask calls the function
    again if a worker dies, so a second call must do no harm.
    """
    if jobs < 0:
        raise BgtagError(f"the number of jobs cannot be {jobs}; 0 means one for each core")
    jobs = jobs or _cores()
    if scheduler is not None:
        with _on_dask(scheduler) as mapper:
            yield mapper
    elif jobs > 1:
        with _in_processes(jobs) as mapper:
            yield mapper
    else:
        yield map


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_order(
    submit: Callable[[Callable[[], Result]], Any],
    workers: Callable[[], int],
    function: Callable[[Item], Result],
    items: Iterable[Item],
) -> Iterator[Result]:
    pending: deque[Any] = deque()
    for item in items:
        pending.append(submit(partial(function, item)))
        while len(pending) >= _SHARDS_PER_WORKER * workers():
            yield pending.popleft().result()
    while pending:
        yield pending.popleft().result()


@contextmanager
def _in_processes(jobs: int) -> Iterator[ShardMap]:
    pool = ProcessPoolExecutor(jobs, initializer=_follow_parent)
    try:
        yield partial(_in_order, pool.submit, lambda: jobs)
    except BrokenExecutor:
        raise BgtagError("a worker process died; if memory ran out, use fewer jobs") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    for number in STOP_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.SIG_DFL)

    def exit_with_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=exit_with_parent, daemon=True).start()


@contextmanager
def _on_dask(address: str) -> Iterator[ShardMap]:
    try:
        from distributed import Client, KilledWorker
        from distributed.comm import CommClosedError
    except ImportError:
        raise BgtagError(
            "--scheduler needs Dask; install this package with its 'dask' extra, "
            "or run: pip install 'dask[distributed]'"
        ) from None
    try:
        asyncio.run(asyncio.wait_for(_greet(address), _ANSWER_SECONDS))
        client = Client(address, timeout=_ANSWER_SECONDS, set_as_default=False)
    except Exception as error:  # another program's answer can fail Dask's parser in any way
        cause = " ".join(str(error.__cause__ or error).split()).rpartition(">: ")[2] or "no answer"
        raise BgtagError(f"{address}: cannot reach a Dask scheduler there ({cause})") from None

    def submit(call: Callable[[], Any]) -> Any:
        return client.submit(call, pure=False)

    with client:
        try:
            client.wait_for_workers(1, timeout=_FIRST_WORKER_SECONDS)
        except TimeoutError:
            raise BgtagError(f"{address}: the Dask scheduler has no workers") from None
        try:
            yield partial(_in_order, submit, _thread_counter(client))
        except KilledWorker:
            raise BgtagError(f"{address}: several workers died on the same shard") from None
        except (CommClosedError, CancelledError):
            raise BgtagError(f"{address}: lost the connection to the Dask scheduler") from None


async def _greet(address: str) -> None:
    """A client waits for ever on a port that another program holds, and logs its failures."""
    from distributed.comm import connect
    from distributed.security import Security

    security: Any = Security
    options = security().get_connection_args("client")
    connection = await connect(address, _CONNECT_SECONDS, **options)
    await connection.close()


def _thread_counter(client: Any) -> Callable[[], int]:
    """Workers come and go, so the scheduler is asked again every second."""
    threads, asked = 1, float("-inf")

    def count() -> int:
        nonlocal threads, asked
        if time.monotonic() - asked > 1:
            threads, asked = max(1, sum(client.nthreads().values())), time.monotonic()
        return threads

    return count
