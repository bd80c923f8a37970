"""The primal simplex method of the 1976 program (sections 3 to 6 of the report).

Every variable is shifted and scaled to one of four types, and the objective is row 0 of the basis.
Pricing is Dantzig's: the largest reduced cost enters, the first on a tie. EPS is the only
tolerance. A degenerate row has the ratio EPS / |pivot|, so among such rows the largest pivot wins.
The arithmetic is done in the program's order, so that ties break as they did then.

The rule can stop at a wrong answer, or cycle. Its caller verifies the result and carries on.
"""

from lpdeck.engine.answer import Answer
from lpdeck.engine.factors import BasisFactors
from lpdeck.engine.inverse.explicit import ExplicitInverse
from lpdeck.engine.inverse.product_form import Inverse
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.engine.reasons import Ratio, Reasons
from lpdeck.engine.report1976.pricing import RowPricing
from lpdeck.engine.vector import Vector
from lpdeck.solution import (
    AT_LOWER,
    AT_UPPER,
    BASIC,
    INFEASIBLE,
    OPTIMAL,
    STOPPED,
    UNBOUNDED,
    Step,
)
from lpdeck.tolerances import INFINITY

# The report's types: x = 0, 0 <= x <= 1, x >= 0, and free.
ZERO, UNIT, POSITIVE, FREE = 0, 1, 2, 3
# The program never reinverts, so each step costs more than the last. A longer run is handed over.
MAX_STEPS, STEPS_PER_VARIABLE = 20_000, 100
MAX_ETA_ENTRIES = 50_000_000


