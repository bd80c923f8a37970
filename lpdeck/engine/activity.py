"""The bounds on each row's activity a . x, and the bounds that they imply for its columns.

If L <= a . x <= U, then  L - max(rest) <= a_j x_j <= U - min(rest),  where the rest, or residual
activity, is the activity without column j.
"""

from lpdeck.memory.native import Arena, Floats, Ints
from lpdeck.tolerances import INFINITY, PRESOLVE_HUGE


class Activities:
    """The minimum and maximum are each held as a sum of finite terms and a count of infinite ones.

    A huge term counts as infinite, since adding it would round the others away.
    """

    def __init__(self, arena: Arena, m: int, n: int) -> None:
        self.arena = arena
        self.lower, self.upper = self.arena.floats(n), self.arena.floats(n)  # of the columns
        self.minimum, self.min_infinities = self.arena.floats(m), self.arena.integers(m)
        self.maximum, self.max_infinities = self.arena.floats(m), self.arena.integers(m)
        self.implied_lower = self.implied_upper = 0.0

    def compute_activity(self, i: int, index: Ints, value: Floats, first: int, end: int) -> None:
        """Set the minimum and maximum of row i, whose entries run from `first` up to `end`."""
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

    def imply_bounds(self, i: int, j: int, a: float, lower: float, upper: float) -> None:
        """Set `implied_lower` and `implied_upper` for column j, from row i's bounds and entry a."""
        one, other = a * self.lower[j], a * self.upper[j]
        low, high = min(one, other), max(one, other)
        first = lower - residual(self.maximum[i], self.max_infinities[i], high, INFINITY)
        second = upper - residual(self.minimum[i], self.min_infinities[i], low, -INFINITY)
        self.implied_lower = min(first / a, second / a)
        self.implied_upper = max(first / a, second / a)


def residual(total: float, infinities: int, term: float, infinity: float) -> float:
    """The minimum or maximum of an activity without one of its terms."""
    if abs(term) < PRESOLVE_HUGE:
        return total - term if infinities == 0 else infinity
    return total if infinities == 1 else infinity
