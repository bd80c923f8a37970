"""The bounded dual simplex method, with steepest-edge pricing (Forrest and Goldfarb, 1992).

It keeps the reduced costs on their right sides and drives infeasible variables out of the basis.
Costs are perturbed against ties and shifted where rounding breaks a sign, so "optimal" here means
primal feasible: the caller restores the costs and lets the primal method finish.

Phase 1 solves the same problem with every bound replaced by 0, or by -1 or 1 where it is missing.
Then all variables are boxed, so any basis is dual feasible, and the optimum is minus the least
possible sum of the true problem's dual infeasibilities.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.dual.implied_bounds import ImpliedBounds
from lpdeck.engine.dual.partial_pricing import PartialPricing
from lpdeck.engine.dual.ratio_test import DualRatioTest
from lpdeck.engine.selection import Shortlist
from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED
from lpdeck.tolerances import COST_PERTURBATION, INFINITY, LEAST_WEIGHT

if TYPE_CHECKING:
    from lpdeck.engine.crash.trigger import CrashTrigger
    from lpdeck.engine.state import State

UNDECIDED = 0
# A free variable's box in phase 1: wide, so that it enters the basis early.
FREE_BOX = 1000.0
# The pivots that are expected for each infeasible row.
PIVOTS_EACH = 3.0


class Dual:
    def __init__(self, state: State, race: CrashTrigger) -> None:
        self.state = state
        self.race = race
        arena, m = self.state.model.arena, self.state.m
        self.ratio_test = DualRatioTest(state)
        self.rows = Shortlist(arena, m)  # merit: infeasibility squared over the row's weight
        self.products = Vector(arena, m)  # of the leaving row of B^-1 with all the others
        self.flipped = Vector(arena, m)  # what the bound flips do to the basic values
        self.dormant = PartialPricing(state)
        self.phase = 2
        self.tries_left = 0

    def run(self, iterations: int, cold: bool) -> int:
        """OPTIMAL, INFEASIBLE with the Farkas vector in `state.dual`, or else STOPPED.

        A `cold` start has far to go, which repays the search for implied bounds.
        """
        state = self.state
        self.tries_left = iterations
        self.perturb_costs(cold)
        self.dormant.boxed = False
        implied = ImpliedBounds(state) if cold and not state.meter.tracing else None
        if implied is not None and implied.find():
            implied.impose()
        else:
            implied = None
        outcome = self.run_phases(implied)
        if outcome == INFEASIBLE and (implied is not None or self.dormant.boxed):
            state.restore_bounds()  # a proof may use only the model's own
            self.dormant.wanted = False
            outcome = self.run_phases(None)
        return outcome

    def run_phases(self, implied: ImpliedBounds | None) -> int:
        state = self.state
        state.refresh_duals(False)
        if self.needs_phase_one():
            self.box_variables()
            self.run_phase(1)
            state.restore_bounds()
            if implied is not None:
                implied.impose()
            state.refresh_duals(False)
        return self.run_phase(2)

    def run_phase(self, phase: int) -> int:
        state, meter, race = self.state, self.state.meter, self.race
        self.phase = phase
        self.make_dual_feasible()
        state.report("dual", phase)
        outcome = UNDECIDED
        while outcome == UNDECIDED:
            # Tries are counted, not pivots, so that a run of refused pivots ends too.
            self.tries_left -= 1
            outcome = self.iterate() if self.tries_left > 0 and not race.overtaken else STOPPED
            meter.spend(100.0)
            if meter.work >= race.due and outcome == UNDECIDED:
                race.review(self.pivots_ahead())
            if meter.report_due:
                state.report("dual", phase)
            if state.inverse.worn and outcome == UNDECIDED:
                self.reinvert(False)
            if outcome != UNDECIDED and self.dormant.count:
                self.wake_columns()
                self.dormant.end()
                outcome = UNDECIDED
            elif outcome == UNDECIDED and self.dormant.review_due():
                self.wake_columns()
                self.dormant.choose()
        state.report("dual", phase)
        return outcome

    def pivots_ahead(self) -> float:
        infeasible = 0
        for k in range(self.state.m):
            infeasible += self.rows.merit[k] > 0.0
        return PIVOTS_EACH * min(infeasible, self.state.model.n)

    def wake_columns(self) -> None:
        self.dormant.wake()
        self.make_dual_feasible()

    def iterate(self) -> int:
        state, inverse, row = self.state, self.state.inverse, self.state.row

        position = self.choose_leaving()
        if position < 0:
            return OPTIMAL
        above = state.basic_value[position] > state.basic_upper[position]
        bound = state.basic_upper[position] if above else state.basic_lower[position]
        sign = 1.0 if above else -1.0

        row.compute(state.inverse_row, inverse.row_at, state.side)
        chosen = self.ratio_test.choose(sign, abs(state.basic_value[position] - bound))
        if chosen < 0:
            return self.conclude_infeasible(sign)
        entering, leaving = row.index[chosen], state.head[position]

        state.load_column(entering)
        pivot = state.column.value[position]
        if not state.pivots_agree(row.value[chosen], pivot):
            if inverse.updates:
                self.reinvert(True)
            else:
                self.rows.set(position, 0.0)
            return UNDECIDED

        state.meter.begin_iteration()
        self.products.load(state.inverse_row)
        inverse.ftran(self.products, False)
        self.update_duals(entering, leaving, row.value[chosen])
        self.flip_bounds()
        step = (state.basic_value[position] - bound) / pivot
        weight = state.row_weight[position] / (pivot * pivot)
        self.update_rows(step, weight, pivot)
        state.exchange(position, entering, step, above)
        state.row_weight[position] = max(weight, LEAST_WEIGHT)
        self.rows.set(position, self.merit(position))
        if state.meter.tracing:
            flipped = [self.ratio_test.flips[k] for k in range(self.ratio_test.flip_count)]
            state.trace("dual", self.phase, entering, leaving, position, flipped, step)
        return UNDECIDED

    def choose_leaving(self) -> int:
        """The position with the most merit, with its row of B^-1 solved for; or -1."""
        state = self.state
        while True:
            position = self.rows.best()
            if position < 0:
                return -1
            state.inverse.btran_unit(state.inverse_row, position)
            estimate = state.row_weight[position]
            state.row_weight[position] = max(state.inverse_row.squared_norm(), LEAST_WEIGHT)
            if not estimate < 0.25 * state.row_weight[position]:
                return position
            self.rows.set(position, self.merit(position))
            state.meter.spend(100.0)

    def merit(self, position: int) -> float:
        state = self.state
        x = state.basic_value[position]
        violation = max(state.basic_lower[position] - x, x - state.basic_upper[position])
        violation = native.above(violation, state.primal_tolerance)
        return violation * violation / state.row_weight[position]

    def update_duals(self, entering: int, leaving: int, pivot: float) -> None:
        state = self.state
        index, value, reduced_cost = state.row.index, state.row.value, state.reduced_cost
        if state.side[entering] * reduced_cost[entering] < 0.0:
            # A step backwards could cycle; shift the cost so that there is none.
            state.cost[entering] -= reduced_cost[entering]
            reduced_cost[entering] = 0.0
        step = reduced_cost[entering] / pivot
        if step != 0.0:
            for k in range(state.row.count):
                reduced_cost[index[k]] -= step * value[k]
        reduced_cost[leaving] = -step

    def flip_bounds(self) -> None:
        state, flipped = self.state, self.flipped
        if self.ratio_test.flip_count == 0:
            return
        flipped.clear()
        for k in range(self.ratio_test.flip_count):
            j = self.ratio_test.flips[k]
            state.inverse.add_column(flipped, j, state.side[j] * (state.upper[j] - state.lower[j]))
            state.flip(j)
        state.inverse.ftran(flipped, False)
        for k in range(flipped.count):
            position = flipped.index[k]
            state.basic_value[position] -= flipped.value[position]
            self.rows.merit[position] = self.merit(position)
        self.rows.changed(flipped.index, flipped.count)

    def update_rows(self, step: float, weight: float, pivot: float) -> None:
        """Move the basic values. Row k of B^-1 loses a[k] / pivot times the leaving row."""
        state, column = self.state, self.state.column
        index, entry, products = column.index, column.value, self.products.value
        basic_value, row_weight, merit = state.basic_value, state.row_weight, self.rows.merit
        factor = -2.0 / pivot
        for c in range(column.count):
            k = index[c]
            a = entry[k]
            basic_value[k] -= step * a
            updated = row_weight[k] + a * (a * weight + factor * products[k])
            row_weight[k] = max(updated, LEAST_WEIGHT)
            merit[k] = self.merit(k)
        self.rows.changed(index, column.count)

    def conclude_infeasible(self, sign: float) -> int:
        """No variable can bring the leaving one to its bound: believe that of fresh factors."""
        state = self.state
        if state.inverse.updates:
            self.reinvert(True)
            return UNDECIDED
        for k in range(state.m):
            state.dual[state.inverse.row_at[k]] = sign * state.inverse_row.value[k]
        return INFEASIBLE

    def reinvert(self, refresh: bool) -> None:
        if self.state.invert() or refresh:
            self.state.refresh_duals(False)
            self.make_dual_feasible()
        else:
            self.price_rows()

    def make_dual_feasible(self) -> None:
        """Flip the boxed variables that are on the wrong side, and shift the others' costs."""
        state = self.state
        for j in range(state.total):
            if state.side[j] * state.reduced_cost[j] < -state.dual_tolerance:
                if state.upper[j] - state.lower[j] < INFINITY:
                    state.flip(j)
                else:
                    wanted = state.side[j] * (1.0 + state.random()) * state.dual_tolerance
                    wanted = 0.0 if state.is_free(j) else wanted
                    state.cost[j] += wanted - state.reduced_cost[j]
                    state.reduced_cost[j] = wanted
        state.refresh_values()
        self.price_rows()

    def price_rows(self) -> None:
        for k in range(self.state.m):
            self.rows.merit[k] = self.merit(k)
        self.rows.valid = False

    def perturb_costs(self, cold: bool) -> None:
        """Raise each cost a little, the way that favours the bound the variable is on.

        A warm basis keeps its basic costs, and so its duals and the signs of its reduced costs.
        """
        state = self.state
        n = state.model.n
        largest = 0.0
        for j in range(n):
            largest = max(largest, abs(state.cost[j]))
        size = native.sqrt(native.sqrt(largest)) if largest > 100.0 else largest
        size = COST_PERTURBATION * min(max(size, 1.0), 10.0)
        size *= min(1.0, 1e7 * state.dual_tolerance)
        for j in range(n if cold else state.total):
            lower, upper, cost = state.lower[j], state.upper[j], state.cost[j]
            change = size * (1.0 + abs(cost)) * (1.0 + state.random())
            if not cold:
                state.cost[j] += 0.0 if state.is_free(j) else state.side[j] * change
            elif upper == INFINITY:
                state.cost[j] += change if lower > -INFINITY else 0.0
            elif lower < upper:
                state.cost[j] += change if lower > -INFINITY and cost >= 0.0 else -change

    def needs_phase_one(self) -> bool:
        state = self.state
        worst = 0.0
        for j in range(state.total):
            if state.upper[j] - state.lower[j] == INFINITY:
                worst = max(worst, -state.side[j] * state.reduced_cost[j])
        return worst > 1e-4

    def box_variables(self) -> None:
        state = self.state
        for j in range(state.total):
            width = FREE_BOX if state.is_free(j) else 1.0
            state.lower[j] = -width if state.lower[j] == -INFINITY else 0.0
            state.upper[j] = width if state.upper[j] == INFINITY else 0.0
        state.apply_bounds()
