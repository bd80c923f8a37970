"""The primal simplex method in exact arithmetic, to finish from a basis that doubles found.

Few pivots are left, so each solves afresh. Phase 1 minimises the sum of the bound violations.
It chooses its columns by the dual ratio test, so that a basis that was nearly optimal stays so.
After a run of steps of length zero the lowest index enters, which cannot cycle (Bland, 1977).

The basis at which doubles find a problem infeasible or unbounded may be far from the end of either
phase. So their Farkas vector or ray is made exact first, and pivots follow only if it fails.
"""

from collections.abc import Callable
from fractions import Fraction
from math import lcm
from operator import mul

from lpdeck.exact.integer_model import IntegerBasis, IntegerModel, Scaled, nearest
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC, INFEASIBLE, OPTIMAL, UNBOUNDED, Exact

# Hears of the phase, the entering and the leaving variable, the move, and the new cost . x.
Pivoting = Callable[[int, int, int, Fraction, Fraction], None]

MAX_STALLED = 30  # steps of length zero before Bland's rule


class RationalSimplex:
    """`status` has a `Basis` code for each column and row. `x` holds the present values."""

    def __init__(self, model: IntegerModel, status: list[int]) -> None:
        self.model = model
        self.status = status
        self.x: Scaled = [], 1
        # The size of each variable's column in bits, which makes reduced costs comparable.
        largest = (max(map(abs, column.values), default=1) for column in model.columns)
        self.bits = [entry.bit_length() for entry in largest] + [1] * model.m

    def farkas_like(self, guess: list[float]) -> Exact | None:
        """A proof from the multipliers that give the basic variables these reduced costs."""
        model = self.model
        basis = IntegerBasis(model, self.status)
        cost = [-value for value in self.integers(guess, basic=True, power=-1)]
        weights = _weights(cost, *basis.reduced_costs(cost))
        # The weighted sum of all variables is zero, so its least over the bounds may not exceed it.
        least = 0
        for weight, lower, upper in zip(weights, model.lower, model.upper, strict=True):
            bound = lower if weight > 0 else upper if weight < 0 else 0
            if bound is None:
                return None
            least += weight * bound
        return Exact(farkas=self.normalised(self.by_row(weights))) if least > 0 else None

    def ray_like(self, guess: list[float]) -> Exact | None:
        """A proof from the ray along which the nonbasic variables move at these rates."""
        model = self.model
        basis = IntegerBasis(model, self.status)
        self.x = basis.values(model.nonbasic_values(self.status))
        violations = list(map(self.violation, range(len(self.status))))
        rates = basis.values(self.integers(guess, basic=False, power=1))[0]
        gains = sum(map(mul, model.cost, rates)) < 0
        if any(violations) or not gains or self.choose_leaving(rates, violations) is not None:
            return None
        return Exact(x=self.point(), ray=self.normalised(rates[: model.n]))

    def integers(self, guess: list[float], basic: bool, power: int) -> list[int]:
        """A multiple of its basic or its nonbasic entries, each times a power of its unit."""
        entries = [
            Fraction(value) * Fraction(unit) ** power if value and (code == BASIC) == basic else 0
            for value, unit, code in zip(guess, self.model.unit, self.status, strict=True)
        ]
        multiple = lcm(*(entry.denominator for entry in entries))
        return [int(entry * multiple) for entry in entries]

    def run(self, pivoting: Pivoting) -> tuple[int, Exact]:
        """The verdict, with those of x, the duals, the Farkas vector and the ray that prove it."""
        model, stalled, determinant = self.model, 0, 1
        for lower, upper in zip(model.lower, model.upper, strict=True):
            if lower is not None and upper is not None and lower > upper:
                return INFEASIBLE, Exact(farkas=(Fraction(0),) * model.m)
        while True:
            basis = IntegerBasis(model, self.status)
            basis.factors.denominator = determinant
            self.x = basis.values(model.nonbasic_values(self.status))
            violations = list(map(self.violation, range(len(self.status))))
            phase = 1 if any(violations) else 2
            phase_cost = violations if phase == 1 else model.cost
            reduced_costs, denominator = basis.reduced_costs(phase_cost)
            gaining = self.gaining(reduced_costs)
            if not gaining and phase == 1:
                y = _weights(violations, reduced_costs, denominator)
                return INFEASIBLE, Exact(farkas=self.normalised(self.by_row(y)))
            if not gaining:
                duals = self.fractions(self.by_row(reduced_costs), denominator * model.cost_unit)
                return OPTIMAL, Exact(x=self.point(), duals=duals)
            if stalled > MAX_STALLED:
                entering = min(gaining)
            elif phase == 1:
                own = basis.reduced_costs(model.cost)[0]
                entering = min(gaining, key=lambda j: abs(nearest(own[j], reduced_costs[j])))
            else:
                entering = gaining[0]
            move = [0] * len(reduced_costs)
            move[entering] = -1 if reduced_costs[entering] > 0 else 1
            rates = basis.values(move)[0]
            block = self.choose_leaving(rates, violations)
            if block is None:
                return UNBOUNDED, Exact(x=self.point(), ray=self.normalised(rates[: model.n]))
            leaving, side, slack = block
            length = Fraction(slack * rates[entering], abs(rates[leaving]) * self.x[1])
            cost = Fraction(sum(map(mul, model.cost, self.x[0])), self.x[1])
            cost += length * Fraction(sum(map(mul, model.cost, rates)), rates[entering])
            cost /= model.cost_unit * model.bound_unit
            pivoting(phase, entering, leaving, length / model.unit[entering], cost)
            # A pivot multiplies the determinant by this ratio of rates, whose denominator it was.
            determinant = abs(rates[leaving])
            self.status[entering] = BASIC
            self.status[leaving] = side
            stalled = 0 if slack else stalled + 1

    def violation(self, j: int) -> int:
        """-1 below the lower bound, 1 above the upper, and else 0."""
        (x, denominator), lower, upper = self.x, self.model.lower[j], self.model.upper[j]
        if lower is not None and x[j] < lower * denominator:
            return -1
        return int(upper is not None and x[j] > upper * denominator)

    def gaining(self, reduced_costs: list[int]) -> list[int]:
        """The variables that may enter, with the largest reduced costs first."""
        lower, upper = self.model.lower, self.model.upper
        gaining = [
            j
            for j, reduced in enumerate(reduced_costs)
            if reduced
            and self.status[j] != (AT_LOWER if reduced > 0 else AT_UPPER)
            and (lower[j] is None or lower[j] != upper[j])
        ]
        return sorted(gaining, key=lambda j: self.bits[j] - reduced_costs[j].bit_length())

    def choose_leaving(
        self, rates: list[int], violations: list[int]
    ) -> tuple[int, int, int] | None:
        """The first variable to meet a bound, the code of that bound, and the slack that it had."""
        (x, denominator), best = self.x, None
        for j, rate in enumerate(rates):
            if not rate or violations[j] * rate > 0:
                continue
            rises_to_upper = violations[j] > 0 if violations[j] else rate > 0
            bound = self.model.upper[j] if rises_to_upper else self.model.lower[j]
            if bound is None:
                continue
            slack = abs(bound * denominator - x[j])
            if best is None or slack * abs(rates[best[0]]) < best[2] * abs(rate):
                best = j, AT_UPPER if rises_to_upper else AT_LOWER, slack
            self.model.spend(2.0 + (denominator.bit_length() / 250) ** 1.6)
        return best

    def by_row(self, reduced_costs: list[int]) -> list[int]:
        """Those of the rows, as the user wrote them."""
        rows = reduced_costs[self.model.n :]
        return [reduced * unit for reduced, unit in zip(rows, self.model.row_unit, strict=True)]

    def point(self) -> tuple[Fraction, ...]:
        x, denominator = self.x
        return self.fractions(x[: self.model.n], denominator * self.model.bound_unit)

    def fractions(self, numerators: list[int], denominator: int) -> tuple[Fraction, ...]:
        vector = []
        for numerator in numerators:
            vector.append(Fraction(numerator, denominator))
            self.model.spend(5.0 + (numerator.bit_length() / 200) ** 2)
        return tuple(vector)

    def normalised(self, vector: list[int]) -> tuple[Fraction, ...]:
        return self.fractions(vector, max(map(abs, vector)))


def _weights(cost: list[int], reduced_costs: list[int], denominator: int) -> list[int]:
    """What the duals add to each cost: the weight of each variable in their sum of the rows."""
    return [reduced - c * denominator for reduced, c in zip(reduced_costs, cost, strict=True)]
