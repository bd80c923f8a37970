"""Which costs and coefficients are what rounding left where zero was meant, such as 5.55e-17.

Noise is told by its digits and its company: it is tiny beside the rest of its row and of its
column, with a wide gap between. Where sizes fall step by step, as discount factors do, the smallest
are meant too. So is a row that is tiny all through and has a bound to match.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import NOISE_GAP, NOISE_OF_LONG, NOISE_OF_SHORT

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray, IntArray
    from lpdeck.proof.written import Written

MEANT = -1.0  # in place of the usual size of a row that has no noise


def has_tiny_numbers(written: Written) -> bool:
    tiny = False
    for p in range(written.start[written.n]):
        tiny |= abs(written.value[p]) <= NOISE_OF_LONG
    for j in range(written.n):
        tiny |= 0.0 < abs(written.cost[j]) <= NOISE_OF_LONG
    return tiny


class Noise:
    """The costs count as one more row. `count` and `largest` are of the noise found so far."""

    def __init__(self, written: Written) -> None:
        self.written = written
        w = self.written
        self.count, self.largest = 0, 0.0
        self.usual = w.arena.floats(w.n + w.m + 1)  # the largest of each column and row, up to 1
        for turn in range(2):
            for j in range(w.n):
                self.meet(j, w.n + w.m, abs(w.cost[j]), turn)
                for p in range(w.start[j], w.start[j + 1]):
                    self.meet(j, w.n + w.index[p], abs(w.value[p]), turn)
        for row in range(w.n, w.n + w.m):
            lower, upper = abs(w.lower[row]), abs(w.upper[row])
            if self.usual[row] <= NOISE_GAP and (
                0.0 < lower <= NOISE_GAP or 0.0 < upper <= NOISE_GAP
            ):
                self.usual[row] = MEANT

    def meet(self, column: int, row: int, size: float, turn: int) -> None:
        usual = self.usual
        if turn == 0:
            usual[column] = min(max(usual[column], size), 1.0)
            usual[row] = min(max(usual[row], size), 1.0)
        elif NOISE_OF_LONG * usual[row] < size <= NOISE_GAP * usual[row]:
            usual[row] = MEANT

    def is_noise(self, value: float, column: int, row: int) -> bool:
        size, first, second = abs(value), self.usual[column], self.usual[row]
        if second == MEANT or not 0.0 < size <= NOISE_OF_LONG:
            return False
        # A line that is tiny all through may be in small units, so it has to be tinier still.
        beside = max(min(first, second), NOISE_OF_SHORT / NOISE_OF_LONG * max(first, second))
        digits = self.written.digits.count(value)
        if digits < 3 or size > beside * (NOISE_OF_LONG if digits >= 7 else NOISE_OF_SHORT):
            return False
        self.count, self.largest = self.count + 1, max(self.largest, size)
        return True

    def copy_rest(
        self, cost: FloatArray, start: IntArray, index: IntArray, value: FloatArray
    ) -> None:
        """Fill these arrays of zeros with the problem's own, less the noise."""
        w, arena = self.written, self.written.arena
        costs, values = arena.view_floats(cost), arena.view_floats(value)
        starts, rows = arena.view_ints(start), arena.view_ints(index)
        end = 0
        for j in range(w.n):
            if not self.is_noise(w.cost[j], j, w.n + w.m):
                costs[j] = w.sense * w.cost[j]
            for p in range(w.start[j], w.start[j + 1]):
                if not self.is_noise(w.value[p], j, w.n + w.index[p]):
                    rows[end], values[end] = w.index[p], w.value[p]
                    end += 1
            starts[j + 1] = end
