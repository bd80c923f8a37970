import shutil
import subprocess
from itertools import pairwise

import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from lpdeck.analysis import ranging
from lpdeck.analysis.ranging import ranges_of
from lpdeck.engine.meter import Meter
from lpdeck.problem import altered
from lpdeck.solution import AT_LOWER, BASIC
from tests import everyday
from tests.analysis.cases import feasible_problem, highs_answer
from tests.models import FAST, random_case

INF = np.inf
STEP = 1e-3


def solved_case(seed, ranged=True):
    """A problem whose optimal basis is unique: nothing basic at a bound, and no tied price."""
    rng = np.random.default_rng(seed)
    while True:
        problem = feasible_problem(rng, rng.integers(2, 7), rng.integers(4, 9), ranged)
        solution = lpdeck.solve(problem)
        if solution.iopt != 1:
            continue
        values = np.r_[solution.x, solution.row_activity]
        lower = np.r_[problem.column_lower, problem.row_lower]
        upper = np.r_[problem.column_upper, problem.row_upper]
        room = np.minimum(values - lower, upper - values)
        prices = abs(np.r_[solution.reduced_costs, solution.duals])
        if np.where(np.concatenate(solution.basis) == BASIC, room, prices).min() > 0.01:
            return problem, solution


def probes(ends, current):
    """Values just inside and just outside each end, and far along an open one."""
    assert ends[0] <= current <= ends[1]
    for end, outward in zip(ends, (-1, 1), strict=True):
        if np.isinf(end):
            yield current + outward * 1000, True
        else:
            step = STEP * max(1, abs(end))
            yield end - outward * min(step, abs(end - current)), True
            yield end + outward * step, False


def changed(problem, place, value, *attributes):
    arrays = {name: getattr(problem, name).copy() for name in attributes}
    for array in arrays.values():
        array[place] = value
    return altered(problem, **arrays)


def is_optimum(problem, predicted):
    iopt, optimum = highs_answer(problem)
    return iopt == 1 and optimum == pytest.approx(predicted, rel=1e-10, abs=1e-9)


@pytest.mark.parametrize("seed", range(20))
def test_x_stays_optimal_just_inside_a_cost_range_and_not_just_outside(seed):
    problem, solution = solved_case(seed)
    for j, ends in enumerate(lpdeck.ranges(problem, solution).cost):
        for cost, inside in probes(ends, problem.cost[j]):
            other = changed(problem, j, cost, "cost")
            assert is_optimum(other, other.cost @ solution.x) == inside, (j, cost)


@pytest.mark.parametrize("seed", range(20))
def test_the_dual_holds_just_inside_a_rhs_range_and_not_just_outside(seed):
    problem, solution = solved_case(seed)
    for i, ends in enumerate(lpdeck.ranges(problem, solution).rhs):
        lower, upper = problem.row_lower[i], problem.row_upper[i]
        activity = solution.row_activity[i]
        if lower == upper:
            rhs, sides = lower, ("row_lower", "row_upper")
        elif activity - lower < upper - activity:
            rhs, sides = lower, ("row_lower",)
        else:
            rhs, sides = upper, ("row_upper",)
        for value, inside in probes(ends, rhs):
            predicted = solution.objective + solution.duals[i] * (value - rhs)
            assert is_optimum(changed(problem, i, value, *sides), predicted) == inside, (i, value)


