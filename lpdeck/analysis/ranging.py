"""How far one cost, or one right-hand side, can move before the optimal basis changes.

A basic variable's cost moves the reduced costs along its row of the tableau, until one changes
sign. A tight row's bound moves the basic values along a column of B^-1, until one meets a bound.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpdeck.engine.answer import Answer
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import model_of
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.state import State
from lpdeck.engine.watch import Watch
from lpdeck.errors import ProblemError
from lpdeck.memory.native import Arena
from lpdeck.memory.scratch import scratch_for
from lpdeck.problem import Problem, altered
from lpdeck.solution import AT_ZERO, OPTIMAL, Solution
from lpdeck.tolerances import CANCELLED, INFINITY, SINGULAR

if TYPE_CHECKING:
    import os

    from lpdeck.engine.model import Model
    from lpdeck.problem import FloatArray
    from lpdeck.solution import Basis


class Ranges(NamedTuple):
    """A [low, high] pair for each column's cost and each row's right-hand side; ends may be inf."""

    cost: FloatArray
    rhs: FloatArray


def ranges(
    problem: Problem,
    solution: Solution,
    *,
    storage: str = "core",
    scratch: str | os.PathLike[str] | None = None,
) -> Ranges:
    """The ranges within which the solution's basis stays optimal, one number changed at a time.

    A tight row's range is that of the bound it is on, or of both for an equation. A slack row's
    is that of its nearer bound, from its activity outward. `storage` is as for `solve`.
    """
    if not (isinstance(problem, Problem) and isinstance(solution, Solution)):
        raise ProblemError("ranges takes a Problem and its Solution")
    basis, x, activity = solution.basis, solution.x, solution.row_activity
    if solution.iopt != OPTIMAL or basis is None or x is None or activity is None:
        raise ProblemError(f"only an optimum has ranges, and this solution is {solution.status}")
    shapes = {(len(basis.rows), len(basis.columns)), (len(activity), len(x))}
    if shapes != {problem.shape} or not _has_value(problem, x, solution.objective):
        raise ProblemError("the solution does not belong to this problem")
    tableau = Tableau(model_of(_freed(problem, basis), Arena(scratch_for(storage, scratch))), basis)
    m, n = problem.shape
    cost = np.array([tableau.cost_room(j) for j in range(n)]).reshape(n, 2)
    cost = problem.cost[:, None] + (-cost[:, ::-1] if problem.maximize else cost)
    rhs = np.array([tableau.rhs_range(i, activity[i]) for i in range(m)]).reshape(m, 2)
    return Ranges(cost + 0.0, rhs + 0.0)


def _has_value(problem: Problem, x: FloatArray, objective: float | None) -> bool:
    """Is this the objective at x? A solution of another problem seldom passes."""
    terms = np.append(problem.cost * x, [problem.constant, -(objective or 0.0)])
    return bool(abs(terms.sum()) <= CANCELLED * np.abs(terms).sum())


def _freed(problem: Problem, basis: Basis) -> Problem:
    """Without the far bounds of whatever the basis holds at zero; see far_bounds.py."""
    rows, columns = basis.rows == AT_ZERO, basis.columns == AT_ZERO
    return altered(
        problem,
        row_lower=np.where(rows, -np.inf, problem.row_lower),
        row_upper=np.where(rows, np.inf, problem.row_upper),
        column_lower=np.where(columns, -np.inf, problem.column_lower),
        column_upper=np.where(columns, np.inf, problem.column_upper),
    )


class Tableau:
    def __init__(self, model: Model, basis: Basis) -> None:
        self.model = model
        meter = Meter(Watch(), None)
        self.scaling = Scaling(model, meter, True)
        self.state = State(self.scaling.scaled, meter)
        start = Answer(model)
        start.start_from(basis)
        state = self.state
        state.start_from(start.status)
        state.refresh_values()
        state.refine_values()
        state.refresh_duals(True)
        self.position = self.model.arena.integers(state.total)
        for k in range(state.m):
            self.position[state.head[k]] = k
        self.down = self.up = 0.0

    def limit(self, room: float, rate: float) -> None:
        """Narrow [down, up] so that rate * change stays within `room`."""
        if rate > SINGULAR:
            self.up = min(self.up, max(room, 0.0) / rate)
        elif rate < -SINGULAR:
            self.down = max(self.down, max(room, 0.0) / rate)

    def keep_sign(self, j: int, rate: float) -> None:
        """Nonbasic variable j's reduced cost falls at this rate, and must keep its sign."""
        state = self.state
        self.limit(state.side[j] * state.reduced_cost[j], state.side[j] * rate)
        if state.is_free(j):
            self.limit(0.0, -state.side[j] * rate)

    def cost_room(self, j: int) -> tuple[float, float]:
        """The least and the greatest change to the minimised cost of column j."""
        state, row = self.state, self.state.row
        self.down, self.up = -INFINITY, INFINITY
        if state.basic[j]:
            state.inverse.btran_unit(state.inverse_row, self.position[j])
            row.compute(state.inverse_row, state.inverse.row_at, state.side)
            for k in range(row.count):
                self.keep_sign(row.index[k], row.value[k])
            state.meter.spend(100.0)
        else:
            self.keep_sign(j, -1.0)
        unit = self.scaling.cost_unit / self.scaling.column[j]
        return self.down * unit, self.up * unit

    def rhs_range(self, i: int, activity: float) -> tuple[float, float]:
        state, column, j = self.state, self.state.column, self.model.n + i
        lower, upper = -self.model.upper[j], -self.model.lower[j]
        if state.is_free(j):
            return -INFINITY, INFINITY
        if state.basic[j]:
            if lower == upper:
                return lower, upper
            if upper - activity <= activity - lower:
                return min(activity, upper), INFINITY
            return -INFINITY, max(activity, lower)
        self.down, self.up = -INFINITY, INFINITY
        column.clear()
        state.inverse.add_column(column, j, 1.0)
        state.inverse.ftran(column, False)
        for c in range(column.count):
            k = column.index[c]
            self.limit(state.basic_upper[k] - state.basic_value[k], column.value[k])
            self.limit(state.basic_value[k] - state.basic_lower[k], -column.value[k])
        # One bound of a ranged row cannot pass the other.
        self.limit(state.upper[j] - state.lower[j], -state.side[j])
        state.meter.spend(100.0)
        bound, unit = lower if state.side[j] < 0.0 else upper, self.scaling.unit[j]
        return bound + self.down * unit, bound + self.up * unit
