"""The classic traps of the simplex method."""

import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from tests.formats.models import dense
from tests.models import FAST, INF, Case, assert_solves, every_setting, highs_verdict


def klee_minty(n):
    """The largest reduced cost visits all 2^n vertices."""
    i, j = np.indices((n, n))
    matrix = np.where(i > j, 2.0 ** (i - j + 1), i == j)
    powers = np.arange(n)
    problem = Problem(2.0 ** powers[::-1], matrix, -INF, 5.0 ** (powers + 1), maximize=True)
    return Case(problem, 1, 5.0**n)


def at_most(cost, matrix, rhs):
    return Problem(cost, matrix, -INF, rhs, maximize=True)


CYCLING = {
    "Beale": Case(
        at_most(
            [0.75, -150, 0.02, -6],
            [[0.25, -60, -0.04, 9], [0.5, -90, -0.02, 3], [0, 0, 1, 0]],
            [0, 0, 1],
        ),
        1,
        0.05,
    ),
    "Kuhn": Case(
        at_most(
            [2, 3, -1, -12], [[-2, -9, 1, 9], [1 / 3, 1, -1 / 3, -2], [2, 3, -1, -12]], [0, 0, 2]
        ),
        1,
        2,
    ),
    "Marshall and Suurballe": Case(
        at_most(
            [10, -57, -9, -24],
            [[0.5, -5.5, -2.5, 9], [0.5, -1.5, -0.5, 1], [1, 0, 0, 0]],
            [0, 0, 1],
        ),
        1,
        1,
    ),
    # This one cycles even where the largest pivot breaks ties.
    "Hall and McKinnon": Case(
        at_most([2.3, 2.15, -13.55, -0.4], [[0.4, 0.2, -1.4, -0.2], [-7.8, -1.4, 7.8, 0.4]], 0),
        3,
        None,
    ),
}


@every_setting
def test_klee_minty_cubes(settings):
    for n in (3, 8) if settings["method"] == "report" else (3, 8, 14, 20):
        case = klee_minty(n)
        assert_solves(case, lpdeck.solve(case.problem, **settings))


@every_setting
@pytest.mark.parametrize("name", CYCLING)
def test_cycling_examples_and_their_duals(name, settings):
    case = CYCLING[name]
    problem = case.problem
    assert_solves(case, lpdeck.solve(problem, max_iterations=200, **settings))
    dual = Problem(problem.row_upper, dense(problem).T, problem.cost)
    dual_case = Case(dual, {1: 1, 3: 2}[case.iopt], case.optimum)
    assert_solves(dual_case, lpdeck.solve(dual, max_iterations=200, **settings))


def test_a_cycle_of_the_1976_rule_is_told():
    (note,) = lpdeck.solve(CYCLING["Hall and McKinnon"].problem, method="report").notes
    assert "the 1976 rule cycles" in note.text


@pytest.mark.skipif(not FAST, reason="too slow in this build")
def test_an_endless_run_of_the_1976_rule_is_handed_over():
    case = klee_minty(15)
    solution = lpdeck.solve(case.problem, method="report")
    assert_solves(case, solution)
    assert "takes too many steps" in solution.notes[0].text


@every_setting
@pytest.mark.parametrize("costs", [1, 3, 100])
def test_assignment(costs, settings):
    """Every vertex is degenerate in half its rows, and one row is redundant."""
    n = 25 if FAST else 6
    matrix = np.vstack([np.kron(np.eye(n), np.ones(n)), np.kron(np.ones(n), np.eye(n))])
    problem = Problem(np.random.default_rng(costs).integers(1, costs + 1, n * n), matrix, 1, 1)
    assert_solves(highs_verdict(problem), lpdeck.solve(problem, **settings))


@every_setting
def test_many_rows_through_one_vertex(settings):
    rng, (m, n) = np.random.default_rng(0), (300, 30) if FAST else (30, 6)
    matrix = rng.integers(-3, 4, (m, n))
    problem = at_most(rng.integers(0, 2, m) @ matrix, matrix, 0)
    assert_solves(Case(problem, 1, 0), lpdeck.solve(problem, **settings))


@every_setting
@pytest.mark.parametrize("n", [4, 6, 8, 10, 12])
@pytest.mark.slow
def test_hilbert_matrices(n, settings):
    matrix = 1 / (1 + np.add.outer(np.arange(n), np.arange(n)))
    sums = matrix.sum(axis=1)
    problem = at_most(sums, matrix, sums)
    assert_solves(Case(problem, 1, sums.sum()), lpdeck.solve(problem, **settings))


@every_setting
def test_growth_along_a_chain(settings):
    """Each variable is at most twice the last, so the values span twelve orders of magnitude."""
    n = 41
    first = np.eye(n)[0]
    problem = at_most(first[::-1], np.eye(n) - 2 * np.eye(n, k=-1), first)
    assert_solves(Case(problem, 1, 2.0**40), lpdeck.solve(problem, **settings))
