import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from lpdeck.engine.watch import NoVerdict
from lpdeck.problem import altered
from lpdeck.solution import Limit
from tests.formats.models import dense
from tests.models import FAST, INF, assert_proved, every_setting


def two_limits(gap, eps=1e-4):
    """x <= 1 and x >= 1 + gap, and a second variable with a limit of its own."""
    matrix, rhs = [[1, 0], [-1, 0], [0, 1]], [1, -1 - gap, 5]
    return Problem([1, 1], matrix, -INF, rhs, maximize=True, eps=eps)


def largest_miss(problem, x):
    values = np.r_[x, dense(problem) @ x]
    lower = np.r_[problem.column_lower, problem.row_lower]
    return np.maximum(lower - values, values - np.r_[problem.column_upper, problem.row_upper]).max()


def assert_within_eps(problem, solution, iopt=1):
    assert solution.iopt == iopt
    assert largest_miss(problem, solution.x) <= problem.eps * 1.001
    assert f"feasible within its EPS of {problem.eps:g}" in solution.notes[0].text


@every_setting
@pytest.mark.parametrize("gap", [1e-6, 5e-5, 1.9e-4])
def test_a_miss_within_eps_is_solved_with_a_note(gap, settings):
    problem = two_limits(gap)
    solution = lpdeck.solve(problem, **settings)
    assert_within_eps(problem, solution)
    assert solution.x[1] == 5  # a row that needs no widening gets none


@every_setting
@pytest.mark.parametrize(("gap", "eps"), [(2.1e-4, 1e-4), (5e-5, 1e-5), (5e-5, 0), (5e-5, None)])
def test_a_larger_miss_is_infeasible(gap, eps, settings):
    problem = two_limits(gap, eps)
    solution = lpdeck.solve(problem, **settings)
    assert solution.iopt == 2
    assert_proved(problem, solution)


@every_setting
def test_a_feasible_deck_gains_nothing_from_eps(settings):
    solution = lpdeck.solve(two_limits(0), **settings)
    assert (solution.x.tolist(), solution.notes) == ([1, 5], ())


@every_setting
def test_a_small_miss_excuses_no_large_one(settings):
    for rhs in ([1, -1.00005, 5, -6], [5, -6, 1, -1.00005]):
        problem = Problem([1, 1], [[1, 0], [-1, 0], [0, 1], [0, -1]], -INF, rhs, eps=1e-4)
        assert lpdeck.solve(problem, **settings).iopt == 2


@every_setting
def test_a_widened_deck_can_be_unbounded(settings):
    problem = altered(two_limits(5e-5), row_upper=np.array([1, -1.00005, INF]))
    assert_within_eps(problem, lpdeck.solve(problem, **settings), iopt=3)


@every_setting
def test_a_bound_is_not_widened_where_the_1976_rule_would_not_have(settings):
    problem = Problem([1], [[1000]], 1000.01, 1000.01, 0, 1, eps=1e-4)
    assert lpdeck.solve(problem, **settings).iopt == 2


@every_setting
def test_equations_rounded_to_the_card(settings, tmp_path):
    for seed in range(20 if FAST else 3):
        rng = np.random.default_rng(seed)
        matrix, x = rng.normal(size=(7, 4)), rng.uniform(0.1, 1, 4)
        rhs = np.round(matrix @ x, 5)
        problem = Problem(rng.normal(size=4), np.round(matrix, 5), rhs, rhs, eps=1e-4)
        solution = lpdeck.solve(problem, **settings)
        assert largest_miss(problem, solution.x) <= 1e-4 and solution.proof == "tolerance"
        assert solution.x == pytest.approx(x, abs=1e-3)
        on_file = lpdeck.solve(problem, storage="file", scratch=tmp_path, **settings)
        assert on_file.x.tolist() == solution.x.tolist()


@every_setting
@pytest.mark.parametrize(("tolerance", "iopt"), [(1e-4, 1), (1.1e-6, 1), (0.9e-6, 2), (1e-7, 2)])
def test_the_feasibility_tolerance_decides_the_verdict(tolerance, iopt, settings):
    problem = Problem([0, 0, 0], [[1, 1, 1]], 1, 1, 0, 0.333333)
    solution = lpdeck.solve(problem, feasibility_tolerance=tolerance, **settings)
    assert (solution.iopt, solution.proof) == (iopt, "tolerance" if iopt == 1 else "rounding")
    if iopt == 1:
        assert "the largest miss is 1e-06, at row R1" in solution.notes[0].text


