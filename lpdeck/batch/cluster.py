"""Workers of a Dask distributed scheduler. Problems travel in the tasks, never as file names."""

from __future__ import annotations

import logging
import os
import pickle
import threading
import time
import traceback
from concurrent.futures import Future, wait
from typing import TYPE_CHECKING, Any

from lpdeck.batch.executor import TICK_SECONDS, Ticket
from lpdeck.errors import LpdeckError
from lpdeck.text.diagnostics import printable
from lpdeck.version import VERSION

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpdeck.batch.bundle import Bundle
    from lpdeck.batch.job import Job

_RECOUNT_SECONDS = 1.0  # counting the workers also shows that the scheduler still answers
_CLOSING_SECONDS = 1.0
_MISMATCH = f"its scheduler and workers all need lpdeck {VERSION}"


class ClusterError(LpdeckError):
    """The cluster cannot be reached, or cannot run lpdeck."""


class Cluster:
    remote = True

    def __init__(self, job: Job, address: str, say: Callable[[str], None]) -> None:
        self.job, self.address, self._say = job, printable(address), say
        self._patience = os.environ.get("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "10s")
        self._client = _connect(address, self._patience)
        self._tasks = self._client.get_executor(pure=False)
        self._running: dict[Future[bytes | str], Ticket] = {}
        self._finished = threading.Event()
        self.workers = 1
        self._deserted = False
        try:
            self._count_workers()
        except ClusterError:
            self.close()
            raise

    def submit(self, bundle: Bundle) -> Ticket:
        try:
            task = self._tasks.submit(run_work, VERSION, pickle.dumps((bundle, self.job)))
        except Exception:  # Dask raises no narrower class for a client that has lost its link
            raise self._lost() from None
        ticket = self._running[task] = Ticket()
        task.add_done_callback(lambda _: self._finished.set())
        return ticket

    def busy(self) -> bool:
        return bool(self._running)

    def wait(self, seconds: float) -> None:
        self._finished.wait(seconds)
        self._finished.clear()
        if self._client.status != "running":
            raise self._lost()
        for task in [task for task in self._running if task.done()]:
            self._settle(task, self._running.pop(task))
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_workers()

    def close(self) -> None:
        # Dask's own limit only cancels its farewell, which then waits again for the scheduler.
        wait([_aside(lambda: self._client.close(timeout=_CLOSING_SECONDS))], _CLOSING_SECONDS)

    def _settle(self, task: Future[bytes | str], ticket: Ticket) -> None:
        from distributed import KilledWorker

        if task.cancelled():
            raise self._lost()
        error = task.exception()
        if isinstance(error, KilledWorker):
            ticket.settle(None, "as did each one that the scheduler tried next")
        elif error is not None:
            raise self._unable(f"{_first_line(error.__cause__ or error)}; {_MISMATCH}")
        elif isinstance(answer := task.result(), str):
            raise self._unable(answer)
        else:
            ticket.settle(pickle.loads(answer))

    def _count_workers(self) -> None:
        count = _aside(lambda: self._client.nthreads(callback_timeout=self._patience))
        # A scheduler that has just died is dialled again and again, until the time is up.
        while self._client.status == "running" and not count.done():
            wait([count], TICK_SECONDS)
        if count.done() and isinstance(count.exception(), TimeoutError):
            cause = f"the scheduler at {self.address} did not answer within {self._patience}"
            raise ClusterError(cause)
        if not count.done() or count.exception():
            raise self._lost()
        threads = sum(count.result().values())
        if not threads and not self._deserted:
            self._say(f"note: waiting for a worker to join the scheduler at {self.address}\n")
        self.workers, self._deserted, self._counted = max(threads, 1), not threads, time.monotonic()

    def _lost(self) -> ClusterError:
        return ClusterError(f"lost the scheduler at {self.address}")

    def _unable(self, cause: str) -> ClusterError:
        return ClusterError(f"the cluster at {self.address} cannot run the batch: {cause}")


def run_work(version: str, work: bytes) -> bytes | str:
    """What a worker runs. `work` is opened only by the version that packed it.

    A failure comes back as text, since Dask never finishes a task whose exception it cannot carry.
    """
    if version != VERSION:
        return f"a worker has lpdeck {VERSION}; its scheduler and workers all need lpdeck {version}"
    try:
        bundle, job = pickle.loads(work)
        return pickle.dumps(bundle.run(job))
    except BaseException as error:
        return f"a worker failed with {_first_line(error)}"


def _aside(call: Callable[[], Any]) -> Future[Any]:
    """A call in a thread that the command need not wait for, even when it exits."""
    future: Future[Any] = Future()

    def run() -> None:
        try:
            future.set_result(call())
        except Exception as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def _first_line(error: BaseException) -> str:
    return printable(traceback.format_exception_only(error)[0].strip().partition("\n")[0])


def _connect(address: str, patience: str) -> Any:
    try:
        import dask
        import distributed
    except ImportError:
        mend = "pip install 'dask[distributed]' (the extra lpdeck[cluster])"
        raise ClusterError(f"--scheduler needs Dask: {mend}") from None
    # Every failure is reported here in a line, so Dask's own tracebacks are noise.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"})
    client: Any = distributed.Client
    try:
        return client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        cause = f"cannot reach a Dask scheduler at {address}: {error}"
        raise ClusterError(printable(cause)) from None
