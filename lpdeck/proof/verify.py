"""The verifier: checks a proof against the problem's own data, and shares no code with the engine.

Each check returns None if the proof holds, and otherwise why not. Every comparison is written so
that NaN fails it. docs/tolerances.md gives the conditions.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory.native import Arena
from lpdeck.tolerances import CANCELLED, INFINITY, ROUNDING, TERM_SHARE

if TYPE_CHECKING:
    from lpdeck.memory.native import Floats
    from lpdeck.problem import FloatArray, Problem


class Verifier:
    def __init__(self, problem: Problem, feasibility: float, optimality: float) -> None:
        self.problem = problem
        self.feasibility = feasibility
        self.optimality = optimality
        self.arena = Arena()
        arena = self.arena
        self.m = len(problem.row_lower)
        self.n = len(problem.cost)
        start, index, value = problem.matrix
        self.start = arena.view_ints(start)
        self.index = arena.view_ints(index)
        self.value = arena.view_floats(value)
        self.cost = arena.view_floats(problem.cost)
        self.row_lower = arena.view_floats(problem.row_lower)
        self.row_upper = arena.view_floats(problem.row_upper)
        self.column_lower = arena.view_floats(problem.column_lower)
        self.column_upper = arena.view_floats(problem.column_upper)
        self.sense = -1.0 if problem.maximize else 1.0
        self.constant = problem.constant
        # A x, the total size of each row's terms, and each row's largest coefficient.
        self.activity = arena.floats(self.m)
        self.terms = arena.floats(self.m)
        self.largest = arena.floats(self.m)
        self.reduced = arena.floats(self.n)
        self.objective = 0.0
        self.margin = 0.0
        self.farthest = 0.0  # the largest value or activity of the point last checked

    def row_activity(self) -> FloatArray:
        """Of the point last checked."""
        return self.arena.export_floats(self.activity, 0, self.m)

    def reduced_costs(self) -> FloatArray:
        """Of the optimum last checked."""
        return self.arena.export_floats(self.reduced, 0, self.n)

    def entries(self, array: FloatArray, count: int) -> Floats:
        if len(array) != count:
            raise ValueError(f"expected {count} values, not {len(array)}")
        return self.arena.view_floats(array)

    def multiply(self, x: Floats) -> None:
        index, value = self.index, self.value
        for i in range(self.m):
            self.activity[i] = self.terms[i] = self.largest[i] = 0.0
        for j in range(self.n):
            for p in range(self.start[j], self.start[j + 1]):
                i = index[p]
                self.activity[i] += value[p] * x[j]
                self.terms[i] += abs(value[p] * x[j])
                self.largest[i] = max(self.largest[i], abs(value[p]))

    def check_point(self, point: FloatArray) -> str | None:
        """x lies within its bounds exactly, and within the rows' to the tolerance."""
        x = self.entries(point, self.n)
        self.objective = self.constant
        self.farthest = 0.0
        for j in range(self.n):
            if not (self.column_lower[j] <= x[j] <= self.column_upper[j] and abs(x[j]) < INFINITY):
                return f"{self.problem.column_name(j)} is outside its bounds"
            self.objective += self.cost[j] * x[j]
            self.farthest = max(self.farthest, abs(x[j]))
        self.multiply(x)
        for i in range(self.m):
            miss = max(self.row_lower[i] - self.activity[i], self.activity[i] - self.row_upper[i])
            self.farthest = max(self.farthest, abs(self.activity[i]))
            unit = self.largest[i] if 0.0 < self.largest[i] < 1.0 else 1.0
            if not miss <= self.feasibility * (unit + TERM_SHARE * self.terms[i]) < INFINITY:
                return f"row {self.problem.row_name(i)} misses its bound by {miss:.3g}"
        return None

    def check_optimum(self, point: FloatArray, duals: FloatArray) -> str | None:
        """x is feasible, y is dual feasible, and their objectives agree."""
        fault = self.check_point(point)
        if fault is not None:
            return fault
        x, y = self.entries(point, self.n), self.entries(duals, self.m)
        gap = rounding = largest_dual = largest_cost = largest_terms = cost_terms = 0.0
        for i in range(self.m):
            if y[i] != 0.0:
                bound = self.row_lower[i] if self.sense * y[i] > 0.0 else self.row_upper[i]
                gap += abs(y[i] * (self.activity[i] - bound))
                largest_dual = max(largest_dual, abs(y[i]))
        for j in range(self.n):
            reduced = self.cost[j]
            terms, largest = abs(reduced), 0.0
            largest_cost = max(largest_cost, terms)
            for p in range(self.start[j], self.start[j + 1]):
                reduced -= y[self.index[p]] * self.value[p]
                terms += abs(y[self.index[p]] * self.value[p])
                largest = max(largest, abs(self.value[p]))
            largest_terms = max(largest_terms, terms)
            cost_terms += abs(self.cost[j] * x[j])
            rounding += ROUNDING * terms * abs(x[j])
            self.reduced[j] = 0.0 if abs(reduced) <= ROUNDING * terms else reduced
            if self.reduced[j] == 0.0:
                continue
            bound = self.column_lower[j] if self.sense * reduced > 0.0 else self.column_upper[j]
            distance = abs(x[j] - bound)
            # What a wrong sign can cost goes into the gap. With no bound to limit it, the sign
            # must be right in the column's own units, however small those are.
            unit = min(1.0, abs(self.cost[j]) + largest_dual * largest)
            allowed = self.optimality * (unit + TERM_SHARE * terms)
            on_bound = distance <= self.feasibility * (1.0 + TERM_SHARE * abs(x[j]))
            slight = distance < INFINITY and abs(reduced) <= self.optimality
            if not (on_bound or slight or abs(reduced) <= allowed):
                return f"{self.problem.column_name(j)} has the reduced cost {reduced:.3g}"
            if distance < INFINITY and abs(reduced) > TERM_SHARE * TERM_SHARE * allowed:
                gap += abs(reduced) * distance
        # Dependent rows admit huge duals that cancel, and in their rounding any cost can hide.
        swamped = 0.0 < largest_cost < CANCELLED * largest_terms
        if swamped and rounding >= TERM_SHARE * cost_terms:
            return "the duals are so large that rounding hides the costs"
        # Neither a large constant nor costs that are all small may excuse a poor x.
        size = min(abs(self.objective), abs(self.objective - self.constant))
        if not gap <= self.optimality * max(size, min(1.0, largest_cost)) + rounding < INFINITY:
            return f"the primal and dual objectives differ by up to {gap:.3g}"
        return None

    def check_farkas(self, multipliers: FloatArray) -> str | None:
        """The most that y A x reaches is less than the least that the rows allow, by `margin`."""
        y = self.entries(multipliers, self.m)
        margin = size = 0.0
        for i in range(self.m):
            if self.row_lower[i] > self.row_upper[i]:
                return None
            if y[i] != 0.0:
                least = y[i] * (self.row_lower[i] if y[i] > 0.0 else self.row_upper[i])
                margin += least
                size += abs(least)
        for j in range(self.n):
            if self.column_lower[j] > self.column_upper[j]:
                return None
        for j in range(self.n):
            total = terms = 0.0
            for p in range(self.start[j], self.start[j + 1]):
                total += y[self.index[p]] * self.value[p]
                terms += abs(y[self.index[p]] * self.value[p])
            if abs(total) <= ROUNDING * terms < INFINITY:
                continue  # times a bound such as 1e30, rounding would drown any margin
            bound = self.column_upper[j] if total > 0.0 else self.column_lower[j]
            if abs(bound) < INFINITY:
                margin -= total * bound
                size += abs(total * bound)
            elif not abs(total) <= CANCELLED * terms < INFINITY:
                return f"{self.problem.column_name(j)} does not cancel from the Farkas vector"
        self.margin = margin
        return None if margin > 10.0 * ROUNDING * size else "the Farkas vector shows no conflict"

    def check_ray(self, point: FloatArray, ray: FloatArray) -> str | None:
        """From a feasible x, the ray meets no bound and improves the objective."""
        r = self.entries(ray, self.n)
        gain = size = 0.0
        for j in range(self.n):
            bound = self.column_upper[j] if r[j] > 0.0 else self.column_lower[j]
            if r[j] != 0.0 and abs(bound) < INFINITY:
                return f"the ray meets a bound of {self.problem.column_name(j)}"
            gain -= self.sense * self.cost[j] * r[j]
            size += abs(self.cost[j] * r[j])
        if not gain > 10.0 * ROUNDING * size:
            return "the ray does not improve the objective"
        self.multiply(r)
        for i in range(self.m):
            bound = self.row_upper[i] if self.activity[i] > 0.0 else self.row_lower[i]
            cancels = abs(self.activity[i]) <= CANCELLED * self.terms[i]
            if not (self.terms[i] < INFINITY and (cancels or abs(bound) == INFINITY)):
                return f"the ray meets a bound of row {self.problem.row_name(i)}"
        return self.check_point(point)


def check_point(problem: Problem, x: FloatArray, tolerance: float) -> str | None:
    """Why x is not feasible, or None."""
    return Verifier(problem, tolerance, tolerance).check_point(x)
