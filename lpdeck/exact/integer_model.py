"""A problem in integers, and a basis of it that solves exactly.

    minimise cost . x   subject to   A x - r = 0,   lower <= (x, r) <= upper.

Each row, the costs and the bounds are multiplied by a power of ten. Variable n + i is r of row i.
"""

from collections.abc import Sequence
from decimal import Decimal
from functools import cache
from itertools import pairwise
from math import inf, isfinite, lcm

from lpdeck.exact.lifting import Factors, Line, Spend
from lpdeck.problem import Problem, all_bounds
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

Scaled = tuple[list[int], int]  # numerators, and their positive denominator


def nearest(numerator: int, denominator: int) -> float:
    """The double nearest to a fraction, which may be infinite."""
    try:
        return numerator / denominator
    except OverflowError:
        return inf if (numerator > 0) == (denominator > 0) else -inf


class IntegerModel:
    """A user's variable times `unit[j]` is ours, and their cost times `cost_unit` is ours."""

    def __init__(self, problem: Problem, spend: Spend) -> None:
        self.m, self.n = m, n = problem.shape
        self.spend = spend
        self.size = len(problem.matrix.value) + m + n
        spend(30.0 * self.size)
        ratio = cache(lambda value: Decimal(repr(value)).as_integer_ratio())

        def times(value: float, unit: int) -> int:
            numerator, denominator = ratio(value)
            return int(numerator * (unit // denominator))

        def bound(value: float, unit: int) -> int | None:
            return times(value, unit) if isfinite(value) else None

        start, index, value = (part.tolist() for part in problem.matrix)
        self.row_unit = row_unit = [1] * m
        for i, entry in zip(index, value, strict=True):
            row_unit[i] = lcm(row_unit[i], ratio(entry)[1])
        entries = [times(entry, row_unit[i]) for i, entry in zip(index, value, strict=True)]
        self.columns = [Line(index[p:q], entries[p:q]) for p, q in pairwise(start)]

        costs = problem.cost.tolist()
        self.cost_unit = lcm(*{ratio(cost)[1] for cost in costs}) * (-1 if problem.maximize else 1)
        self.cost = [times(cost, self.cost_unit) for cost in costs] + [0] * m

        lower, upper = (side.tolist() for side in all_bounds(problem))
        self.bound_unit = lcm(*{ratio(side)[1] for side in lower + upper if isfinite(side)})
        self.unit = [self.bound_unit * unit for unit in [1] * n + row_unit]
        self.lower = list(map(bound, lower, self.unit))
        self.upper = list(map(bound, upper, self.unit))

    def nonbasic_values(self, status: list[int]) -> list[int]:
        """Of the nonbasic variables, and else zero. A code that names a missing bound is mended."""
        values = []
        for j, (lower, upper) in enumerate(zip(self.lower, self.upper, strict=True)):
            code = status[j]
            between = (lower is None or lower < 0) and (upper is None or upper > 0)
            if code != BASIC and not (code == AT_ZERO and between):
                at_upper = upper is not None and (code == AT_UPPER or lower is None)
                code = AT_UPPER if at_upper else AT_ZERO if lower is None else AT_LOWER
            status[j] = code
            values.append((lower if code == AT_LOWER else upper if code == AT_UPPER else 0) or 0)
        return values


class IntegerBasis:
    """Only the basic columns and the nonbasic rows need factors: the other rows follow."""

    def __init__(self, model: IntegerModel, status: list[int]) -> None:
        """If the basis is singular, or has the wrong count, `status` is mended with rows."""
        self.model = model
        n = model.n
        while True:
            self.columns = [j for j in range(n) if status[j] == BASIC]
            self.rows = [i for i in range(model.m) if status[n + i] != BASIC]
            place = {i: k for k, i in enumerate(self.rows)}
            kernel = [
                Line(
                    [place[i] for i in column.places if i in place],
                    [value for i, value in zip(*column, strict=True) if i in place],
                )
                for column in map(model.columns.__getitem__, self.columns)
            ]
            self.factors = Factors(kernel, len(self.rows), model.spend)
            pivots = self.factors.pivots
            if len(pivots) == len(self.rows) == len(self.columns):
                return
            for k in set(range(len(self.rows))).difference(pivot[0] for pivot in pivots):
                status[n + self.rows[k]] = BASIC
            for k in set(range(len(self.columns))).difference(pivot[1] for pivot in pivots):
                status[self.columns[k]] = AT_LOWER

    def values(self, nonbasic: Sequence[int]) -> Scaled:
        """Of all variables, given those of the nonbasic ones, and zero for the others."""
        n = self.model.n
        activity = self._product(nonbasic)
        basic, denominator = self.factors.solve([nonbasic[n + i] - activity[i] for i in self.rows])
        x = [value * denominator for value in nonbasic[:n]]
        for j, value in zip(self.columns, basic, strict=True):
            x[j] = value
        self._spend(denominator)
        return x + self._product(x), denominator

    def reduced_costs(self, cost: Sequence[int]) -> Scaled:
        """The reduced cost of every variable, under costs that the rows may have too."""
        model, n = self.model, self.model.n
        y = [-value for value in cost[n:]]
        for i in self.rows:
            y[i] = 0
        right_side = [cost[j] - model.columns[j].dot(y) for j in self.columns]
        tight, denominator = self.factors.solve(right_side, transpose=True)
        y = [value * denominator for value in y]
        for i, value in zip(self.rows, tight, strict=True):
            y[i] = value
        self._spend(denominator)
        products = [column.dot(y) for column in model.columns] + [-value for value in y]
        reduced = [c * denominator - product for c, product in zip(cost, products, strict=True)]
        return reduced, denominator

    def _product(self, x: Sequence[int]) -> list[int]:
        activity = [0] * self.model.m
        for column, value in zip(self.model.columns, x, strict=False):
            if value:
                for i, entry in zip(*column, strict=True):
                    activity[i] += entry * value
        return activity

    def _spend(self, denominator: int) -> None:
        self.model.spend(self.model.size * (2.0 + denominator.bit_length() / 1000))
