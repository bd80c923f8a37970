"""The one owner of a solve's state."""

import tracemalloc

import pytest

import lpdeck
from lpdeck.engine.watch import NoVerdict
from lpdeck.memory.native import COMPILED
from lpdeck.solution import Limit, limit_reached
from lpdeck.solving.settings import Settings
from lpdeck.solving.solver import Solver
from tests.models import METHODS, assert_solves, random_case

CASE = random_case(3, "plain", 1, 40)


@pytest.mark.parametrize("presolve", [True, False])
@pytest.mark.parametrize("method", METHODS)
def test_a_second_solve_starts_where_the_first_ended(method, presolve):
    solver = Solver(CASE.problem, Settings(method, presolve), None)
    first, second = solver.solve(), solver.solve()
    assert_solves(CASE, second)
    assert first.iterations > 0 == second.iterations
    assert first.x.tolist() == second.x.tolist()


def test_the_scaled_model_and_its_factors_are_kept():
    solver = Solver(CASE.problem, Settings("dual", presolve=False), None)
    solver.solve()
    simplex, model = solver.simplex, solver.model
    solver.solve()
    assert simplex is not None and solver.simplex is simplex and solver.model is not model


@pytest.mark.skipif(COMPILED, reason="compiled code cannot be patched")
@pytest.mark.parametrize("method", ["report", "dual"])
def test_refinement_uses_the_engines_factors(method, monkeypatch):
    monkeypatch.setattr("lpdeck.solving.refinement.kernel_factors", None)
    assert_solves(CASE, lpdeck.solve(CASE.problem, method=method, presolve=False))


@pytest.mark.skipif(COMPILED, reason="tracemalloc does not see the compiled arenas")
def test_what_a_solve_allocates_is_freed_with_it():
    solver, held = Solver(CASE.problem, Settings("dual"), None), []
    tracemalloc.start()
    try:
        for _ in range(12):
            solver.solve()
            held.append(tracemalloc.get_traced_memory()[0])
    finally:
        tracemalloc.stop()
    assert held[-1] - held[3] < 5000


def test_the_limit_that_stopped_a_solve_is_known():
    assert limit_reached(lpdeck.solve(CASE.problem, max_iterations=1)) is Limit.ITERATIONS
    assert limit_reached(lpdeck.solve(CASE.problem, max_iterations=0, time_limit=0)) is Limit.TIME
    assert limit_reached(lpdeck.solve(CASE.problem, max_iterations=10**6)) is None


def test_a_limit_while_confirming_leaves_the_proved_optimum(monkeypatch):
    def out_of_time(*_):
        asked.append(True)
        raise NoVerdict("time limit of 1 s reached", Limit.TIME)

    asked = []
    monkeypatch.setattr("lpdeck.solving.rational.exact_verdict", out_of_time)
    deep = lpdeck.Problem([1, 1], [[1, -1], [0, 1e-13]], 1, 1)  # x is 1e13, and its row is 1
    solution = lpdeck.solve(deep)
    assert asked and (solution.iopt, solution.proof, solution.notes) == (1, "rounding", ())