class ReportRule:
    """Variable j of the model is `origin[j] + scale[j] * t`, with t of type `kind[j]`.

    Each row is divided by its slack's scale, so that the slacks still form the identity. Position 0
    of the basis is the objective, and position i + 1 starts as row i.
    """

    def __init__(self, model: Model, meter: Meter, eps: float) -> None:
        self.model = model
        self.meter = meter
        self.eps = eps
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.kind = arena.integers(n + m)
        self.origin = arena.floats(n + m)
        self.scale = arena.floats(n + m)
        self.row_factor = arena.floats(m)
        self.basic_index = arena.integers(m + 1)
        self.beta = arena.floats(m + 1)  # the basic values
        self.nonbasic = arena.integers(n)  # a leaving variable takes the entering one's slot
        self.at_upper = arena.integers(n)  # by slot
        self.direction = arena.floats(n)  # by slot: +1 or -1 as it can rise or fall, or 0 if fixed
        self.free_count = 0  # nonbasic variables that can move either way
        self.checkpoint = arena.integers(n)
        self.inverse = Inverse(model, meter)
        self.explicit = ExplicitInverse(arena, m + 1)
        self.pricing = RowPricing(model)
        self.prices = Vector(arena, m + 1)
        self.column = Vector(arena, m + 1)
        self.phase = 1
        self.cycled = False
        self.reduce_to_types()
        self.pricing.load(self.scale, self.row_factor)
        self.explicit.begin(self.pricing)

    def reduce_to_types(self) -> None:
        model = self.model
        for j in range(model.n + model.m):
            lower, upper = model.lower[j], model.upper[j]
            self.scale[j] = 1.0
            if lower > -INFINITY:
                self.origin[j] = lower
                self.kind[j] = POSITIVE if upper == INFINITY else ZERO
                if lower < upper < INFINITY:
                    self.kind[j], self.scale[j] = UNIT, upper - lower
            elif upper < INFINITY:
                self.kind[j], self.origin[j], self.scale[j] = POSITIVE, upper, -1.0
            else:
                self.kind[j] = FREE
        for i in range(model.m):
            self.basic_index[i + 1] = model.n + i
            self.beta[i + 1] = -self.origin[model.n + i]
            self.row_factor[i] = 1.0 / self.scale[model.n + i]
        for j in range(model.n):
            self.fill_slot(j, j, False)
            self.free_count += self.kind[j] == FREE
            if self.origin[j] != 0.0:
                for p in range(model.start[j], model.start[j + 1]):
                    self.beta[model.index[p] + 1] -= model.value[p] * self.origin[j]
        for i in range(model.m):
            self.beta[i + 1] *= self.row_factor[i]

    def fill_slot(self, slot: int, j: int, at_upper: bool) -> None:
        self.nonbasic[slot], self.at_upper[slot] = j, at_upper
        self.direction[slot] = 0.0 if self.kind[j] == ZERO else -1.0 if at_upper else 1.0

    def run(self) -> Answer:
        """The basis and IOPT at which the 1976 program stops; STOPPED if it would not."""
        verdict = STOPPED
        self.report()
        variables = min(self.model.n + self.model.m + 1, MAX_STEPS // STEPS_PER_VARIABLE)
        for steps in range(STEPS_PER_VARIABLE * variables):
            self.find_prices()
            slot = self.choose_entering()
            if slot < 0:
                verdict = INFEASIBLE if self.phase == 1 else OPTIMAL
                break
            self.ftran_column(self.nonbasic[slot])
            if self.meter.tracing:
                self.meter.watch.reasons = self.reasons(self.nonbasic[slot])
            self.choose_leaving(1, self.model.m)
            if self.position == 0 and self.kind[self.nonbasic[slot]] != UNIT:
                verdict = UNBOUNDED
                break
            self.meter.begin_iteration()
            self.take_step(slot)
            self.meter.spend(self.model.start[self.model.n] + 10.0 * self.model.m)
            if self.meter.report_due:
                self.report()
            self.cycled = self.has_cycled(steps)
            if self.cycled or self.inverse.column_etas.end > MAX_ETA_ENTRIES:
                break
        self.report()
        return self.answer(verdict)

    def infeasibility(self, position: int) -> float:
        """How far a basic value is below 0 (positive) or above its upper bound (negative)."""
        kind, beta = self.kind[self.basic_index[position]], self.beta[position]
        if kind != FREE and beta < -self.eps:
            return -beta
        if kind == ZERO and beta > self.eps:
            return -beta
        return 1.0 - beta if kind == UNIT and beta > 1.0 + self.eps else 0.0

    def total_infeasibility(self) -> float:
        total = 0.0
        for k in range(1, self.model.m + 1):
            total += abs(self.infeasibility(k))
        return total

    def find_prices(self) -> None:
        """The simplex multipliers: of the sum of infeasibilities in phase 1, else the objective."""
        prices = self.prices.value
        infeasible = False
        for k in range(1, self.model.m + 1):
            prices[k] = 0.0
            if self.phase == 1 and self.infeasibility(k) != 0.0:
                prices[k] = 1.0 if self.infeasibility(k) > 0.0 else -1.0
                infeasible = True
        if self.phase == 1 and not infeasible:
            self.phase = 2
            self.report()
        prices[0] = 0.0 if infeasible else 1.0
        if self.explicit.exact and (infeasible or self.explicit.exact_costs):
            self.explicit.btran(self.prices)
        else:
            self.inverse.btran(self.prices)

    def choose_entering(self) -> int:
        """The slot of the entering variable, or -1. `step_sign` is +1 if it rises, else -1."""
        self.pricing.price(self.prices.value)
        reduced_cost, nonbasic, direction = self.pricing.reduced_cost, self.nonbasic, self.direction
        for slot in range(self.model.n if self.free_count else 0):
            if self.kind[nonbasic[slot]] == FREE:
                direction[slot] = -1.0 if reduced_cost[nonbasic[slot]] > 0.0 else 1.0
        best, minimum = -1, -self.eps
        for slot in range(self.model.n):
            slope = direction[slot] * reduced_cost[nonbasic[slot]]
            if slope < minimum:
                best, minimum = slot, slope
                self.step_sign = direction[slot]
        return best

    def ftran_column(self, j: int) -> None:
        model, column = self.model, self.column
        column.clear()
        if j >= model.n:
            column.value[j - model.n + 1] = 1.0
        else:
            column.value[0] = model.cost[j] * self.scale[j]
            for p in range(model.start[j], model.start[j + 1]):
                i = model.index[p]
                column.value[i + 1] = model.value[p] * self.scale[j] * self.row_factor[i]
        if self.explicit.exact and self.explicit.exact_costs:
            self.explicit.ftran(column)
        else:
            self.inverse.ftran(column, True)

    def choose_leaving(self, first: int, last: int) -> None:
        """Among these positions, set `position` (0 if none blocks), `length`, `leaves_at_upper`."""
        eps = self.eps
        self.position = 0
        self.length = minimum = INFINITY
        for k in range(first, last + 1):
            kind, beta = self.kind[self.basic_index[k]], self.beta[k]
            decrease = self.step_sign * self.column.value[k]
            if kind == FREE or abs(decrease) <= eps:
                continue
            # The variable blocks at the first of its bounds, 0 and perhaps 1, that lies ahead.
            if abs(beta) <= eps:
                upper = decrease < 0.0 and kind != ZERO
                degenerate = not upper
            else:
                upper = decrease * beta < 0.0
                degenerate = upper and abs(beta - 1.0) <= eps
                if upper and not degenerate and decrease * (beta - 1.0) <= 0.0:
                    continue
            if upper and kind != UNIT:
                continue
            distance = beta - 1.0 if upper else beta
            ratio = eps / abs(decrease) if degenerate else distance / decrease
            if ratio < minimum:
                minimum = ratio
                self.position, self.leaves_at_upper = k, upper
                self.length = 0.0 if degenerate else ratio

    def take_step(self, slot: int) -> None:
        column, position, entering = self.column, self.position, self.nonbasic[slot]
        boxed = self.kind[entering] == UNIT
        flips = boxed and self.length > 1.0
        step = self.step_sign * (1.0 if flips else self.length)
        for c in range(column.count):
            self.beta[column.index[c]] -= step * column.value[column.index[c]]
        if flips:
            self.fill_slot(slot, entering, self.step_sign > 0.0)
        else:
            self.beta[position] = 1.0 + step if boxed and self.step_sign < 0.0 else step
            self.fill_slot(slot, self.basic_index[position], self.leaves_at_upper)
            self.free_count -= self.kind[entering] == FREE
            self.basic_index[position] = entering
            self.inverse.update(column, position)
            if self.explicit.exact:
                self.explicit.update(column, position)
        if self.meter.tracing:
            self.trace(slot, entering, flips, step)

    def has_cycled(self, steps: int) -> bool:
        """Brent's cycle test: is the basis the one saved at the last power of two of steps?"""
        if steps & (steps + 1) == 0:
            for slot in range(self.model.n):
                self.checkpoint[slot] = 2 * self.nonbasic[slot] + self.at_upper[slot]
            return False
        for slot in range(self.model.n):
            if self.checkpoint[slot] != 2 * self.nonbasic[slot] + self.at_upper[slot]:
                return False
        return True

    def answer(self, iopt: int) -> Answer:
        model = self.model
        answer = Answer(model)
        answer.iopt, answer.source = iopt, self
        for slot in range(model.n):
            j = self.nonbasic[slot]
            high = self.at_upper[slot] == 1 or self.scale[j] < 0.0
            answer.status[j] = AT_UPPER if high else AT_LOWER
            if j < model.n:
                answer.x[j] = model.upper[j] if high else self.origin[j]
        for i in range(model.m):
            answer.y[i] = -self.prices.value[i + 1] * self.row_factor[i]
        for k in range(1, model.m + 1):
            j = self.basic_index[k]
            answer.status[j] = BASIC
            if j < model.n:
                answer.x[j] = self.beta[k] * self.scale[j] + self.origin[j]
            elif iopt == OPTIMAL:
                answer.y[j - model.n] = 0.0
        return answer

    def multipliers(self) -> list[float]:
        """The program's PAI as the rule left it, less the entry for the objective."""
        return [self.prices.value[i + 1] for i in range(self.model.m)]

    def factors(self) -> BasisFactors:
        """The eta file, as the factors of the basis at which the rule stopped."""
        model = self.model
        factors = BasisFactors(model.arena, self.inverse, model.m + 1)
        for slot in range(model.n):
            i = self.nonbasic[slot] - model.n
            if i >= 0:
                factors.add_row(i, i + 1, self.row_factor[i])
        for k in range(1, model.m + 1):
            j = self.basic_index[k]
            if j < model.n:
                factors.add_column(j, k, self.scale[j])
        return factors

    def objective(self) -> float:
        model = self.model
        total = -self.beta[0]
        for j in range(model.n):
            total += model.cost[j] * self.origin[j]
        return model.offset + model.sense * total

    def report(self) -> None:
        if self.meter.logging:
            self.meter.report("report", self.phase, self.objective(), self.total_infeasibility())

    def reasons(self, entering: int) -> Reasons:
        """Each row is put to the ratio test alone, so the trace shows what the rule itself sees."""
        scale, ratios = self.scale[entering], []
        for k in range(1, self.model.m + 1):
            self.choose_leaving(k, k)
            if self.position:
                j, h = self.basic_index[k], abs(self.column.value[k])
                distance, rate = (
                    self.length * h * abs(self.scale[j]),
                    h * abs(self.scale[j] / scale),
                )
                ratios.append(Ratio(j, distance, rate, (self.length or self.eps / h) * abs(scale)))
        self.choose_leaving(1, self.model.m)
        reflected = self.position > 0 and self.scale[self.basic_index[self.position]] < 0.0
        sense = self.model.sense if self.phase == 2 else 1.0
        return Reasons(
            self.model.n,
            sense * self.pricing.reduced_cost[entering] / scale,
            ratios,
            self.position > 0 and (self.leaves_at_upper or reflected),
            self.total_infeasibility() if self.phase == 1 else None,
            scale,
        )

    def trace(self, slot: int, entering: int, flips: bool, step: float) -> None:
        self.meter.watch.explained_step(
            Step(
                self.meter.iterations,
                "report",
                self.phase,
                entering,
                None if flips else self.nonbasic[slot],
                (entering,) if flips else (),
                step * self.scale[entering],
                self.objective(),
                None if flips else self.position - 1,
                None if flips else self.column.as_eta(self.position, 1),
            ),
            self.total_infeasibility(),
        )
