"""The bounded primal simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992).

Edges are measured in a reference set of variables: all of them from the slack basis, and else those
that were nonbasic at the start, so that the first weights are known either way.

Phase 1 minimises the sum of infeasibilities: a basic variable costs -1 below its lower bound and +1
above its upper. Against stalling and cycling, bounds are widened at random once steps stop making
progress, and a bound that a leaving variable has overshot is moved to it. The caller restores them.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.primal.ratio_test import PrimalRatioTest
from lpdeck.engine.selection import Shortlist
from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
from lpdeck.tolerances import BOUND_PERTURBATION, INFINITY, LEAST_WEIGHT

if TYPE_CHECKING:
    from lpdeck.engine.crash.trigger import CrashTrigger
    from lpdeck.engine.state import State

UNDECIDED = 0
PATIENCE = 10  # steps without progress before bounds are widened


class Primal:
    def __init__(self, state: State, race: CrashTrigger) -> None:
        self.state = state
        self.race = race
        arena, m, total = self.state.model.arena, self.state.m, self.state.total
        self.ratio_test = PrimalRatioTest(state)
        self.columns = Shortlist(arena, total)  # merit: reduced cost squared over the weight
        self.weight = arena.floats(total)  # the squared length of each edge
        self.reference = arena.floats(total)  # 1 for the variables it is measured in
        self.edge = Vector(arena, m)  # B^-T times the entering edge
        self.edge_by_row = arena.floats(m)
        self.products = arena.floats(total + 1)  # by place in the pivot row
        self.cost_change = Vector(arena, m)
        self.phase = 2
        self.infeasible = 0
        self.stalled = 0

    def run(self, iterations: int) -> int:
        """The verdict under the working bounds, or STOPPED.

        If INFEASIBLE, `state.dual` is the Farkas vector; if UNBOUNDED, `state.ray` is the ray.
        """
        state, meter, race = self.state, self.state.meter, self.race
        first = meter.iterations
        self.stalled = 0
        self.reset_weights()
        self.choose_phase()
        state.report("primal", self.phase)
        outcome = UNDECIDED
        while outcome == UNDECIDED:
            iterations -= 1  # refused pivots count too, so that a run of them ends
            outcome = self.iterate() if iterations > 0 and not race.overtaken else STOPPED
            meter.spend(100.0)
            if meter.work >= race.due and outcome == UNDECIDED:
                race.review(0.5 * (meter.iterations - first))  # only the past is a guide
            if meter.report_due:
                state.report("primal", self.phase)
            if state.inverse.worn and outcome == UNDECIDED:
                self.reinvert(False)
        state.report("primal", self.phase)
        if meter.iterations > first:
            state.reset_row_weights()
        return outcome

    def iterate(self) -> int:
        state, inverse, test = self.state, self.state.inverse, self.ratio_test

        entering = self.columns.best()
        if entering < 0:
            return OPTIMAL if self.phase == 2 else self.if_fresh(INFEASIBLE)

        state.load_column(entering)
        if not self.confirm(entering):
            return UNDECIDED

        test.choose(entering, self.phase)
        position = test.position
        if position < 0 and test.length == INFINITY:
            return self.conclude_unbounded(entering)
        if position < 0:
            self.flip(entering)
            return UNDECIDED

        inverse.btran_unit(state.inverse_row, position)
        state.row.compute(state.inverse_row, inverse.row_at, state.side)
        pivot, leaving = state.column.value[position], state.head[position]
        if not state.pivots_agree(state.row.entry_of(entering), pivot):
            self.reject(entering)
            return UNDECIDED

        state.meter.begin_iteration()
        if test.length < 0.0:
            self.move_bound(position, test.at_upper)
        step = state.side[entering] * max(test.length, 0.0)
        self.move_basic_values(step)
        self.update_columns(entering, leaving, pivot)
        state.exchange(position, entering, step, test.at_upper)
        if self.phase == 1:
            self.infeasible -= state.cost[leaving] != 0.0
            state.reduced_cost[leaving] -= state.cost[leaving]
            state.cost[leaving] = 0.0
        self.columns.set(entering, 0.0)
        self.columns.set(leaving, self.merit(leaving))
        if state.meter.tracing:
            state.trace("primal", self.phase, entering, leaving, position, [], step)
        self.follow_step(step)
        return UNDECIDED

    def merit(self, j: int) -> float:
        state = self.state
        gain = native.above(-state.side[j] * state.reduced_cost[j], state.dual_tolerance)
        return gain * gain / self.weight[j]

    def confirm(self, entering: int) -> bool:
        """Take the exact reduced cost and weight from the column. Is it still a fair choice?"""
        state, column, edge = self.state, self.state.column, self.edge
        reduced_cost, weight = state.cost[entering], self.reference[entering]
        for c in range(column.count):
            k = column.index[c]
            j, a = state.head[k], column.value[k]
            reduced_cost -= state.cost[j] * a
            weight += self.reference[j] * a * a
        edge.clear()
        promised = self.merit(entering)
        state.reduced_cost[entering] = reduced_cost
        state.turn_downhill(entering)
        self.weight[entering] = max(weight, LEAST_WEIGHT)
        self.columns.set(entering, self.merit(entering))
        return self.merit(entering) > 0.1 * promised

    def flip(self, entering: int) -> None:
        state = self.state
        state.meter.begin_iteration()
        step = state.side[entering] * self.ratio_test.length
        self.move_basic_values(step)
        state.flip(entering)
        self.columns.set(entering, 0.0)
        if state.meter.tracing:
            state.trace("primal", self.phase, entering, -1, -1, [entering], step)
        self.follow_step(step)

    def move_basic_values(self, step: float) -> None:
        column, basic_value = self.state.column, self.state.basic_value
        for c in range(column.count):
            basic_value[column.index[c]] -= step * column.value[column.index[c]]

    def update_columns(self, entering: int, leaving: int, pivot: float) -> None:
        """Edge j loses row[j] / pivot times the entering edge; its reduced cost does likewise."""
        state, row, column, edge = self.state, self.state.row, self.state.column, self.edge
        for c in range(column.count):
            k = column.index[c]
            edge.value[k] = self.reference[state.head[k]] * column.value[k]
            edge.bits[k >> 6] |= native.bit(k)
        state.inverse.btran(edge)
        self.find_products()

        step, length = state.reduced_cost[entering], self.weight[entering]
        for k in range(row.count):
            j, ratio = row.index[k], row.value[k] / pivot
            weight = self.weight[j] + ratio * (ratio * length - 2.0 * self.products[k])
            self.weight[j] = max(weight, self.reference[j], LEAST_WEIGHT)
            state.reduced_cost[j] -= step * ratio
        state.meter.work += 10 * row.count
        self.price_changed()
        state.reduced_cost[leaving] = -step / pivot
        self.weight[leaving] = max(length / (pivot * pivot), LEAST_WEIGHT)

    def find_products(self) -> None:
        """Of `edge` with the pivot row's columns: by rows or by columns, whichever are shorter."""
        model, row, edge = self.state.model, self.state.row, self.edge
        by_row, row_at, n = self.edge_by_row, self.state.inverse.row_at, model.n
        row_work = n // 4
        for c in range(edge.count):
            i = row_at[edge.index[c]]
            by_row[i] = edge.value[edge.index[c]]
            row_work += 4 + row.split[i] - row.start[i]
        column_work = row.count * (4.0 + model.start[n] / (n + 1.0))
        if row_work < column_work:
            row.add_rows(edge, row_at)
            for k in range(row.count):
                j = row.index[k]
                self.products[k] = row.sums[j] if j < n else by_row[j - n]
            for j in range(n):
                row.sums[j] = 0.0
        else:
            for k in range(row.count):
                self.products[k] = model.dot(row.index[k], by_row)
        for c in range(edge.count):
            by_row[row_at[edge.index[c]]] = 0.0
        self.state.meter.work += min(row_work, column_work)

    def price_changed(self) -> None:
        """Renew the merits of the variables in the pivot row."""
        state, row = self.state, self.state.row
        if state.free_count:
            for k in range(row.count):
                state.turn_downhill(row.index[k])
        for k in range(row.count):
            self.columns.merit[row.index[k]] = self.merit(row.index[k])
        self.columns.changed(row.index, row.count)

    def follow_step(self, step: float) -> None:
        self.stalled = self.stalled + 1 if abs(step) < self.state.primal_tolerance else 0
        if self.stalled >= PATIENCE:
            self.widen_bounds()
        if self.phase == 1:
            self.update_phase_one_costs()

    def gradient(self, position: int) -> float:
        """The phase 1 cost of a basic variable."""
        state = self.state
        x = state.basic_value[position]
        if x < state.basic_lower[position] - state.primal_tolerance:
            return -1.0
        return 1.0 if x > state.basic_upper[position] + state.primal_tolerance else 0.0

    def update_phase_one_costs(self) -> None:
        state, column, change, row = self.state, self.state.column, self.cost_change, self.state.row
        change.clear()
        changed = False
        for c in range(column.count):
            k = column.index[c]
            old, new = state.cost[state.head[k]], self.gradient(k)
            if new != old:
                changed = True
                change.add(k, new - old)
                state.cost[state.head[k]] = new
                self.infeasible += (new != 0.0) - (old != 0.0)
        if changed:
            state.inverse.btran(change)
            row.compute(change, state.inverse.row_at, state.side)
            for k in range(row.count):
                state.reduced_cost[row.index[k]] -= row.value[k]
            self.price_changed()
        if self.infeasible == 0:
            state.report("primal", 1)
            self.choose_phase()
            state.report("primal", self.phase)

    def move_bound(self, position: int, at_upper: bool) -> None:
        """Move the bound that the leaving variable has overshot to where the variable is."""
        state = self.state
        j = state.head[position]
        fixed = state.lower[j] == state.upper[j]
        if at_upper or fixed:
            state.upper[j] = state.basic_value[position]
        if not at_upper or fixed:
            state.lower[j] = state.basic_value[position]

    def widen_bounds(self) -> None:
        """Give room to the basic variables that sit on a bound and stood in the last step's way."""
        state, column = self.state, self.state.column
        size = BOUND_PERTURBATION * min(1.0, 1e7 * state.primal_tolerance)
        for c in range(column.count):
            k = column.index[c]
            j, x = state.head[k], state.basic_value[k]
            if state.lower[j] < state.upper[j]:
                room = size * (1.0 + abs(x)) * (1.0 + state.random())
                if abs(x - state.lower[j]) <= state.primal_tolerance:
                    state.basic_lower[k] = state.lower[j] = x - room
                if abs(x - state.upper[j]) <= state.primal_tolerance:
                    state.basic_upper[k] = state.upper[j] = x + room

    def reject(self, entering: int) -> None:
        if self.state.inverse.updates:
            self.reinvert(True)
        else:
            self.columns.set(entering, 0.0)

    def if_fresh(self, verdict: int) -> int:
        """The verdict if the factors are fresh; otherwise they are renewed for another look."""
        if self.state.inverse.updates:
            self.reinvert(True)
            return UNDECIDED
        self.state.refresh_duals(True)
        return verdict

    def conclude_unbounded(self, entering: int) -> int:
        state = self.state
        if self.phase == 1:  # a sum of infeasibilities has a floor, so this is rounding
            self.reject(entering)
            return UNDECIDED
        for j in range(state.total):
            state.ray[j] = 0.0
        state.ray[entering] = state.side[entering]
        for k in range(state.m):
            state.ray[state.head[k]] = -state.side[entering] * state.column.value[k]
        return self.if_fresh(UNBOUNDED)

    def reinvert(self, refresh: bool) -> None:
        if self.state.invert() or refresh:
            self.state.refresh_values()
            self.choose_phase()

    def choose_phase(self) -> None:
        """Set the costs of phase 1 or 2, as the basic values call for, and price afresh."""
        state = self.state
        self.infeasible = 0
        for k in range(state.m):
            self.infeasible += self.gradient(k) != 0.0
        self.phase = 1 if self.infeasible else 2
        if self.phase == 2:
            state.restore_costs()
        else:
            for j in range(state.total):
                state.cost[j] = 0.0
            for k in range(state.m):
                state.cost[state.head[k]] = self.gradient(k)
        state.refresh_duals(False)
        for j in range(state.total):
            self.columns.merit[j] = self.merit(j)
        self.columns.valid = False

    def reset_weights(self) -> None:
        state, model = self.state, self.state.model
        slack_basis = True
        for k in range(state.m):
            slack_basis &= state.head[k] >= model.n
        for j in range(state.total):
            self.reference[j] = 1.0 if slack_basis or not state.basic[j] else 0.0
            self.weight[j] = 1.0
        if slack_basis:
            for j in range(model.n):
                for p in range(model.start[j], model.start[j + 1]):
                    self.weight[j] += model.value[p] * model.value[p]
