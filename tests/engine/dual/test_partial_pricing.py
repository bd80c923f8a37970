"""Wide models, on which the dual method leaves columns out of its pivot rows."""

import numpy as np
import pytest

import lpdeck
from tests.models import FAST, INF, assert_solves, highs_verdict


def wide(seed, kind):
    rng = np.random.default_rng(seed)
    m, n = (60, 900) if FAST else (25, 200)
    matrix = (rng.random((m, n)) < 5 / m) * 1.0
    cost = rng.integers(1, 100, n)
    if kind == "covering":
        return lpdeck.Problem(cost, matrix, 1)
    if kind == "infeasible":  # every row once, with too few columns to do it
        lower, upper = np.r_[np.ones(m), 0], np.r_[np.ones(m), m / 9]
        return lpdeck.Problem(cost, np.vstack([matrix, np.ones(n)]), lower, upper)
    if kind == "unbounded":  # one column has a reward, and none a limit
        return lpdeck.Problem(np.r_[cost[1:], -1], matrix, 1)
    if kind == "costless":  # the least share of the demand that one dear column must meet
        capacity = np.r_[np.ones(n), 0]
        rows = np.vstack([np.c_[matrix * rng.random((m, n)), np.ones(m)], capacity])
        return lpdeck.Problem(1 - capacity, rows, np.r_[np.ones(m), 0], np.r_[np.full(m, INF), 5])
    matrix *= rng.normal(size=(m, n))
    rhs = matrix @ rng.random(n) / 10
    if kind == "boxed":
        return lpdeck.Problem(cost - 10, matrix, rhs, rhs, 0, rng.integers(1, 4, n))
    return lpdeck.Problem(cost + 100 * rng.normal(size=m) @ matrix, matrix, rhs, rhs, 0, INF)


@pytest.mark.parametrize(
    "kind", ["covering", "costless", "infeasible", "unbounded", "boxed", "phase-one"]
)
def test_the_answer_is_that_of_highs(kind):
    for seed in range(8 if FAST else 1):
        case = highs_verdict(wide(seed, kind))
        assert_solves(case, lpdeck.solve(case.problem, method="dual"))
