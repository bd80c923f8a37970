"""The primal-dual hybrid gradient method (PDHG), which gives crossover an approximate optimum.

A step T takes (x, y) to (x', y') in one pass over the matrix. With clip a projection on bounds,

    x' = clip(x - tau (c - y A)),   v = y / sigma - A (2 x' - x),   y' = sigma (v - clip(v)).

The iteration is the restarted, reflected Halpern method of Lu and Yang (2024). At the k-th step
after a restart,  z = anchor + k / (k + 1) (2 T(z) - z - anchor).  A restart moves the anchor.
"""

from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.memory import native
from lpdeck.tolerances import INFINITY

# Between two rounds, all columns are priced and a restart is considered.
STEPS_PER_ROUND = 32
# Restart when the fixed-point residual has fallen to this share of its first value,
SUFFICIENT_DECAY = 0.2
# or to this share and grows again,
NECESSARY_DECAY = 0.8
# or when the steps since the last restart are this share of all steps.
ARTIFICIAL_RESTART = 0.5


class PDHG:
    """`z` holds x and then y. `point` is the last T(z), whose x lies within its bounds."""

    def __init__(self, model: Model, meter: Meter) -> None:
        self.model = model
        self.meter = meter
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.z = arena.floats(n + m)
        self.point = arena.floats(n + m)
        self.anchor = arena.floats(n + m)
        self.step_size = arena.floats(n + m)  # tau and sigma at a primal weight of 1
        self.activity = arena.floats(m)
        self.reduced_cost = arena.floats(n + m)
        self.value = arena.floats(n + m)
        self.last_reduced_cost = arena.floats(n)  # one round ago
        self.active = arena.integers(n + 1)
        self.frozen_activity = arena.floats(m)
        self.active_count = self.active_work = 0
        self.primal_weight = 1.0  # divides tau and multiplies sigma
        self.steps = self.inner_steps = 0
        self.first_residual = self.last_residual = INFINITY
        self.relative_gap = 1.0
        self.choose_step_sizes()
        self.choose_start()

    def choose_step_sizes(self) -> None:
        """Precondition by 1 / the 1-norm of each row and column (Pock and Chambolle, 2011)."""
        model, step_size, n = self.model, self.step_size, self.model.n
        for j in range(n):
            for p in range(model.start[j], model.start[j + 1]):
                step_size[j] += abs(model.value[p])
                step_size[n + model.index[p]] += abs(model.value[p])
        for j in range(n + model.m):
            step_size[j] = 0.99 / step_size[j] if step_size[j] > 0.0 else 1.0

    def choose_start(self) -> None:
        model, n = self.model, self.model.n
        costs = bounds = 0.0
        for j in range(n):
            self.anchor[j] = self.z[j] = min(max(0.0, model.lower[j]), model.upper[j])
            costs += model.cost[j] * model.cost[j] * self.step_size[j]
        for j in range(n, n + model.m):
            bound = min(abs(model.lower[j]), abs(model.upper[j]))
            bounds += bound * bound * self.step_size[j] if bound < INFINITY else 0.0
        if costs > 0.0 and bounds > 0.0:
            self.primal_weight = native.sqrt(costs / bounds)

    def primal_step_size(self, j: int) -> float:
        """How far a unit of reduced cost moves variable j, which puts the two on one scale."""
        size = self.step_size[j] if j < self.model.n else 1.0 / self.step_size[j]
        return size / self.primal_weight

    def run_round(self) -> None:
        self.choose_active()
        for _ in range(STEPS_PER_ROUND):
            self.step()
        self.evaluate()
        self.consider_restart()
        self.report()

    def report(self) -> None:
        """If a progress report is due, give it with the relative gap in place of infeasibility."""
        if self.meter.report_due:
            model, objective = self.model, 0.0
            for j in range(model.n):
                objective += model.cost[j] * self.value[j]
            self.meter.report("crash", 1, model.offset + model.sense * objective, self.relative_gap)

    def choose_active(self) -> None:
        """Freeze for one round each column on a bound whose reduced cost is clear of zero."""
        model, z, n = self.model, self.z, self.model.n
        start, index, value = model.start, model.index, model.value
        for i in range(model.m):
            self.frozen_activity[i] = 0.0
        self.active_count = self.active_work = 0
        for j in range(n):
            d = self.reduced_cost[j]
            bound = model.lower[j] if d > 0.0 else model.upper[j]
            on_bound = z[j] == bound and self.anchor[j] == bound
            if on_bound and abs(d) > 2.0 * abs(d - self.last_reduced_cost[j]):
                self.point[j] = bound
                for p in range(start[j], start[j + 1] if bound != 0.0 else 0):
                    self.frozen_activity[index[p]] += bound * value[p]
            else:
                self.active[self.active_count] = j
                self.active_count += 1
                self.active_work += 8 + start[j + 1] - start[j]
            self.last_reduced_cost[j] = d
        self.meter.spend(5.0 * n)

    def step(self) -> None:
        model, z, point, anchor = self.model, self.z, self.point, self.anchor
        start, index, value, n = model.start, model.index, model.value, model.n
        activity, lower, upper = self.activity, model.lower, model.upper
        self.steps += 1
        self.inner_steps += 1
        share = self.inner_steps / (self.inner_steps + 1.0)
        step_size, primal, dual = self.step_size, 1.0 / self.primal_weight, self.primal_weight
        for i in range(model.m):
            activity[i] = self.frozen_activity[i]
        work = self.active_work + 5 * model.m
        for k in range(self.active_count):
            j = self.active[k]
            d = model.cost[j]
            for p in range(start[j], start[j + 1]):
                d -= z[n + index[p]] * value[p]
            point[j] = min(max(z[j] - primal * step_size[j] * d, lower[j]), upper[j])
            reflected = 2.0 * point[j] - z[j]
            z[j] = anchor[j] + share * (reflected - anchor[j])
            if reflected != 0.0:
                work += start[j + 1] - start[j]
                for p in range(start[j], start[j + 1]):
                    activity[index[p]] += reflected * value[p]
        for j in range(n, n + model.m):
            sigma = dual * step_size[j]
            y = z[j] - sigma * activity[j - n]
            point[j] = y - min(max(y, sigma * lower[j]), sigma * upper[j])
            z[j] = anchor[j] + share * (2.0 * point[j] - z[j] - anchor[j])
        self.meter.spend(0.5 * work)  # an entry met in order costs half as much as one in a pivot

    def consider_restart(self) -> None:
        n, total = self.model.n, self.model.n + self.model.m
        share = self.inner_steps / (self.inner_steps + 1.0)
        residual = primal = dual = 0.0
        for j in range(total):
            moved = self.point[j] - self.anchor[j]
            last = (self.z[j] - self.anchor[j]) / share - moved
            if j < n:
                residual += last * last / self.step_size[j] * self.primal_weight
                primal += moved * moved / self.step_size[j]
            else:
                residual += last * last / self.step_size[j] / self.primal_weight
                dual += moved * moved / self.step_size[j]
        residual = native.sqrt(residual)
        self.meter.spend(5.0 * total)
        if self.inner_steps == STEPS_PER_ROUND:
            self.first_residual = self.last_residual = residual
        sufficient = residual < SUFFICIENT_DECAY * self.first_residual
        stalled = self.last_residual < residual < NECESSARY_DECAY * self.first_residual
        self.last_residual = residual
        if sufficient or stalled or self.inner_steps > ARTIFICIAL_RESTART * self.steps:
            if primal > 0.0 and dual > 0.0:
                # Half way, in logarithms, to the weight under which x and y moved equally far.
                factor = native.sqrt(native.sqrt(dual / primal) / self.primal_weight)
                self.primal_weight *= min(max(factor, 0.5), 2.0)
            for j in range(total):
                self.anchor[j] = self.z[j] = self.point[j]
            self.inner_steps = 0

    def evaluate(self) -> None:
        """Set `value` and `reduced_cost` by variable, and `relative_gap`, for the current point."""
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
        # The gap sums the sizes of the complementarity terms, so that none cancels another.
        gap = objective = 0.0
        for j in range(n + model.m):
            x, d = self.value[j], self.reduced_cost[j]
            bound = model.lower[j] if d > 0.0 else model.upper[j]
            gap += abs(d * (x - bound if abs(bound) < INFINITY else x))
            objective += abs(model.cost[j] * x)
        self.relative_gap = gap / objective if gap < objective else 1.0
        self.meter.spend(model.start[n] + 10.0 * (n + model.m))