def test_linprog_passes_its_tolerance_on():
    options = {"primal_feasibility_tolerance": 1e-4}
    problem = {"A_eq": [[1, 1, 1]], "b_eq": [1], "bounds": (0, 0.333333)}
    assert lpdeck.linprog([0, 0, 0], **problem, options=options).status == 0
    assert lpdeck.linprog([0, 0, 0], **problem).status == 2


@every_setting
def test_a_row_in_small_units_is_no_easier_to_meet(settings):
    assert lpdeck.solve(Problem([0], [[1e-9]], 2e-9, INF, 0, 1), **settings).iopt == 2


@every_setting
def test_many_separate_misses(settings):
    problem = Problem(np.ones(9), np.eye(9), 1.00000001, INF, 0, 1)
    assert lpdeck.solve(problem, **settings).objective == pytest.approx(9, rel=1e-12)


@every_setting
def test_bounds_that_cross_by_rounding(settings):
    solution = lpdeck.solve(Problem([1], [[1]], 0, 1, 0.1 + 0.2, 0.3), **settings)
    assert (solution.objective, solution.proof, solution.notes) == (0.3, "rounding", ())
    solution = lpdeck.solve(Problem([1], [[1]], 0, 1, 0.30000001, 0.3), **settings)
    assert (solution.objective, solution.proof) == (0.3, "tolerance")


@every_setting
def test_a_bound_is_widened_where_the_1976_rule_did_so(settings):
    problem = Problem([1, 0], [[1000, 1000], [0, 1]], [1000, 1.00005], [1000, 1.00005], eps=1e-4)
    assert (
        lpdeck.solve(problem, **settings).iopt == lpdeck.solve(problem, method="report").iopt == 1
    )


@pytest.mark.parametrize("method", ["primal", "dual"])
def test_the_objective_gains_little_from_width_that_is_not_needed(method):
    """Three rows miss by 1e-6 in all. With the whole tolerance each, the optimum would be 0.3."""
    matrix = [[1, 0, 0, 0], [0, 1, 0, 0], [1, 1, -1, 0], [0, 0, 1000, -1]]
    rows = [-INF, -INF, 2.000001, 0], [1, 1, INF, 0]
    problem = Problem([0, 0, 0, 1], matrix, *rows, [0, 0, 0, -INF], maximize=True)
    solution = lpdeck.solve(problem, method=method, feasibility_tolerance=1e-4)
    assert solution.iopt == 1 and abs(solution.objective) < 0.01
    assert largest_miss(problem, solution.x) < 1e-5


@pytest.mark.parametrize(("big", "iopt"), [(10, 1), (1e9, 2)])
def test_the_tolerance_does_not_open_a_closed_plant(big, iopt):
    """x <= M y and y <= 0, though x must be M times 5e-8."""
    problem = Problem([1, 1], [[1, 0], [1, -big], [0, 1]], [big * 5e-8, -INF, -INF], [INF, 0, 0])
    assert lpdeck.solve(problem).iopt == iopt


def test_the_1976_point_is_kept_where_eps_has_moved_it_off_its_basis():
    matrix = [[0, 0.33333], [1.66667, 1.66667], [0, 0.33333]]
    problem = Problem([4, 1], matrix, [-INF, 20, 3], [4, 20, 3], 0, [INF, 9], maximize=True)
    solution = lpdeck.solve(altered(problem, eps=1e-4))
    assert solution.x == pytest.approx([3, 9], abs=5e-5) and len(solution.notes) == 1


@every_setting
def test_a_value_that_is_held_a_hair_beyond_its_optimum(settings):
    """y can grow by a million times what the rows are widened beyond the 1e-11 that is needed."""
    problem = Problem([0, 1], [[1, 1e-6], [1, 0]], [-INF, 1.00000000001], [1, INF], maximize=True)
    assert lpdeck.solve(problem, **settings).objective < 1e-8


def test_a_limit_leaves_the_verdict_that_is_proved(monkeypatch):
    def out_of_time(*_):
        raise NoVerdict("time limit of 1 s reached", Limit.TIME)

    monkeypatch.setattr("lpdeck.solving.near_feasible.solve_by_rule", out_of_time)
    solution = lpdeck.solve(two_limits(5e-8, None))
    assert solution.iopt == 2 and solution.notes[0].text.startswith("time limit of 1 s reached: ")


def test_crossed_bounds_are_named_whatever_else_is_amiss():
    problem = Problem([1], [[1]], 5, 6, 0.30000001, 0.3, eps=1e-4)
    assert "lower bound of 'X1' is above" in lpdeck.solve(problem).notes[0].text
    within = lpdeck.solve(problem.replace(row_lower=0))
    assert within.iopt == 1 and "within the tolerance of 1e-07" in within.notes[0].text
