"""Partial pricing for the dual method, in a model with many more columns than rows.

A column is excluded from the pivot rows if its reduced cost is large compared with how far reduced
costs have lately moved. That reduced cost is then no longer updated. So at each review, and before
any verdict, all columns are priced afresh, and those that have become dual infeasible are flipped.
One without an upper bound gets an artificial bound to flip to, since a large cost shift would leave
the primal method much to clean up.
"""

from lpdeck.engine.state import State
from lpdeck.memory import native
from lpdeck.tolerances import INFINITY, MAX_IMPLIED_BOUND

# Partial pricing pays above this many columns per row.
WIDE = 4.0
# A review is due when full pivot rows would have passed over the matrix this many times.
PASSES = 15.0
# An excluded column's reduced cost is at least this multiple of the recent movement.
MIN_MARGIN = 3.0
# Sign changes set the method back. More than this many per row double the margin.
MANY_SIGN_CHANGES = 0.01
# A dual infeasibility below this share of the column's cost is removed by shifting that cost.
SMALL_SHIFT = 0.05


class PartialPricing:
    """An excluded column is at its lower bound, and has direction 0 as if it were fixed there."""

    def __init__(self, state: State) -> None:
        self.state = state
        model = self.state.model
        self.enabled = model.n > WIDE * model.m and not self.state.meter.tracing
        self.interval = PASSES * (model.start[model.n] + model.n)
        self.margin = MIN_MARGIN + 1.0
        self.excluded_count = 0
        self.added_bounds = False  # whether any column has an artificial bound
        self.excluded = model.arena.integers(model.n if self.enabled else 0)
        self.last_reduced_cost = model.arena.floats(model.n if self.enabled else 0)

    def review_due(self) -> bool:
        """Never on fresh factors: a review would bring back the rows just rejected on them."""
        state = self.state
        return self.enabled and state.row.full_work > self.interval and state.inverse.updates > 0

    def price_all(self) -> None:
        """Price every column. The caller restores dual feasibility, then excludes anew or none."""
        state = self.state
        state.refresh_duals(False)
        if self.excluded_count == 0:
            return
        sign_changes, width = 0, 1.0
        for k in range(state.m):
            width = min(max(width, 2.0 * abs(state.basic_value[k])), MAX_IMPLIED_BOUND)
        for j in range(state.model.n):
            if state.direction[j] == 0.0 and not state.basic[j] and state.lower[j] < state.upper[j]:
                state.direction[j] = 1.0
                if state.reduced_cost[j] < -state.dual_tolerance:
                    sign_changes += 1
                    small = -state.reduced_cost[j] < SMALL_SHIFT * abs(state.cost[j])
                    if state.upper[j] == INFINITY and not small:
                        state.upper[j] = state.lower[j] + width
                        self.added_bounds = True
        if sign_changes > MANY_SIGN_CHANGES * state.m:
            self.margin *= 2.0
        elif sign_changes == 0:
            self.margin = max(0.8 * self.margin, MIN_MARGIN)

    def exclude_columns(self) -> None:
        state, n = self.state, self.state.model.n
        state.row.full_work = 0.0
        count = self.mark_unattractive()
        if 4 * count < n:
            self.include_all()
            return
        for j in range(n):
            if self.excluded[j]:
                state.direction[j] = 0.0
            self.excluded[j] = 2 * self.excluded[j] + state.basic[j]
        self.excluded_count = count
        state.row.partition(self.excluded)
        state.meter.spend(5.0 * state.model.start[n])

    def include_all(self) -> None:
        if self.excluded_count:
            self.excluded_count = 0
            self.state.row.partition(self.state.basic)

    def mark_unattractive(self) -> int:
        state, n = self.state, self.state.model.n
        reduced_cost, before = state.reduced_cost, self.last_reduced_cost
        squares = 0.0
        for j in range(n):
            squares += (reduced_cost[j] - before[j]) * (reduced_cost[j] - before[j])
        usual = native.sqrt(squares / n) + state.dual_tolerance
        count = 0
        for j in range(n):
            moved = max(usual, abs(reduced_cost[j] - before[j]))
            before[j] = reduced_cost[j]
            self.excluded[j] = (state.direction[j] > 0.0) & (reduced_cost[j] > self.margin * moved)
            count += self.excluded[j]
        return count
