"""An answer's vectors in twice the precision of a double, by iterative refinement (Wilkinson).

Each round takes the residual of the basis's equations from the problem as written, and solves for
a correction in doubles. That gains 16 digits, less those that the conditioning takes. Only the
kernel needs factors: the basic columns, in the nonbasic rows. Where it is singular in doubles, the
vectors stay as the engine gave them. Either way the verifier is the judge.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.inverse.product_form import Inverse
from lpdeck.engine.model import Model
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.proof.original_lp import DoubleDouble
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC
from lpdeck.tolerances import CANCELLED, INFINITY, LU_THRESHOLD, SETTLED, STRICT, TINY

if TYPE_CHECKING:
    from lpdeck.engine.answer import Answer
    from lpdeck.engine.meter import Meter
    from lpdeck.memory.native import Floats
    from lpdeck.problem import FloatArray
    from lpdeck.proof.original_lp import OriginalLP

ROUNDS = 12
QUICK_ROUNDS = 3  # all that a basis needs whose values are of like size


class Refiner:
    """Signs are those of a minimum, and `codes` those of a `Basis`."""

    def __init__(self, written: OriginalLP, answer: Answer, meter: Meter) -> None:
        self.written = written
        self.answer = answer
        self.meter = meter
        self.arena = self.written.arena
        self.codes = self.answer.codes()
        self.x: DoubleDouble | None = None
        self.y: DoubleDouble | None = None
        self.size = 0
        self.cancellation = 0.0  # the largest terms of an equation, over the largest data
        self.resting = 0.0  # the largest nonbasic x
        self.factored = self.factorise()

    def factorise(self) -> bool:
        model, arena, codes = self.answer.model, self.arena, self.codes
        rows, columns = arena.integers(model.m), arena.integers(model.n)
        place = arena.integers(model.m)
        size = count = nonzeros = 0
        for i in range(model.m):
            rows[size], place[i] = i, size if codes[model.n + i] != BASIC else -1
            size += codes[model.n + i] != BASIC
        for j in range(model.n):
            if codes[j] == BASIC:
                columns[count] = j
                count += 1
                nonzeros += model.start[j + 1] - model.start[j]
        if count != size or size == 0:
            return count == size
        kernel = Model(arena, size, size)
        kernel.allocate_matrix(nonzeros + 1)
        head, end = arena.integers(size), 0
        for k in range(size):
            for p in range(model.start[columns[k]], model.start[columns[k] + 1]):
                kernel.index[end], kernel.value[end] = place[model.index[p]], model.value[p]
                end += place[model.index[p]] >= 0
            kernel.start[k + 1], head[k] = end, k
        scaling = Scaling(kernel, self.meter, True)
        self.inverse = Inverse(scaling.scaled, self.meter)
        if not self.inverse.invert(head, 2.0 * LU_THRESHOLD):
            return False
        # From here on all goes by position in the factors.
        self.size = size
        self.row, self.column = arena.integers(size), arena.integers(size)
        self.row_scale, self.column_scale = arena.floats(size), arena.floats(size)
        for k in range(size):
            at = self.inverse.row_position[k]
            self.row[at], self.row_scale[at] = rows[k], scaling.row[k]
            at = self.inverse.pivots.slot_position[k]
            self.column[at], self.column_scale[at] = columns[k], scaling.column[k]
        self.residual = arena.floats(size)
        self.work = Vector(arena, size)
        return True

    def settle(self, vector: DoubleDouble, target: Floats, dual: bool) -> None:
        """Correct the basic x until A x = target in the kernel's rows, or y until y A = target."""
        if self.size == 0:
            return
        places, scale = (self.row, self.row_scale) if dual else (self.column, self.column_scale)
        work, reach = self.work, 0.0
        for k in range(self.size):
            reach = max(reach, abs(vector.high[places[k]]) / scale[k])
        for turn in range(ROUNDS):
            # Later rounds attend to small equations alone, which the others' rounding would drown.
            quick = turn < QUICK_ROUNDS
            worst = self.find_residual(vector, target, dual, 0.0 if quick else STRICT / 64.0)
            largest = 0.0
            for k in range(self.size):
                largest = max(largest, abs(self.residual[k]))
            if not (worst > SETTLED and 1e-290 < largest < 1e290):
                return
            unit = native.power_of_two(largest)
            for k in range(self.size):
                work.add(k, self.residual[k] / unit)
            work.density = work.partial_density = 1.0
            if dual:
                self.inverse.btran(work)
            else:
                self.inverse.ftran(work, False)
            noise = SETTLED * reach if quick else 0.0
            for k in range(self.size):
                noise = max(noise, CANCELLED * unit * abs(work.value[k]))
            for k in range(self.size):
                at, change = places[k], unit * work.value[k] * scale[k]
                vector.add(at, change)
                # What is mostly correction, and within its error, is a zero.
                if abs(vector.high[at]) <= min(noise * scale[k], 2.0 * abs(change)):
                    vector.high[at] = vector.low[at] = 0.0
            work.clear()
            if worst <= STRICT:
                return

    def find_residual(
        self, vector: DoubleDouble, target: Floats, dual: bool, ignored: float
    ) -> float:
        """Scaled, less those of an `ignored` share of their terms. Returns the worst share."""
        w, worst = self.written, 0.0
        most_terms = most_data = 0.0
        if not dual:
            w.multiply(vector)
        for k in range(self.size):
            if dual:
                at, scale = self.column[k], self.column_scale[k]
                residual = w.price(at, target[at], vector)
                terms = w.size
            else:
                at, scale = self.row[k], self.row_scale[k]
                residual = -w.excess(w.activity, at, target[at])
                terms = w.terms[at] + abs(target[at])
            most_terms, most_data = max(most_terms, terms), max(most_data, abs(target[at]))
            if not abs(residual) <= ignored * terms:
                worst = max(worst, abs(residual) / terms)
            self.residual[k] = residual * scale if abs(residual) > ignored * terms else 0.0
        most_data = most_data if dual else max(most_data, self.resting)
        if most_data > 0.0:
            self.cancellation = max(self.cancellation, most_terms / most_data)
        self.meter.spend(5.0 * self.inverse.model.start[self.size] + w.n + w.m)
        return worst

    def resting_value(self, j: int) -> float:
        if self.codes[j] == AT_LOWER:
            return self.written.lower[j]
        return self.written.upper[j] if self.codes[j] == AT_UPPER else 0.0

    def point(self) -> DoubleDouble:
        if self.x is None:
            w = self.written
            self.x, target = DoubleDouble(self.arena, w.n), self.arena.floats(w.m)
            for j in range(w.n):
                if self.codes[j] == BASIC:
                    self.x.high[j] = self.answer.x[j]
                else:
                    w.place(self.x, j, self.resting_value(j))
                    self.resting = max(self.resting, abs(self.x.high[j]))
            for i in range(w.m):
                target[i] = self.resting_value(w.n + i)
            self.settle(self.x, target, False)
        return self.x

    def duals(self) -> DoubleDouble:
        if self.y is None:
            w = self.written
            self.y = DoubleDouble(self.arena, w.m)
            for i in range(w.m):
                self.y.high[i] = self.answer.y[i] if self.codes[w.n + i] != BASIC else 0.0
            self.settle(self.y, w.cost, True)
        return self.y

    def farkas(self) -> DoubleDouble:
        """The duals under costs on the basic variables that the engine's vector finds at fault."""
        w = self.written
        y, target = DoubleDouble(self.arena, w.m), self.arena.floats(w.n)
        self.take_direction(y, self.answer.y, w.n, True)
        for k in range(self.size):
            j = self.column[k]
            pull = -w.price(j, 0.0, y)
            target[j] = pull if abs(pull) > CANCELLED * w.size and self.has_bound(j, pull) else 0.0
        self.settle(y, target, True)
        return y

    def ray(self) -> DoubleDouble:
        """The basic variables' reply to the nonbasic ones that move in the engine's ray."""
        w = self.written
        ray, target = DoubleDouble(self.arena, w.n), self.arena.floats(w.m)
        self.take_direction(ray, self.answer.ray, 0, False)
        w.multiply(ray)
        for i in range(w.m):
            rate = w.activity.high[i]
            if abs(rate) > CANCELLED * w.terms[i] and not self.has_bound(w.n + i, rate):
                target[i] = rate
        self.settle(ray, target, False)
        return ray

    def take_direction(self, vector: DoubleDouble, given: Floats, first: int, farkas: bool) -> None:
        """Less the engine's noise, and entries whose sign the bounds of their variables forbid."""
        noise = 0.0
        for k in range(vector.size):
            noise = max(noise, TINY * abs(given[k]))
        for k in range(vector.size):
            backed = self.has_bound(first + k, -given[k] if farkas else given[k])
            vector.high[k] = given[k] if backed == farkas and abs(given[k]) > noise else 0.0

    def has_bound(self, j: int, direction: float) -> bool:
        model = self.answer.model
        rises = (direction > 0.0) == (j < model.n)  # a slack is the negative of its row
        return abs(model.upper[j] if rises else model.lower[j]) < INFINITY

    # For every column and then every row. What is within rounding of zero is zero.

    def rooms(self, x: DoubleDouble, ray: bool) -> tuple[FloatArray, FloatArray]:
        """The distances to the lower and the upper bounds; for a `ray`, as if those were zero."""
        w, total = self.written, self.written.n + self.written.m
        w.multiply(x)
        rooms = self.arena.floats(2 * total)
        for side in range(2):
            for j in range(total):
                bound = w.upper[j] if side else w.lower[j]
                bound = 0.0 if ray and abs(bound) < INFINITY else bound
                if j < w.n:
                    excess, terms = w.excess(x, j, bound), abs(x.high[j])
                else:
                    excess, terms = w.excess(w.activity, j - w.n, bound), w.terms[j - w.n]
                if abs(excess) > STRICT * terms:
                    rooms[side * total + j] = -excess if side else excess
        return self.arena.export_floats(rooms, 0, total), self.arena.export_floats(
            rooms, total, total
        )

    def prices(self, y: DoubleDouble, cost: FloatArray) -> FloatArray:
        w, costs = self.written, self.arena.view_floats(cost)
        prices = self.arena.floats(w.n + w.m)
        for j in range(w.n):
            price = w.quick_price(j, costs[j], y)
            prices[j] = price if abs(price) > STRICT * w.size else 0.0
        for i in range(w.m):
            prices[w.n + i] = y.high[i]
        return self.arena.export_floats(prices, 0, w.n + w.m)

    def rates(self) -> FloatArray:
        """Along the ray."""
        w, ray = self.written, self.ray()
        w.multiply(ray)
        rates = self.arena.floats(w.n + w.m)
        for j in range(w.n):
            rates[j] = ray.high[j]
        for i in range(w.m):
            if abs(w.activity.high[i]) > STRICT * w.terms[i]:
                rates[w.n + i] = w.activity.high[i]
        return self.arena.export_floats(rates, 0, w.n + w.m)

    def moved_values(self, shifts: FloatArray) -> FloatArray:
        """How the values move against their bounds when the rows' bounds shift."""
        w, target = self.written, self.arena.view_floats(shifts)
        x = DoubleDouble(self.arena, w.n)
        self.settle(x, target, False)
        w.multiply(x)
        moves = self.arena.floats(w.n + w.m)
        for j in range(w.n + w.m):
            moves[j] = x.high[j] if j < w.n else w.activity.high[j - w.n] - target[j - w.n]
        return self.arena.export_floats(moves, 0, w.n + w.m)

    def moved_prices(self, shifts: FloatArray) -> FloatArray:
        """How the reduced costs move when the costs shift."""
        y = DoubleDouble(self.arena, self.written.m)
        self.settle(y, self.arena.view_floats(shifts), True)
        return self.prices(y, shifts)
