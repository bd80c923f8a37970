"""Fractions as text. `str` refuses an integer of over 4,300 digits, and `Decimal` does not."""

from __future__ import annotations

from decimal import Decimal
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from fractions import Fraction


def fraction_text(value: Fraction) -> str:
    """Such as `17/8` or `-3`."""
    numerator = str(Decimal(value.numerator))
    return numerator if value.denominator == 1 else f"{numerator}/{Decimal(value.denominator)}"


def rounded(value: Fraction, places: int) -> Decimal:
    """The nearest number of so many decimal places; the even one at a tie, as for a double."""
    sign, digits, _ = Decimal(round(value * 10**places)).as_tuple()
    return Decimal((sign, digits, -places))
