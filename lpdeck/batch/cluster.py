"""Workers of a Dask distributed scheduler. Problems travel in the tasks, never as file names."""

import logging
import os
import pickle
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any

from lpdeck.batch.bundle import Bundle
from lpdeck.batch.executor import TICK_SECONDS, Ticket
from lpdeck.batch.job import Job
from lpdeck.errors import LpdeckError
from lpdeck.text.diagnostics import printable
from lpdeck.version import VERSION

_RECOUNT_SECONDS = 1.0  # counting the workers also shows that the scheduler still answers
_CLOSING_SECONDS = 1.0
_MISMATCH = f"its scheduler and workers all need lpdeck {VERSION}"


class ClusterError(LpdeckError):
    """The cluster cannot be reached, or cannot run lpdeck."""


class Cluster:
    remote = True

    def __init__(self, job: Job, address: str, log: Callable[[str], None]) -> None:
        self.job, self.address, self._log = job, printable(address), log
        self._timeout = os.environ.get("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "10s")
        self._client = _connect(address, self._timeout)
        self._tasks = self._client.get_executor(pure=False)
        self._running: dict[Future[bytes | str], Ticket] = {}
        self._finished = threading.Event()
        self.workers = 1
        self._no_workers = False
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
            self._collect(task, self._running.pop(task))
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_workers()

    def close(self) -> None:
        # Dask's own limit is not enough: after it, closing waits for the scheduler again.
        closing = _in_background(lambda: self._client.close(timeout=_CLOSING_SECONDS))
        wait([closing], _CLOSING_SECONDS)

    def _collect(self, task: Future[bytes | str], ticket: Ticket) -> None:
        from distributed import KilledWorker

        if task.cancelled():
            raise self._lost()
        error = task.exception()
        if isinstance(error, KilledWorker):
            ticket.complete(None, "as did each one that the scheduler tried next")
        elif error is not None:
            raise self._cannot_run(f"{_first_line(error.__cause__ or error)}; {_MISMATCH}")
        elif isinstance(reply := task.result(), str):
            raise self._cannot_run(reply)
        else:
            ticket.complete(pickle.loads(reply))

    def _count_workers(self) -> None:
        count = _in_background(lambda: self._client.nthreads(callback_timeout=self._timeout))
        # A scheduler that has just died is retried again and again, until the time is up.
        while self._client.status == "running" and not count.done():
            wait([count], TICK_SECONDS)
        if count.done() and isinstance(count.exception(), TimeoutError):
            cause = f"the scheduler at {self.address} did not answer within {self._timeout}"
            raise ClusterError(cause)
        if not count.done() or count.exception():
            raise self._lost()
        threads = sum(count.result().values())
        if not threads and not self._no_workers:
            self._log(f"note: waiting for a worker to join the scheduler at {self.address}\n")
        self.workers, self._no_workers = max(threads, 1), not threads
        self._counted = time.monotonic()

    def _lost(self) -> ClusterError:
        return ClusterError(f"lost the scheduler at {self.address}")

    def _cannot_run(self, cause: str) -> ClusterError:
        return ClusterError(f"the cluster at {self.address} cannot run the batch: {cause}")


def run_work(version: str, work: bytes) -> bytes | str:
    """What a worker runs. `work` is unpickled only by the version of lpdeck that pickled it.

    A failure comes back as text, since Dask never finishes a task whose exception it cannot pickle.
    """
    if version != VERSION:
        return f"a worker has lpdeck {VERSION}; its scheduler and workers all need lpdeck {version}"
    try:
        bundle, job = pickle.loads(work)
        return pickle.dumps(bundle.run(job))
    except BaseException as error:
        return f"a worker failed with {_first_line(error)}"


def _in_background(call: Callable[[], Any]) -> Future[Any]:
    """Run `call` in a daemon thread, so that the command can exit without waiting for it."""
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


def _connect(address: str, timeout: str) -> Any:
    try:
        import dask
        import distributed
    except ImportError:
        hint = "pip install 'dask[distributed]' (the extra lpdeck[cluster])"
        raise ClusterError(f"--scheduler needs Dask: {hint}") from None
    # Every failure is reported here in a line, so Dask's own tracebacks are noise.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"})
    client: Any = distributed.Client
    try:
        return client(address, timeout=timeout, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        cause = f"cannot reach a Dask scheduler at {address}: {error}"
        raise ClusterError(printable(cause)) from None
