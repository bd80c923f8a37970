"""A batch spread over an executor, with its outcome put back in input order.

There is one thread. It reads, sends bundles and passes results on, and it never blocks on the
input while work is outstanding: the stream it reads from calls back before each read.
"""

from __future__ import annotations

import os
import select
import stat
from collections import deque
from contextlib import ExitStack, closing
from itertools import islice
from typing import IO, TYPE_CHECKING, Any, cast

from lpdeck.batch.answering import Answerer, problems_in
from lpdeck.batch.bundle import FULL, LEAST_WEIGHT, Bundle, WholeFile, replay, weight_of
from lpdeck.batch.executor import WorkerLost
from lpdeck.batch.files import opened
from lpdeck.batch.labels import label_of, source_name
from lpdeck.problem import Problem
from lpdeck.text.diagnostics import printable
from lpdeck.text.unpacking import PACKED

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence
    from concurrent.futures import Future

    from lpdeck.batch.bundle import Event, Task
    from lpdeck.batch.executor import Executor
    from lpdeck.batch.job import Job, Sink

_SMALL_FILE = 1 << 16  # bytes up to which one worker takes all the decks of a file
_SENDABLE_FILE = 1 << 25  # bytes up to which a remote worker gets the file and not its problems
_BYTES_PER_WEIGHT = 12
_POLL_SECONDS = 0.005
_TICK_SECONDS = 0.2
# For each worker: bundles not yet solved, and bundles not yet passed on. These bound the memory.
_UNSOLVED, _UNDELIVERED = 2, 32


def run_spread(paths: Sequence[str], job: Job, sink: Sink, executor: Executor) -> None:
    spreader = _Spreader(job, sink, executor, started=executor.remote or len(paths) > 1)
    for path in paths:
        if len(paths) == 1 or not spreader.add_file(path):
            spreader.read(path)
    spreader.finish()


