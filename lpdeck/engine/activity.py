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
        self.least, self.least_open = self.arena.floats(m), self.arena.integers(m)
        self.most, self.most_open = self.arena.floats(m), self.arena.integers(m)
        self.floor = self.ceiling = 0.0

    def measure(self, i: int, index: Ints, value: Floats, first: int, end: int) -> None:
        """Row i is these entries."""
        least = most = 0.0
        least_open = most_open = 0
        for p in range(first, end):
            one, other = value[p] * self.lower[index[p]], value[p] * self.upper[index[p]]
            low, high = min(one, other), max(one, other)
            least += low if abs(low) < PRESOLVE_HUGE else 0.0
            most += high if abs(high) < PRESOLVE_HUGE else 0.0
            least_open += abs(low) >= PRESOLVE_HUGE
            most_open += abs(high) >= PRESOLVE_HUGE
        self.least[i], self.least_open[i] = least, least_open
        self.most[i], self.most_open[i] = most, most_open

    def imply(self, i: int, j: int, a: float, row_lower: float, row_upper: float) -> None:
        """Set `floor` and `ceiling` for column j: a x must make up for the rest of row i."""
        one, other = a * self.lower[j], a * self.upper[j]
        first = row_lower - without(self.most[i], self.most_open[i], max(one, other), INFINITY)
        second = row_upper - without(self.least[i], self.least_open[i], min(one, other), -INFINITY)
        self.floor, self.ceiling = min(first / a, second / a), max(first / a, second / a)


def without(total: float, open_terms: int, term: float, endless: float) -> float:
    """An extreme of an activity, less one of its terms."""
    if abs(term) < PRESOLVE_HUGE:
        return total - term if open_terms == 0 else endless
    return total if open_terms == 1 else endless
