"""A double as the decimal that was written: the shortest one that names it.

Scaled by a power of ten to lie in [1e14, 1e15), a decimal of up to 15 digits is the nearest whole
number. The scaling is done in twice the precision, so what is left over gives the next digits too.
"""

from __future__ import annotations

from lpdeck.memory import native
from lpdeck.memory.native import Arena
from lpdeck.tolerances import COMPUTED_ERROR

REACH = 280  # the greatest power of ten at hand; beyond it a double stands for itself
SPLITTER = 134217729.0  # 2^27 + 1
JUST_UNDER_ONE = 1.0 - 1e-12  # so that 1e23, which lies midway between two doubles, names its own
WHOLE = 2.0**51  # below this, adding 3 * WHOLE rounds to a whole number


def product_error(first: float, second: float, product: float) -> float:
    """first * second - product, exactly, for the rounded product (Dekker, 1971)."""
    a, b = SPLITTER * first, SPLITTER * second
    a -= a - first
    b -= b - second
    return ((a * b - product) + a * (second - b) + (first - a) * b) + (first - a) * (second - b)


def nearest_whole(value: float) -> float:
    return (value + 3.0 * WHOLE) - 3.0 * WHOLE


class Digits:
    """`seen_long` tells whether any number so far had digits enough to be a rounding."""

    def __init__(self) -> None:
        self.seen_long = False
        # Of the number last seen: its first 15 digits, the last one's worth, and its nonzeros.
        self.leading = self.unit = 0.0
        self.nonzero = 0

    def tail(self, value: float) -> float:
        """The decimal less the double."""
        size = abs(value)
        if (size < WHOLE and nearest_whole(size) == size) or not 1e-260 < size < 1e260:
            self.leading = 0.0
            return 0.0
        place = REACH + 14 - ((native.exponent(size) * 78913) >> 18)  # 78913 / 2^18 is log10(2)
        place -= size * TEN[place] >= 1e15
        scaled = size * TEN[place]
        self.leading, self.unit = nearest_whole(scaled), TEN[2 * REACH - place]
        rest = product_error(size, TEN[place], scaled) + size * TEN_TAIL[place]
        rest, unit = (self.leading - scaled) - rest, self.unit
        while size + JUST_UNDER_ONE * rest * unit != size and unit > 0.05 * self.unit:
            rest, unit = 10.0 * rest - nearest_whole(10.0 * rest), 0.1 * unit
        if unit < self.unit:
            self.leading += 0.5  # no whole number: there are more than 15 digits
        self.seen_long |= nearest_whole(1e-8 * self.leading) * 1e8 != self.leading
        return rest * unit if value > 0.0 else -rest * unit

    def count(self, value: float) -> int:
        """Its significant digits, up to 16; none for a small whole number."""
        self.tail(value)
        rest, digits = self.leading, 0
        self.nonzero = 0
        if nearest_whole(rest) != rest:
            return 16
        while rest > 0.0:
            higher = nearest_whole((rest - 4.5) * 0.1)
            self.nonzero += rest != 10.0 * higher
            digits += self.nonzero > 0
            self.unit *= 1.0 if self.nonzero else 10.0
            rest = higher
        return digits

    def uncertainty(self, value: float) -> float:
        """How far from `value` the number that was meant may lie.

        Zero for a whole or a short number, and for one as deliberate as 1.000000001. Beyond 2^53
        every double is whole, and one that needs all its digits is a rounding.
        """
        size, digits = abs(value), self.count(value)
        if digits < 8 or WHOLE <= size <= 4.0 * WHOLE:
            return 0.0
        if digits >= 15:
            return max(0.5 * self.unit if digits == 15 else 0.0, COMPUTED_ERROR * size)
        return 0.5 * self.unit if self.nonzero >= 5 and size < WHOLE else 0.0


def tabulate(step: int, factor: float, factor_tail: float) -> None:
    """Powers of ten, each the sum of two doubles, from the middle of the table outward."""
    TEN[REACH] = 1.0
    for count in range(REACH):
        k = REACH + step * count
        product = TEN[k] * factor
        rest = product_error(TEN[k], factor, product) + TEN[k] * factor_tail + TEN_TAIL[k] * factor
        TEN[k + step] = product + rest
        TEN_TAIL[k + step] = rest - (TEN[k + step] - product)


TABLES = Arena()
TEN = TABLES.floats(2 * REACH + 1)
TEN_TAIL = TABLES.floats(2 * REACH + 1)
tabulate(1, 10.0, 0.0)
tabulate(-1, 0.1, -0.2 * 2.0**-55)
