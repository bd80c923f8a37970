"""Workers of a Dask distributed scheduler. Problems travel in the tasks, never as file names."""

from __future__ import annotations

import logging
import os
import pickle
import threading
import time
from concurrent.futures import Future
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lpdeck.batch.executor import WorkerLost
from lpdeck.errors import LpdeckError
from lpdeck.text.diagnostics import printable
from lpdeck.version import VERSION

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpdeck.batch.bundle import Bundle, Event
    from lpdeck.batch.job import Job

_RECOUNT_SECONDS = 5.0


class ClusterError(LpdeckError):
    """The cluster cannot be reached, or cannot run lpdeck."""


class Cluster:
    remote = True

    def __init__(self, job: Job, address: str, say: Callable[[str], None]) -> None:
        self.job, self.address, self._say = job, printable(address), say
        self._client = _connect(address)
        self._tasks = self._client.get_executor(pure=False)
        self._finished = threading.Event()
        self.workers = 1
        self._deserted = False
        self._count_workers()

    def submit(self, bundle: Bundle) -> Future[list[Event]]:
        future: Future[list[Event]] = Future()
        try:
            task = self._tasks.submit(solve_bundle, VERSION, pickle.dumps((bundle, self.job)))
        except (RuntimeError, OSError) as error:
            raise self._failure(error) from None
        task.add_done_callback(lambda done: self._settle(done, future))
        return future

    def wait(self, seconds: float) -> None:
        self._finished.wait(seconds)
        self._finished.clear()
        if self._client.status != "running":
            raise self._failure(None)
        if time.monotonic() - self._counted > _RECOUNT_SECONDS:
            self._count_workers()

    def close(self) -> None:
        with suppress(OSError, RuntimeError):
            self._client.close(timeout=2)

    def _settle(self, task: Future[list[Event]], future: Future[list[Event]]) -> None:
        from distributed import KilledWorker

        if task.cancelled():
            future.set_exception(self._failure(None))
        elif (error := task.exception()) is None:
            future.set_result(task.result())
        elif isinstance(error, KilledWorker):
            future.set_exception(WorkerLost("as did each one that the scheduler tried next"))
        else:
            future.set_exception(self._failure(error))
        self._finished.set()

    def _count_workers(self) -> None:
        try:
            threads = sum(self._client.nthreads().values())
        except (RuntimeError, OSError, AttributeError):
            raise self._failure(None) from None
        if not threads and not self._deserted:
            self._say(f"note: waiting for a worker to join the scheduler at {self.address}\n")
        self.workers, self._deserted, self._counted = max(threads, 1), not threads, time.monotonic()

    def _failure(self, error: BaseException | None) -> ClusterError:
        if error is None or self._client.status != "running":
            return ClusterError(f"lost the scheduler at {self.address}")
        cause = printable(str(error.__cause__ or error).strip().partition("\n")[0])
        return ClusterError(
            f"the cluster at {self.address} cannot run the batch: {cause}; "
            f"its scheduler and workers all need lpdeck {VERSION}"
        )


def solve_bundle(version: str, work: bytes) -> list[Event]:
    """What a worker runs. `work` is opened only by the version that packed it."""
    if version != VERSION:
        raise ClusterError(f"a worker has lpdeck {VERSION}")
    bundle, job = pickle.loads(work)
    events: list[Event] = bundle.run(job)
    return events


def _connect(address: str) -> Any:
    try:
        import dask
        import distributed
    except ImportError:
        raise ClusterError("--scheduler needs Dask: pip install 'lpdeck[cluster]'") from None
    # Every failure is reported here in a line, so Dask's own tracebacks are noise.
    for name in ("distributed", "distributed.client", "tornado", "asyncio"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    dask.config.set({"distributed.admin.large-graph-warning-threshold": "1TB"})
    patience = os.environ.get("DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT", "10s")
    client: Any = distributed.Client
    try:
        return client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError, RuntimeError, TypeError) as error:
        cause = f"cannot reach a Dask scheduler at {address}: {error}"
        raise ClusterError(printable(cause)) from None
