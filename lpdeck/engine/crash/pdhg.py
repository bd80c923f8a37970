"""A rough optimum by a first-order method, from which a crash basis is made.

A step is that of the primal-dual hybrid gradient method, one pass over the matrix:

    x' = clip(x - tau (c - y A)),   y' = y + sigma (the miss of A (2 x' - x)).

The next point is the step's reflection, drawn towards an anchor by 1 / (steps + 1). The anchor is
renewed whenever the steps have shrunk enough (the restarted Halpern method of Lu and Yang, 2024).
Nothing rests on the result but the choice of a basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory import native
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.meter import Meter
    from lpdeck.engine.model import Model

# Steps between two looks at all the columns.
ROUND = 32
# The anchor is renewed when the step has shrunk to this share of its first size,
SHRUNK = 0.2
# or to this share and grows again,
STUCK = 0.8
# or when the anchor has stood for this share of all the steps.
OLD = 0.5


class PDHG:
    """`z` holds x and then y. `point` is the last step's result, which lies within the bounds."""

    def __init__(self, model: Model, meter: Meter) -> None:
        self.model = model
        self.meter = meter
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.z = arena.floats(n + m)
        self.point = arena.floats(n + m)
        self.anchor = arena.floats(n + m)
        self.pace = arena.floats(n + m)  # tau and sigma, but for the weight
        self.activity = arena.floats(m)
        self.reduced_cost = arena.floats(n + m)
        self.value = arena.floats(n + m)
        self.former_cost = arena.floats(n)  # the reduced costs of a round ago
        self.moving = arena.integers(n + 1)
        self.resting_activity = arena.floats(m)
        self.moving_count = self.moving_work = 0
        self.weight = 1.0  # of the dual steps against the primal
        self.steps = self.age = 0
        self.first_change = self.last_change = INFINITY
        self.error = 1.0
        self.choose_paces()
        self.choose_start()

    def choose_paces(self) -> None:
        """One over each line's sum of sizes keeps the steps stable (Pock and Chambolle, 2011)."""
        model, pace, n = self.model, self.pace, self.model.n
        for j in range(n):
            for p in range(model.start[j], model.start[j + 1]):
                pace[j] += abs(model.value[p])
                pace[n + model.index[p]] += abs(model.value[p])
        for j in range(n + model.m):
            pace[j] = 0.99 / pace[j] if pace[j] > 0.0 else 1.0

    def choose_start(self) -> None:
        model, n = self.model, self.model.n
        costs = bounds = 0.0
        for j in range(n):
            self.anchor[j] = self.z[j] = min(max(0.0, model.lower[j]), model.upper[j])
            costs += model.cost[j] * model.cost[j] * self.pace[j]
        for j in range(n, n + model.m):
            bound = min(abs(model.lower[j]), abs(model.upper[j]))
            bounds += bound * bound * self.pace[j] if bound < INFINITY else 0.0
        if costs > 0.0 and bounds > 0.0:
            self.weight = native.sqrt(costs / bounds)

    def step_length(self, j: int) -> float:
        """How far a unit of reduced cost moves variable j, which puts the two on one scale."""
        return (self.pace[j] if j < self.model.n else 1.0 / self.pace[j]) / self.weight

    def improve(self) -> None:
        """Take a round of steps."""
        self.choose_moving()
        for _ in range(ROUND):
            self.step()
        self.measure()
        self.consider_restart()
        self.report()

    def report(self) -> None:
        """If a report is due: the estimate's objective, and its error in place of infeasibility."""
        if self.meter.report_due:
            model, objective = self.model, 0.0
            for j in range(model.n):
                objective += model.cost[j] * self.value[j]
            self.meter.report("crash", 1, model.offset + model.sense * objective, self.error)

    def choose_moving(self) -> None:
        """A column rests for a round if it is on a bound, and held there by a clear margin."""
        model, z, n = self.model, self.z, self.model.n
        start, index, value = model.start, model.index, model.value
        for i in range(model.m):
            self.resting_activity[i] = 0.0
        self.moving_count = self.moving_work = 0
        for j in range(n):
            d = self.reduced_cost[j]
            bound = model.lower[j] if d > 0.0 else model.upper[j]
            still = z[j] == bound and self.anchor[j] == bound
            if still and abs(d) > 2.0 * abs(d - self.former_cost[j]):
                self.point[j] = bound
                for p in range(start[j], start[j + 1] if bound != 0.0 else 0):
                    self.resting_activity[index[p]] += bound * value[p]
            else:
                self.moving[self.moving_count] = j
                self.moving_count += 1
                self.moving_work += 8 + start[j + 1] - start[j]
            self.former_cost[j] = d
        self.meter.spend(5.0 * n)

    def step(self) -> None:
        model, z, point, anchor, pace = self.model, self.z, self.point, self.anchor, self.pace
        start, index, value, n = model.start, model.index, model.value, model.n
        activity, lower, upper = self.activity, model.lower, model.upper
        self.steps += 1
        self.age += 1
        share, primal, dual = self.age / (self.age + 1.0), 1.0 / self.weight, self.weight
        for i in range(model.m):
            activity[i] = self.resting_activity[i]
        work = self.moving_work + 5 * model.m
        for k in range(self.moving_count):
            j = self.moving[k]
            d = model.cost[j]
            for p in range(start[j], start[j + 1]):
                d -= z[n + index[p]] * value[p]
            point[j] = min(max(z[j] - primal * pace[j] * d, lower[j]), upper[j])
            reflected = 2.0 * point[j] - z[j]
            z[j] = anchor[j] + share * (reflected - anchor[j])
            if reflected != 0.0:
                work += start[j + 1] - start[j]
                for p in range(start[j], start[j + 1]):
                    activity[index[p]] += reflected * value[p]
        for j in range(n, n + model.m):
            sigma = dual * pace[j]
            y = z[j] - sigma * activity[j - n]
            point[j] = y - min(max(y, sigma * lower[j]), sigma * upper[j])
            z[j] = anchor[j] + share * (2.0 * point[j] - z[j] - anchor[j])
        self.meter.spend(0.5 * work)  # an entry met in order costs half as much as one in a pivot

    def consider_restart(self) -> None:
        n, total, share = self.model.n, self.model.n + self.model.m, self.age / (self.age + 1.0)
        change = primal = dual = 0.0
        for j in range(total):
            moved = self.point[j] - self.anchor[j]
            last = (self.z[j] - self.anchor[j]) / share - moved
            if j < n:
                change += last * last / self.pace[j] * self.weight
                primal += moved * moved / self.pace[j]
            else:
                change += last * last / self.pace[j] / self.weight
                dual += moved * moved / self.pace[j]
        change = native.sqrt(change)
        self.meter.spend(5.0 * total)
        if self.age == ROUND:
            self.first_change = self.last_change = change
        shrunk = change < SHRUNK * self.first_change
        stuck = self.last_change < change < STUCK * self.first_change
        self.last_change = change
        if shrunk or stuck or self.age > OLD * self.steps:
            if primal > 0.0 and dual > 0.0:
                # Half way, in logarithms, to the weight under which x and y moved equally far.
                factor = native.sqrt(native.sqrt(dual / primal) / self.weight)
                self.weight *= min(max(factor, 0.5), 2.0)
            for j in range(total):
                self.anchor[j] = self.z[j] = self.point[j]
            self.age = 0

    def measure(self) -> None:
        """Find the point's `value` and `reduced_cost` by variable, and its relative `error`."""
        model, point, n = self.model, self.point, self.model.n
        for i in range(model.m):
            self.value[n + i], self.reduced_cost[n + i] = 0.0, -point[n + i]
        for j in range(n):
            self.value[j], d = point[j], model.cost[j]
            for p in range(model.start[j], model.start[j + 1]):
                d -= point[n + model.index[p]] * model.value[p]
            for p in range(model.start[j], model.start[j + 1] if point[j] != 0.0 else 0):
                self.value[n + model.index[p]] -= point[j] * model.value[p]
            self.reduced_cost[j] = d
        # The terms of the duality gap, each by its size, so that none cancels another.
        gap = objective = 0.0
        for j in range(n + model.m):
            x, d = self.value[j], self.reduced_cost[j]
            bound = model.lower[j] if d > 0.0 else model.upper[j]
            gap += abs(d * (x - bound if abs(bound) < INFINITY else x))
            objective += abs(model.cost[j] * x)
        self.error = gap / objective if gap < objective else 1.0
        self.meter.spend(model.start[n] + 10.0 * (n + model.m))
