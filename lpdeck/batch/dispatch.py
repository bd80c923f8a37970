"""Distribute a batch over an executor's workers, and deliver the results in input order.

Workers get whole files or parsed problems, and their output is passed on unchanged. Problems so
light that sending them would cost as much as solving them are solved in this process.

One thread reads, submits and delivers. It never blocks on the input while work is outstanding,
because the input stream calls back before each read.
"""

import os
from collections import deque
from collections.abc import Sequence
from contextlib import ExitStack, closing
from itertools import accumulate, islice
from typing import IO, Any, cast

from lpdeck.batch.bundle import (
    BUNDLE_WEIGHT,
    MIN_SENT_WEIGHT,
    Bundle,
    Task,
    WholeFile,
    replay,
    weight_of,
    weight_of_file,
)
from lpdeck.batch.executor import TICK_SECONDS, Executor, Ticket
from lpdeck.batch.files import opened
from lpdeck.batch.job import Job, Sink
from lpdeck.batch.labels import label_of, source_name
from lpdeck.batch.polling import CallbackError, CallbackStream, readable
from lpdeck.batch.runner import Runner, problems_in
from lpdeck.errors import InputError
from lpdeck.problem import Problem
from lpdeck.text.compression import COMPRESSED
from lpdeck.text.diagnostics import printable

_STARTUP_WEIGHT = 3 * BUNDLE_WEIGHT  # starting workers pays from this much work on
_SMALL_FILE = 1 << 20  # bytes up to which one worker takes all the decks of a file
_SENDABLE_FILE = 1 << 25  # bytes up to which a remote worker gets the file and not its problems
_COMPRESSION_RATIO = 5
_POLL_SECONDS = 0.005
_QUEUED = 2  # unfinished bundles per worker, so that it never waits for the next
_MAX_UNDELIVERED = 32  # bundles per worker that may await delivery, to bound the memory


def run_parallel(paths: Sequence[str], job: Job, sink: Sink, executor: Executor) -> None:
    dispatcher = _Dispatcher(job, sink, executor, eager=executor.remote)
    if len(paths) > 1:
        weights = accumulate(weight_of_file(_estimated_size(path), job) for path in paths)
        dispatcher.started |= any(weight >= _STARTUP_WEIGHT for weight in weights)
    for path in paths:
        if len(paths) == 1 or not dispatcher.add_file(path):
            dispatcher.read(path)
    dispatcher.finish()


