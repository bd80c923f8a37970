"""Refinement and the verifier share this arithmetic, so it is held against Fractions."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck import Problem
from lpdeck.proof.double_double import Sum
from lpdeck.proof.original_lp import OriginalLP
from tests.hard import typed

NUMBERS = st.floats(1e-30, 1e30) | st.floats(-1e30, -1e-30) | st.sampled_from([1.0, -1.0])
TAILS = st.floats(-1e-16, 1e-16).filter(lambda share: abs(share) > 1e-40 or not share)
ERROR = Fraction(1, 10**29)


@given(st.lists(st.tuples(NUMBERS, TAILS, NUMBERS, TAILS), max_size=8))
def test_a_sum_of_products(factors):
    total, expected, terms = Sum(), Fraction(0), Fraction(0)
    for a, a_share, b, b_share in factors:
        total.add_product(a, a * a_share, b, b * b_share)
        product = (Fraction(a) + Fraction(a * a_share)) * (Fraction(b) + Fraction(b * b_share))
        expected, terms = expected + product, terms + abs(product)
    assert abs(Fraction(total.high) + Fraction(total.low) - expected) <= ERROR * terms
    assert total.terms == pytest.approx(float(terms))


@pytest.mark.parametrize("digits", [3, 15, 17])
@pytest.mark.parametrize("seed", range(5))
def test_activities_and_reduced_costs_of_the_decimals_as_written(seed, digits):
    """Each is held against its nearest double, so that what is left shows the next 16 digits."""
    rng, written = np.random.default_rng(seed), np.vectorize(lambda v: Fraction(repr(float(v))))
    matrix, x = (
        typed(rng.normal(size=s) * 10.0 ** rng.integers(-6, 7, s), digits) for s in ((6, 6), 6)
    )
    lp = OriginalLP(Problem(np.zeros(6), matrix))
    lp.multiply(lp.as_written(x))
    for k in range(6):
        for terms, left_over in (
            (written(matrix[k]) * written(x), lambda near, k=k: lp.excess(lp.activity, k, near)),
            (
                written(matrix[:, k]) * written(x),
                lambda near, k=k: -lp.reduced_cost(k, near, lp.as_written(x)),
            ),
        ):
            near = float(terms.sum())
            error = Fraction(left_over(near)) - (terms.sum() - written(near).item())
            assert abs(error) <= ERROR * abs(terms).sum()
