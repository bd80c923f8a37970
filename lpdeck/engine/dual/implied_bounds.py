"""Bound propagation for the dual method: finite bounds from the rows, for columns that lack one.

A boxed variable is dual feasible at one bound or the other, so it needs no phase 1, and the ratio
test may flip it. The implied bounds are relaxed a little, so that no feasible point touches one and
an optimal basis does not depend on them.
"""

from lpdeck.engine.activity import Activities
from lpdeck.engine.state import State
from lpdeck.tolerances import IMPLIED_MARGIN, INFINITY, MAX_IMPLIED_BOUND

PASSES = 3


class ImpliedBounds:
    def __init__(self, state: State) -> None:
        self.state = state
        model = self.state.model
        self.activities = Activities(model.arena, model.m, model.n)
        self.lower, self.upper = self.activities.lower, self.activities.upper

    def find(self) -> bool:
        """Returns whether any bound was found."""
        model, rows = self.state.model, self.state.row
        missing = 0
        for j in range(model.n):
            self.lower[j], self.upper[j] = model.lower[j], model.upper[j]
            missing += (model.lower[j] == -INFINITY) + (model.upper[j] == INFINITY)
        found = 0
        for _ in range(PASSES):
            if found == missing:
                break
            for i in range(model.m):
                self.activities.compute_activity(
                    i, rows.column, rows.entry, rows.start[i], rows.start[i + 1]
                )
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

    def bound_column(self, j: int) -> int:
        """Returns the number of bounds gained."""
        model, rows, lower, upper = self.state.model, self.activities, self.lower[j], self.upper[j]
        low, high = -INFINITY, INFINITY
        for p in range(model.start[j], model.start[j + 1]):
            i, slack = model.index[p], model.n + model.index[p]
            if rows.min_infinities[i] <= 1 or rows.max_infinities[i] <= 1:
                rows.imply_bounds(i, j, model.value[p], -model.upper[slack], -model.lower[slack])
                low, high = max(low, rows.implied_lower), min(high, rows.implied_upper)
        gained = 0
        if upper == INFINITY and abs(high) < MAX_IMPLIED_BOUND and high >= lower:
            self.upper[j] = high + IMPLIED_MARGIN * (1.0 + abs(high))
            gained += 1
        if lower == -INFINITY and abs(low) < MAX_IMPLIED_BOUND and low <= self.upper[j]:
            self.lower[j] = low - IMPLIED_MARGIN * (1.0 + abs(low))
            gained += 1
        return gained
