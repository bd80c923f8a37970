"""Work for another process, and what comes back.

Sending a small problem costs more than solving it, so small ones travel together.
"""

from __future__ import annotations

import io
from contextlib import closing
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

import numpy as np

from lpdeck.batch.answering import Answerer, problems_in
from lpdeck.problem import Problem, SparseColumns, adopt

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lpdeck.batch.job import Job, Sink
    from lpdeck.errors import InputError
    from lpdeck.problem import FloatArray, IntArray
    from lpdeck.solution import Progress

# A weight is about a nonzero. A full bundle takes some milliseconds: long against the cost of
# sending it, short against a user's patience.
FULL = 10_000
LEAST_WEIGHT = 40


class WholeFile(NamedTuple):
    """A file for the worker to read, from `content` where it has no access to `path`.

    It comes back unsolved if it holds several problems that together weigh more than `limit`:
    those are better spread over all the workers.
    """

    path: str
    content: bytes | None
    limit: int


Task: TypeAlias = "Problem | InputError | WholeFile | None"  # None ends an input
# A remark, the arguments of `Sink.result`, a file sent back, or the end of an input.
Event: TypeAlias = "str | tuple[str, int, float] | WholeFile | None"


def weight_of(item: Problem | InputError) -> int:
    if not isinstance(item, Problem):
        return LEAST_WEIGHT
    return LEAST_WEIGHT + len(item.matrix.value) + len(item.cost) + len(item.row_lower)


class Bundle:
    """Tasks in input order, each with the name of its input."""

    def __init__(self, tasks: list[Task], sources: list[str], origins: bool) -> None:
        self.tasks, self.sources = tasks, sources
        self.origins = origins  # whether the worker needs each problem's card numbers

    def solvable(self) -> list[Problem | WholeFile]:
        return [task for task in self.tasks if isinstance(task, Problem | WholeFile)]

    def run(self, job: Job) -> list[Event]:
        recorder = _Recorder()
        for file in self.run_into(Answerer(job, recorder)):
            recorder.events.append(file)
        return recorder.events

    def run_into(self, answerer: Answerer) -> Iterator[WholeFile]:
        """Do the tasks, yielding in its turn each file that is sent back."""
        for task, source in zip(self.tasks, self.sources, strict=True):
            if task is None:
                answerer.sink.end_input()
            elif not isinstance(task, WholeFile):
                answerer.answer(task, source)
            elif not _answer_file(task, answerer):
                yield task._replace(content=None)

    def __reduce__(self) -> tuple[Any, ...]:
        problems = [task for task in self.tasks if isinstance(task, Problem)]
        if len(problems) < 2:
            return Bundle, (self.tasks, self.sources, self.origins)
        others = [(k, task) for k, task in enumerate(self.tasks) if not isinstance(task, Problem)]
        return _unpacked, (*_packed(problems, self.origins), others, self.sources, self.origins)


def replay(events: list[Event], sink: Sink) -> Iterator[WholeFile]:
    """Tell `sink` what a worker recorded, yielding in its turn each file that was sent back."""
    for event in events:
        if isinstance(event, WholeFile):
            yield event
        elif isinstance(event, tuple):
            sink.result(*event)
        elif event is None:
            sink.end_input()
        else:
            sink.say(event)


class _Recorder:
    watch: Callable[[Progress], None] | None = None

    def __init__(self) -> None:
        self.events: list[Event] = []

    def say(self, text: str) -> None:
        self.events.append(text)

    def result(self, text: str, iopt: int, seconds: float) -> None:
        self.events.append((text, iopt, seconds))

    def follow(self, stream: IO[bytes]) -> None:
        pass

    def end_input(self) -> None:
        self.events.append(None)

    def tick(self) -> None:
        pass


def _answer_file(task: WholeFile, answerer: Answerer) -> bool:
    file = task.path if task.content is None else io.BytesIO(task.content)
    items, weight = [], 0
    with closing(problems_in(file, task.path, answerer.job)) as stream:
        for item in stream:
            items.append(item)
            weight += weight_of(item)
            if len(items) > 1 and weight > task.limit:
                return False
    for item in items:
        answerer.answer(item, task.path)
    answerer.sink.end_input()
    return True


def _packed(problems: list[Problem], origins: bool) -> tuple[FloatArray, IntArray, list[Any]]:
    """Two long arrays pickle many times faster than eight short ones a problem."""
    floats: list[FloatArray] = []
    integers: list[IntArray] = []
    details = []
    for problem in problems:
        rest = problem.__dict__.copy()
        take = rest.pop
        start, index, value = take("matrix")
        floats += (take("cost"), take("column_lower"), take("column_upper"))
        floats += (take("row_lower"), take("row_upper"), value)
        integers += (start, index)
        if not origins:
            take("origin", None)
        details.append((len(problem.row_lower), len(start) - 1, len(value), rest))
    return np.concatenate(floats), np.concatenate(integers), details


def _unpacked(
    floats: FloatArray,
    integers: IntArray,
    details: list[Any],
    others: list[tuple[int, Task]],
    sources: list[str],
    origins: bool,
) -> Bundle:
    tasks: list[Task] = []
    f = i = 0
    for m, n, nonzeros, rest in details:
        cost = floats[f : (f := f + n)]
        column_bounds = floats[f : (f := f + n)], floats[f : (f := f + n)]
        row_bounds = floats[f : (f := f + m)], floats[f : (f := f + m)]
        start, index = integers[i : (i := i + n + 1)], integers[i : (i := i + nonzeros)]
        matrix = SparseColumns(start, index, floats[f : (f := f + nonzeros)])
        tasks.append(adopt(cost, matrix, *row_bounds, *column_bounds, **rest))
    for place, task in others:
        tasks.insert(place, task)
    return Bundle(tasks, sources, origins)
