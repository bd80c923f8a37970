"""Hard problems get the exact answer, or the one that was meant, however they are solved."""

import csv
import shlex
from functools import cache
from math import comb
from pathlib import Path

import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from lpdeck.problem import altered
from lpdeck.solving import literal as literal_search
from tests import hard
from tests.models import FAST, INF, every_setting
from tests.oracle import exact_answer

HARD = Path(__file__).with_name("hard")
SEEDS = range(12 if FAST else 2)


@cache
def literal_case(maker, seed):
    problem = maker(np.random.default_rng(seed), 3 if maker is hard.interest else 7)
    return problem, *exact_answer(problem)


@cache
def rounded_case(maker, seed):
    problem, meant, factor = maker(np.random.default_rng(seed), 6)
    iopt, optimum = exact_answer(meant)
    return problem, iopt, optimum and float(optimum) * factor


@every_setting
@pytest.mark.parametrize("eps", [None, 0.0], ids=["model", "deck"])
@pytest.mark.parametrize("maker", hard.LITERAL)
def test_the_answer_is_that_of_the_problem_as_written(maker, eps, settings):
    for seed in SEEDS:
        problem, iopt, optimum = literal_case(maker, seed)
        solution = lpdeck.solve(altered(problem, eps=eps), **settings)
        assert (solution.iopt, solution.proof != "tolerance") == (iopt, True), seed
        if iopt == 1:
            assert solution.objective == pytest.approx(float(optimum), rel=1e-11, abs=1e-14), seed


@every_setting
@pytest.mark.parametrize("maker", hard.ROUNDED)
@pytest.mark.slow
def test_rounding_does_not_change_what_was_meant(maker, settings):
    for seed in SEEDS:
        problem, iopt, optimum = rounded_case(maker, seed)
        solution = lpdeck.solve(problem, **settings)
        assert solution.iopt == iopt, seed
        assert (solution.objective or 0) == pytest.approx(optimum or 0, rel=1e-6, abs=1e-6), seed
        assert any("--exact" in n.text for n in solution.notes) == (solution.proof == "tolerance")


@pytest.mark.skipif(not FAST, reason="too slow in this build")
@pytest.mark.slow
def test_scattered_millions_always_get_their_verdict():
    for seed in range(3600):
        problem = hard.scattered_millions(np.random.default_rng(seed), 12)
        solution = lpdeck.solve(problem, method=("primal", "dual")[seed % 2], presolve=seed % 4 < 2)
        assert solution.iopt != 4, seed
        if seed % 12 == 0 and solution.proof != "tolerance":
            literal = lpdeck.solve(problem, exact=True)
            assert solution.iopt == literal.iopt, seed
            assert (solution.objective or 0) == pytest.approx(literal.objective or 0, rel=1e-11), (
                seed
            )


@pytest.mark.parametrize(
    "case", list(csv.DictReader((HARD / "cases.csv").read_text().splitlines()))
)
def test_small_traps(case):
    flags = shlex.split(case["flags"])
    solution = lpdeck.solve(
        lpdeck.read(HARD / case["file"]),
        method="primal" if "primal" in flags else "auto",
        presolve="--no-presolve" not in flags,
        exact="--exact" in flags,
    )
    assert solution.iopt == int(case["iopt"])
    if case["says"]:
        assert solution.proof == "tolerance" and case["says"] in solution.notes[0].text
    elif case["optimum"]:
        assert solution.objective == float(case["optimum"])


@every_setting
@pytest.mark.parametrize(("coefficient", "optimum"), [(1.000000001, 0), (0.999999999, 0), (1.0, 1)])
def test_a_deliberate_difference_is_no_rounding(coefficient, optimum, settings):
    matrix = [[1, 1], [1, coefficient]] if coefficient >= 1 else [[1e9, 1e9], [1e9, 999999999]]
    sides = np.array(matrix)[:, 0]
    problem = Problem([0, 1], matrix, sides, sides, maximize=True)
    assert lpdeck.solve(problem, **settings).objective == optimum


@every_setting
def test_large_terms_excuse_no_miss(settings):
    problem = Problem([0, 0], [[1, -1], [1, -1], [1, 0]], [1, -INF, 1e25], [INF, 0.5, INF])
    assert lpdeck.solve(problem, **settings).iopt == 2


