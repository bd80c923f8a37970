"""Iterative refinement of the LP itself (Gleixner, Steffy and Wolter, 2016).

A basis that the engine calls optimal may break a bound or a sign by less than it can see. Move the
origin to that basis's refined point, take its reduced costs for costs, and magnify both. That is
the same problem with the same bases, and now the engine sees the faults and pivots them away.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.answer import Answer
from lpdeck.engine.model import Model
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.simplex import Simplex
from lpdeck.memory import native
from lpdeck.memory.native import Arena
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC, INFEASIBLE
from lpdeck.tolerances import DEFAULT_TOLERANCE, INFINITY, MAGNIFIED_FAULT, MOST_GROWTH

if TYPE_CHECKING:
    from lpdeck.engine.meter import Meter
    from lpdeck.solving.refinement import Refiner


class LPRefinement:
    """Remembers the magnifications of the values and of the costs from one round to the next."""

    def __init__(self, model: Model, meter: Meter) -> None:
        self.model = model
        self.meter = meter
        self.scaling = Scaling(model, meter, True)
        self.primal = self.dual = 1.0

    def improved(self, refiner: Refiner, objective: float) -> Answer | None:
        """The engine's answer from this basis, or None if it has no fault to magnify."""
        model, scaling, n = self.model, self.scaling, self.model.n
        shifted = Model(Arena(model.arena.scratch), model.m, n)
        shifted.start, shifted.index = model.start, model.index
        shifted.value = scaling.scaled.value
        if not self.shift(shifted, refiner):
            return None
        shifted.sense = scaling.scaled.sense / (self.primal * self.dual)
        shifted.offset = objective
        simplex = Simplex(shifted, self.meter, False, refiner.answer)
        simplex.set_tolerances(DEFAULT_TOLERANCE, DEFAULT_TOLERANCE)
        found, answer = simplex.resume(False), Answer(model)
        answer.iopt = found.iopt
        x, y = refiner.point(), refiner.duals()
        for j in range(n + model.m):
            answer.status[j] = found.status[j]
        for j in range(n):
            answer.x[j] = x.high[j] + found.x[j] * scaling.unit[j] / self.primal
            answer.ray[j] = found.ray[j] * scaling.unit[j]
        for i in range(model.m):
            answer.y[i] = found.y[i] * scaling.row[i]
            if found.iopt != INFEASIBLE:
                answer.y[i] = y.high[i] + answer.y[i] * scaling.cost_unit / self.dual
        return answer

    def shift(self, shifted: Model, refiner: Refiner) -> bool:
        model, scaling, arena, written = self.model, self.scaling, shifted.arena, refiner.written
        lower_rooms, upper_rooms = refiner.rooms(refiner.point(), False)
        below, above = arena.view_floats(lower_rooms), arena.view_floats(upper_rooms)
        costs = arena.export_floats(written.cost, 0, model.n)
        prices = arena.view_floats(refiner.prices(refiner.duals(), costs))
        miss = wrong = 0.0
        for j in range(model.n + model.m):
            code, slack = refiner.codes[j], j >= model.n  # a slack is the negative of its row
            down, up = (above[j], below[j]) if slack else (below[j], above[j])
            shifted.lower[j] = -down / scaling.unit[j] if model.lower[j] > -INFINITY else -INFINITY
            shifted.upper[j] = up / scaling.unit[j] if model.upper[j] < INFINITY else INFINITY
            price = (
                prices[j] * scaling.column[j] if not slack else prices[j] / scaling.row[j - model.n]
            )
            price /= scaling.cost_unit
            shifted.cost[j] = -price if slack else price
            miss = max(miss, shifted.lower[j], -shifted.upper[j])
            if code != BASIC and model.lower[j] < model.upper[j]:
                wrong = max(
                    wrong, 0.0 if code == AT_UPPER else -price, 0.0 if code == AT_LOWER else price
                )
        self.primal, self.dual = grown(self.primal, miss), grown(self.dual, wrong)
        for j in range(model.n + model.m):
            shifted.lower[j] *= self.primal
            shifted.upper[j] *= self.primal
            shifted.cost[j] *= self.dual
        return 0.0 < miss + wrong < INFINITY


def grown(magnification: float, fault: float) -> float:
    """A side without a fault keeps its magnification, or the other side's pivots would spoil it."""
    if not fault > 0.0:
        return max(magnification, native.sqrt(MOST_GROWTH))
    return native.power_of_two(min(max(MAGNIFIED_FAULT / fault, 1.0), MOST_GROWTH * magnification))
