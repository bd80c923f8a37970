"""The problem as it was written, and its sums in twice the precision of a double.

    minimise cost . x   subject to   A x = r,   lower <= (x, r) <= upper.

Variable n + i is the activity r of row i, and its reduced cost is the row's dual. Sums follow
Ogita, Rump and Oishi (2005): each is right to about 1e-30 of the total size of its terms.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.proof import digits
from lpdeck.proof.digits import Digits
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.memory.native import Arena
    from lpdeck.problem import FloatArray, Problem

UNSEEN, BINARY, DECIMAL = 0, 1, 2  # of a column: whether its entries have tails


def sum_error(first: float, second: float, total: float) -> float:
    """first + second - total, exactly, for the rounded total (Knuth)."""
    part = total - first
    return (first - (total - part)) + (second - part)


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

    def rounded(self, factor: float) -> FloatArray:
        """Times a factor, without negative zeros."""
        values = self.arena.floats(self.size)
        for k in range(self.size):
            values[k] = factor * self.high[k] + 0.0
        return self.arena.export_floats(values, 0, self.size)


class OriginalLP:
    """`multiply` leaves its results in `activity` and `terms`; other sums, in `high` to `size`."""

    def __init__(self, problem: Problem, arena: Arena) -> None:
        self.problem = problem
        self.arena = arena
        self.digits = Digits()
        self.m = len(problem.row_lower)
        self.n = len(problem.cost)
        m, n = self.m, self.n
        start, index, value = problem.matrix
        self.start = self.arena.view_ints(start)
        self.index = self.arena.view_ints(index)
        self.value = self.arena.view_floats(value)
        self.tail = self.arena.bulk_floats(self.start[n])
        self.kind = self.arena.integers(n)
        self.sense = -1.0 if problem.maximize else 1.0
        self.constant = self.sense * problem.constant
        self.cost = self.arena.floats(n)
        self.lower = self.arena.floats(n + m)
        self.upper = self.arena.floats(n + m)
        cost = self.arena.view_floats(problem.cost)
        for j in range(n):
            self.cost[j] = self.sense * cost[j]
        self.load_bounds(0, n, problem.column_lower, problem.column_upper)
        self.load_bounds(n, m, problem.row_lower, problem.row_upper)
        self.activity = DoubleDouble(self.arena, m)
        self.terms = self.arena.floats(m)
        self.high = self.low = self.size = 0.0

    def load_bounds(self, first: int, count: int, lower: FloatArray, upper: FloatArray) -> None:
        least, most = self.arena.view_floats(lower), self.arena.view_floats(upper)
        for k in range(count):
            self.lower[first + k], self.upper[first + k] = least[k], most[k]

    def extended(self, values: FloatArray) -> DoubleDouble:
        vector, given = DoubleDouble(self.arena, len(values)), self.arena.view_floats(values)
        for k in range(vector.size):
            self.place(vector, k, given[k])
        return vector

    def place(self, vector: DoubleDouble, k: int, value: float) -> None:
        """Set an entry to a number as it was written."""
        vector.high[k], vector.low[k] = value, self.digits.tail(value)

    def excess(self, vector: DoubleDouble, k: int, bound: float) -> float:
        """An entry less a number as it was written, which may be infinite."""
        if abs(bound) == INFINITY:
            return vector.high[k] - bound
        return (vector.high[k] - bound) + (vector.low[k] - self.digits.tail(bound))

    def has_tails(self, j: int) -> bool:
        if self.kind[j] == UNSEEN:
            self.kind[j] = BINARY
            for p in range(self.start[j], self.start[j + 1]):
                tail = self.digits.tail(self.value[p])
                if tail != 0.0 and self.kind[j] == BINARY:
                    self.kind[j] = DECIMAL
                    for earlier in range(self.start[j], p):
                        self.tail[earlier] = 0.0
                if self.kind[j] == DECIMAL:
                    self.tail[p] = tail
        return self.kind[j] == DECIMAL

    def multiply(self, x: DoubleDouble) -> None:
        """A x, and the total size of each row's terms."""
        high, low, terms = self.activity.high, self.activity.low, self.terms
        for i in range(self.m):
            high[i] = low[i] = terms[i] = 0.0
        for j in range(self.n):
            first, second = x.high[j], x.low[j]
            if first == 0.0:
                continue
            tails = self.has_tails(j)
            for p in range(self.start[j], self.start[j + 1]):
                i, a = self.index[p], self.value[p]
                product = a * first
                total = high[i] + product
                rest = a * second + (self.tail[p] * first if tails else 0.0)
                rest += 0.0 if abs(a) == 1.0 else digits.product_error(a, first, product)
                low[i] += sum_error(high[i], product, total) + rest
                high[i] = total
                terms[i] += abs(product)
        for i in range(self.m):
            self.activity.put(i, high[i], low[i])

    def begin_sum(self, value: float) -> None:
        self.high, self.low, self.size = value, self.digits.tail(value), abs(value)

    def add_product(self, a: float, tail: float, high: float, low: float) -> None:
        """Add (a + tail) (high + low) to the sum."""
        product = a * high
        total = self.high + product
        rest = a * low + tail * high
        rest += 0.0 if abs(a) == 1.0 else digits.product_error(a, high, product)
        self.low += sum_error(self.high, product, total) + rest
        self.high = total
        self.size += abs(product)

    def price(self, j: int, cost: float, y: DoubleDouble) -> float:
        """The sum cost - y A_j."""
        self.begin_sum(cost)
        tails = self.has_tails(j)
        for p in range(self.start[j], self.start[j + 1]):
            i = self.index[p]
            if y.high[i] != 0.0:
                tail = self.tail[p] if tails else 0.0
                self.add_product(-self.value[p], -tail, y.high[i], y.low[i])
        return self.high + self.low

    def quick_price(self, j: int, cost: float, y: DoubleDouble) -> float:
        """As `price`, in plain doubles where those leave twelve digits."""
        total, size = cost, abs(cost)
        for p in range(self.start[j], self.start[j + 1]):
            product = self.value[p] * y.high[self.index[p]]
            total -= product
            size += abs(product)
        self.size = size
        return total if abs(total) >= 1e-3 * size else self.price(j, cost, y)

    def row_sizes(self) -> FloatArray:
        """The size of each row's largest coefficient."""
        largest = self.arena.floats(self.m)
        for p in range(self.start[self.n]):
            largest[self.index[p]] = max(largest[self.index[p]], abs(self.value[p]))
        return self.arena.export_floats(largest, 0, self.m)

    def row_shares(self) -> FloatArray:
        """The most that an entry of each row is of its column's largest; 1 for an empty row."""
        shares = self.arena.floats(self.m)
        for j in range(self.n):
            largest = 0.0
            for p in range(self.start[j], self.start[j + 1]):
                largest = max(largest, abs(self.value[p]))
            for p in range(self.start[j], self.start[j + 1] if largest > 0.0 else 0):
                shares[self.index[p]] = max(shares[self.index[p]], abs(self.value[p]) / largest)
        for i in range(self.m):
            shares[i] = shares[i] or 1.0
        return self.arena.export_floats(shares, 0, self.m)
