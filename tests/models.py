"""Seeded problems whose answers are known by construction, and a plain check of any proof.

All data are small whole numbers times powers of two, so the construction is exact.
"""

from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from lpdeck import Problem
from lpdeck.memory.native import COMPILED
from lpdeck.problem import altered
from lpdeck.proof import verify
from tests.analysis.cases import highs_model
from tests.formats.models import dense

INF = np.inf
# Whether this build is quick enough for the heavy cases. A checked one holds Cython's complaint.
FAST = COMPILED and b"Out of bounds on buffer access" not in Path(verify.__file__).read_bytes()
METHODS = ("auto", "report", "primal", "dual")
SETTINGS = [{"method": m, "presolve": p} for m in METHODS for p in (True, False)]
KINDS = ("plain", "sparse", "boxed", "free", "degenerate", "redundant", "rowless", "scaled", "wide")
# The shares of: a lower bound, an upper bound, both, fixed, and free.
ROW_SHARES = (0.25, 0.25, 0.2, 0.25, 0.05)
COLUMN_SHARES = {"boxed": (0, 0, 0.9, 0.1, 0), "free": (0.2, 0.1, 0.1, 0, 0.6)}
USUAL_COLUMN_SHARES = (0.4, 0.1, 0.3, 0.1, 0.1)

every_setting = pytest.mark.parametrize(
    "settings", SETTINGS, ids=[s["method"] + "-presolve" * s["presolve"] for s in SETTINGS]
)


class Case(NamedTuple):
    problem: Problem
    iopt: int
    optimum: float | None


def random_case(seed, kind="plain", iopt=1, size=10):
    """A problem of up to about `size` rows and columns, with this verdict.

    `redundant` has empty and repeated rows and columns. `scaled` has rows and columns in units
    from 1e-3 to 1e3; in `wide` each entry has a size of its own, which no scaling evens out.
    """
    rng = np.random.default_rng([seed, KINDS.index(kind), iopt])
    matrix = _matrix(rng, kind, size)
    tight = 0.9 if kind == "degenerate" else 0.6
    x = rng.integers(-4, 5, matrix.shape[1]) * (rng.random(matrix.shape[1]) > tight - 0.4)
    row_lower, row_upper, duals = _bounds(rng, matrix @ x, ROW_SHARES, tight)
    lower, upper, reduced = _bounds(rng, x, COLUMN_SHARES.get(kind, USUAL_COLUMN_SHARES), tight)
    cost = duals @ matrix + reduced
    optimum = cost @ x
    if iopt == 2 and kind == "rowless":
        lower[0], upper[0] = x[0] + 1, x[0]
    elif iopt == 2:  # ask for more than the optimum
        matrix = np.vstack([matrix, cost])
        row_lower, row_upper = np.r_[row_lower, -INF], np.r_[row_upper, optimum - 1]
        cost = rng.integers(-5, 6, len(cost))
    elif iopt == 3:  # a new column makes up for a move of the others, at a profit
        ray = rng.integers(-2, 3, len(x)) * (rng.random(len(x)) < 3 / len(x))
        matrix, cost = np.c_[matrix, -matrix @ ray], np.r_[cost, -cost @ ray - 1]
        lower = np.r_[np.where(ray < 0, -INF, lower), 0]
        upper = np.r_[np.where(ray > 0, INF, upper), INF]
    sense, constant = rng.choice([-1, 1]), rng.integers(-1, 2) * 2.5
    problem = Problem(
        sense * cost, matrix, row_lower, row_upper, lower, upper,
        maximize=sense < 0, constant=constant, name=f"{kind}-{iopt}-{seed}",
    )  # fmt: skip
    if kind == "scaled":
        problem = rescaled(problem, *(2.0 ** rng.integers(-10, 11, k) for k in problem.shape))
    return Case(problem, iopt, sense * optimum + constant if iopt == 1 else None)