def test_an_easy_answer_is_correctly_rounded_and_needs_no_fractions():
    problem = Problem([0.1, 0.2], [[0.3, 0.7], [1.1, -0.1]], [1, 1], [INF, 1], constant=0.3)
    solution, literal = lpdeck.solve(problem), lpdeck.solve(problem, exact=True)
    assert (solution.proof, solution.exact, solution.notes) == ("rounding", None, ())
    assert (solution.objective, solution.x.tolist()) == (0.6, [1, 1])
    assert solution.duals.tolist() == literal.duals.tolist()


def test_without_a_budget_for_fractions_doubt_is_said_aloud(monkeypatch):
    monkeypatch.setattr(literal_search, "RATIONAL_NONZEROS", 0)
    proofs = set()
    for seed in SEEDS:
        for maker in (hard.almost_parallel, hard.slow_leak, hard.trend):
            problem, iopt, optimum = literal_case(maker, seed)
            solution = lpdeck.solve(problem, presolve=False)
            proofs.add(solution.proof)
            if solution.proof == "rounding":
                assert (solution.iopt, solution.objective) == (iopt, pytest.approx(optimum))
            elif solution.proof == "tolerance":
                assert "only within the tolerances" in solution.notes[0].text
            else:
                assert solution.iopt == 4 and "no answer could be proved" in solution.reason
    assert len(proofs) > 1 and "exact" not in proofs


def test_an_optimum_beyond_doubles_is_no_answer():
    problem = Problem([1e200], column_upper=1e200, maximize=True)
    assert "too large for a double" in lpdeck.solve(problem).reason
    assert lpdeck.solve(problem, exact=True).exact.objective == 10**400


def test_a_basis_that_does_not_give_its_point_is_not_kept():
    solution = lpdeck.solve(Problem([1], [[1]], -5, 5, -9, -5), basis=lpdeck.Basis([0], [2]))
    assert (solution.x.tolist(), solution.basis.rows.tolist()) != ([-5], [2])
    assert solution.objective == -5


@every_setting
def test_cents_are_no_rounding(settings):
    problem = Problem([1, 1], [[1, 1]], 358024.69, INF, 0, [123456.78, 234567.89])
    assert lpdeck.solve(problem, **settings).iopt == 2


@every_setting
@pytest.mark.parametrize("leaving", [1e-3, 1e-4, 1e-5])
def test_one_less_a_probability_near_one(leaving, settings):
    moves = np.array([[1 - leaving, 3 * leaving], [leaving, 1 - 3 * leaving]])
    problem = Problem([-1, -1], np.eye(2) - np.round(moves, 5), 0, 0, 0, 300)
    assert lpdeck.solve(problem, **settings).objective == pytest.approx(-400)


@every_setting
def test_a_closed_economy_in_rounded_thirds(settings):
    whole = np.array([[1, 0, -1, 0], [0, 3, -1, 0], [-1, -3, 2, -2], [0, 0, 0, 2]])
    meant, problem = (
        Problem([-4, -7, -4, -4], matrix, 0, 0, 0, [4e6, 5e6, 7e6, 1e6])
        for matrix in (whole, hard.typed(whole / 3, 12))
    )
    assert lpdeck.solve(problem, **settings).objective == pytest.approx(exact_answer(meant)[1])


@pytest.mark.skipif(not FAST, reason="too slow in this build")
def test_many_thirds_that_all_round_down():
    rng, states = np.random.default_rng(0), 300
    moves = np.array([rng.permutation(states) < 3 for _ in range(2 * states)]).T
    stays, sides = np.tile(np.eye(states), 2), np.eye(states + 1)[states]
    cost = rng.integers(0, 20, 2 * states)
    meant, rounded = (
        lpdeck.solve(Problem(cost, np.vstack([balance, np.ones(2 * states)]), sides, sides))
        for balance in (3 * stays - moves, stays - 0.333333333 * moves)
    )
    assert (rounded.objective, rounded.proof) == (pytest.approx(meant.objective), "tolerance")
    assert "taken as rounded" in rounded.notes[0].text


def test_a_warm_start_does_not_pass_whole_numbers_off_as_rounded():
    """The basis has a row on a bound of 2e15, which the first try leaves out."""
    matrix = [[2e12, 0, 0], [0, -2e9, 3], [-1, 0, 0], [4e6, -3, -2]]
    rows, columns = ([-INF, -INF, -INF, 4], [8e9, 10, 2e15, 4]), ([-INF, 0, -INF], [INF, 6, INF])
    problem = Problem([3, 2e15, -3], matrix, *rows, *columns, maximize=True)
    solution = lpdeck.solve(problem, basis=lpdeck.Basis([0, 2, 0], [0, 0, 2, 2]))
    assert solution.objective == pytest.approx(float(exact_answer(problem)[1]), rel=1e-12)


