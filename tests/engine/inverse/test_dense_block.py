"""Bases that fill in, so that their solves and updates run through the dense block."""

import numpy as np
import pytest

import lpdeck
from tests.models import FAST, assert_solves, highs_verdict


@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("sparse_rows", [0, 300 if FAST else 20])
def test_the_answer_is_that_of_highs(method, sparse_rows):
    """Sparse rows around the full ones keep the vectors sparse enough for bitmaps."""
    rng = np.random.default_rng(sparse_rows)
    m, n = 60 + sparse_rows, 120 + 2 * sparse_rows
    matrix = rng.normal(size=(m, n)) * (rng.random((m, n)) < 2 / m)
    matrix[:60, :120] = rng.normal(size=(60, 120))
    rhs = matrix @ rng.random(n)
    case = highs_verdict(lpdeck.Problem(rng.random(n), matrix, rhs, rhs))
    solution = lpdeck.solve(case.problem, method=method, presolve=False)
    assert_solves(case, solution)
    again = lpdeck.solve(case.problem, basis=solution.basis)
    assert again.iterations == 0
    assert again.x == pytest.approx(solution.x, abs=1e-9)
