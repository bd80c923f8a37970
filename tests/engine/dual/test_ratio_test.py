"""The dual ratio test on one row, whose slack is basic and infeasible by the row's bound."""

import numpy as np
import pytest

from lpdeck import Problem
from tests.engine.uncompiled import TOLERANCE, source, state_of
from tests.models import INF


def choose(cost, row, demand, upper=INF, lower=0, at_upper=(), sign=1):
    """The entering variable, or None, and the flips, for sign * row . x >= sign * demand."""
    limits = (demand, INF) if sign > 0 else (-INF, demand)
    state = state_of(Problem(cost, [row], *limits, lower, upper), at_upper=at_upper)
    state.inverse.btran_unit(state.inverse_row, 0)
    state.row.compute(state.inverse_row, state.inverse.row_at, state.direction)
    test = source("engine.dual.ratio_test").DualRatioTest(state)
    chosen = test.choose(sign, state.primal_infeasibility())
    if chosen < 0:
        return None, []
    return state.row.index[chosen], sorted(test.flips[: test.flip_count])


def test_the_least_ratio_enters():
    assert choose([6, 4, 9, 1], [2, 2, 1, -1], 5) == (1, [])
    assert choose([6, 4, 9, 1], [-2, -2, -1, 1], -5, sign=-1) == (1, [])


def test_a_variable_at_its_upper_bound_enters_by_falling():
    assert choose([3, -2, -1], [1, -1, 1], 5, [INF, 0, 0], [0, -9, -9], [1, 2]) == (1, [])


@pytest.mark.parametrize("entry", [1, -1])
def test_a_free_variable_enters_at_once(entry):
    assert choose([1, 0], [1, entry], 5, lower=[0, -INF]) == (1, [])


def test_without_a_candidate_the_dual_is_unbounded():
    assert choose([1, 1], [-1, -2], 5) == (None, [])
    assert choose([1, 1], [-1, 1e-10], 5) == (None, [])  # below the pivot tolerance


@pytest.mark.parametrize(
    ("demand", "expected"),
    [(1, (0, [])), (2, (0, [])), (3, (1, [0])), (5, (2, [0, 1])), (7, (None, []))],
)
def test_each_flip_takes_its_range_off_the_slope(demand, expected):
    assert choose([1, 2, 3], [1, 1, 1], demand, upper=2) == expected


def test_no_step_passes_a_variable_that_is_not_boxed():
    assert choose([1, 2, 3], [1, 1, 1], 100, upper=[2, INF, 2]) == (1, [0])


def test_harris_takes_the_larger_pivot_only_within_the_tolerance():
    assert choose([1, 10 * (1 + TOLERANCE / 2)], [1, 10], 5) == (1, [])
    assert choose([1, 10 * (1 + TOLERANCE * 2)], [1, 10], 5) == (0, [])


def test_a_breakpoint_passed_within_the_tolerance_is_not_flipped():
    assert choose([1, 1 + TOLERANCE / 2], [1, 1], 3, upper=2) == (1, [])


def test_the_step_is_shortened_to_avoid_a_small_pivot():
    assert choose([1, 2, 3e-3], [1, 1, 1e-3], 5, upper=[2, 2, INF]) == (1, [0])


@pytest.mark.parametrize("seed", range(20))
def test_the_step_solves_the_continuous_knapsack_problem(seed):
    rng = np.random.default_rng(seed)
    cost, row, upper = rng.uniform(1, 5, (3, 30))
    demand = rng.uniform(0.05, 0.95) * row @ upper
    order = np.argsort(cost / row)
    full = np.searchsorted(np.cumsum((row * upper)[order]), demand)
    assert choose(cost, row, demand, upper) == (order[full], sorted(order[:full]))
