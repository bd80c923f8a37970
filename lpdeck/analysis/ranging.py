"""How far one cost, or one right-hand side, can move before the optimal basis changes.

A basic variable's cost moves the reduced costs along its row of the tableau, until one changes
sign. A tight row's bound moves the basic values along a column of B^-1, until one meets a bound.
"""

from __future__ import annotations

from contextlib import suppress
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpdeck.engine.answer import Answer
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import model_of
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.state import State
from lpdeck.engine.watch import OutOfWork, Watch
from lpdeck.errors import ProblemError
from lpdeck.memory.native import Arena
from lpdeck.memory.scratch import scratch_for
from lpdeck.problem import Problem, altered
from lpdeck.solution import AT_LOWER, AT_ZERO, BASIC, OPTIMAL, Solution
from lpdeck.tolerances import CANCELLED, FAR_COLUMN_BOUND, INFINITY, NOISE_GAP, SINGULAR

if TYPE_CHECKING:
    import os
    from collections.abc import Sequence

    from lpdeck.analysis.exact_ranging import ExactTableau
    from lpdeck.engine.model import Model
    from lpdeck.memory.scratch import Scratch
    from lpdeck.problem import FloatArray
    from lpdeck.solution import Basis

    Places = Sequence[int]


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
    m, n = problem.shape
    return ranges_of(problem, solution, range(n), range(m), scratch_for(storage, scratch))


def ranges_of(
    problem: Problem, solution: Solution, columns: Places, rows: Places, scratch: Scratch | None
) -> Ranges:
    """Those of some columns and rows alone."""
    basis, x, activity = solution.basis, solution.x, solution.row_activity
    if solution.iopt != OPTIMAL or basis is None or x is None or activity is None:
        raise ProblemError(f"only an optimum has ranges, and this solution is {solution.status}")
    shapes = {(len(basis.rows), len(basis.columns)), (len(activity), len(x))}
    if shapes != {problem.shape} or not _has_value(problem, x, solution.objective):
        raise ProblemError("the solution does not belong to this problem")
    problem = _freed(problem, basis)
    tableau = Tableau(model_of(problem, Arena(scratch)), basis)
    far = np.abs(x).max(initial=0.0) >= FAR_COLUMN_BOUND  # where the least rate counts
    if not tableau.adopt(solution) or far or solution.proof == "exact":
        from lpdeck.analysis.exact_ranging import ExactTableau

        with suppress(OutOfWork):
            exact = ExactTableau(problem, basis, len(columns) + len(rows))
            return _ranges(problem, basis, activity, exact, columns, rows)
    return _ranges(problem, basis, activity, tableau, columns, rows)


def _ranges(
    problem: Problem,
    basis: Basis,
    activity: FloatArray,
    tableau: Tableau | ExactTableau,
    columns: Places,
    rows: Places,
) -> Ranges:
    cost = np.array([tableau.cost_room(j) for j in columns]).reshape(-1, 2)
    cost = problem.cost[list(columns), None] + (-cost[:, ::-1] if problem.maximize else cost)
    vectors = [v.tolist() for v in (basis.rows, activity, problem.row_lower, problem.row_upper)]
    states = list(zip(*vectors, strict=True))
    rhs = np.array([_rhs_range(tableau, i, *states[i]) for i in rows]).reshape(-1, 2)
    return Ranges(cost + 0.0, rhs + 0.0)


def _rhs_range(
    tableau: Tableau | ExactTableau, i: int, code: int, activity: float, lower: float, upper: float
) -> tuple[float, float]:
    if lower == -INFINITY and upper == INFINITY:
        return lower, upper
    if code == BASIC:
        if lower == upper:
            return lower, upper
        if upper - activity <= activity - lower:
            return min(activity, upper), INFINITY
        return -INFINITY, max(activity, lower)
    down, up = tableau.rhs_room(i)
    if lower == upper:
        return lower + down, upper + up
    # One bound of a ranged row cannot pass the other.
    if code == AT_LOWER:
        return lower + down, min(lower + up, upper)
    return max(upper + down, lower), upper + up


