"""The range of each row's activity over the columns' bounds, and the bounds that follow from it."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY, PRESOLVE_HUGE

if TYPE_CHECKING:
    from lpdeck.memory.native import Arena, Floats, Ints


class Activities:
    """An extreme is held as the sum of its finite terms and a count of the open ones.

    A huge term counts as open, since it would drown the others.
    """

    def __init__(self, arena: Arena, m: int, n: int) -> None:
        self.arena = arena
        self.lower, self.upper = self.arena.floats(n), self.arena.floats(n)  # of the columns
        self.minimum, self.min_infinities = self.arena.floats(m), self.arena.integers(m)
        self.maximum, self.max_infinities = self.arena.floats(m), self.arena.integers(m)
        self.implied_lower = self.implied_upper = 0.0

    def compute_activity(self, i: int, index: Ints, value: Floats, first: int, end: int) -> None:
        """Row i is these entries."""
        minimum = maximum = 0.0
        min_infinities = max_infinities = 0
        for p in range(first, end):
            one, other = value[p] * self.lower[index[p]], value[p] * self.upper[index[p]]
            low, high = min(one, other), max(one, other)
            minimum += low if abs(low) < PRESOLVE_HUGE else 0.0
            maximum += high if abs(high) < PRESOLVE_HUGE else 0.0
            min_infinities += abs(low) >= PRESOLVE_HUGE
            max_infinities += abs(high) >= PRESOLVE_HUGE
        self.minimum[i], self.min_infinities[i] = minimum, min_infinities
        self.maximum[i], self.max_infinities[i] = maximum, max_infinities

    def imply_bounds(self, i: int, j: int, a: float, row_lower: float, row_upper: float) -> None:
        """Set `implied_lower` and `implied_upper` for column j: a x must make up for the rest of row i."""
        one, other = a * self.lower[j], a * self.upper[j]
        first = row_lower - residual_activity(
            self.maximum[i], self.max_infinities[i], max(one, other), INFINITY
        )
        second = row_upper - residual_activity(
            self.minimum[i], self.min_infinities[i], min(one, other), -INFINITY
        )
        self.implied_lower, self.implied_upper = (
            min(first / a, second / a),
            max(first / a, second / a),
        )


def residual_activity(total: float, infinities: int, term: float, infinity: float) -> float:
    """An extreme of an activity, less one of its terms."""
    if abs(term) < PRESOLVE_HUGE:
        return total - term if infinities == 0 else infinity
    return total if infinities == 1 else infinity
