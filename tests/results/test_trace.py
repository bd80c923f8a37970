import itertools

import numpy as np
import pytest

from lpdeck import Problem, Step, solve
from lpdeck.results.trace import trace_step

PIVOT = Step(3, "dual", 2, 0, 4, (), -1.5, 12.0, 1, {1: 0.5})


def problem_with(rows):
    return Problem([1, 1, 1], np.ones((rows, 3)), column_names=["a", "b", "c\x07"])


def test_a_pivot_with_flips():
    assert trace_step(problem_with(2), PIVOT._replace(flipped=(1, 2))) == (
        "STEP 3 (dual, phase 2)\n"
        "  enters         a, by -1.5\n"
        "  leaves         slack of R2\n"
        "  flips          b, c\\x07\n"
        "  objective      12\n"
        "  eta, r=2       (0, 0.5)\n"
    )


def test_a_flip_without_a_pivot():
    step = Step(1, "report", 1, 1, None, (1,), 4.0, -8.0, None, None)
    assert trace_step(problem_with(2), step).splitlines()[1:] == [
        "  flips          b, by +4, to its other bound; no pivot",
        "  objective      -8",
    ]


def test_a_degenerate_step_says_so():
    assert "a, by 0 (degenerate)\n" in trace_step(problem_with(2), PIVOT._replace(length=-0.0))


def test_a_long_eta_vector_shows_its_nonzeros_within_the_page():
    text = trace_step(problem_with(99), PIVOT._replace(eta=dict.fromkeys(range(1, 99, 3), 0.25)))
    assert text.split("r=2")[1].split() == [f"{i + 1}:0.25" for i in range(1, 99, 3)]
    assert max(map(len, text.splitlines())) <= 80


def steps_of(problem, method):
    steps = []
    solve(problem, method=method, on_step=steps.append)
    return steps


def traced(problem, method="report"):
    return "".join(trace_step(problem, step) for step in steps_of(problem, method))


def test_a_solve_worked_by_hand():
    """Maximise 3 X1 + X2 with X1 + X2 >= 3, X1 - X2 <= 0, X1 <= 10 and 1 <= X2 <= 5."""
    matrix, lower, upper = [[-1, -1], [1, -1], [1, 0]], [0, 1], [np.inf, 5]
    problem = Problem([3, 1], matrix, -np.inf, [-3, 0, 10], lower, upper, maximize=True, eps=1e-4)
    assert traced(problem) == (
        "STEP 1 (report, phase 1)\n"
        "  scaling        each variable with two bounds has its own t, from 0 to 1\n"
        "                 X2  = 1 + 4 t\n"
        "  enters         X2, by +2\n"
        "  reduced cost   -1, or -4 per unit of t\n"
        "  ratio test     slack of R1  2 / 1 = 2\n"
        "  leaves         slack of R1, with the row at its upper bound -3\n"
        "  infeasibility  from 2 to 0\n"
        "  objective      3\n"
        "  eta, r=1       (-0.25, -1, 0)\n"
        "STEP 2 (report, phase 2)\n"
        "  enters         X1, by +1.5\n"
        "  reduced cost   2\n"
        "  ratio test     slack of R2  3 / 2 = 1.5\n"
        "                 X2           2 / 1 = 2\n"
        "                 slack of R3  10 / 1 = 10\n"
        "  leaves         slack of R2, with the row at its upper bound 0\n"
        "  objective      6\n"
        "  eta, r=2       (-0.125, 0.5, -0.5)\n"
        "STEP 3 (report, phase 2)\n"
        "  enters         slack of R1, by +7\n"
        "  reduced cost   2\n"
        "  ratio test     X2           3.5 / 0.5 = 7\n"
        "                 slack of R3  8.5 / 0.5 = 17\n"
        "  leaves         X2, at its upper bound 5\n"
        "  objective      20\n"
        "  eta, r=1       (-8, -4, 4)\n"
    )


def test_eps_decides_among_degenerate_rows_and_only_the_nearest_are_listed():
    text = traced(Problem([1], np.c_[1:13], row_upper=0, maximize=True, eps=0.012))
    assert "ratio test     slack of R12  0 / 12, which EPS makes 0.001\n" in text
    assert text.count("which EPS makes") == 8 and "and 4 more\n" in text


def test_a_flip_that_no_row_blocks():
    text = traced(Problem([-1], [[-1]], row_upper=5, column_upper=2))
    assert "  reduced cost   -1, or -2 per unit of t\n  ratio test     no row blocks\n" in text


def test_a_step_is_still_its_public_tuple():
    (step,) = steps_of(Problem([-1], [[1]], row_upper=4), "primal")
    assert isinstance(step, Step) and step == (1, "primal", 2, 0, 1, (), 4, -4, 0, {0: 1})


def test_an_auxiliary_lp_with_more_columns():
    (step,) = steps_of(Problem([0, 0, 0, -1], [[1, 1, 1, 1]], row_upper=4), "primal")
    text = trace_step(problem_with(1), step)
    assert "auxiliary variable 1, by +4" in text and "leaves         slack of R1" in text


@pytest.mark.parametrize("method", ["report", "primal", "dual"])
def test_the_reasons_account_for_each_step(method):
    """Each reason is held against what the step then did."""
    rng, phases = np.random.default_rng(0), set()
    for k in range(40):
        a, c, inf = rng.normal(size=(5, 7)), rng.normal(size=7), np.inf
        activity = a @ rng.random(7)
        rows = activity - rng.choice([0, 1, inf], 5), activity + rng.choice([0, 1, inf], 5)
        columns = rng.choice([-1, 0, -inf], 7), rng.choice([1, 2, inf], 7)
        steps = steps_of(Problem(c, a, *rows, *columns, maximize=k % 2), method)
        for last, step in itertools.pairwise(steps):
            if step.method != method:
                break
            why, ratios = step.reasons, {each.variable: each for each in step.reasons.ratios}
            gain, close = why.reduced_cost * step.length, {"abs": 1e-5, "rel": 1e-5}
            phases.add(step.phase)
            if last.phase == step.phase == 1:
                assert why.infeasibility == pytest.approx(last.infeasibility, **close)
            if method == "dual":
                assert ratios[step.entering].distance == pytest.approx(
                    abs(why.reduced_cost), **close
                )
                assert all(ratios[j].ratio <= ratios[step.entering].ratio for j in step.flipped)
                continue
            if step.phase == 2:
                assert step.objective - last.objective == pytest.approx(gain, **close)
                assert all(each.ratio >= abs(step.length) - 1e-5 for each in why.ratios)
            else:
                assert gain <= 0 and step.infeasibility >= why.infeasibility + gain - 1e-5
            if step.leaving is not None:
                _, distance, rate, _ = ratios[step.leaving]
                assert distance / rate == pytest.approx(abs(step.length), **close)
    assert phases == {1, 2}


@pytest.mark.parametrize("method", ["report", "primal", "dual"])
def test_a_variable_that_stays_out_ends_at_the_bound_where_it_left(method):
    rng, sides = np.random.default_rng(1), set()
    for _ in range(40):
        a, c = rng.normal(size=(4, 6)), rng.normal(size=6)
        problem, steps = Problem(c, a, [-1, -1, -np.inf, -1], [1, 1, 1, np.inf], -2, 3), []
        solution = solve(problem, method=method, on_step=steps.append)
        if steps and (k := steps[-1].leaving) is not None:
            side, value = trace_step(problem, steps[-1]).split(" at its ")[1].split()[0:3:2]
            assert float(value) == pytest.approx(np.r_[solution.x, solution.row_activity][k])
            sides.add((side, k < 6))
    assert len(sides) == 4