def fleet(machines, failure):
    """The least cost of repairs in the long run. The balance rows add up to nothing."""
    states = np.arange(machines + 1)
    choices = [(working, repairs) for working in states for repairs in range(3)]
    columns = []
    for working, repairs in choices:
        ready = int(min(machines, working + repairs))
        odds = [
            comb(ready, left) * (1 - failure) ** left * failure ** max(ready - left, 0)
            for left in states.tolist()
        ]
        columns.append([*((states == working) - np.array(odds)), 1])
    cost = [20 * repairs + 30 * (machines - working) for working, repairs in choices]
    return np.array(cost), np.transpose(columns), np.eye(machines + 2)[-1]


@every_setting
@pytest.mark.parametrize(("machines", "failure"), [(4, 0.002), (5, 0.01), (7, 0.005)])
def test_rare_events_in_dependent_rows(machines, failure, settings):
    cost, matrix, sides = fleet(machines, failure)
    meant = exact_answer(Problem(cost, np.delete(matrix, -2, 0), sides[1:], sides[1:]))
    solution = lpdeck.solve(Problem(cost, matrix, sides, sides), **settings)
    assert solution.objective == pytest.approx(float(meant[1]), rel=1e-5)


def test_a_probability_that_passes_for_noise():
    odds = np.array([[0, 0.3, 0.7], [0.6, 0, 0.4], [1 / 3, 2 / 3 - 3e-13 / 7, 3e-13 / 7]]).T
    leak = np.array([[1 - 2e-13 / 7], [2e-13 / 7], [0]])
    balance = np.c_[np.eye(3) - odds, np.eye(3)[:, 2:] - leak]
    matrix, sides = np.r_[balance, np.ones((1, 4))], np.eye(4)[3]
    meant = exact_answer(Problem([70, 59, 24, 9], matrix[1:], sides[1:], sides[1:]))[1]
    solution = lpdeck.solve(Problem([70, 59, 24, 9], matrix, sides, sides))
    assert solution.objective == pytest.approx(float(meant), rel=1e-9)


def test_a_parabola_in_unix_time():
    times, readings = 1.7e9 + np.arange(4) / 2, [100.78, 101.74, 100.66, 101.53]
    powers, error = np.vander(times, 3), np.ones((4, 1))
    matrix = np.block([[powers, error], [powers, -error]])
    problem = Problem([0, 0, 0, 1], matrix, readings + [-INF] * 4, [INF] * 4 + readings, -INF)
    assert lpdeck.solve(problem).objective == pytest.approx(0.31, rel=1e-9)


def test_a_tie_that_rounding_breaks_keeps_the_1976_vertex():
    problem = Problem([2, 5], [[0.66666667, 1.66666667]], 19, 19, 0, [9, INF], maximize=True)
    assert lpdeck.solve(altered(problem, eps=1e-4)).x == pytest.approx([9, 7.8])


def test_a_literal_answer_that_hangs_on_the_last_digits_says_so(monkeypatch):
    monkeypatch.setattr("lpdeck.solving.radii_rule._within_radii", lambda *_, **__: None)
    rows = [[0.333333333, -0.666666667], [-0.666666667, 1.333333333]]
    solution = lpdeck.solve(Problem([1, 1], rows, 0, 0, 0, 6, maximize=True))
    assert "last digits" in solution.notes[0].text


def test_a_fit_that_stops_short_does_not_replace_the_literal_one():
    rng = np.random.default_rng(0)
    powers, error = np.vander(2010 + np.arange(24) / 12, 5), np.ones((24, 1))
    readings, none = np.round(100 + np.cumsum(rng.normal(size=24)), 2), np.full(24, INF)
    matrix = np.block([[powers, error], [powers, -error]])
    problem = Problem(np.eye(6)[5], matrix, np.r_[readings, -none], np.r_[none, readings], -INF)
    optimum = lpdeck.solve(problem, exact=True).objective
    assert lpdeck.solve(problem).objective == pytest.approx(optimum, rel=1e-9)
