"""Decks that are infeasible, but only by what their own EPS counts as zero.

Such a deck is eased: bounds move out by the least amounts, none above EPS, that admit a point.
The eased problem is then solved and verified like any other.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import Note
from lpdeck.problem import SparseColumns, adopt, altered
from lpdeck.proof.verify import Verifier
from lpdeck.tolerances import ROUNDING

if TYPE_CHECKING:
    from collections.abc import Callable
    from typing import Any

    from numpy.typing import NDArray

    from lpdeck.memory.scratch import Scratch
    from lpdeck.problem import FloatArray, Problem
    from lpdeck.solution import Solution


def ease(
    problem: Problem,
    farkas: FloatArray,
    old_point: FloatArray | None,
    scratch: Scratch | None,
    solve: Callable[[Problem], Solution],
) -> tuple[Problem, Note] | None:
    """The eased problem and a note that says so, or None if EPS does not suffice.

    `old_point` is where the 1976 rule stopped, if it took the deck for feasible. That is tried
    first; otherwise only rows are eased, by the least total.
    """
    eps = problem.eps or 0.0
    if old_point is not None and (eased := _admitting(problem, old_point, eps)):
        return eased
    verifier = Verifier(problem, 0.0, 0.0)
    verifier.check_farkas(farkas)
    if not 0.0 < verifier.margin <= eps * np.abs(farkas).sum():
        return None
    x = solve(_elastic(problem, eps, scratch)).x
    return None if x is None else _admitting(problem, x[: len(problem.cost)].copy(), eps)


def _admitting(problem: Problem, x: FloatArray, eps: float) -> tuple[Problem, Note] | None:
    if not ROUNDING * np.abs(x).max(initial=0.0) < eps:
        return None  # so far out, rounding would hide a miss of more than EPS
    lower, upper = np.minimum(problem.column_lower, x), np.maximum(problem.column_upper, x)
    verifier = Verifier(altered(problem, column_lower=lower, column_upper=upper), 0.0, 0.0)
    verifier.check_point(x)
    activity = verifier.row_activity()
    misses = np.concatenate(
        [
            np.maximum(problem.column_lower - x, x - problem.column_upper),
            np.maximum(problem.row_lower - activity, activity - problem.row_upper),
        ]
    )
    worst, n = int(misses.argmax()), len(x)
    if not misses[worst] <= eps * (1.0 + 1e-6):
        return None
    # An equation stays one, at the value that can be met.
    equation = problem.row_lower == problem.row_upper
    eased = altered(
        problem,
        column_lower=lower,
        column_upper=upper,
        row_lower=np.where(equation, activity, np.minimum(problem.row_lower, activity)),
        row_upper=np.where(equation, activity, np.maximum(problem.row_upper, activity)),
    )
    place = f"row {worst - n + 1}" if worst >= n else f"a bound of variable {worst + 1}"
    text = (
        f"strictly the deck is infeasible, but it is feasible within its EPS of {eps:g} "
        f"and was solved so; the largest miss is {misses[worst]:.3g}, at {place}"
    )
    return eased, Note("note", text)


def _elastic(problem: Problem, eps: float, scratch: Scratch | None) -> Problem:
    """Minimise the sum of two more variables a row, which raise and lower it by up to EPS."""
    (m, n), (start, index, value) = problem.shape, problem.matrix
    rows = np.arange(m, dtype=np.int32)

    def joined(*parts: NDArray[Any]) -> NDArray[Any]:
        whole = scratch.zeros(sum(map(len, parts)), parts[0].dtype) if scratch else None
        return np.concatenate(parts, out=whole)

    return adopt(
        np.concatenate([np.zeros(n), np.ones(2 * m)]),
        SparseColumns(
            np.concatenate([start, start[-1] + np.arange(1, 2 * m + 1, dtype=np.int32)]),
            joined(index, rows, rows),
            joined(value, np.ones(m), -np.ones(m)),
        ),
        problem.row_lower,
        problem.row_upper,
        np.concatenate([problem.column_lower, np.zeros(2 * m)]),
        np.concatenate([problem.column_upper, np.full(2 * m, eps)]),
    )
