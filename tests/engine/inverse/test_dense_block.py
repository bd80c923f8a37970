"""Bases that fill in, so that their solves and updates run through the dense block."""

import numpy as np
import pytest

import lpdeck
from lpdeck.solution import BASIC
from tests.engine.inverse.bases import (
    assert_solves_match_numpy,
    pivot_at_random,
    square,
    state_with_basis,
)
from tests.engine.uncompiled import state_of
from tests.models import FAST, assert_solves, highs_verdict


@pytest.mark.parametrize("density", [0.0, 1.0])
def test_a_dense_corner_moves_into_the_block(density):
    state = state_with_basis(square("bordered", 0, 120))
    block, pivots = state.inverse.block, state.inverse.pivots
    assert 45 <= block.size < 120
    for part in (pivots.lower, pivots.upper):
        assert part.count > 0
        assert all(min(part.row[e], part.slot[e]) < block.first for e in range(part.count))
    assert_solves_match_numpy(state, density)
    pivot_at_random(state, 20)
    assert_solves_match_numpy(state, density)


def test_sparse_factors_have_no_block():
    assert state_with_basis(square("sparse", 0)).inverse.block.size == 0


@pytest.mark.parametrize("method", ["primal", "dual"])
@pytest.mark.parametrize("sparse_rows", [0, 300 if FAST else 20])
@pytest.mark.slow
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
    basic = np.flatnonzero(np.concatenate((solution.basis.columns, solution.basis.rows)) == BASIC)
    assert state_of(case.problem, basic).inverse.block.size >= 50
    again = lpdeck.solve(case.problem, basis=solution.basis)
    assert again.iterations == 0
    assert again.x == pytest.approx(solution.x, abs=1e-9)
