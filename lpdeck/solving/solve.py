"""`solve`: from a Problem to a verified Solution."""

from __future__ import annotations

from importlib import import_module
from numbers import Integral, Real
from typing import TYPE_CHECKING

from lpdeck.engine.meter import Meter
from lpdeck.engine.watch import LimitReached, Watch
from lpdeck.errors import ProblemError
from lpdeck.memory.scratch import scratch_for
from lpdeck.problem import Problem
from lpdeck.solution import STOPPED, Basis, Solution, checked_basis
from lpdeck.solving.sequence import answer, exact_answer
from lpdeck.solving.solver import REPORT_ROWS, Search, Settings
from lpdeck.tolerances import DEFAULT_TOLERANCE

if TYPE_CHECKING:
    import os
    from collections.abc import Callable

    from lpdeck.solution import Progress, Step

__all__ = ["DEFAULT_TOLERANCE", "METHODS", "solve"]

METHODS = ("auto", "report", "primal", "dual")


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    presolve: bool = True,
    max_iterations: int | None = None,
    time_limit: float | None = None,
    feasibility_tolerance: float = DEFAULT_TOLERANCE,
    optimality_tolerance: float = DEFAULT_TOLERANCE,
    storage: str = "core",
    scratch: str | os.PathLike[str] | None = None,
    basis: Basis | None = None,
    on_progress: Callable[[Progress], object] | None = None,
    on_step: Callable[[Step], object] | None = None,
    exact: bool = False,
) -> Solution:
    """Solve a problem, and verify the answer against its data.

    `method` is "report" (the 1976 pivots), "primal", "dual" or "auto": the first for a deck of up
    to 200 rows, and else whichever should be faster. Reaching `max_iterations` or `time_limit`
    (seconds) gives IOPT 4. `storage="file"` keeps the working copies of the matrix and the eta
    file in scratch files, in the folder `scratch`. `basis` is a basis to start from.
    `on_progress` is called now and then, and `on_step` after every iteration. A `basis` or an
    `on_step` turns presolve off. `exact` takes every number literally, with no tolerance and no
    EPS, and gives the answer in fractions too.
    """
    _check_settings(problem, method, max_iterations, time_limit)
    for callback in (on_progress, on_step):
        if callback is not None and not callable(callback):
            raise ProblemError(f"on_progress and on_step take a function, not {callback!r}")
    settings = Settings(
        presolve,
        _tolerance("feasibility_tolerance", feasibility_tolerance),
        _tolerance("optimality_tolerance", optimality_tolerance),
        scratch_for(storage, scratch),
    )
    if basis is not None:
        basis = checked_basis(basis, problem.shape)
        # The 1976 rule always starts from the slack basis; the primal method is its successor.
        method = "primal" if method == "report" else method
    elif method == "auto" and problem.eps is not None and len(problem.row_lower) <= REPORT_ROWS:
        method = "report"
    if method != "report":
        import_module(
            "lpdeck.solving.presolve_and_solve"
        )  # so that loading it is not timed as solving
    watch = Watch(time_limit, on_progress, on_step)
    meter = Meter(watch, None if max_iterations is None else int(max_iterations))
    search = Search(problem, method, settings, meter)
    try:
        solution = (exact_answer if exact else answer)(search, basis)
    except LimitReached as limit:
        solution = Solution(name=problem.name, iopt=STOPPED, method="", reason=str(limit))
    solution.method = "dual" if search.method == "auto" else search.method
    solution.row_names, solution.column_names = problem.row_names, problem.column_names
    solution.iterations = meter.iterations
    solution.seconds = watch.seconds()
    return solution


def _check_settings(problem: object, method: str, iterations: object, seconds: object) -> None:
    if not isinstance(problem, Problem):
        kind = type(problem).__name__
        raise ProblemError(f"solve takes a Problem, not {kind}; lpdeck.read makes one of a file")
    if method not in METHODS:
        raise ProblemError(f"method is {method!r}; it must be one of {', '.join(METHODS)}")
    if iterations is not None and not (isinstance(iterations, Integral) and int(iterations) >= 0):
        raise ProblemError(f"max_iterations is {iterations!r}; it must be a whole number from 0")
    if seconds is not None and not (isinstance(seconds, Real) and float(seconds) >= 0):
        raise ProblemError(f"time_limit is {seconds!r}; it must be a number of seconds from 0")


def _tolerance(name: str, value: object) -> float:
    if isinstance(value, (float, Real)) and 0 < float(value) < 1:
        return float(value)
    raise ProblemError(f"{name} is {value!r}; it must lie between 0 and 1")
