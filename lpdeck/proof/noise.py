"""Which costs and coefficients are what rounding left where zero was meant, such as 5.55e-17.

Noise is told by its digits and its company: it is tiny beside the rest of its row and of its
column, with a wide gap between. Where sizes fall step by step, as discount factors do, the smallest
are meant too. So is all of a row whose bound shows it to be in small units.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY, NOISE_GAP, NOISE_SHARE, NOISE_SIZE

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray, IntArray
    from lpdeck.proof.original_lp import OriginalLP

MEANT = -1.0  # in place of the usual size of a row that has no noise


def level(usual: float) -> float:
    """The most that noise can be, beside numbers of this size."""
    return max(NOISE_SHARE * usual, NOISE_SIZE * min(usual, 1.0))


def has_tiny_numbers(written: OriginalLP) -> bool:
    least, most = INFINITY, 1.0
    for p in range(written.start[written.n]):
        least, most = min(least, abs(written.value[p])), max(most, abs(written.value[p]))
    for j in range(written.n):
        least, most = min(least, abs(written.cost[j]) or INFINITY), max(most, abs(written.cost[j]))
    return least <= level(most)


class Noise:
    """The costs count as one more row. `count` and `largest` are of the noise found so far."""

    def __init__(self, written: OriginalLP) -> None:
        self.written = written
        w = self.written
        self.count, self.largest = 0, 0.0
        self.usual = w.arena.floats(w.n + w.m + 1)  # the largest of each column and row
        for turn in range(2):
            for j in range(w.n):
                self.meet(j, w.n + w.m, abs(w.cost[j]), turn)
                for p in range(w.start[j], w.start[j + 1]):
                    self.meet(j, w.n + w.index[p], abs(w.value[p]), turn)
        for row in range(w.n, w.n + w.m):
            if self.shows_small_units(w.lower[row], row) or self.shows_small_units(
                w.upper[row], row
            ):
                self.usual[row] = MEANT

    def meet(self, column: int, row: int, size: float, turn: int) -> None:
        usual = self.usual
        if turn == 0:
            usual[column], usual[row] = max(usual[column], size), max(usual[row], size)
        elif level(usual[row]) < size <= NOISE_GAP * level(usual[row]):
            usual[row] = MEANT

    def shows_small_units(self, bound: float, row: int) -> bool:
        tiny = NOISE_GAP * NOISE_SIZE
        return 0.0 < abs(bound) <= tiny and (
            self.usual[row] <= tiny or not self.looks_computed(bound)
        )

    def looks_computed(self, value: float) -> bool:
        digits = self.written.digits
        least = 6 if abs(value) <= NOISE_SHARE else 15
        return digits.count(value) >= least or digits.is_residue(value)

    def is_noise(self, value: float, column: int, row: int) -> bool:
        size, first, second = abs(value), self.usual[column], self.usual[row]
        # A line that is tiny all through may be in small units, so it has to be tinier still.
        most = max(level(min(first, second)), NOISE_SHARE * min(max(first, second), 1.0))
        if second == MEANT or not (0.0 < size <= most and self.looks_computed(value)):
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
