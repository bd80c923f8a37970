"""An old printout held against the verified answer.

A printed value stands for an interval: its rounding, plus what single precision may have lost.
Values other than ours are optimal too if some point within their intervals is feasible and
reaches the optimum, which is itself a linear program.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpdeck.problem import altered
from lpdeck.solution import INFEASIBLE, OPTIMAL, STATUS, STOPPED
from lpdeck.solving.solve import solve
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from lpdeck.audit.printout_reader import Printed
    from lpdeck.problem import FloatArray, Problem
    from lpdeck.solution import Solution

AGREES, OTHER_VERTEX, WRONG, UNDECIDED = "agrees", "another optimal vertex", "wrong", "undecided"

# Single precision has about 1e-7. A run of pivots loses two more digits of a value itself, and
# one more of the largest number that it was computed from.
OWN_ERROR, SHARED_ERROR = 1e-5, 1e-6
# F10.4 prints stars outside this range.
LEAST_PRINTABLE, MOST_PRINTABLE = -9999.99995, 99999.99995


class Finding(NamedTuple):
    verdict: str
    detail: str = ""


def compare(problem: Problem, solution: Solution, printed: Printed) -> Finding:
    """For IOPT=1, `printed` must have an objective and a value for each variable."""
    if solution.iopt == STOPPED:
        return Finding(UNDECIDED, f"lpdeck reached no verdict: {solution.reason}")
    if printed.iopt == STOPPED:
        return Finding(UNDECIDED, f"the printout has no verdict; {_truth(solution)}")
    if printed.iopt != solution.iopt:
        claim = f"IOPT={printed.iopt} ({STATUS[printed.iopt]})"
        return Finding(WRONG, f"the printout says {claim}, but {_truth(solution)}")
    if solution.iopt != OPTIMAL:
        return Finding(AGREES, solution.status)
    assert solution.x is not None and solution.objective is not None
    assert printed.objective is not None
    optimum, old = solution.objective, np.array(printed.x)
    room = printed.objective_rounding + OWN_ERROR * abs(optimum)
    room += SHARED_ERROR * float(np.abs(problem.cost) @ np.abs(solution.x))
    if not _matches(printed.objective, optimum, room):
        return Finding(WRONG, _miss("the printed optimum is", printed.objective, optimum))
    size = np.abs(np.where(np.isnan(old), solution.x, old))
    margin = np.array(printed.x_rounding) + OWN_ERROR * size + SHARED_ERROR * size.max(initial=0)
    moved = [j for j, new in enumerate(solution.x.tolist()) if not _matches(old[j], new, margin[j])]
    if not moved:
        stars = int(np.isnan(old).sum()) + math.isnan(printed.objective)
        return Finding(AGREES, f"stars hide {stars} of the values" if stars else "")
    fault = _fault(problem, old, margin, optimum, room)
    if fault is not None:
        return fault
    j = max(moved, key=lambda j: abs(np.nan_to_num(old[j] - solution.x[j])))  # type: ignore[index]
    return Finding(
        OTHER_VERTEX,
        f"{len(moved)} of {len(old)} values differ, such as {printable(problem.column_name(j))}: "
        f"{_figure(old[j])} printed, {_figure(solution.x[j])} now",
    )


def _matches(printed: float, value: float, margin: float) -> bool:
    if math.isnan(printed):
        return not LEAST_PRINTABLE + margin < value < MOST_PRINTABLE - margin
    return abs(printed - value) <= margin


def _fault(
    problem: Problem, old: FloatArray, margin: FloatArray, optimum: float, room: float
) -> Finding | None:
    """Why the printed values are no optimal point, if they are not."""
    lower, upper = problem.column_lower, problem.column_upper
    stars = np.isnan(old)
    low = np.where(stars, np.where(lower > LEAST_PRINTABLE, MOST_PRINTABLE, -np.inf), old - margin)
    high = np.where(stars, np.where(upper < MOST_PRINTABLE, LEAST_PRINTABLE, np.inf), old + margin)
    low, high = np.maximum(low, lower), np.minimum(high, upper)
    eps = problem.eps or 0.0
    if (low > high + eps).any():
        j = int(np.argmax(low - high))
        beyond = "" if stars[j] else f" by {max(lower[j] - old[j], old[j] - upper[j]):.4g}"
        name = printable(problem.column_name(j))
        return Finding(WRONG, f"the printed {name}, {_figure(old[j])}, breaks its bounds{beyond}")
    nearby = solve(altered(problem, column_lower=np.minimum(low, high), column_upper=high))
    if nearby.iopt == INFEASIBLE:
        return Finding(WRONG, f"the printed values {_broken_row(problem, old, margin)}")
    if nearby.objective is None:
        return Finding(UNDECIDED, "the values differ, and whether they are optimal was not settled")
    if abs(nearby.objective - optimum) > room:
        worth = nearby.objective if stars.any() else float(problem.cost @ old) + problem.constant
        return Finding(WRONG, _miss("the printed values are worth", worth, optimum))
    return None


def _broken_row(problem: Problem, x: FloatArray, margin: FloatArray) -> str:
    start, index, value = problem.matrix
    m = problem.shape[0]
    activity = np.bincount(index, value * np.repeat(x, np.diff(start)), m)
    noise = np.bincount(index, np.abs(value) * np.repeat(margin, np.diff(start)), m)
    miss = np.nan_to_num(np.maximum(problem.row_lower - activity, activity - problem.row_upper))
    if not (miss > 0).any():
        return "cannot satisfy the rows"
    i = int(np.argmax(np.where(miss > 0, miss - noise, -np.inf)))
    return f"break row {printable(problem.row_name(i))} by {miss[i]:.4g}"


def _truth(solution: Solution) -> str:
    if solution.objective is None:
        return f"the problem is {solution.status}"
    return f"the optimum is {_figure(solution.objective)}"


def _miss(what: str, value: float, optimum: float) -> str:
    text = f"{what} {_figure(value)}, but the optimum is {_figure(optimum)}"
    if math.isnan(value):
        return text
    gap = abs(value - optimum)
    share = f" ({100 * gap / abs(optimum):.3g}%)" if abs(optimum) > 5e-5 else ""
    return f"{text}: off by {gap:.6g}{share}"


def _figure(value: float) -> str:
    return "stars" if math.isnan(value) else f"{round(value, 4) + 0.0:.4f}"
