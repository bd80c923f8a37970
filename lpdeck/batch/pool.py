"""Worker processes on this machine, each started when there is work for it.

The standard pools break, or wait for ever, when a worker dies. Here each worker has a pipe of its
own and one bundle at a time, so a death is seen at once and belongs to a known bundle.
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import sys
from collections import deque
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from multiprocessing.connection import Connection, wait
from typing import TYPE_CHECKING, Any

from lpdeck.batch.executor import WorkerLost

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.batch.bundle import Bundle, Event
    from lpdeck.batch.job import Job

_POSIX = os.name == "posix"
_ORPHAN_CHECK_SECONDS = 0.25


class Pool:
    remote = False

    def __init__(self, job: Job, workers: int) -> None:
        self.job, self.workers = job, workers
        # A fork starts in a millisecond, with everything imported. It is safe on Linux alone.
        self._context: Any = multiprocessing.get_context(
            "fork" if sys.platform == "linux" else "spawn"
        )
        self._processes: dict[Connection, Any] = {}
        self._idle: list[Connection] = []
        self._busy: dict[Connection, Future[list[Event]]] = {}
        self._backlog: deque[tuple[Bundle, Future[list[Event]]]] = deque()

    def submit(self, bundle: Bundle) -> Future[list[Event]]:
        future: Future[list[Event]] = Future()
        self._backlog.append((bundle, future))
        self._hand_out()
        return future

    def wait(self, seconds: float) -> None:
        for pipe in wait(list(self._busy), seconds):
            assert isinstance(pipe, Connection)
            future = self._busy.pop(pipe)
            try:
                future.set_result(pipe.recv())
                self._idle.append(pipe)
            except (EOFError, OSError):
                future.set_exception(WorkerLost(_last_words(self._bury(pipe))))
        self._hand_out()

    def close(self) -> None:
        for pipe in list(self._processes):
            self._bury(pipe)

    def _hand_out(self) -> None:
        # Only an idle worker is written to: a busy one may be blocked, writing to us.
        while self._backlog and len(self._busy) < self.workers:
            bundle, future = self._backlog.popleft()
            pipe = self._living_worker()
            self._busy[pipe] = future
            try:
                pipe.send(bundle)
            except MemoryError:
                self._busy.pop(pipe).set_exception(WorkerLost("out of memory"))
                self._bury(pipe)
            except OSError:
                pass  # it died this instant, which `wait` will find

    def _living_worker(self) -> Connection:
        while self._idle:
            pipe = self._idle.pop()
            if self._processes[pipe].is_alive():
                return pipe
            self._bury(pipe)
        ours, theirs = self._context.Pipe()
        process = self._context.Process(
            target=_serve, args=(theirs, self.job, os.getpid()), daemon=True
        )
        with theirs, _signals_held():
            process.start()
            self._processes[ours] = process
        assert isinstance(ours, Connection)
        return ours

    def _bury(self, pipe: Connection) -> int:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()
        return int(process.exitcode)


def _last_words(code: int) -> str:
    return f"{signal.strsignal(-code)}, signal {-code}" if code < 0 else f"exit code {code}"


@contextmanager
def _signals_held() -> Iterator[None]:
    """A new worker must not take a signal while it still has the command's handlers."""
    if not _POSIX:
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(pipe: Connection, job: Job, parent: int) -> None:
    # Ctrl-C reaches the whole process group. The command answers it, and ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if _POSIX:
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        _die_with(parent)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
    with suppress(EOFError, OSError):
        while True:
            pipe.send(pipe.recv().run(job))


def _die_with(parent: int) -> None:
    """A timer signal, as the compiled loop attends to signals but need not let a thread run."""

    def check(*_: object) -> None:
        if os.getppid() != parent:
            os._exit(1)

    signal.signal(signal.SIGALRM, check)
    signal.setitimer(signal.ITIMER_REAL, _ORPHAN_CHECK_SECONDS, _ORPHAN_CHECK_SECONDS)
