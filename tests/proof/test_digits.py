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


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        *((value, 0) for value in (0, 17000000001, 2.0**52 + 1, 1e30, 1e-9, 0.33333, 1.000000001)),
        *((value, 0) for value in (123456.78, -12345.6789, 2020.25**3, 9999999.99)),
        (0.333333333, 5e-10),
        (-666666.667, 5e-4),
        (428.571429, 5e-7),
        (1 / 3, 2.0**-51 / 3),
        (1 - 0.9999, 2.0**-51),
        (1e30 / 7, 2.0**-51 * 1e30 / 7),
    ],
)
def test_only_long_numbers_are_uncertain(value, expected):
    assert Digits().uncertainty(value) == pytest.approx(expected, rel=1e-9, abs=0)
