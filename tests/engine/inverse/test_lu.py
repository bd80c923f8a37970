"""The factors multiply back to the basis, stay sparse and stable, and reveal a singular one."""

import numpy as np
import pytest

from lpdeck import Problem
from lpdeck.tolerances import LU_THRESHOLD
from tests.engine.inverse.bases import KINDS, assert_solves_match_numpy, square, state_with_basis
from tests.engine.uncompiled import matrix_of, model_of, new_meter, source


def factorise(matrix, basic=None, threshold=LU_THRESHOLD):
    """Whether it succeeded, the pivots, and the basis as a dense matrix."""
    model = model_of(Problem(np.zeros(len(matrix)), matrix))
    basic = list(range(len(matrix))) if basic is None else basic
    factoriser = source("engine.inverse.lu").Factoriser(model, new_meter())
    return factoriser.factorise(basic, threshold), factoriser.pivots, matrix_of(model)[:, basic]


def triangle(triplets, m):
    matrix = np.eye(m)
    for e in range(triplets.count):
        matrix[triplets.row[e], triplets.slot[e]] += triplets.value[e]
    return matrix


def assert_product_is_the_basis(pivots, basis):
    lower, upper = triangle(pivots.lower, len(basis)), triangle(pivots.upper, len(basis))
    assert not np.triu(lower, 1).any() and not np.tril(upper, -1).any()
    product = lower @ upper / np.array(pivots.reciprocal)
    unpermuted = product[np.ix_(pivots.row_position, pivots.slot_position)]
    assert abs(unpermuted - basis).max() < 1e-11


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("kind", KINDS)
def test_l_u_d_is_the_permuted_basis(kind, seed):
    done, pivots, basis = factorise(square(kind, seed))
    assert done
    assert_product_is_the_basis(pivots, basis)


def test_slacks_are_pivoted_first():
    done, pivots, basis = factorise(np.array([[2, 1, 0], [1, 3, 0], [4, 5, 0]]), basic=[0, 5, 1])
    assert done and (pivots.row_at[0], pivots.slot_position[1]) == (2, 0)
    assert_product_is_the_basis(pivots, basis)


def test_a_permuted_triangle_needs_no_elimination(monkeypatch):
    monkeypatch.delattr(source("engine.inverse.markowitz").Nucleus, "eliminate")
    done, pivots, basis = factorise(square("triangular", 0))
    assert done and pivots.lower.count + pivots.upper.count + len(basis) == np.count_nonzero(basis)


def test_markowitz_order_avoids_the_fill_of_an_arrowhead():
    """In the natural order, the first pivot would fill the whole matrix."""
    arrow = 4 * np.eye(8)
    arrow[0, 1:] = arrow[1:, 0] = 1
    done, pivots, basis = factorise(arrow)
    assert done and pivots.lower.count + pivots.upper.count == 14
    assert_product_is_the_basis(pivots, basis)


def test_the_threshold_rejects_small_pivots_that_would_be_sparser():
    arrow = 1e-3 * np.eye(8)
    arrow[0, :] = arrow[:, 0] = 1
    largest = {}
    for threshold in (1e-4, 0.1):
        done, pivots, _ = factorise(arrow, threshold=threshold)
        assert done
        largest[threshold] = abs(triangle(pivots.lower, 8)).max()
    assert largest[1e-4] == pytest.approx(1000) and largest[0.1] <= 10


def singular(kind, flaw):
    matrix = square(kind, 0, 50)
    if flaw == "dependent":
        matrix[:, 7] = matrix[:, 3] - 2 * matrix[:, 5]
    elif flaw == "tiny":
        matrix[:, 7] *= 1e-15
    else:
        matrix[7] = 0
    return matrix


@pytest.mark.parametrize("flaw", ["dependent", "tiny", "empty-row"])
@pytest.mark.parametrize("kind", KINDS)
def test_a_singular_basis_is_refused_and_then_repaired_with_a_slack(kind, flaw):
    matrix = singular(kind, flaw)
    done, pivots, _ = factorise(matrix)
    assert not done and pivots.count == 49
    state = state_with_basis(matrix)
    assert sum(j >= state.model.n for j in state.basic_index) == 1
    assert sorted(state.basic_index) == np.flatnonzero(state.basic).tolist()
    assert_solves_match_numpy(state, 1.0)