def _has_value(problem: Problem, x: FloatArray, objective: float | None) -> bool:
    """Is this the objective at x? A solution of another problem seldom passes."""
    terms = np.append(problem.cost * x, [problem.constant, -(objective or 0.0)])
    noise = np.abs(problem.cost).max(initial=0.0) * np.abs(x).sum() / NOISE_GAP
    return bool(abs(terms.sum()) <= CANCELLED * (np.abs(terms).sum() + noise))


def _freed(problem: Problem, basis: Basis) -> Problem:
    """Without the far bounds of whatever the basis holds at zero; see engine/tidy.py."""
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
        state.refresh_duals(False)
        self.position = self.model.arena.integers(state.total)
        for k in range(state.m):
            self.position[state.basic_index[k]] = k
        self.down = self.up = 0.0

    def adopt(self, solution: Solution) -> bool:
        """Take the solution's refined values for those of these factors. Were the latter close?"""
        assert solution.x is not None and solution.row_activity is not None
        assert solution.duals is not None and solution.reduced_costs is not None
        state, unit, arena = self.state, self.scaling.unit, self.model.arena
        values = arena.view_floats(np.concatenate((solution.x, -solution.row_activity)))
        prices = arena.view_floats(np.concatenate((solution.reduced_costs, -solution.duals)))
        close = True
        for j in range(state.total):
            if state.basic[j]:
                k, value = self.position[j], values[j] / unit[j]
                close &= prices[j] == 0.0 and is_close(state.basic_value[k], value)
                state.basic_value[k] = value
            else:
                price = prices[j] * unit[j] / self.scaling.scaled.sense
                close &= is_close(state.reduced_cost[j], price)
                close &= is_close(state.value[j], values[j] / unit[j])
                state.reduced_cost[j] = price
        return close

    def limit(self, room: float, rate: float) -> None:
        """Narrow [down, up] so that rate * change stays within `room`."""
        if rate > SINGULAR:
            self.up = min(self.up, max(room, 0.0) / rate)
        elif rate < -SINGULAR:
            self.down = max(self.down, max(room, 0.0) / rate)

    def keep_sign(self, j: int, rate: float) -> None:
        """Nonbasic variable j's reduced cost falls at this rate, and must keep its sign."""
        state = self.state
        self.limit(state.direction[j] * state.reduced_cost[j], state.direction[j] * rate)
        if state.is_free(j):
            self.limit(0.0, -state.direction[j] * rate)

    def cost_room(self, j: int) -> tuple[float, float]:
        """The least and the greatest change to the minimised cost of column j."""
        state, row = self.state, self.state.row
        self.down, self.up = -INFINITY, INFINITY
        if state.basic[j]:
            state.inverse.btran_unit(state.inverse_row, self.position[j])
            row.compute(state.inverse_row, state.inverse.row_at, state.direction)
            for k in range(row.count):
                self.keep_sign(row.index[k], row.value[k])
            state.meter.spend(100.0)
        else:
            self.keep_sign(j, -1.0)
        unit = self.scaling.cost_unit / self.scaling.column[j]
        return self.down * unit, self.up * unit

    def rhs_room(self, i: int) -> tuple[float, float]:
        """The least and the greatest change to the bound that row i is on."""
        state, column, j = self.state, self.state.column, self.model.n + i
        self.down, self.up = -INFINITY, INFINITY
        column.clear()
        state.inverse.add_column(column, j, 1.0)
        state.inverse.ftran(column, False)
        for c in range(column.count):
            k = column.index[c]
            self.limit(state.basic_upper[k] - state.basic_value[k], column.value[k])
            self.limit(state.basic_value[k] - state.basic_lower[k], -column.value[k])
        state.meter.spend(100.0)
        return self.down * self.scaling.unit[j], self.up * self.scaling.unit[j]


def is_close(value: float, refined: float) -> bool:
    """To nine digits, in the scaled model. The rates are then about as good."""
    return abs(value - refined) <= CANCELLED * (abs(refined) or 1.0)
