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
        self.blur = 0.0  # the error of a computed number is at least this
        # Of the number last seen: its first 15 digits, the last one's worth, how many are not
        # zero, and the run of equal ones at its end, where the very last may differ.
        self.leading = self.unit = 0.0
        self.nonzero = self.repeats = 0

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
        rest, last, digits, run = self.leading, -1.0, 0, 0
        self.nonzero = self.repeats = 0
        if nearest_whole(rest) != rest:
            return 16
        while rest > 0.0:
            higher = nearest_whole((rest - 4.5) * 0.1)
            digit, rest = rest - 10.0 * higher, higher
            run = run + 1 if digit == last and 0.0 < digit < 9.0 else 1
            last = digit
            self.nonzero += digit != 0.0
            digits += self.nonzero > 0
            self.unit *= 1.0 if self.nonzero else 10.0
            self.repeats = run if digits <= run + 1 and run > self.repeats else self.repeats
        return digits

    def uncertainty(self, value: float) -> float:
        """How far from `value` the number that was meant may lie."""
        size = abs(value)
        if abs(self.tail(value)) <= 1e-28 * size and size <= 4.0 * WHOLE:
            return 0.0  # whole, or a short sum of halves and quarters
        digits = self.count(value)
        computed = COMPUTED_ERROR * size
        # A difference such as 1 - 0.9999 has the last bit, and so the error, of numbers near 1.
        if size < 0.25 and nearest_whole(4.0 * WHOLE * size) == 4.0 * WHOLE * size:
            computed = min(COMPUTED_ERROR, 1e-9 * size)
        computed = max(computed, self.blur)
        if digits >= 15:
            return max(computed, 0.5 * self.unit if digits == 15 else 0.0)
        if digits < 8 or self.nonzero < 5 or size >= WHOLE:
            return 0.0
        # Cents and the like are exact, unless they run on as thirds and ninths do.
        return max(computed, 0.5 * self.unit) if self.unit < 2e-6 or self.repeats >= 5 else 0.0

    def is_residue(self, value: float) -> bool:
        """Is it, to its last digit, a few units of one bit, as a cancellation leaves them?"""
        size = abs(value)
        bit = native.power_of_two(size) / 8.0
        return (
            self.count(value) >= 3
            and abs(nearest_whole(size / bit) * bit - size) <= 0.5 * self.unit
        )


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
