"""The primal ratio test for one column x that enters the slack basis. Row i is column[i] * x."""

import numpy as np
import pytest

from lpdeck import Problem
from tests.engine.uncompiled import TOLERANCE, source, state_of
from tests.models import INF


def choose(column, row_lower=-INF, row_upper=INF, lower=0, upper=INF, falls=False):
    """The leaving row or None, the length of the step, and the bound that the row reaches."""
    problem = Problem([1 if falls else -1], np.c_[column], row_lower, row_upper, lower, upper)
    state = state_of(problem, at_upper=[0] * falls)
    primal = source("engine.primal.method").Primal(state, None)
    primal.reset_weights()
    primal.choose_phase()
    state.ftran_column(0)
    test = primal.ratio_test
    test.choose(0, primal.phase)
    if test.position < 0:
        return None, test.length, None
    # A slack is the negative of its row, so its upper bound is the row's lower.
    return state.basic_index[test.position] - 1, test.length, "lower" if test.at_upper else "upper"


def test_the_first_row_to_reach_a_bound_leaves():
    assert choose([1, 2, -1], row_upper=[5, 8, 1]) == (1, 4, "upper")
    assert choose([1, 2, -1], [-1, -1, -3], [5, 8, 1]) == (2, 3, "lower")


def test_a_variable_that_falls_from_its_upper_bound():
    assert choose([1, -2], -9, [1, 6], lower=-INF, upper=0, falls=True) == (1, 3, "upper")


def test_the_entering_variable_flips_if_its_own_bound_is_nearer():
    assert choose([1, 2], row_upper=[5, 8], upper=3) == (None, 3, None)


def test_nothing_blocks_a_ray():
    assert choose([-1, 0], row_upper=5) == (None, INF, None)
    assert choose([-1, 1e-10], row_upper=5) == (None, INF, None)  # below the pivot tolerance


def test_harris_takes_the_larger_pivot_only_within_the_tolerance():
    assert choose([1, 10], row_upper=[1, 10 * (1 + TOLERANCE / 2)])[0] == 1
    assert choose([1, 10], row_upper=[1, 10 * (1 + TOLERANCE * 2)])[0] == 0


def test_the_largest_pivot_leaves_among_degenerate_rows():
    assert choose([1, 3, 2], row_upper=0) == (1, 0, "upper")


def test_a_row_just_beyond_its_bound_gives_a_negative_length():
    assert choose([1], row_upper=-TOLERANCE / 2) == (0, -TOLERANCE / 2, "upper")


def test_a_long_step_passes_rows_that_become_feasible():
    assert choose([1, 1, 1], row_lower=[1, 2, 3]) == (2, 3, "lower")


def test_a_long_step_ends_where_the_infeasibility_stops_falling():
    """The last row gets worse at the rate 1.5, so the slope is 1.5, then 0.5, then -0.5."""
    assert choose([1, 1, 1, -1.5], row_lower=[1, 2, 3, 1]) == (1, 2, "lower")


def test_a_long_step_makes_no_row_infeasible():
    assert choose([1, 1, 1], [1, 5, -INF], [INF, INF, 3]) == (2, 3, "upper")
    assert choose([1, 1], [1, 5], [2, INF]) == (0, 2, "upper")


def test_a_long_step_is_shortened_to_avoid_a_small_pivot():
    assert choose([1, 0.01], row_lower=[1, 0.05]) == (0, 1, "lower")
    assert choose([1, 1, 1e-4], [1, 5, -INF], [INF, INF, 3e-4]) == (0, 1, "lower")


@pytest.mark.parametrize("seed", range(20))
def test_a_long_step_minimises_the_sum_of_infeasibilities(seed):
    rng = np.random.default_rng(seed)
    column, demand = rng.uniform(1, 3, (2, 20))
    column[:4] *= -1
    steps = demand[4:] / column[4:]
    sums = np.maximum(demand - np.outer(steps, column), 0).sum(axis=1)
    assert choose(column, demand) == (4 + sums.argmin(), steps[sums.argmin()], "lower")
