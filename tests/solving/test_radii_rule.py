"""Rounded data get the answer that was meant, however they are solved; other data, the literal."""

from functools import cache

import numpy as np
import pytest

import lpdeck
from lpdeck import Basis, Problem
from lpdeck.problem import altered
from tests import everyday
from tests.formats.models import dense
from tests.models import FAST, INF, every_setting, highs_verdict, unplanned_problem
from tests.solving.test_near_feasible import largest_miss

SEEDS = range(3 if FAST else 1)
THIRDS = Problem(
    [7, 9, 0, 2],
    np.r_[
        (np.array([[2, -2, -2, 2], [-1, 2, 0, 0], [-1, 0, 2, -2]]) / 3).round(5), np.ones((1, 4))
    ],
    [0, 0, 0, 1],
    [0, 0, 0, 1],
    maximize=True,
)


@cache
def meant(maker, seed):
    model = maker(np.random.default_rng(seed))
    return model, highs_verdict(model).optimum


def ways_to_solve(problem, seed):
    rng, (m, n) = np.random.default_rng(seed), problem.shape
    yield {}
    yield {"method": "primal", "presolve": False}
    yield {"method": "dual", "basis": Basis(rng.integers(0, 4, n), rng.integers(0, 4, m))}


@pytest.mark.parametrize("form", everyday.FORMS)
@pytest.mark.parametrize("maker", everyday.VERDICTS)
@pytest.mark.slow
def test_the_answer_that_was_meant(maker, form):
    write, settings, error = everyday.FORMS[form]
    for seed in SEEDS:
        model, optimum = meant(maker, seed)
        problem = write(model)
        for way in ways_to_solve(problem, seed):
            solution = lpdeck.solve(problem, **settings, **way)
            assert solution.iopt == everyday.VERDICTS[maker], (seed, way)
            if solution.iopt == 1:
                assert solution.objective == pytest.approx(optimum, rel=error, abs=error)
                assert largest_miss(problem, solution.x) <= error * abs(solution.x).max()
            notes = [note.text for note in solution.notes if "1976" not in note.text]
            assert bool(notes) == (solution.proof == "tolerance"), notes
            assert form != "doubles" or not notes


@pytest.mark.parametrize("form", ["float32", "ten digits"])
def test_a_well_posed_answer_is_the_literal_one(form):
    for seed in range(30 if FAST else 5):
        model = unplanned_problem(seed)
        problem = everyday.FORMS[form][0](model.replace(matrix=dense(model) * np.pi / 3))
        solution, literal = lpdeck.solve(problem), lpdeck.solve(problem, exact=True)
        assert (solution.iopt, solution.notes) == (literal.iopt, ()), seed
        assert (solution.objective or 0) == pytest.approx(literal.objective or 0, rel=1e-12)


@every_setting
def test_thirds_on_cards(settings):
    solution = lpdeck.solve(altered(THIRDS, eps=1e-4), **settings)
    assert (round(solution.objective, 4), solution.proof) == (5.75, "tolerance")
    ((_, note),) = solution.notes
    assert "such as -0.33333" in note and "--exact" in note and "1976" not in note


def test_short_decimals_are_rounded_only_if_the_user_says_so():
    assert lpdeck.solve(THIRDS).objective == pytest.approx(1)
    assert lpdeck.solve(THIRDS, digits=5).objective == pytest.approx(5.75, abs=1e-4)
    assert lpdeck.solve(altered(THIRDS, eps=1e-4), digits=12).objective == pytest.approx(1)
    rows = {"A_eq": dense(THIRDS), "b_eq": THIRDS.row_lower}
    found = lpdeck.linprog(-THIRDS.cost, **rows, options={"digits": 5})
    assert found.fun == pytest.approx(-5.75, abs=1e-4)
    deck = 4, 4, 1e-7, [2] * 4, *[[0] * 4] * 3, THIRDS.cost, THIRDS.row_lower, dense(THIRDS)
    for subroutine in (lpdeck.lpcore, lpdeck.lpfile):
        assert subroutine(*deck, digits=5)[1][0] == pytest.approx(5.75, abs=1e-4)


@pytest.mark.parametrize("settings", [{"digits": 0}, {"digits": 2.5}, {"digits": 5, "exact": True}])
def test_wrong_digits_are_refused(settings):
    with pytest.raises(lpdeck.ProblemError, match="digits"):
        lpdeck.solve(THIRDS, **settings)


