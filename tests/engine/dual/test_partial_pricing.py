"""Wide models, on which the dual method leaves columns out of its pivot rows."""

import numpy as np
import pytest

import lpdeck
from lpdeck.solution import INFEASIBLE, OPTIMAL
from tests.engine.uncompiled import source, state_of
from tests.models import FAST, INF, assert_solves, highs_verdict

KINDS = ("covering", "costless", "infeasible", "unbounded", "boxed", "phase-one")


def wide(seed, kind):
    rng = np.random.default_rng(seed)
    m, n = 60, 900
    matrix = (rng.random((m, n)) < 5 / m) * 1.0
    cost = rng.integers(1, 100, n)
    if kind == "covering":  # costs that are nearly alike make for many pivots
        return lpdeck.Problem(cost + 500, matrix, 1)
    if kind == "infeasible":  # every row once, with too few columns to do it
        lower, upper = np.r_[np.ones(m), 0], np.r_[np.ones(m), m / 10]
        return lpdeck.Problem(cost, np.vstack([matrix, np.ones(n)]), lower, upper)
    if kind == "unbounded":  # one column has a reward, and none a limit
        return lpdeck.Problem(np.r_[cost[1:] + 500, -1], matrix, 1)
    if kind == "costless":  # the least share of the demand that one dear column must meet
        capacity = np.r_[np.ones(n), 0]
        rows = np.vstack([np.c_[matrix * rng.random((m, n)), np.ones(m)], capacity])
        return lpdeck.Problem(1 - capacity, rows, np.r_[np.ones(m), 0], np.r_[np.full(m, INF), 5])
    matrix *= rng.normal(size=(m, n))
    rhs = matrix @ rng.random(n) / 10
    if kind == "boxed":
        return lpdeck.Problem(cost - 10, matrix, rhs, rhs, 0, rng.integers(1, 4, n))
    return lpdeck.Problem(cost + 100 * rng.normal(size=m) @ matrix, matrix, rhs, rhs, 0, INF)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_the_answer_is_that_of_highs(kind):
    for seed in range(8 if FAST else 1):
        case = highs_verdict(wide(seed, kind))
        assert_solves(case, lpdeck.solve(case.problem, method="dual"))


def dual_method(state):
    trigger = source("engine.crash.trigger").CrashTrigger(state)
    return source("engine.dual.method").Dual(state, trigger)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_columns_are_excluded_on_the_way_and_none_at_the_end(kind):
    problem = wide(0, kind)
    state, excluded = state_of(problem), []
    dual, compute = dual_method(state), state.row.compute

    def watched(*arguments):
        compute(*arguments)
        pricing, row = dual.partial_pricing, state.row
        excluded.append(pricing.excluded_count)
        if pricing.excluded_count:
            assert all(pricing.excluded[j] != 2 for j in row.index[: row.count] if j < 900)

    state.row.compute = watched
    assert dual.run(10_000, True) == (INFEASIBLE if kind == "infeasible" else OPTIMAL)
    assert max(excluded) >= 900 / 4
    assert dual.partial_pricing.excluded_count == 0
    state.refresh_duals(False)
    assert state.dual_infeasibility() == 0
    assert all(state.direction[j] or state.basic[j] for j in range(900))


def test_an_excluded_column_that_changes_sign_is_flipped_or_shifted():
    """Row 0 has the dual 10 once column 0 is basic. The reduced costs are then the costs - 10."""
    cost, upper = [10, 2, 2, 9.9, 50, 50], [INF, INF, 3, INF, INF, INF]
    state = state_of(lpdeck.Problem(cost, [[1] * 6], 4, INF, 0, upper))
    dual = dual_method(state)
    pricing = dual.partial_pricing
    pricing.exclude_columns()
    assert pricing.excluded_count == 0  # no movement is known yet
    pricing.exclude_columns()
    assert pricing.excluded_count == 6

    state.row.partition(state.basic)  # so that column 0 can enter
    state.ftran_column(0)
    state.inverse.btran_unit(state.inverse_row, 0)
    state.change_basis(0, 0, 4.0, True)
    margin = pricing.margin
    dual.price_all_columns()
    assert list(state.value[1:6]) == [8, 3, 0, 0, 0]  # 8 is an artificial bound
    assert state.cost[3] == pytest.approx(10)
    assert pricing.added_bounds and pricing.margin == 2 * margin
    assert state.dual_infeasibility() == 0


def test_a_model_that_is_not_wide_is_priced_in_full():
    state = state_of(lpdeck.Problem(np.ones(8), np.ones((2, 8)), 1))
    assert not dual_method(state).partial_pricing.enabled
