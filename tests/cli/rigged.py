"""The command, where a deck's title can make its solve fatal or very long.

Run as `python -m tests.cli.rigged`. Forked workers inherit the rigging.
"""

import os
import signal

import numpy as np

from lpdeck.batch import runner
from lpdeck.cli import main
from lpdeck.problem import Problem, SparseColumns

real_solve = runner.solve


def hard_problem(size=12_000, entries=8):
    """Minutes of work for the real engine: a random pattern fills the factors in."""
    rng = np.random.default_rng(0)
    start = np.arange(size + 1) * entries
    matrix = SparseColumns(start, rng.integers(0, size, start[-1]), rng.uniform(1, 2, start[-1]))
    return Problem(rng.uniform(1, 2, size), matrix, row_upper=np.ones(size), maximize=True)


def solve(problem, **settings):
    if problem.name == "FATAL":
        os.kill(os.getpid(), signal.SIGKILL)
    if problem.name == "LONG":
        problem = hard_problem()
        os.write(2, b"solving in %d\n" % os.getpid())
    return real_solve(problem, **settings)


if __name__ == "__main__":
    runner.solve = solve
    main(prog_name="lpdeck")