@every_setting
def test_the_radii_of_bounds_never_overrule_an_optimum(settings):
    """The two limits differ by less than their radii, and the optimum is a billion times that."""
    limits = np.float32(1 / 3), np.nextafter(np.float32(1 / 3), np.float32(1))
    problem = Problem(
        [0, 1], [[1, 0], [1, 1e-9]], [limits[0], -INF], [INF, limits[1]], maximize=True
    )
    solution = lpdeck.solve(problem, **settings)
    assert solution.objective == pytest.approx(1e9 * 2.0**-25, rel=1e-8)
    assert solution.proof != "tolerance"


def test_cut_off_digits_need_more_than_the_radii():
    matrix = np.floor(1e5 * (dense(THIRDS) * 3).round() / 3) / 1e5
    problem = THIRDS.replace(matrix=matrix, eps=1e-4)
    assert lpdeck.solve(problem, method="dual").objective == pytest.approx(5.75, abs=1e-3)


def stock_control(levels=40, mean=3.7):
    """Its chances of a large demand fall to 1e-27, step by step."""
    demand = np.cumprod(np.r_[np.exp(-mean), mean / np.arange(1, levels)])
    columns, cost = [], []
    for stock in range(levels):
        for order in (0, 6, 12):
            level, moves = min(stock + order, levels - 1), np.zeros(levels)
            moves[1 : level + 1], moves[0] = demand[:level][::-1], demand[level:].sum()
            columns.append([*(np.eye(levels)[stock] - moves), 1])
            cost.append(8 * (order > 0) + 0.3 * level + 40 * moves[0])
    sides = np.eye(levels + 1)[-1]
    return Problem(cost, np.transpose(columns), sides, sides)


@pytest.mark.skipif(not FAST, reason="too slow in this build")
@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("mean", [2.2, 3.7, 6.1])
def test_long_tails_cause_no_stall(mean, method):
    problem = stock_control(mean=mean)
    solution = lpdeck.solve(problem, method=method, max_iterations=2000)
    assert solution.objective == pytest.approx(highs_verdict(problem).optimum, rel=1e-6)
    assert (solution.proof, solution.notes) == ("rounding", ())


@pytest.mark.skipif(not FAST, reason="too slow in this build")
def test_digits_in_doubt_get_no_long_run_in_fractions():
    rng, points, steps = np.random.default_rng(1), np.linspace(0, 1, 80), []
    matrix = np.c_[np.vander(points, 22), np.eye(80), -np.eye(80)]
    values, counts = np.cos(5 * points) + rng.normal(0, 0.1, 80), [22, 160]
    problem = Problem(
        np.repeat([0, 1], counts), matrix, values, values, np.repeat([-INF, 0], counts)
    )
    solution = lpdeck.solve(problem, on_step=steps.append)
    assert solution.iopt == 1 and solution.objective < 80 * 0.1
    assert sum(step.method == "exact" for step in steps) <= 1


@pytest.mark.parametrize("form", ["doubles", "float32"])
def test_1e30_for_no_bound_does_not_multiply_the_rounding(form):
    model, optimum = meant(everyday.hedge, 0)
    problem = everyday.FORMS[form][0](model).replace(column_lower=-1e30, column_upper=1e30)
    assert lpdeck.solve(problem).objective == pytest.approx(optimum, rel=1e-5)


@pytest.mark.skipif(not FAST, reason="too slow in this build")
@pytest.mark.parametrize("seed", range(4))
def test_an_optimum_that_is_not_unique_is_not_called_infeasible(seed):
    """The least spread of the temperatures in a rod, which may all rise together."""
    rng, n = np.random.default_rng(seed), 200
    steps, heat, eye = np.diff(np.eye(n), axis=0), rng.normal(size=n), np.eye(n)
    flows, heat = steps.T @ (rng.uniform(0.5, 2, (n - 1, 1)) * steps), heat - heat.mean()
    ends = np.repeat([[0, 0], [-1, 0], [0, 1]], n, axis=0)
    sides = (np.r_[heat, np.full(2 * n, bound)] for bound in (-INF, 0))
    model = Problem(np.r_[0 * heat, 1, -1], np.c_[np.r_[flows, eye, -eye], ends], *sides, -INF)
    rounded = lpdeck.solve(everyday.FORMS["float32"][0](model))
    assert rounded.objective == pytest.approx(lpdeck.solve(model).objective, rel=1e-2)
