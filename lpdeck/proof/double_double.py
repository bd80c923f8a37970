"""Double-double arithmetic: a number is the unevaluated sum of two doubles, high + low.

Sums of products follow Ogita, Rump and Oishi (2005). Each is right to about 1e-30 of the total
size of its terms.
"""

from lpdeck.memory.native import Arena
from lpdeck.problem import FloatArray

SPLITTER = 134217729.0  # 2^27 + 1


def sum_error(first: float, second: float, total: float) -> float:
    """first + second - total, exactly, for the rounded total (Knuth)."""
    part = total - first
    return (first - (total - part)) + (second - part)


def product_error(first: float, second: float, product: float) -> float:
    """first * second - product, exactly, for the rounded product (Dekker, 1971)."""
    a, b = SPLITTER * first, SPLITTER * second
    a -= a - first
    b -= b - second
    return ((a * b - product) + a * (second - b) + (first - a) * b) + (first - a) * (second - b)


def product_tail(a: float, tail: float, high: float, low: float, product: float) -> float:
    """(a + tail) (high + low) less `product`, which is a * high rounded."""
    rest = a * low + tail * high
    return rest if abs(a) == 1.0 else rest + product_error(a, high, product)


class Sum:
    """A running sum high + low. `terms` is the total size of what has been added."""

    def __init__(self) -> None:
        self.high = self.low = self.terms = 0.0

    def begin(self, high: float, low: float) -> None:
        self.high, self.low, self.terms = high, low, abs(high)

    def add_product(self, a: float, tail: float, high: float, low: float) -> None:
        """Add (a + tail) (high + low)."""
        product = a * high
        total = self.high + product
        self.low += sum_error(self.high, product, total) + product_tail(a, tail, high, low, product)
        self.high = total
        self.terms += abs(product)


class DoubleDouble:
    """A vector whose entry k is high[k] + low[k]; high[k] is the double nearest to it."""

    def __init__(self, arena: Arena, size: int) -> None:
        self.arena = arena
        self.size = size
        self.high = self.arena.floats(size)
        self.low = self.arena.floats(size)

    def put(self, k: int, high: float, low: float) -> None:
        self.high[k] = high + low
        self.low[k] = sum_error(high, low, self.high[k])

    def add(self, k: int, amount: float) -> None:
        total = self.high[k] + amount
        self.put(k, total, self.low[k] + sum_error(self.high[k], amount, total))

    def add_product(self, k: int, a: float, tail: float, high: float, low: float) -> None:
        """Add (a + tail) (high + low) to entry k. Call `normalise` after the last product."""
        product = a * high
        total = self.high[k] + product
        error = sum_error(self.high[k], product, total)
        self.low[k] += error + product_tail(a, tail, high, low, product)
        self.high[k] = total

    def normalise(self) -> None:
        for k in range(self.size):
            self.put(k, self.high[k], self.low[k])

    def rounded(self, divisor: float = 1.0) -> FloatArray:
        """The nearest doubles over a divisor, without negative zeros."""
        values = self.arena.floats(self.size)
        for k in range(self.size):
            values[k] = self.high[k] / divisor + 0.0
        return self.arena.export_floats(values, 0, self.size)
