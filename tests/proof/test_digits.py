from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck.proof.digits import Digits

DECIMALS = st.builds("{}e{}".format, st.integers(-(10**15) + 1, 10**15 - 1), st.integers(-200, 200))


@given(DECIMALS.map(float))
def test_the_tail_completes_a_decimal_of_up_to_15_digits(value):
    written = Fraction(repr(value))
    assert abs(Fraction(value) + Fraction(Digits().tail(value)) - written) <= abs(written) / 10**29


@pytest.mark.parametrize(
    "value", [1 / 3, 0.1 + 0.2, -2 / 7e40, 1e23, 5e-324, 1e15 + 0.5, 2.0**53 - 1]
)
def test_the_tail_completes_the_shortest_decimal(value):
    written = Fraction(repr(value))
    whole = Fraction(value) + Fraction(Digits().tail(value))
    assert abs(whole - written) <= max(abs(written) / 10**29, Fraction(1, 10**323))
