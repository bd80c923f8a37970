"""The intervals of `ranging` in rational arithmetic, for a basis that doubles invert poorly."""

from collections.abc import Iterable
from math import inf

import numpy as np

from lpdeck.engine.meter import Meter
from lpdeck.engine.watch import OutOfWork
from lpdeck.exact.integer_model import IntegerBasis, IntegerModel, nearest
from lpdeck.problem import Problem
from lpdeck.solution import AT_LOWER, AT_UPPER, Basis
from lpdeck.solving.rational import WORK_RATIO

INTERVAL_SHARE = 0.05  # about what an interval costs, beside the values and the reduced costs


class ExactTableau:
    """Raises OutOfWork at once if `count` intervals would clearly pass the meter's ceiling."""

    def __init__(self, problem: Problem, basis: Basis, meter: Meter, count: int) -> None:
        self.model = IntegerModel(problem, lambda work: meter.spend(WORK_RATIO * work))
        self.status = np.concatenate(basis).tolist()
        self.basis = IntegerBasis(self.model, self.status)
        before = meter.work
        self.x = self.basis.values(self.model.nonbasic_values(self.status))
        self.reduced_costs = self.basis.reduced_costs(self.model.cost)
        if meter.work + INTERVAL_SHARE * (meter.work - before) * count > meter.ceiling:
            raise OutOfWork

    def cost_interval(self, j: int) -> tuple[float, float]:
        model, (reduced_costs, denominator) = self.model, self.reduced_costs
        rates, scale = self.basis.reduced_costs(self.unit_vector(j))
        limits = [
            (sign * reduced, -sign * rate)
            for k, (reduced, rate) in enumerate(zip(reduced_costs, rates, strict=True))
            if rate and (model.lower[k] is None or model.lower[k] != model.upper[k])
            for sign, exempt in ((1, AT_UPPER), (-1, AT_LOWER))
            if self.status[k] != exempt
        ]
        return _interval(limits, scale, denominator * abs(model.cost_unit))

    def rhs_interval(self, i: int) -> tuple[float, float]:
        model, (x, denominator), j = self.model, self.x, self.model.n + i
        rates, scale = self.basis.values(self.unit_vector(j))
        limits = [
            (sign * (bound * denominator - x[k]), sign * rate)
            for k, rate in enumerate(rates)
            if rate and k != j
            for sign, bound in ((1, model.upper[k]), (-1, model.lower[k]))
            if bound is not None
        ]
        return _interval(limits, scale, denominator * model.unit[j])

    def unit_vector(self, j: int) -> list[int]:
        return [int(k == j) for k in range(len(self.status))]


def _interval(limits: Iterable[tuple[int, int]], above: int, below: int) -> tuple[float, float]:
    """Of the t that keep rate * t within slack, for each (slack, rate); times above / below."""
    down, up = -inf, inf
    for slack, rate in limits:
        end = nearest(max(slack, 0) * above, rate * below)
        down, up = (down, min(up, end)) if rate > 0 else (max(down, end), up)
    return down, up
