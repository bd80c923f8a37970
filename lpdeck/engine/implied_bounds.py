"""Bounds that the rows imply for the columns that lack one, for the dual method.

A boxed variable is dual feasible at one bound or the other, so it needs no phase 1, and the ratio
test may pass it by. The bounds are set a little wide: then no feasible point touches one, and an
optimal basis does not depend on them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import IMPLIED_MARGIN, INFINITY, WIDEST_IMPLIED

if TYPE_CHECKING:
    from lpdeck.engine.state import State

PASSES = 3


class ImpliedBounds:
    def __init__(self, state: State) -> None:
        self.state = state
        arena, m, n = self.state.model.arena, self.state.m, self.state.model.n
        self.lower = arena.floats(n)
        self.upper = arena.floats(n)
        # The extremes of A x + s in each row: the finite terms, and a count of the others.
        self.least = arena.floats(m)
        self.most = arena.floats(m)
        self.least_open = arena.integers(m)
        self.most_open = arena.integers(m)

    def find(self) -> bool:
        """Returns whether there are any."""
        model = self.state.model
        missing = 0
        for j in range(model.n):
            self.lower[j], self.upper[j] = model.lower[j], model.upper[j]
            missing += (model.lower[j] == -INFINITY) + (model.upper[j] == INFINITY)
        found = 0
        for _ in range(PASSES):
            if found == missing:
                break
            self.measure_rows()
            before = found
            for j in range(model.n):
                if self.upper[j] - self.lower[j] == INFINITY:
                    found += self.bound_column(j)
            self.state.meter.spend(6.0 * model.start[model.n])
            if found == before:
                break
        return found > 0

    def impose(self) -> None:
        state = self.state
        for j in range(state.model.n):
            state.lower[j], state.upper[j] = self.lower[j], self.upper[j]
        state.apply_bounds()

    def measure_rows(self) -> None:
        model, least, most = self.state.model, self.least, self.most
        for i in range(model.m):
            low, high = model.lower[model.n + i], model.upper[model.n + i]
            self.least_open[i], self.most_open[i] = low == -INFINITY, high == INFINITY
            least[i] = low if low > -INFINITY else 0.0
            most[i] = high if high < INFINITY else 0.0
        for j in range(model.n):
            for p in range(model.start[j], model.start[j + 1]):
                i = model.index[p]
                first, second = model.value[p] * self.lower[j], model.value[p] * self.upper[j]
                low, high = min(first, second), max(first, second)
                least[i] += low if low > -INFINITY else 0.0
                most[i] += high if high < INFINITY else 0.0
                self.least_open[i] += low == -INFINITY
                self.most_open[i] += high == INFINITY

    def bound_column(self, j: int) -> int:
        """In each row, a x must make up for the other terms. Returns the bounds gained."""
        model, lower, upper = self.state.model, self.lower[j], self.upper[j]
        floor, ceiling = -INFINITY, INFINITY
        for p in range(model.start[j], model.start[j + 1]):
            i, a = model.index[p], model.value[p]
            if self.least_open[i] > 1 and self.most_open[i] > 1:
                continue
            low, high = min(a * lower, a * upper), max(a * lower, a * upper)
            first = -without(self.least[i], self.least_open[i], low, -INFINITY) / a
            second = -without(self.most[i], self.most_open[i], high, INFINITY) / a
            floor = max(floor, min(first, second))
            ceiling = min(ceiling, max(first, second))
        gained = 0
        if upper == INFINITY and abs(ceiling) < WIDEST_IMPLIED and ceiling >= lower:
            self.upper[j] = ceiling + IMPLIED_MARGIN * (1.0 + abs(ceiling))
            gained += 1
        if lower == -INFINITY and abs(floor) < WIDEST_IMPLIED and floor <= self.upper[j]:
            self.lower[j] = floor - IMPLIED_MARGIN * (1.0 + abs(floor))
            gained += 1
        return gained


def without(total: float, open_terms: int, term: float, endless: float) -> float:
    """An extreme of a sum, given as its finite part and its open terms, less one term."""
    if abs(term) < INFINITY:
        return total - term if open_terms == 0 else endless
    return total if open_terms == 1 else endless
