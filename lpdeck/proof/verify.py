"""The verifier: checks a proof against the problem as written, and shares no code with the engine.

A sum may be off by `share` of the total size of its terms. A new verifier allows nothing else,
and its share is the rounding of extended precision; `tolerate` makes it lenient.

Each check returns None if the proof holds, and otherwise why not. It first moves the entries that
just break a bound or a sign to where they belong, so that any harm shows in the sums. Every
comparison is written so that NaN fails it. docs/tolerances.md gives the conditions.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory import native
from lpdeck.proof.original_lp import DoubleDouble
from lpdeck.tolerances import (
    HIDDEN,
    INFINITY,
    LEAST_OBJECTIVE,
    NO_BOUND,
    OBJECTIVE_ERROR,
    SETTLED,
    STRICT,
)

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray
    from lpdeck.proof.original_lp import OriginalLP


class Verifier:
    """`x`, `y` (for a minimum), `ray` and the figures are those of the last check."""

    def __init__(self, written: OriginalLP) -> None:
        self.written = written
        arena, m, n = self.written.arena, self.written.m, self.written.n
        self.strict = True
        self.share = STRICT
        self.optimality = 0.0
        self.room = arena.floats(m)  # by how much each row may miss, beyond its share
        self.x = DoubleDouble(arena, n)
        self.y = DoubleDouble(arena, m)
        self.ray = self.x
        self.activity = arena.floats(m)
        self.reduced = arena.floats(n)
        self.objective = self.objective_terms = 0.0
        self.margin = 0.0  # of a Farkas vector, or the gain along a ray
        self.miss, self.missed_row = 0.0, 0  # the largest, beyond rounding
        self.leak = 0.0  # the largest reduced cost or sum that should have been zero

    def tolerate(self, room: FloatArray, optimality: float, share: float) -> None:
        self.strict = False
        self.room = self.written.arena.view_floats(room)
        self.optimality = optimality
        self.share = share

    def row_activity(self) -> FloatArray:
        return self.written.arena.export_floats(self.activity, 0, self.written.m)

    def reduced_costs(self) -> FloatArray:
        return self.written.arena.export_floats(self.reduced, 0, self.written.n)

    def hides(self, error: float, terms: float, goal: float) -> bool:
        """Could what passes for rounding, beside terms such as 1e30, be of ordinary size?"""
        doubt = max(abs(error), SETTLED * terms)
        return self.strict and HIDDEN * max(1.0, abs(goal)) < doubt <= STRICT * terms

    def check_point(self, point: DoubleDouble) -> str | None:
        """x lies within its bounds, and A x within the rows'."""
        w, x, n = self.written, self.x, self.written.n
        if point.size != n:
            raise ValueError(f"expected {n} values, not {point.size}")
        self.leak = self.miss = 0.0
        moved = reach = 0.0
        w.begin_sum(w.constant)
        for j in range(n):
            x.high[j], x.low[j] = point.high[j], point.low[j]
            if not (abs(x.high[j]) < INFINITY and w.lower[j] <= w.upper[j]):
                return f"{w.problem.column_name(j)} is outside its bounds"
            if x.high[j] <= w.lower[j] and w.excess(x, j, w.lower[j]) < 0.0:
                w.place(x, j, w.lower[j])
            elif x.high[j] >= w.upper[j] and w.excess(x, j, w.upper[j]) > 0.0:
                w.place(x, j, w.upper[j])
            moved, reach = max(moved, abs(x.high[j] - point.high[j])), max(reach, abs(x.high[j]))
            if x.high[j] != 0.0:
                w.add_product(w.cost[j], w.digits.tail(w.cost[j]), x.high[j], x.low[j])
        self.objective, self.objective_terms = w.sense * (w.high + w.low) + 0.0, w.size
        if self.strict and moved > HIDDEN * reach:
            return f"a variable is outside its bounds by {moved:.3g}"
        w.multiply(x)
        for i in range(w.m):
            lower, upper = w.lower[n + i], w.upper[n + i]
            below, above = -w.excess(w.activity, i, lower), w.excess(w.activity, i, upper)
            miss, bound = (below, lower) if below > above else (above, upper)
            if not (miss <= self.room[i] + self.share * w.terms[i] and w.terms[i] < INFINITY):
                return f"row {w.problem.row_name(i)} misses its bound by {miss:.3g}"
            if self.hides(miss, w.terms[i], bound):
                return (
                    f"the terms of row {w.problem.row_name(i)} are so large that rounding hides it"
                )
            if miss > max(self.miss, STRICT * w.terms[i]):
                self.miss, self.missed_row = miss, i
            on_bound = abs(miss) <= STRICT * w.terms[i] and abs(miss) <= HIDDEN
            self.activity[i] = (bound if on_bound else w.activity.high[i]) + 0.0
        return None

    def check_optimum(self, point: DoubleDouble, duals: DoubleDouble) -> str | None:
        """x is feasible, and each dual and reduced cost points at a bound that x is on."""
        fault = self.check_point(point)
        if fault is not None:
            return fault
        w, y, n = self.written, self.y, self.written.n
        if not self.take_multipliers(duals):
            return "a dual is not finite"
        terms, moved, reach = self.objective_terms, 0.0, 0.0
        for i in range(w.m):
            if y.high[i] != 0.0:
                bound = w.lower[n + i] if y.high[i] > 0.0 else w.upper[n + i]
                if (
                    not abs(w.excess(w.activity, i, bound))
                    <= self.room[i] + self.share * w.terms[i]
                ):
                    y.high[i] = y.low[i] = 0.0
                terms += abs(y.high[i]) * w.terms[i]
            moved, reach = max(moved, abs(y.high[i] - duals.high[i])), max(reach, abs(y.high[i]))
        if self.strict and moved > HIDDEN * reach:
            return f"a dual of {moved:.3g} has the wrong sign"
        largest = gap = 0.0
        for j in range(n):
            largest = max(largest, abs(w.cost[j]))
        unit = min(largest, 1.0)  # costs that are all small may not excuse a poor x
        for j in range(n):
            reduced = w.quick_price(j, w.cost[j], y)
            size = w.size
            if not size < INFINITY or self.hides(reduced, size, w.cost[j]):
                return "the duals are so large that rounding hides the costs"
            self.reduced[j] = 0.0 if abs(reduced) <= STRICT * size else w.sense * reduced
            if self.reduced[j] == 0.0:
                continue
            distance = abs(w.excess(self.x, j, w.lower[j] if reduced > 0.0 else w.upper[j]))
            if distance <= STRICT * abs(self.x.high[j]):
                continue
            excess = abs(reduced) - self.share * (size if self.strict else max(size, largest))
            if not excess <= self.optimality * unit:
                return f"{w.problem.column_name(j)} has the reduced cost {w.sense * reduced:.3g}"
            self.leak = max(self.leak, abs(reduced))
            gap += max(excess, 0.0) * distance if distance < NO_BOUND else 0.0
        size = min(abs(self.objective), abs(self.objective - w.sense * w.constant))
        if not (gap <= self.optimality * max(size, unit) and terms < INFINITY):
            return f"the primal and dual objectives differ by up to {gap:.3g}"
        # To first order, sums that are off by their share move the optimum by this much.
        error = STRICT * terms
        if abs(self.objective) <= error <= LEAST_OBJECTIVE:
            self.objective = 0.0
        elif self.strict and not error <= OBJECTIVE_ERROR * abs(self.objective):
            return "rounding leaves too few digits of the optimum"
        return None

    def take_multipliers(self, multipliers: DoubleDouble) -> bool:
        """Copy them to y, but for those that point at a missing bound. Are all finite?"""
        w, y = self.written, self.y
        if multipliers.size != w.m:
            raise ValueError(f"expected {w.m} values, not {multipliers.size}")
        for i in range(w.m):
            y.high[i], y.low[i] = multipliers.high[i], multipliers.low[i]
            if not abs(y.high[i]) < INFINITY:
                return False
            if abs(w.lower[w.n + i] if y.high[i] > 0.0 else w.upper[w.n + i]) == INFINITY:
                y.high[i] = y.low[i] = 0.0
        return True

    def check_farkas(self, multipliers: DoubleDouble) -> str | None:
        """The most that y A x reaches is less than the least that the rows allow, by `margin`."""
        w, y, n = self.written, self.y, self.written.n
        if not self.take_multipliers(multipliers):
            return "a multiplier is not finite"
        self.leak = self.miss = self.margin = 0.0
        for j in range(n + w.m):
            if w.lower[j] > w.upper[j]:
                return None
        # The least of sum(weight * variable) over the bounds, with weights -y A and y.
        weight, terms, floor = DoubleDouble(w.arena, n), 0.0, self.least_size(y)
        for j in range(n):
            total = w.price(j, 0.0, y)
            bound = w.lower[j] if total > 0.0 else w.upper[j]
            cancels = abs(total) <= self.share * max(w.size, floor)
            if not (w.size < INFINITY and (cancels or abs(bound) < INFINITY)):
                return f"{w.problem.column_name(j)} does not cancel from the Farkas vector"
            # Times a bound such as 1e30, what rounding leaves would drown any margin.
            if abs(total) <= STRICT * w.size or (cancels and abs(bound) >= NO_BOUND):
                self.leak = max(self.leak, native.above(abs(total), STRICT * w.size))
            else:
                weight.put(j, w.high, w.low)
                terms += w.size * abs(bound)
        w.begin_sum(0.0)
        self.add_least(weight, 0)
        self.add_least(y, n)
        self.margin = w.high + w.low
        shown = self.margin > STRICT * (w.size + terms)
        return None if shown else "the Farkas vector shows no conflict"

    def least_size(self, vector: DoubleDouble) -> float:
        """A lenient verifier measures each sum against the vector's largest entry at least."""
        largest = 0.0
        for k in range(0 if self.strict else vector.size):
            largest = max(largest, abs(vector.high[k]))
        return largest

    def add_least(self, weight: DoubleDouble, first: int) -> None:
        w = self.written
        for k in range(weight.size):
            if weight.high[k] != 0.0:
                bound = w.lower[first + k] if weight.high[k] > 0.0 else w.upper[first + k]
                w.add_product(bound, w.digits.tail(bound), weight.high[k], weight.low[k])

    def check_ray(self, point: DoubleDouble, direction: DoubleDouble) -> str | None:
        """From a feasible x, the ray meets no bound, and improves the objective by `margin`."""
        fault = self.check_point(point)
        if fault is not None:
            return fault
        w, n = self.written, self.written.n
        self.ray = DoubleDouble(w.arena, n)
        w.begin_sum(0.0)
        for j in range(n):
            rate, rest = direction.high[j], direction.low[j]
            if rate != 0.0 and abs(w.upper[j] if rate > 0.0 else w.lower[j]) == INFINITY:
                self.ray.put(j, rate, rest)
                w.add_product(w.cost[j], w.digits.tail(w.cost[j]), rate, rest)
        self.margin = -(w.high + w.low)
        if not self.margin > STRICT * w.size:
            return "the ray does not improve the objective"
        w.multiply(self.ray)
        floor = self.least_size(self.ray)
        for i in range(w.m):
            rate = w.activity.high[i]
            if (
                not w.terms[i] < INFINITY
                or abs(w.upper[n + i] if rate > 0.0 else w.lower[n + i]) < INFINITY
            ):
                if not abs(rate) <= self.share * max(w.terms[i], floor) < INFINITY:
                    return f"the ray meets a bound of row {w.problem.row_name(i)}"
                self.leak = max(self.leak, native.above(abs(rate), STRICT * w.terms[i]))
        return None