class _Spreader:
    def __init__(self, job: Job, sink: Sink, executor: Executor, started: bool) -> None:
        self.job, self.sink, self.executor = job, sink, executor
        self.here = Answerer(job, sink)
        self.started = started  # until then, a little work is done here and starts no worker
        self.in_order: deque[tuple[Bundle, Future[list[Event]] | None]] = deque()
        self.bundle, self.weight = self._bundle([], []), 0

    def add_file(self, path: str) -> bool:
        """Leave the reading to a worker, if `path` is a file that it can be given."""
        content = None
        try:
            status = os.stat(path)
            if path == "-" or not stat.S_ISREG(status.st_mode):
                return False
            if self.executor.remote:
                if status.st_size > _SENDABLE_FILE:
                    return False
                with open(path, "rb") as file:
                    content = file.read()
            elif os.path.abspath(path).startswith(("/dev/stdin", "/dev/fd/", "/proc/")):
                return False
        except (OSError, ValueError):
            return False
        small = status.st_size <= _SMALL_FILE and self.job.reading.scratch is None
        size = status.st_size * (5 if path.endswith(PACKED) else 1)
        task = WholeFile(path, content, FULL if small else 0)
        self._add(task, path, LEAST_WEIGHT + size // _BYTES_PER_WEIGHT)
        return True

    def read(self, path: str) -> None:
        source = source_name(path)
        with ExitStack() as stack:
            try:
                for item in problems_in(self._watched(path, stack), source, self.job):
                    if self.job.reading.scratch is None:
                        self._add(item, source, weight_of(item))
                    else:  # sending it would copy the matrix into memory
                        self.finish()
                        self.here.answer(item, source)
            except _Escape as escape:
                raise escape.error from None
        self._add(None, source, 0)

    def finish(self) -> None:
        if self.started:
            self._send()
        else:
            self._run_here(self._take())
        while self.in_order:
            self._pump(_TICK_SECONDS)

    def _bundle(self, tasks: list[Task], sources: list[str]) -> Bundle:
        return Bundle(tasks, sources, self.job.sensitivity or self.job.explain or self.job.trace)

    def _add(self, task: Task, source: str, weight: int) -> None:
        if weight and self.weight + weight > FULL:
            self._send()
        self.bundle.tasks.append(task)
        self.bundle.sources.append(source)
        self.weight += weight
        if self.weight > FULL and self.started:
            self._send()

    def _take(self) -> Bundle:
        bundle, self.bundle, self.weight = self.bundle, self._bundle([], []), 0
        return bundle

    def _send(self) -> None:
        if not self.bundle.tasks:
            return
        self.in_order.append(self._submitted(self._take()))
        self._pump(0)
        while self._crowded():
            self._pump(_TICK_SECONDS)

    def _submitted(self, bundle: Bundle) -> tuple[Bundle, Future[list[Event]] | None]:
        if not bundle.solvable():
            return bundle, None
        self.started = True
        return bundle, self.executor.submit(bundle)

    def _crowded(self) -> bool:
        workers = self.executor.workers
        unsolved = sum(future is not None and not future.done() for _, future in self.in_order)
        return unsolved > _UNSOLVED * workers or len(self.in_order) > _UNDELIVERED * workers

    def _pump(self, seconds: float) -> None:
        """Pass on all that is ready in order, after waiting up to `seconds` if nothing is."""
        if self.in_order:
            self.executor.wait(0 if self._first_ready() else seconds)
        while self.in_order and self._first_ready():
            self._deliver(*self.in_order.popleft())
        self.sink.tick()

    def _first_ready(self) -> bool:
        future = self.in_order[0][1]
        return future is None or future.done()

    def _deliver(self, bundle: Bundle, future: Future[list[Event]] | None) -> None:
        if future is None:
            self._run_here(bundle)
        elif isinstance(loss := future.exception(), WorkerLost):
            self._recover(bundle, loss)
        else:
            for file in replay(future.result(), self.sink):
                self._spread_decks(file)

    def _run_here(self, bundle: Bundle) -> None:
        for file in bundle.run_into(self.here):
            self._spread_decks(file)

    def _spread_decks(self, file: WholeFile) -> None:
        inner = _Spreader(self.job, self.sink, self.executor, started=True)
        inner.read(file.path)
        inner.finish()

    def _recover(self, bundle: Bundle, loss: WorkerLost) -> None:
        """Blame a deck that was alone in its bundle. Otherwise give each a worker to itself."""
        alone = len(bundle.solvable()) == 1
        for task, source in zip(bundle.tasks, bundle.sources, strict=True):
            single = self._bundle([task], [source])
            if not isinstance(task, Problem | WholeFile):
                self._run_here(single)
            elif not alone:
                _, future = self._submitted(single)
                while future is not None and not future.done():
                    self.executor.wait(_TICK_SECONDS)
                self._deliver(single, future)
            elif isinstance(task, Problem):
                self.here.refuse(task.name, f"{label_of(task, source)}: its worker died ({loss})")
            elif task.limit and self._is_stacked(task):
                self._spread_decks(task)
            else:
                self.here.refuse(source, f"{printable(source)}: its worker died ({loss})")
                self.sink.end_input()

    def _is_stacked(self, file: WholeFile) -> bool:
        with closing(problems_in(file.path, file.path, self.job)) as items:
            return len(list(islice(items, 2))) == 2

    def _watched(self, path: str, stack: ExitStack) -> str | IO[Any]:
        """The input as a stream that calls back; or its path, for the reader to say why not."""
        if path != "-" and not os.path.isfile(path):  # opening a FIFO waits for its writer
            self.finish()
        stream = stack.enter_context(opened(path))
        if stream is None:
            return path
        self.sink.follow(stream)
        return cast("IO[Any]", _Watched(stream, self._before_read))

    def _before_read(self, stream: IO[bytes]) -> None:
        self._pump(0)
        if _readable(stream, _POLL_SECONDS):
            return
        if not self.started and self.weight <= FULL:
            answered = bool(self.bundle.solvable())
            self.finish()
            self.started = answered
        self._send()
        while self.in_order and not _readable(stream, 0):
            self._pump(_POLL_SECONDS)


class _Escape(BaseException):
    """Carries an error of ours through the reader, which would take it for the input's."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class _Watched:
    def __init__(self, stream: Any, before_read: Callable[[IO[bytes]], None]) -> None:
        self._stream, self._before_read = stream, before_read
        self.fileno = stream.fileno

    def read(self, size: int) -> Any:
        try:
            self._before_read(self._stream)
        except Exception as error:
            raise _Escape(error) from None
        return self._stream.read1(size)


def _readable(stream: IO[bytes], patience: float) -> bool:
    try:
        return bool(select.select([stream], [], [], patience)[0])
    except (OSError, ValueError):  # Windows can ask this of sockets alone
        return stream.seekable()
