import numpy as np

from lpdeck import Problem, Step, solve
from lpdeck.results.trace import trace_step

PIVOT = Step(3, "dual", 2, 0, 4, (), -1.5, 12.0, 1, {1: 0.5})


def problem_with(rows):
    return Problem([1, 1, 1], np.ones((rows, 3)), column_names=["a", "b", "c\x07"])


def test_a_pivot_with_flips():
    assert trace_step(problem_with(2), PIVOT._replace(flipped=(1, 2))) == (
        "STEP 3 (dual, phase 2)\n"
        "  enters     a, by -1.5\n"
        "  leaves     slack of R2\n"
        "  flips      b, c\\x07\n"
        "  objective  12\n"
        "  eta, r=2   (0, 0.5)\n"
    )


def test_a_flip_without_a_pivot():
    step = Step(1, "report", 1, 1, None, (1,), 4.0, -8.0, None, None)
    assert trace_step(problem_with(2), step).splitlines()[1:] == [
        "  flips      b, by +4, to its other bound; no pivot",
        "  objective  -8",
    ]


def test_a_degenerate_step_says_so():
    assert "a, by 0 (degenerate)\n" in trace_step(problem_with(2), PIVOT._replace(length=-0.0))


def test_a_long_eta_vector_shows_its_nonzeros_within_the_page():
    text = trace_step(problem_with(99), PIVOT._replace(eta=dict.fromkeys(range(1, 99, 3), 0.25)))
    assert text.split("r=2")[1].split() == [f"{i + 1}:0.25" for i in range(1, 99, 3)]
    assert max(map(len, text.splitlines())) <= 80


def test_a_solve_worked_by_hand():
    problem = Problem([3, 2], [[2, 1], [1, 3]], row_upper=[4, 7], maximize=True, eps=1e-4)
    steps = []
    solve(problem, method="report", on_step=steps.append)
    assert "".join(trace_step(problem, step) for step in steps) == (
        "STEP 1 (report, phase 2)\n"
        "  enters     X1, by +2\n"
        "  leaves     slack of R1\n"
        "  objective  6\n"
        "  eta, r=1   (0.5, -0.5)\n"
        "STEP 2 (report, phase 2)\n"
        "  enters     X2, by +2\n"
        "  leaves     slack of R2\n"
        "  objective  7\n"
        "  eta, r=2   (-0.2, 0.4)\n"
    )
