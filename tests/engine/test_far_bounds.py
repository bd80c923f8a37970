import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from lpdeck.problem import altered
from tests.models import FAST, INF, assert_solves, every_setting, random_case
from tests.oracle import exact_answer

SIDES = ("row_lower", "row_upper", "column_lower", "column_upper")


@every_setting
@pytest.mark.parametrize("far", [99999999, 1e12, 1e30])
def test_a_huge_number_for_no_bound_changes_nothing(far, settings):
    for seed in range(30 if FAST else 3):
        case = random_case(seed, ("plain", "free", "redundant")[seed % 3], seed % 2 + 1)
        sides = {side: np.clip(getattr(case.problem, side), -far, far) for side in SIDES}
        problem = altered(case.problem, **sides, eps=1e-4)
        assert_solves(case._replace(problem=problem), lpdeck.solve(problem, **settings))


@every_setting
def test_a_far_bound_that_binds_is_kept(settings):
    problem = Problem([-1, 0, 1], [[0, 1, -1]], 0.5, 0.5, [0, -1e30, 0], [1e9, 1e30, 1e30])
    solution = lpdeck.solve(problem, **settings)
    assert solution.x.tolist() == [1e9, 0.5, 0]


@every_setting
def test_ranges_start_from_the_near_point(settings):
    problem = Problem([1, -1], [[1, -1]], 0.5, INF, -1e30, 1e30)
    solution = lpdeck.solve(problem, **settings)
    assert solution.objective == 0.5
    ((low, high),) = lpdeck.ranges(problem, solution).rhs
    assert low < -1e29 and high > 1e29


@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("far", [1e10, 1e30])
@pytest.mark.slow
def test_many_far_bounds_that_bind_cost_few_pivots(far, method):
    for seed in range(6 if FAST else 1):
        problem = random_case(seed, "plain", 1, 30 if FAST else 12).problem
        problem = altered(problem, cost=-problem.cost, row_upper=np.full(problem.shape[0], INF))
        problem = altered(
            problem, **{s: np.clip(getattr(problem, s), -far, far) for s in SIDES[2:]}
        )
        solution = lpdeck.solve(problem, method=method, max_iterations=5 * sum(problem.shape))
        assert solution.objective == pytest.approx(float(exact_answer(problem)[1]), rel=1e-11)
