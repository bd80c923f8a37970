"""Fractions as text. `str` refuses an integer of over 4,300 digits, and `Decimal` does not."""

from decimal import Decimal
from fractions import Fraction

from lpdeck.solution import Exact


def fraction_text(value: Fraction) -> str:
    """Such as `17/8` or `-3`."""
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def to_four_places(exact: Exact) -> tuple[list[Decimal], list[Decimal]]:
    """The optimum and the values. Their doubles would be rounded twice, and lack long digits."""
    assert exact.objective is not None and exact.x is not None
    return [_rounded(exact.objective)], list(map(_rounded, exact.x))


def _rounded(value: Fraction) -> Decimal:
    """The nearest number of four decimal places; the even one at a tie, as for a double."""
    sign, digits, _ = Decimal(round(value * 10**4)).as_tuple()
    return Decimal((sign, digits, -4))
