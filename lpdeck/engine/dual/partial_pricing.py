"""Partial pricing for the dual method: in a wide model most columns are far from entering.

A column whose reduced cost is large, beside how far reduced costs have lately moved, is left out of
the pivot rows for a while. Its reduced cost then goes stale. So at each review, and before any
verdict, all columns are woken and priced afresh, and the few that have crossed zero are flipped.
One that has no upper bound is given a far one for that, since a large shift of its cost would stay
to the end, and leave the primal method a long way to go.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory import native
from lpdeck.tolerances import INFINITY, WIDEST_IMPLIED

if TYPE_CHECKING:
    from lpdeck.engine.state import State

# Columns to a row, from which on it pays.
WIDE = 4.0
# A review is due when full pivot rows would have passed over the matrix this many times.
PASSES = 15.0
# The least multiple of the recent movement by which a dormant reduced cost is clear of zero.
CLEARANCE = 3.0
# Crossings set the method back. More than this many to a row double the clearance.
MANY_CROSSINGS = 0.01
# A crossing by less than this share of the column's cost is mended by shifting that cost.
SLIGHT = 0.05


class PartialPricing:
    """A dormant column is at its lower bound, and counts as fixed there."""

    def __init__(self, state: State) -> None:
        self.state = state
        model = self.state.model
        self.wanted = model.n > WIDE * model.m and not self.state.meter.tracing
        self.interval = PASSES * (model.start[model.n] + model.n)
        self.clearance = CLEARANCE + 1.0
        self.count = 0
        self.boxed = False  # whether a column has been given a bound
        self.left_out = model.arena.integers(model.n if self.wanted else 0)
        self.reviewed_cost = model.arena.floats(model.n if self.wanted else 0)

    def review_due(self) -> bool:
        """Never on fresh factors: a review would bring back the rows just refused on them."""
        state = self.state
        return self.wanted and state.row.full_work > self.interval and state.inverse.updates > 0

    def wake(self) -> None:
        """Price every column afresh. The caller mends the signs, then calls `choose` or `end`."""
        state = self.state
        state.refresh_duals(False)
        if self.count == 0:
            return
        crossed, reach = 0, 1.0
        for k in range(state.m):
            reach = min(max(reach, 2.0 * abs(state.basic_value[k])), WIDEST_IMPLIED)
        for j in range(state.model.n):
            if state.side[j] == 0.0 and not state.basic[j] and state.lower[j] < state.upper[j]:
                state.side[j] = 1.0
                if state.reduced_cost[j] < -state.dual_tolerance:
                    crossed += 1
                    slight = -state.reduced_cost[j] < SLIGHT * abs(state.cost[j])
                    if state.upper[j] == INFINITY and not slight:
                        state.upper[j] = state.lower[j] + reach
                        self.boxed = True
        if crossed > MANY_CROSSINGS * state.m:
            self.clearance *= 2.0
        elif crossed == 0:
            self.clearance = max(0.8 * self.clearance, CLEARANCE)

    def choose(self) -> None:
        state, n = self.state, self.state.model.n
        state.row.full_work = 0.0
        count = self.mark_far_columns()
        if 4 * count < n:
            self.end()
            return
        for j in range(n):
            if self.left_out[j]:
                state.side[j] = 0.0
            self.left_out[j] = 2 * self.left_out[j] + state.basic[j]
        self.count = count
        state.row.arrange(self.left_out)
        state.meter.spend(5.0 * state.model.start[n])

    def end(self) -> None:
        """Have every column in the pivot rows again."""
        if self.count:
            self.count = 0
            self.state.row.arrange(self.state.basic)

    def mark_far_columns(self) -> int:
        state, n = self.state, self.state.model.n
        reduced_cost, before = state.reduced_cost, self.reviewed_cost
        squares = 0.0
        for j in range(n):
            squares += (reduced_cost[j] - before[j]) * (reduced_cost[j] - before[j])
        usual = native.sqrt(squares / n) + state.dual_tolerance
        count = 0
        for j in range(n):
            moved = max(usual, abs(reduced_cost[j] - before[j]))
            before[j] = reduced_cost[j]
            self.left_out[j] = (state.side[j] > 0.0) & (reduced_cost[j] > self.clearance * moved)
            count += self.left_out[j]
        return count
