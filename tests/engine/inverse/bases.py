"""Square matrices of each structure that the factorisation treats apart, and checks by numpy."""

import numpy as np
import pytest

from lpdeck import Problem
from tests.engine.uncompiled import matrix_of, source, state_of

KINDS = ("triangular", "sparse", "dense", "bordered")


def square(kind, seed, m=70):
    """Nonsingular and shuffled. The default size needs two words of a bitmap."""
    rng = np.random.default_rng([seed, KINDS.index(kind)])
    density = 1.0 if kind == "dense" else 2.5 / m
    matrix = rng.uniform(-1, 1, (m, m)) * (rng.random((m, m)) < density)
    if kind == "triangular":
        matrix = np.tril(matrix)
    if kind == "bordered":  # a dense corner in a sparse matrix
        matrix[-45:, -45:] = rng.uniform(-1, 1, (45, 45))
    np.fill_diagonal(matrix, rng.choice([-3, 2, 4], m))
    return matrix[rng.permutation(m)][:, rng.permutation(m)]


def state_with_basis(basis, seed=0):
    """The matrix is the basis and ten sparse columns that are nonbasic."""
    rng, m = np.random.default_rng(seed), len(basis)
    others = rng.uniform(1, 2, (m, 10)) * (rng.random((m, 10)) < 4 / m)
    others[rng.integers(m, size=10), range(10)] = 1
    return state_of(Problem(np.zeros(m + 10), np.c_[basis, others], 1, 1), basic=range(m))


def assert_solves_match_numpy(state, density, seed=0):
    """FTRAN and BTRAN of sparse and full vectors. The expected `density` selects the loops."""
    rng, inverse, m = np.random.default_rng(seed), state.inverse, state.m
    basis = matrix_of(state.model)[np.ix_(inverse.row_at, state.basic_index)]
    vector = source("engine.vector").Vector(state.model.arena, m)
    for nonzeros in (1, 3, m):
        rhs = np.zeros(m)
        rhs[rng.choice(m, nonzeros, replace=False)] = rng.uniform(1, 2, nonzeros)
        for transposed in (False, True):
            vector.clear()
            vector.density = vector.partial_density = density
            for i in np.flatnonzero(rhs).tolist():
                vector.add(i, rhs[i])
            if transposed:
                inverse.btran(vector)
            else:
                inverse.ftran(vector, False)
            expected = np.linalg.solve(basis.T if transposed else basis, rhs)
            assert np.array(vector.value) == pytest.approx(expected, rel=1e-8, abs=1e-9)
            assert list(vector.index[: vector.count]) == np.flatnonzero(vector.value).tolist()
            assert not any(vector.bits)


def pivot(state, entering):
    """Change the basis on the largest entry of this variable's column."""
    state.ftran_column(entering)
    position = int(np.argmax(np.abs(state.column.value)))
    state.inverse.btran_unit(state.inverse_row, position)
    state.change_basis(position, entering, 0.0, False)


def pivot_at_random(state, count, seed=0):
    rng = np.random.default_rng(seed)
    for _ in range(count):
        pivot(state, int(rng.choice(np.flatnonzero(np.array(state.basic) == 0))))
