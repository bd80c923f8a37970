"""A batch spread over an executor, with its outcome put back in input order.

There is one thread. It reads, sends bundles and passes results on, and it never blocks on the
input while work is outstanding: the stream it reads from calls back before each read.
Workers get what repays the sending: whole files and heavy problems.
"""

from __future__ import annotations

import os
from collections import deque
from contextlib import ExitStack, closing
from itertools import accumulate, islice
from typing import IO, TYPE_CHECKING, Any, cast

from lpdeck.batch.answering import Answerer, problems_in
from lpdeck.batch.bundle import FULL, LIGHT, Bundle, WholeFile, replay, weight_of, weight_of_file
from lpdeck.batch.executor import TICK_SECONDS
from lpdeck.batch.files import opened
from lpdeck.batch.labels import label_of, source_name
from lpdeck.batch.watched import Escape, Watched, readable
from lpdeck.problem import Problem
from lpdeck.text.diagnostics import printable
from lpdeck.text.unpacking import PACKED

if TYPE_CHECKING:
    from collections.abc import Sequence

    from lpdeck.batch.bundle import Task
    from lpdeck.batch.executor import Executor, Ticket
    from lpdeck.batch.job import Job, Sink
    from lpdeck.errors import InputError

_WORTH_WORKERS = 3 * FULL  # half of this work takes as long as starting them
_SMALL_FILE = 1 << 20  # bytes up to which one worker takes all the decks of a file
_SENDABLE_FILE = 1 << 25  # bytes up to which a remote worker gets the file and not its problems
_PACKING_RATIO = 5
_POLL_SECONDS = 0.005
_QUEUED = 2  # unfinished bundles per worker, so that it never waits for the next
_UNDELIVERED = 32  # bundles a worker that may wait for their turn, which bounds the memory


def run_spread(paths: Sequence[str], job: Job, sink: Sink, executor: Executor) -> None:
    spreader = _Spreader(job, sink, executor, eager=executor.remote)
    if len(paths) > 1:
        weights = accumulate(weight_of_file(_unpacked_size(path), job) for path in paths)
        spreader.started |= any(weight >= _WORTH_WORKERS for weight in weights)
    for path in paths:
        if len(paths) == 1 or not spreader.add_file(path):
            spreader.read(path)
    spreader.finish()


class _Spreader:
    def __init__(self, job: Job, sink: Sink, executor: Executor, eager: bool) -> None:
        self.job, self.sink, self.executor = job, sink, executor
        self.here = Answerer(job, sink)
        self.eager = eager  # even light problems go to the workers
        self.started = eager  # until then, work is done here
        self.in_order: deque[tuple[Bundle, Ticket | None]] = deque()
        self.bundle, self.weight, self.total = Bundle([], []), 0, 0

    def add_file(self, path: str) -> bool:
        """Leave the reading to a worker, if `path` is a file that it can be given."""
        if not (self.started and _is_file(path)):
            return False
        content, size = None, _unpacked_size(path)
        if self.executor.remote:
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
            items = problems_in(self._watched(path, stack), source, self.job)
            stack.enter_context(closing(items))
            try:
                for item in items:
                    self._add_item(item, source)
            except Escape as escape:
                raise escape.error from None
        self._add(None, source, 0)

    def finish(self) -> None:
        self._send(last=True)
        while self.in_order:
            self._pump(TICK_SECONDS)

    def _add_item(self, item: Problem | InputError, source: str) -> None:
        if self.job.reading.scratch is None:
            self._add(item, source, weight_of(item, self.job))
        else:  # sending it would copy the matrix into memory
            self.finish()
            self.here.answer(item, source)

    def _add(self, task: Task, source: str, weight: int) -> None:
        if weight and self.weight + weight > FULL:
            self._send()
        self.bundle.tasks.append(task)
        self.bundle.sources.append(source)
        self.weight += weight
        if self.weight > FULL and self.started:
            self._send()

    def _send(self, last: bool = False) -> None:
        """Give the bundle to a worker, or queue it to be done here if that is as quick."""
        bundle, weight = self.bundle, self.weight
        if not bundle.tasks:
            return
        self.bundle, self.weight = Bundle([], []), 0
        self.total += weight
        solvable = len(bundle.solvable())
        sent = solvable and (self.eager or weight >= LIGHT * solvable)
        self.started |= bool(sent) and not last and self.total >= _WORTH_WORKERS
        ticket = self.executor.submit(bundle) if sent and self.started else None
        self.in_order.append((bundle, ticket))
        self._pump(0)
        while self._crowded():
            self._pump(TICK_SECONDS)

    def _crowded(self) -> bool:
        workers = self.executor.workers
        unsolved = sum(ticket is not None and not ticket.done for _, ticket in self.in_order)
        return unsolved > _QUEUED * workers or len(self.in_order) > _UNDELIVERED * workers

    def _pump(self, seconds: float) -> None:
        """Pass on all that is ready in order, after waiting up to `seconds` if nothing is."""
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
            sent_back = bundle.run_into(self.here)
        elif ticket.result is not None:
            sent_back = replay(ticket.result, self.sink)
        else:
            self._recover(bundle, ticket)
            return
        try:
            for file in sent_back:
                self.sink.hold(False)
                self._spread_decks(file, self.eager)
        finally:
            self.sink.hold(False)

    def _spread_decks(self, file: WholeFile, eager: bool) -> None:
        inner = _Spreader(self.job, self.sink, self.executor, eager)
        inner.started = True
        inner.read(file.path)
        inner.finish()

    def _recover(self, bundle: Bundle, lost: Ticket) -> None:
        """Blame a deck only if the worker that died had no other."""
        alone = len(bundle.solvable()) == 1 and not self.executor.remote
        for task, source in zip(bundle.tasks, bundle.sources, strict=True):
            single = Bundle([task], [source])
            if not isinstance(task, Problem | WholeFile):
                self._deliver(single, None)
                continue
            ticket = lost if alone else self._tried_alone(single)
            if ticket.result is not None:
                self._deliver(single, ticket)
            elif isinstance(task, WholeFile) and task.limit and self._is_stacked(task):
                self._spread_decks(task, eager=True)
            elif isinstance(task, WholeFile):
                self.here.refuse(source, f"{printable(source)}: its worker died ({ticket.loss})")
                self.sink.end_input()
            else:
                cause = f"{label_of(task, source)}: its worker died ({ticket.loss})"
                self.here.refuse(task.name, cause)

    def _tried_alone(self, bundle: Bundle) -> Ticket:
        while self.executor.remote and self.executor.busy():
            self.executor.wait(TICK_SECONDS)
        ticket = self.executor.submit(bundle)
        while not ticket.done:
            self.executor.wait(TICK_SECONDS)
        return ticket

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
        return cast("IO[Any]", Watched(stream, self._before_read))

    def _before_read(self, stream: IO[bytes]) -> None:
        self._pump(0)
        if readable(stream, _POLL_SECONDS):
            return
        self._send()
        while self.in_order and not readable(stream, 0):
            self._pump(_POLL_SECONDS)


def _is_file(path: str) -> bool:
    """Whether `path` can be opened again, also by a worker, and read from its start."""
    descriptors = "/dev/stdin", "/dev/fd/", "/proc/"
    return (
        path != "-" and os.path.isfile(path) and not os.path.abspath(path).startswith(descriptors)
    )


def _unpacked_size(path: str) -> int:
    """A guess, which is 0 for what is no file."""
    try:
        return os.path.getsize(path) * (_PACKING_RATIO if path.endswith(PACKED) else 1)
    except (OSError, ValueError):
        return 0