def glpsol_ranges(problem, folder):
    """By name: the range of the activity, and the range of the cost."""
    lpdeck.write(problem, folder / "model.lp")
    command = ["glpsol", "--lp", "model.lp", "--nopresol", "--ranges", "ranges.txt"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    lines = [line.split() for line in (folder / "ranges.txt").read_text().splitlines()]
    found = {}
    for first, second in pairwise(lines):
        if first and first[0].isdigit():
            ends = (first[6], second[2]), (first[7], second[3])
            found[first[1]] = [[0.0 if end == "." else float(end) for end in pair] for pair in ends]
    return found


@pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")
@pytest.mark.parametrize("seed", range(100, 115))
def test_ranges_are_those_of_glpsol(seed, tmp_path):
    problem, solution = solved_case(seed, ranged=False)
    ours, theirs = lpdeck.ranges(problem, solution), glpsol_ranges(problem, tmp_path)
    for j, ends in enumerate(ours.cost):
        assert ends == pytest.approx(theirs[problem.column_name(j)][1], rel=1e-4, abs=1e-4)
    # For a basic row glpsol reports something else: where a change of price would move it.
    for i in np.flatnonzero(solution.basis.rows != BASIC):
        assert ours.rhs[i] == pytest.approx(theirs[problem.row_name(i)][0], rel=1e-4, abs=1e-4)


@pytest.mark.parametrize("method", ["auto", "report", "primal", "dual"])
def test_a_case_worked_by_hand(method):
    matrix = [[1, 1, 1], [1, 3, 1], [1, 0, 0], [0, 1, 0], [1, 2, 0], [1, 2, 0]]
    lower, upper = [-INF, -INF, -INF, 0.5, 4, -9], [4, 6, 7, INF, 20, 6]
    problem = lpdeck.Problem([2, 3, 1], matrix, lower, upper, maximize=True)
    solution = lpdeck.solve(problem, method=method)
    assert solution.x == pytest.approx([3, 1, 0])
    cost, rhs = lpdeck.ranges(problem, solution)
    assert cost == pytest.approx(np.array([[1, 3], [2, 6], [-INF, 2]]))
    expected = [[2, 5], [5, 8], [3, INF], [-INF, 1], [-INF, 5], [5, INF]]
    assert rhs == pytest.approx(np.array(expected))


def test_a_basic_equation_cannot_move():
    problem = lpdeck.Problem([1, 2], [[1, 1], [2, 2]], [1, 2], [1, 2])
    solution = lpdeck.solve(problem)
    assert lpdeck.ranges(problem, solution).rhs == pytest.approx(np.array([[1, 1], [2, 2]]))


def test_without_rows_a_cost_ranges_up_to_zero():
    problem = lpdeck.Problem([1, -2, 3], column_lower=[0, 0, 4], column_upper=4)
    solution = lpdeck.solve(problem)
    assert solution.basis.columns[0] == AT_LOWER
    cost, rhs = lpdeck.ranges(problem, solution)
    assert cost.tolist() == [[0, INF], [-INF, 0], [-INF, INF]]
    assert rhs.shape == (0, 2)


def test_only_an_optimum_has_ranges():
    problem = lpdeck.Problem([-1])
    with pytest.raises(lpdeck.ProblemError):
        lpdeck.ranges(problem, lpdeck.solve(problem))


def test_the_solution_must_be_the_problems():
    problem = lpdeck.Problem([1], [[1]], 1)
    for other in (lpdeck.Problem([2], [[1]], 1), lpdeck.Problem([1])):
        with pytest.raises(lpdeck.ProblemError, match="does not belong"):
            lpdeck.ranges(problem, lpdeck.solve(other))
    with pytest.raises(lpdeck.ProblemError, match="takes a Problem and its Solution"):
        lpdeck.ranges(lpdeck.solve(problem), problem)


@pytest.mark.parametrize("name", ["afiro", "kb2", "boeing2", "capri"] if FAST else ["afiro"])
def test_netlib_keeps_its_prices_within_the_ranges(name, shared):
    """These vertices are degenerate, so that nothing can be said of the outside."""
    problem = lpdeck.read(shared / f"lp/netlib/{name}.mps.gz")
    solution = lpdeck.solve(problem)
    cost, rhs = lpdeck.ranges(problem, solution)

    def inside(ends, current):
        return current + 0.99 * np.clip(ends - current, -1e3, 1e3)

    def assert_optimum(other, predicted):
        again = lpdeck.solve(other, basis=solution.basis)
        assert again.objective == pytest.approx(predicted, rel=1e-8)

    for j in range(0, len(cost), 7):
        for value in inside(cost[j], problem.cost[j]):
            other = changed(problem, j, value, "cost")
            assert_optimum(other, other.cost @ solution.x)
    for i in np.flatnonzero(problem.row_lower == problem.row_upper)[::3]:
        for value in inside(rhs[i], problem.row_upper[i]):
            gain = solution.duals[i] * (value - problem.row_upper[i])
            other = changed(problem, i, value, "row_lower", "row_upper")
            assert_optimum(other, solution.objective + gain)


@pytest.mark.parametrize("seed", range(20))
def test_fractions_give_the_same_ranges(seed):
    problem = random_case(seed, ("plain", "boxed", "free", "scaled")[seed % 4]).problem
    solution = lpdeck.solve(problem)
    in_doubles = lpdeck.ranges(problem, solution)
    solution.proof = "exact"
    for exact, rounded in zip(lpdeck.ranges(problem, solution), in_doubles, strict=True):
        assert exact == pytest.approx(rounded, rel=1e-9, abs=1e-9)


def test_the_ranges_of_a_basis_that_doubles_cannot_invert():
    # b is the second side less the first, and may not be negative.
    matrix, sides = [[1, 17000000000], [1, 17000000001]], [12, 15]
    problem = lpdeck.Problem([0, 1], matrix, sides, sides, [-np.inf, 0])
    rhs = lpdeck.ranges(problem, lpdeck.solve(problem)).rhs
    assert rhs.tolist() == [[-np.inf, 15], [12, np.inf]]


def plan(periods, decay, backlog):
    """Making early is cheapest, so the stock links every period with the first."""
    rng, eye = np.random.default_rng(periods), np.eye(periods)
    stock = decay * np.eye(periods, k=-1) - eye
    cost = [3 + np.arange(periods) + rng.random(periods), rng.uniform(0.05, 0.2, periods)]
    matrix = np.c_[eye, stock, -stock] if backlog else np.c_[eye, stock]
    demand = rng.integers(20, 50, periods)
    cost = np.concatenate(cost + [np.full(periods, 2.0)] * backlog).round(3)
    return Problem(cost, matrix, demand, demand, 0, 1e5)


@pytest.mark.parametrize(("decay", "backlog"), [(1, False), (0.995, False), (1, True)])
def test_ranges_along_a_chain_are_those_found_one_by_one(decay, backlog):
    problem = plan(70, decay, backlog)
    solution = lpdeck.solve(problem)
    assert solution.basis.columns[70:120].tolist() == [0] * 50
    together = lpdeck.ranges(problem, solution)
    for k in range(0, 70, 1 if FAST else 9):
        alone = ranges_of(problem, solution, [70 + k], [k], None)
        assert together.cost[70 + k] == pytest.approx(alone.cost[0], rel=1e-9)
        assert together.rhs[k] == pytest.approx(alone.rhs[0], rel=1e-9)


@pytest.mark.skipif(not FAST, reason="too slow in this build")
@pytest.mark.parametrize("backlog", [False, True])
def test_the_work_on_a_chain_grows_with_its_length(backlog, monkeypatch):
    meters = []
    monkeypatch.setattr(ranging, "Meter", lambda *given: meters.append(Meter(*given)) or meters[-1])
    for periods in (200, 800):
        problem = plan(periods, 1, backlog)
        lpdeck.ranges(problem, lpdeck.solve(problem))
    assert meters[1].work < 6 * meters[0].work


def test_computed_data_are_ranged_in_doubles(monkeypatch):
    monkeypatch.setattr("lpdeck.analysis.exact_ranging.ExactTableau", None)
    for maker in everyday.OPTIMAL:
        problem = maker(np.random.default_rng(0))
        low, high = lpdeck.ranges(problem, lpdeck.solve(problem)).cost.T
        assert (low <= problem.cost).all() and (problem.cost <= high).all()
