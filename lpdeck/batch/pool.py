"""Worker processes on this machine, each started when there is work for it.

The standard pools break, or wait for ever, when a worker dies. Here each worker has a pipe of its
own and one piece of work at a time, so a death is seen at once and belongs to known work.
`multiprocessing` is imported late, as a short run starts no worker.
"""

import os
import signal
import sys
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, TypeAlias

from lpdeck.batch.bundle import Bundle
from lpdeck.batch.executor import Ticket
from lpdeck.batch.job import Job

Pipe: TypeAlias = Any  # a Connection, or on Windows a PipeConnection

_ORPHAN_CHECK_SECONDS = 0.25
_MOST_ON_WINDOWS = 61  # pipes that can be waited for at once


class Pool:
    remote = False

    def __init__(self, job: Job, workers: int) -> None:
        self.job = job
        self.workers = min(workers, _MOST_ON_WINDOWS) if sys.platform == "win32" else workers
        self._processes: dict[Pipe, Any] = {}
        self._idle: list[Pipe] = []
        self._busy: dict[Pipe, Ticket] = {}
        self._backlog: deque[tuple[Bundle, Ticket]] = deque()

    def submit(self, bundle: Bundle) -> Ticket:
        ticket = Ticket()
        self._backlog.append((bundle, ticket))
        self._hand_out()
        return ticket

    def busy(self) -> bool:
        return bool(self._busy)

    def wait(self, seconds: float) -> None:
        if not self._busy:
            return
        from multiprocessing.connection import wait

        ready: list[Pipe] = wait(list(self._busy), seconds)
        for pipe in ready:
            ticket = self._busy.pop(pipe)
            try:
                ticket.complete(pipe.recv())
                self._idle.append(pipe)
            except (EOFError, OSError):
                ticket.complete(None, _exit_reason(self._reap(pipe)))
        self._hand_out()

    def close(self) -> None:
        for pipe in list(self._processes):
            self._reap(pipe)

    def _hand_out(self) -> None:
        # Only an idle worker is written to: a busy one may be blocked, writing to us.
        while self._backlog and len(self._busy) < self.workers:
            bundle, ticket = self._backlog.popleft()
            pipe = self._living_worker()
            self._busy[pipe] = ticket
            try:
                pipe.send(bundle)
            except MemoryError:
                self._busy.pop(pipe).complete(None, "out of memory")
                self._reap(pipe)
            except OSError:
                pass  # it died this instant, which `wait` will find

    def _living_worker(self) -> Pipe:
        while self._idle:
            pipe = self._idle.pop()
            if self._processes[pipe].is_alive():
                return pipe
            self._reap(pipe)
        import multiprocessing

        # A fork starts in a millisecond, with everything imported. It is safe on Linux alone.
        context: Any = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
        ours, theirs = context.Pipe()
        process = context.Process(target=_serve, args=(theirs, self.job, os.getpid()), daemon=True)
        with theirs, _signals_blocked():
            process.start()
            self._processes[ours] = process
        return ours

    def _reap(self, pipe: Pipe) -> int:
        process = self._processes.pop(pipe)
        process.kill()
        process.join()
        pipe.close()
        return int(process.exitcode)


def _exit_reason(code: int) -> str:
    if code >= 0 or sys.platform == "win32":
        return f"exit code {code}"
    return f"{signal.strsignal(-code)}, signal {-code}"


def _serve(pipe: Pipe, job: Job, parent: int) -> None:
    # Ctrl-C reaches the whole process group. The command answers it, and ends the workers.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    _die_with(parent)
    with suppress(EOFError, OSError):
        while True:
            pipe.send(pipe.recv().run(job))


if sys.platform == "win32":
    _signals_blocked = nullcontext  # a spawned worker inherits no handlers

    def _die_with(_: int) -> None:
        import multiprocessing
        import threading

        def watch() -> None:
            if command := multiprocessing.parent_process():
                command.join()
                os._exit(1)

        threading.Thread(target=watch, daemon=True).start()

else:

    @contextmanager
    def _signals_blocked() -> Iterator[None]:
        """A new worker must not take a signal while it still has the command's handlers."""
        before = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
        try:
            yield
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)

    def _die_with(parent: int) -> None:
        """Exit when the parent has. A timer signal checks, as compiled loops may block threads."""

        def check(*_: object) -> None:
            if os.getppid() != parent:
                os._exit(1)

        signal.signal(signal.SIGHUP, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signal.signal(signal.SIGALRM, check)
        signal.setitimer(signal.ITIMER_REAL, _ORPHAN_CHECK_SECONDS, _ORPHAN_CHECK_SECONDS)
        signal.pthread_sigmask(signal.SIG_SETMASK, ())
