"""What the plug-ins for modelling libraries share. A library is imported when it is asked for."""

import inspect
import warnings
from collections.abc import Iterable, Mapping, Sequence
from importlib import import_module
from typing import Any, NamedTuple

import numpy as np

from lpdeck.errors import LpdeckError
from lpdeck.formats.common.conventions import INFINITE
from lpdeck.problem import FloatArray, Problem, packed_columns
from lpdeck.solution import Solution, limit_reached
from lpdeck.solving.solve import solve

Bounds = tuple[float | None, float | None]


def pulp_solver(*, relax: bool = False, **settings: Any) -> Any:
    """A solver for PuLP 3 or 4: `problem.solve(lpdeck.pulp_solver())`.

    `settings` are those of `solve`, and PuLP's `msg`, `mip` and `timeLimit`. `relax` treats
    integer variables as continuous, which are otherwise refused.
    """
    return _plug_in("pulp", "pulp>=3").PulpSolver(**{"mip": not relax} | settings)


def pyomo_solver(*, relax: bool = False, **settings: Any) -> Any:
    """A solver for Pyomo, as `SolverFactory` gives one: `lpdeck.pyomo_solver().solve(model)`.

    `settings` are those of `solve`. `relax` treats integer variables as continuous, which are
    otherwise refused.
    """
    plug_in = _plug_in("pyomo", "pyomo>=6.11")
    return plug_in.ClassicSolver(options={"relax": relax, **check_settings(settings)})


def _plug_in(library: str, requirement: str) -> Any:
    try:
        return import_module(f"lpdeck.interfaces.{library}_plugin")
    except ImportError as error:
        raise LpdeckError(f"{library}_solver needs pip install '{requirement}': {error}") from error


def check_settings(settings: dict[str, Any]) -> dict[str, Any]:
    known = [*inspect.signature(solve).parameters][1:]
    if unknown := [name for name in settings if name not in known]:
        raise TypeError(f"no setting {unknown[0]!r}; there are relax, {', '.join(known)}")
    return settings


class Linear(NamedTuple):
    """A row or an objective: the sum of `constant` and of each coefficient times its column."""

    columns: Sequence[int]
    coefficients: Sequence[float]
    constant: float = 0.0


def build_problem(
    objective: Linear,
    rows: Sequence[Linear],
    row_bounds: Iterable[Bounds],
    column_bounds: Iterable[Bounds],
    **details: Any,
) -> Problem:
    """A bound is None where there is none. `details` are further arguments of `Problem`."""
    lower, upper = _sides(column_bounds)
    cost = np.zeros(len(lower))
    cost[list(objective.columns)] = objective.coefficients
    column = np.array([j for row in rows for j in row.columns], np.int64)
    value = np.array([a for row in rows for a in row.coefficients], np.float64)
    row_of = np.repeat(np.arange(len(rows)), [len(row.columns) for row in rows])
    order = np.argsort(column, kind="stable")
    matrix = packed_columns(column[order], row_of[order], value[order], len(cost))
    low, high = _sides(row_bounds) - np.array([row.constant for row in rows], np.float64)
    return Problem(cost, matrix, low, high, lower, upper, constant=objective.constant, **details)


def _sides(bounds: Iterable[Bounds]) -> FloatArray:
    """As in a file, a huge bound stands for none."""
    pairs = [(-np.inf if a is None else a, np.inf if b is None else b) for a, b in bounds]
    sides = np.array(pairs, np.float64).reshape(-1, 2)
    return np.where(sides * [-1, 1] >= INFINITE, [-np.inf, np.inf], sides).T


def solve_and_warn(problem: Problem, settings: Mapping[str, Any]) -> tuple[Solution, str]:
    """The solution and its `outcome`. Neither library has notes, so they become warnings."""
    solution = solve(problem, **settings)
    for note in solution.notes:
        warnings.warn(f"lpdeck: {note.text}", stacklevel=2)
    return solution, outcome(solution)


def outcome(solution: Solution) -> str:
    """The status, or for a stop at a limit, the setting that was reached."""
    limit = limit_reached(solution)
    return solution.status if limit is None else limit.value


def log_line(solution: Solution) -> str:
    reason = f" ({solution.reason})" if solution.reason else ""
    return f"lpdeck: {solution.status}{reason} after {solution.iterations:,} iterations\n"
