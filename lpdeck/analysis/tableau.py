"""The intervals of `ranging`, from the rows and columns of the simplex tableau in doubles.

A basic variable's cost moves the reduced costs along its row of the tableau, until one changes
sign. A tight row's bound moves the basic values along a column of B^-1, until one meets a bound.
Call either vector a line.

Where the basis is a long chain, as in a plan of many periods, most lines are long. But each is then
a multiple of the one before, plus a few entries. So only that difference is solved for, and the
interval carries over. The work then grows with the length of the chain, and not with its square.
"""

import numpy as np

from lpdeck.engine.answer import Answer
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.state import State
from lpdeck.solution import Basis, Solution
from lpdeck.tolerances import CANCELLED, INFINITY, SINGULAR

LONG_CHAIN = 32  # a shorter one is not worth following


class Tableau:
    """A line's entry e belongs to nonbasic variable e in a row, and to position e in a column."""

    def __init__(self, model: Model, basis: Basis, meter: Meter) -> None:
        self.model = model
        self.scaling = Scaling(model, meter, True)
        self.state = State(self.scaling.scaled, meter)
        start = Answer(model)
        start.start_from(basis)
        state, arena = self.state, self.model.arena
        state.start_from(start.status)
        state.refresh_values()
        state.refresh_duals(False)
        self.position = arena.integers(state.total)
        for k in range(state.m):
            self.position[state.basic_index[k]] = k
        # The line at hand. Its `open` entries have a rate, and may yet change. The others have
        # been folded into the interval [down, up], and bear the line's `stamp`.
        self.down = self.up = 0.0
        self.rate, self.folded = arena.floats(state.total), arena.integers(state.total)
        self.open, self.was_open = arena.integers(state.total), arena.integers(state.total)
        self.open_count = self.stamp = 0
        # The ends of the intervals that are known, by position: columns first, and then rows.
        self.known = arena.integers(2 * state.m)
        self.least, self.most = arena.floats(2 * state.m), arena.floats(2 * state.m)

    def adopt(self, solution: Solution) -> bool:
        """Take the solution's refined values for those of these factors. Were the latter close?"""
        assert solution.x is not None and solution.row_activity is not None
        assert solution.duals is not None and solution.reduced_costs is not None
        state, unit, arena = self.state, self.scaling.unit, self.model.arena
        values = arena.view_floats(np.concatenate((solution.x, -solution.row_activity)))
        costs = arena.view_floats(np.concatenate((solution.reduced_costs, -solution.duals)))
        close = True
        for j in range(state.total):
            if state.basic[j]:
                k, value = self.position[j], values[j] / unit[j]
                close &= costs[j] == 0.0 and is_close(state.basic_value[k], value)
                state.basic_value[k] = value
            else:
                reduced_cost = costs[j] * unit[j] / self.scaling.scaled.sense
                close &= is_close(state.reduced_cost[j], reduced_cost)
                close &= is_close(state.value[j], values[j] / unit[j])
                state.reduced_cost[j] = reduced_cost
        return close

    def cost_interval(self, j: int) -> tuple[float, float]:
        """The least and the greatest change to the minimised cost of column j."""
        if self.state.basic[j]:
            self.find(self.position[j], True)
        else:
            self.down, self.up = -INFINITY, INFINITY
            self.fold(j, -1.0, True)
        unit = self.scaling.cost_unit / self.scaling.column[j]
        return self.down * unit, self.up * unit

    def rhs_interval(self, i: int) -> tuple[float, float]:
        """The least and the greatest change to the bound that row i is on."""
        self.find(self.state.inverse.row_position[i], False)
        unit = self.scaling.unit[self.model.n + i]
        return self.down * unit, self.up * unit

    def find(self, k: int, is_row: bool) -> None:
        """Set [down, up] to the interval of the line at position k."""
        at = k + self.state.m * is_row
        if not self.known[at]:
            self.extend(k, -1, 0.0, is_row)
        self.down, self.up = self.least[at], self.most[at]

    def follow_chains(self, is_row: bool) -> None:
        """Find the intervals of all rows, or of all columns, that lie on long chains."""
        state, arena, m = self.state, self.model.arena, self.state.m
        factor = state.inverse.upper_transposed if is_row else state.inverse.upper
        reciprocal = state.inverse.pivots.reciprocal
        # In the triangular factor, line k is made of those that its eta reaches. The one with the
        # longest chain behind it goes `before` k, and is `followed` by at most one line.
        depth, before, after = arena.integers(m), arena.integers(m), arena.integers(m)
        multiple = arena.floats(m)
        for turn in range(m):
            k = m - 1 - turn if is_row else turn
            before[k] = after[k] = -1
            for p in range(factor.start[k], factor.start[k + 1]):
                q = factor.target[p]
                if depth[q] >= depth[k]:
                    depth[k], before[k] = depth[q] + 1, q
                    scale = reciprocal[k] / reciprocal[q] if is_row else 1.0
                    multiple[k] = -factor.value[p] * scale
        height = arena.integers(m)
        for turn in range(m):
            k = turn if is_row else m - 1 - turn
            if depth[k] > LONG_CHAIN and height[k] >= height[before[k]]:
                height[before[k]], after[before[k]] = height[k] + 1, k
        for k in range(m):
            if after[k] >= 0 and (depth[k] == LONG_CHAIN or after[before[k]] != k):
                self.extend(k, -1, 0.0, is_row)
                q = after[k]
                while q >= 0:
                    if not self.extend(q, before[q], multiple[q], is_row):
                        self.extend(q, -1, 0.0, is_row)
                    q = after[q]

    def extend(self, k: int, before: int, multiple: float, is_row: bool) -> bool:
        """Go to line k from the line at hand, which is that `before` it; or from none, for -1.

        False if the difference changes an entry that has been folded.
        """
        state = self.state
        vector = state.inverse_row if is_row else state.column
        vector.clear()
        vector.add(k, 1.0)
        if before < 0:
            self.down, self.up, self.open_count = -INFINITY, INFINITY, 0
            self.stamp += 1
        else:
            vector.add(before, -multiple)
            down, up = self.down / multiple, self.up / multiple
            self.down, self.up = min(down, up), max(down, up)
        if is_row:
            state.inverse.btran(vector)
            state.row.compute(vector, state.inverse.row_at, state.direction)
        else:
            state.inverse.ftran(vector, False)
        state.meter.spend(100.0)
        entries = state.row.index if is_row else vector.index
        count = state.row.count if is_row else vector.count
        for c in range(count):
            if self.folded[entries[c]] == self.stamp:
                return False
        # Open entries that the difference leaves alone are folded. The others stay open.
        for c in range(self.open_count):
            self.rate[self.open[c]] *= multiple
            self.folded[self.open[c]] = self.stamp
        self.open, self.was_open = self.was_open, self.open
        for c in range(count):
            e = self.open[c] = entries[c]
            earlier = self.rate[e] if self.folded[e] == self.stamp else 0.0
            self.rate[e] = earlier + (state.row.value[c] if is_row else vector.value[e])
            self.folded[e] = 0
        for c in range(self.open_count):
            if self.folded[self.was_open[c]] == self.stamp:
                self.fold(self.was_open[c], self.rate[self.was_open[c]], is_row)
        self.open_count = count
        down, up, at = self.down, self.up, k + state.m * is_row
        for c in range(count):
            self.fold(self.open[c], self.rate[self.open[c]], is_row)
        self.known[at], self.least[at], self.most[at] = True, self.down, self.up
        self.down, self.up = down, up
        return True

    def fold(self, e: int, rate: float, is_row: bool) -> None:
        """Narrow [down, up]: a reduced cost must keep its sign, or a basic value its bounds."""
        state = self.state
        if is_row:
            self.limit(state.direction[e] * state.reduced_cost[e], state.direction[e] * rate)
            if state.is_free(e):
                self.limit(0.0, -state.direction[e] * rate)
        else:
            self.limit(state.basic_upper[e] - state.basic_value[e], rate)
            self.limit(state.basic_value[e] - state.basic_lower[e], -rate)

    def limit(self, slack: float, rate: float) -> None:
        """Keep rate * change within `slack`."""
        if rate > SINGULAR:
            self.up = min(self.up, max(slack, 0.0) / rate)
        elif rate < -SINGULAR:
            self.down = max(self.down, max(slack, 0.0) / rate)


def is_close(value: float, refined: float) -> bool:
    """To nine digits of the scaled model's numbers. The rates are then about as good."""
    return abs(value - refined) <= CANCELLED * max(abs(refined), 1e-3)