class _Dispatcher:
    def __init__(self, job: Job, sink: Sink, executor: Executor, eager: bool) -> None:
        self.job, self.sink, self.executor = job, sink, executor
        self.local = Runner(job, sink)
        self.eager = eager  # even light problems go to the workers
        self.started = eager  # whether workers are in use
        self.in_order: deque[tuple[Bundle, Ticket | None]] = deque()
        self.bundle, self.weight, self.total = Bundle([], []), 0, 0

    def add_file(self, path: str) -> bool:
        """Queue `path` for a worker to read. False if this process has to read it."""
        if not (self.started and _is_file(path)):
            return False
        content, size = None, _estimated_size(path)
        if self.executor.remote:
            self.job.reading.config_of(path)  # found here, it goes to the worker with the job
            try:
                if os.path.getsize(path) > _SENDABLE_FILE:
                    return False
                with open(path, "rb") as file:
                    content = file.read()
            except OSError:
                return False
        small = size <= _SMALL_FILE and self.job.reading.scratch is None
        task = WholeFile(path, content, _SMALL_FILE if small else 0)
        self._add(task, path, weight_of_file(size, self.job))
        return True

    def read(self, path: str) -> None:
        source = source_name(path)
        with ExitStack() as stack:
            items = problems_in(self._open_polled(path, stack), source, self.job)
            stack.enter_context(closing(items))
            try:
                for item in items:
                    self._add_item(item, source)
            except CallbackError as carried:
                raise carried.error from None
        self._add(None, source, 0)

    def finish(self) -> None:
        self._send(last=True)
        while self.in_order:
            self._deliver_ready(TICK_SECONDS)

    def _add_item(self, item: Problem | InputError, source: str) -> None:
        if self.job.reading.scratch is None:
            self._add(item, source, weight_of(item, self.job))
        else:  # sending it would copy the matrix into memory
            self.finish()
            self.local.process(item, source)

    def _add(self, task: Task, source: str, weight: int) -> None:
        if weight and self.weight + weight > BUNDLE_WEIGHT:
            self._send()
        self.bundle.tasks.append(task)
        self.bundle.sources.append(source)
        self.weight += weight
        if self.weight > BUNDLE_WEIGHT and self.started:
            self._send()

    def _send(self, last: bool = False) -> None:
        """Give the bundle to a worker, or queue it to be done here if that is as quick."""
        bundle, weight = self.bundle, self.weight
        if not bundle.tasks:
            return
        self.bundle, self.weight = Bundle([], []), 0
        self.total += weight
        solvable = len(bundle.solvable())
        sent = solvable and (self.eager or weight >= MIN_SENT_WEIGHT * solvable)
        self.started |= bool(sent) and not last and self.total >= _STARTUP_WEIGHT
        ticket = self.executor.submit(bundle) if sent and self.started else None
        self.in_order.append((bundle, ticket))
        self._deliver_ready(0)
        while self._must_wait():
            self._deliver_ready(TICK_SECONDS)

    def _must_wait(self) -> bool:
        workers = self.executor.workers
        unsolved = sum(ticket is not None and not ticket.done for _, ticket in self.in_order)
        return unsolved > _QUEUED * workers or len(self.in_order) > _MAX_UNDELIVERED * workers

    def _deliver_ready(self, seconds: float) -> None:
        """Deliver finished bundles in order. Wait up to `seconds` if the first is unfinished."""
        if self.in_order:
            self.executor.wait(0 if self._first_ready() else seconds)
        while self.in_order and self._first_ready():
            self._deliver(*self.in_order.popleft())
        self.sink.tick()

    def _first_ready(self) -> bool:
        ticket = self.in_order[0][1]
        return ticket is None or ticket.done

    def _deliver(self, bundle: Bundle, ticket: Ticket | None) -> None:
        if ticket is None:
            sent_back = bundle.run_into(self.local)
        elif ticket.result is not None:
            sent_back = replay(ticket.result, self.sink)
        else:
            self._recover(bundle, ticket)
            return
        try:
            for file in sent_back:
                self.sink.set_buffering(False)
                self._dispatch_decks(file, self.eager)
        finally:
            self.sink.set_buffering(False)

    def _dispatch_decks(self, file: WholeFile, eager: bool) -> None:
        """Read here a file that was too much for one worker, and distribute its decks."""
        inner = _Dispatcher(self.job, self.sink, self.executor, eager)
        inner.started = True
        inner.read(file.path)
        inner.finish()

    def _recover(self, bundle: Bundle, lost: Ticket) -> None:
        """Retry the tasks of a dead worker one by one, so that only the fatal one is refused."""
        alone = len(bundle.solvable()) == 1 and not self.executor.remote
        for task, source in zip(bundle.tasks, bundle.sources, strict=True):
            single = Bundle([task], [source])
            if not isinstance(task, Problem | WholeFile):
                self._deliver(single, None)
                continue
            ticket = lost if alone else self._retry_alone(single)
            died = f"its worker died ({ticket.exit_reason})"
            if ticket.result is not None:
                self._deliver(single, ticket)
            elif isinstance(task, WholeFile) and task.limit and self._is_stacked(task):
                self._dispatch_decks(task, eager=True)
            elif isinstance(task, WholeFile):
                self.local.refuse(source, f"{printable(source)}: {died}")
                self.sink.end_input()
            else:
                self.local.refuse(task.name, f"{label_of(task, source)}: {died}")

    def _retry_alone(self, bundle: Bundle) -> Ticket:
        while self.executor.remote and self.executor.busy():
            self.executor.wait(TICK_SECONDS)
        ticket = self.executor.submit(bundle)
        while not ticket.done:
            self.executor.wait(TICK_SECONDS)
        return ticket

    def _is_stacked(self, file: WholeFile) -> bool:
        with closing(problems_in(file.path, file.path, self.job)) as items:
            return len(list(islice(items, 2))) == 2

    def _open_polled(self, path: str, stack: ExitStack) -> str | IO[Any]:
        """The input as a `CallbackStream`. If it cannot be opened, its path, for the error."""
        if path != "-" and not os.path.isfile(path):  # opening a FIFO waits for its writer
            self.finish()
        stream = stack.enter_context(opened(path))
        if stream is None:
            return path
        self.sink.begin_input(stream)
        return cast("IO[Any]", CallbackStream(stream, self._before_read))

    def _before_read(self, stream: IO[bytes]) -> None:
        self._deliver_ready(0)
        if readable(stream, _POLL_SECONDS):
            return
        self._send()
        while self.in_order and not readable(stream, 0):
            self._deliver_ready(_POLL_SECONDS)


def _is_file(path: str) -> bool:
    """Whether `path` can be opened again, also by a worker, and read from its start."""
    is_descriptor = os.path.abspath(path).startswith(("/dev/stdin", "/dev/fd/", "/proc/"))
    return path != "-" and os.path.isfile(path) and not is_descriptor


def _estimated_size(path: str) -> int:
    """The size after decompression, roughly; 0 for what is not a file."""
    try:
        return os.path.getsize(path) * (_COMPRESSION_RATIO if path.endswith(COMPRESSED) else 1)
    except (OSError, ValueError):
        return 0
