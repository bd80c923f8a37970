"""Noise and far bounds change neither the answer nor, by much, the way to it."""

import numpy as np
import pytest

import lpdeck
from lpdeck.problem import altered
from tests.formats.models import dense
from tests.models import FAST, INF, assert_solves, random_case

SEEDS = range(20 if FAST else 3)


def noisy(problem, seed):
    rng, matrix = np.random.default_rng(seed), dense(problem)
    # In a line that is otherwise empty, noise is all there is, and counts at face value.
    noise = rng.normal(size=matrix.shape) * 1e-17 * np.outer(matrix.any(1), matrix.any(0))
    return altered(problem, matrix=lpdeck.Problem(problem.cost, matrix + noise).matrix)


def far(problem, _):
    return altered(problem, column_upper=np.minimum(problem.column_upper, 1e10))


@pytest.mark.parametrize("spoil", [noisy, far])
@pytest.mark.parametrize("method", ["primal", "dual"])
def test_the_optimum_is_that_of_the_clean_model(spoil, method):
    clean = spoilt = 0
    for seed in SEEDS:
        case = random_case(seed, "plain", 1, 30)
        problem = spoil(case.problem, seed)
        assert_solves(case, lpdeck.solve(problem, method=method))
        # Presolve finds less to remove among noise, which is not the simplex method's doing.
        clean += lpdeck.solve(case.problem, method=method, presolve=False).iterations
        spoilt += lpdeck.solve(problem, method=method, presolve=False).iterations
    assert spoilt <= 1.5 * clean


def test_a_tiny_coefficient_that_matters_is_kept():
    problem = lpdeck.Problem([-1, 0], [[1e-11, 1]], -INF, 1)
    assert lpdeck.solve(problem).x == pytest.approx([1e11, 0])


def test_noise_in_costs_and_bounds_does_not_set_their_scale():
    for seed in SEEDS:
        case = random_case(seed, "boxed", 1, 30)
        cost, upper = case.problem.cost, case.problem.row_upper
        problem = altered(case.problem, cost=cost + 1e-17, row_upper=upper + 1e-17)
        assert_solves(case, lpdeck.solve(problem))