def _matrix(rng, kind, size):
    m, n = rng.integers(max(1, size // 4), size + 1, 2)
    m = 0 if kind == "rowless" else m
    largest = 1 if kind == "degenerate" else 5
    density = 2 / max(m, n) if kind == "sparse" else min(0.5, 8 / max(m, n))
    matrix = rng.integers(-largest, largest + 1.0, (m, n)) * (rng.random((m, n)) < density) * 1.0
    if kind == "wide":
        matrix *= 2.0 ** rng.integers(-7, 8, (m, n))
    if kind == "redundant":
        for _ in range(2):
            copies = matrix[rng.integers(len(matrix), size=3)] * rng.integers(-2, 3, (3, 1))
            matrix = rng.permutation(np.vstack([matrix, copies, copies[0] + matrix[0]])).T
    return matrix


def _bounds(rng, centre, shares, tight):
    """Bounds that `centre` meets, and multipliers that prove it the minimum."""
    count = len(centre)
    kind = rng.choice(5, count, p=shares)
    below, above = rng.integers(1, 6, (2, count)) * (kind != 3)
    on_lower = (kind == 0) | ((kind == 2) & (rng.random(count) < 0.5))
    binds = rng.random(count) < tight
    lower = np.where(np.isin(kind, (1, 4)), -INF, centre - below * ~(binds & on_lower))
    upper = np.where(np.isin(kind, (0, 4)), INF, centre + above * ~(binds & ~on_lower))
    up, down = rng.integers(1, 5, (2, count)) * (rng.random(count) > tight - 0.4)
    return lower, upper, up * (lower == centre) - down * (upper == centre)


def rescaled(problem, rows, columns):
    """The same problem with each row and each column multiplied by a positive factor."""
    start, index, value = problem.matrix
    value = value * rows[index] * np.repeat(columns, np.diff(start))
    return altered(
        problem,
        cost=problem.cost * columns,
        matrix=problem.matrix._replace(value=value),
        row_lower=problem.row_lower * rows,
        row_upper=problem.row_upper * rows,
        column_lower=problem.column_lower / columns,
        column_upper=problem.column_upper / columns,
    )


def unplanned_problem(seed, size=10):
    """Rounded normal data with no answer built in: ask `highs_verdict`."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, size + 1, 2)
    matrix = np.round(rng.normal(size=(m, n)) * (rng.random((m, n)) < min(0.6, 8 / n)), 2)
    x = np.round(rng.normal(size=n), 1)
    activity = matrix @ x + rng.integers(-9, 10, m) * (rng.random(m) < 1 / m)
    rows = _bounds(rng, activity, ROW_SHARES, 0.2)[:2]
    columns = _bounds(rng, x, USUAL_COLUMN_SHARES, 0.2)[:2]
    cost = np.round(rng.normal(size=n), 2)
    return Problem(cost, matrix, *rows, *columns, maximize=rng.random() < 0.5, name=f"any-{seed}")


def highs_verdict(problem):
    """The Case as HiGHS sees it; IOPT is None where it reaches no verdict."""
    highs = highs_model(problem)
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    iopt = {"Optimal": 1, "Infeasible": 2, "Unbounded": 3}.get(status)
    return Case(problem, iopt, highs.getObjectiveValue() + problem.constant if iopt == 1 else None)


def assert_solves(case, solution, tolerance=1e-6):
    """The verdict and the optimum are the case's, and the proof holds."""
    assert solution.iopt == case.iopt, (case.problem.name, solution.iopt, solution.reason)
    if case.iopt == 1:
        expected = pytest.approx(case.optimum, rel=tolerance, abs=tolerance)
        assert solution.objective == expected, case.problem.name
    assert_proved(case.problem, solution, tolerance)


def assert_proved(problem, solution, tolerance=1e-6):
    """Check a solution's proof with numpy alone."""
    matrix = _operator(problem)
    rows, columns = (
        (problem.row_lower, problem.row_upper),
        (problem.column_lower, problem.column_upper),
    )
    assert solution.iopt in (1, 2, 3), solution.reason
    if solution.iopt == 2:
        assert solution.x is None and solution.objective is None
        if all((lower <= upper).all() for lower, upper in (rows, columns)):
            y = solution.farkas
            pull = _without_noise(y @ matrix, 1e-9 * (abs(y) @ abs(matrix)))
            assert _least(y, *rows) + _least(-pull, *columns) > 0
        return
    x, sense = solution.x, -1 if problem.maximize else 1
    activity, room = matrix @ x, tolerance * (1 + 1e-3 * (abs(matrix) @ abs(x)))
    assert (columns[0] <= x).all() and (x <= columns[1]).all()
    assert (rows[0] - room <= activity).all() and (activity <= rows[1] + room).all()
    assert (abs(solution.row_activity - activity) <= room).all()
    if solution.iopt == 3:
        ray = solution.ray
        drift = _without_noise(matrix @ ray, 1e-9 * (abs(matrix) @ abs(ray)))
        for move, (lower, upper) in ((ray, columns), (drift, rows)):
            assert np.isinf(np.where(move > 0, upper, lower)[move != 0]).all()
        assert sense * problem.cost @ ray < 0
        return
    y, value = solution.duals, problem.cost @ x
    noise = tolerance * (1 + 1e-3 * (abs(problem.cost) + abs(y) @ abs(matrix)))
    reduced = problem.cost - y @ matrix
    assert (abs(solution.reduced_costs - reduced) <= noise).all()
    counted = _without_noise(reduced, noise)
    if solution.proof == "tolerance":  # the optimum is that of the rows as x meets them
        rows = np.minimum(rows[0], activity), np.maximum(rows[1], activity)
    bound = _least(sense * y, *rows) + _least(sense * counted, *columns)
    bound = sense * bound + (reduced - counted) @ x
    allowed = tolerance * max(1, abs(value)) + 1e-6 * noise @ abs(x)
    assert abs(bound - value) <= allowed
    assert abs(solution.objective - problem.constant - value) <= allowed


def _operator(problem):
    if problem.shape[0] * problem.shape[1] < 100_000:
        return dense(problem)
    from scipy.sparse import csc_array

    return csc_array(problem.matrix[::-1], problem.shape, copy=True)


def _without_noise(values, noise):
    return np.where(abs(values) > noise, values, 0.0)


def _least(weights, lower, upper):
    """The minimum of `weights @ v` between the bounds."""
    return weights[weights != 0] @ np.where(weights > 0, lower, upper)[weights != 0]
