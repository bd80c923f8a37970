from fractions import Fraction

import numpy as np
import pytest

import lpdeck
from lpdeck import Basis, Problem
from lpdeck.engine.meter import Meter
from lpdeck.engine.watch import Watch
from lpdeck.exact.lifting import Factors
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.solving.budget import budget
from lpdeck.solving.rational import exact_verdict
from lpdeck.solving.refinement import refined_basis
from lpdeck.solving.verdict import solution_of
from tests import hard
from tests.engine.test_hard_cases import CYCLING
from tests.models import FAST, KINDS, assert_solves, every_setting, random_case
from tests.oracle import exact_answer
from tests.solving.test_sequence import SEEDS, literal_case
from tests.solving.test_solve import SMALL

STIFF = Problem([0, 1], [[1, 17e13], [1, 17e13 + 1]], [12, 15], [12, 15], -np.inf)


def from_codes(problem, columns, rows, work=np.inf):
    meter, basis = Meter(Watch(), None), Basis(columns, rows)
    start = refined_basis(OriginalLP(problem), basis, meter)
    with budget(meter, work):
        return solution_of(exact_verdict(start, meter), problem, meter, True)
    return None


@every_setting
@pytest.mark.parametrize("maker", hard.LITERAL)
def test_the_fractions_of_the_oracle(maker, settings):
    for seed in SEEDS[:4]:
        problem, iopt, optimum = literal_case(maker, seed)
        solution = lpdeck.solve(problem, exact=True, **settings)
        assert (solution.iopt, solution.exact.objective, solution.proof) == (iopt, optimum, "exact")


@pytest.mark.parametrize("maker", hard.ROUNDED)
def test_rounded_numbers_are_taken_literally(maker):
    for seed in SEEDS[:4]:
        problem = maker(np.random.default_rng(seed), 4)[0]
        solution = lpdeck.solve(problem, exact=True)
        assert (solution.iopt, solution.exact.objective) == exact_answer(problem)


@pytest.mark.parametrize("name", SMALL)
def test_small_cases(name):
    assert_solves(SMALL[name], lpdeck.solve(SMALL[name].problem, exact=True))


@pytest.mark.parametrize("kind", KINDS)
def test_any_codes_will_do_as_a_start(kind):
    for seed in range(9 if FAST else 3):
        rng, case = np.random.default_rng(seed), random_case(seed, kind, seed % 3 + 1)
        m, n = case.problem.shape
        assert_solves(case, from_codes(case.problem, rng.integers(0, 4, n), rng.integers(0, 4, m)))


@pytest.mark.parametrize("name", CYCLING)
def test_it_does_not_cycle(name):
    m, n = CYCLING[name].problem.shape
    solution = from_codes(CYCLING[name].problem, [1] * n, [0] * m)
    assert solution.iopt == CYCLING[name].iopt


def test_every_vector_in_fractions():
    problem = Problem([3, 2, 0.1], [[2, 1, 1], [1, 3, 1]], -np.inf, [4, 7.5], maximize=True)
    solution = lpdeck.solve(problem, exact=True)
    exact = solution.exact._replace(objective=(solution.exact.objective,))
    shown = [vector and " ".join(map(str, vector)) for vector in exact]
    assert shown == ["71/10", "9/10 11/5 0", "7/5 1/5", "0 0 -3/2", "4 15/2", None, None]
    assert solution.x.tolist() == [0.9, 2.2, 0]


def test_no_tolerance_and_no_eps():
    problem = Problem([1], [[1], [0.33333]], [3, 1], [3, 1], eps=1e-4)
    assert lpdeck.solve(problem).iopt == 1
    farkas = lpdeck.solve(problem, exact=True, feasibility_tolerance=0.1).exact.farkas
    assert farkas == (Fraction(-33333, 100000), 1)


def test_the_budget_is_kept():
    m, n = STIFF.shape
    assert from_codes(STIFF, [1] * n, [0] * m, 1e4) is None


def test_its_pivots_are_steps_and_count_towards_the_limit():
    steps = []
    solution = lpdeck.solve(STIFF, on_step=steps.append)
    assert (solution.proof, steps[-1].method) == ("exact", "exact")
    assert [step.iteration for step in steps] == list(range(1, solution.iterations + 1))
    limit = solution.iterations - 1
    stopped = lpdeck.solve(STIFF, on_step=id, max_iterations=limit)
    assert stopped.reason == f"iteration limit of {limit} reached"


def test_it_reports_progress_and_can_be_interrupted():
    def interrupt(progress):
        if progress.method == "exact":
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        lpdeck.solve(STIFF, exact=True, on_progress=interrupt)


@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("iopt", [2, 3])
def test_a_farkas_vector_or_ray_is_made_exact_without_pivots(iopt, method):
    for seed in SEEDS[:4]:
        problem = random_case(seed, "plain", iopt, 30 if FAST else 10).problem
        settings = {"method": method, "presolve": False}
        rounded, exact = (lpdeck.solve(problem, exact=e, **settings) for e in (False, True))
        assert (exact.iopt, exact.proof, exact.iterations) == (iopt, "exact", rounded.iterations)


def test_phase_1_keeps_a_basis_dual_feasible():
    """Each column could meet the row, and the last is the cheapest way."""
    solution = from_codes(Problem([9, 7, 5, 1], [[1, 1, 1, 1]], 1), [1] * 4, [0])
    assert (solution.objective, solution.iterations) == (1, 1)


def test_no_denominator_is_searched_for_once_the_determinant_is_known(monkeypatch):
    rng = np.random.default_rng(0)
    problem = Problem(-rng.random(8), rng.random((8, 8)) + 4 * np.eye(8), -np.inf, 1)
    found, search = [], Factors._missing_factor
    monkeypatch.setattr(
        Factors, "_missing_factor", lambda *a: found.append(search(*a)) or found[-1]
    )
    assert from_codes(problem, [1] * 8, [0] * 8).iterations >= 5
    assert set(found) <= {0, 1}
