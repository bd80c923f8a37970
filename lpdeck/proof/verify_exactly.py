"""The three proofs checked in rational arithmetic, by code that shares nothing with their search.

A vector is held as integers over one denominator, as sums of fractions would spend their
time on common divisors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from functools import cache
from itertools import pairwise
from math import inf, isinf, lcm

import numpy as np

from lpdeck.problem import Problem, all_bounds
from lpdeck.proof.certificate import Certificate
from lpdeck.solution import INFEASIBLE, OPTIMAL, Exact

Vector = tuple[Fraction, ...]


class FalseProof(Exception):
    """The message says which condition fails."""


def verified(problem: Problem, iopt: int, claim: Exact, tick: Callable[[], None]) -> Certificate:
    """The claim's certificate, with its fractions in `exact`. `tick` is called now and then."""
    data, certificate = _Data(problem, tick), Certificate(iopt)
    if iopt == INFEASIBLE:
        assert claim.farkas is not None
        certificate.margin = rounded(data.check_farkas(claim.farkas))
    elif iopt == OPTIMAL:
        claim = _with_optimum(data, _with_activity(data, claim))
    else:
        claim = _with_activity(data, claim)
        assert claim.ray is not None
        certificate.margin = rounded(data.check_ray(claim.ray))
    for name, value in claim._asdict().items():
        if isinstance(value, tuple):
            setattr(certificate, name, np.array([rounded(entry) for entry in value], np.float64))
    certificate.objective = None if claim.objective is None else rounded(claim.objective)
    certificate.exact = claim
    return certificate


def rounded(value: Fraction) -> float:
    """The nearest double, which may be infinite."""
    try:
        return float(value)
    except OverflowError:
        return inf if value > 0 else -inf


def _with_activity(data: _Data, claim: Exact) -> Exact:
    """The claim with its row activities, if x is feasible."""
    assert claim.x is not None
    activity = data.times(claim.x)
    values = claim.x + activity
    for value, lower, upper in zip(values, data.lower, data.upper, strict=True):
        _require(lower is None or lower <= value, "a lower bound is missed")
        _require(upper is None or value <= upper, "an upper bound is missed")
    return claim._replace(row_activity=activity)


def _with_optimum(data: _Data, claim: Exact) -> Exact:
    """The claim with its objective and reduced costs, if the duals prove x optimal."""
    assert claim.x is not None and claim.row_activity is not None and claim.duals is not None
    problem, values = data.problem, claim.x + claim.row_activity
    reduced = data.reduced_costs(data.cost, claim.duals)
    # Each dual and reduced cost points at a bound that x is on, so no feasible point is better.
    for j, multiplier in enumerate(reduced + claim.duals):
        if multiplier:
            bound = data.lower[j] if (multiplier > 0) != problem.maximize else data.upper[j]
            _require(values[j] == bound, "a dual or a reduced cost has the wrong sign")
    objective = _dot(data.cost, claim.x) + Fraction(repr(problem.constant))
    return claim._replace(objective=objective, reduced_costs=reduced)


class _Data:
    """The numbers as written. Bounds go by column and then by row, with None for a missing one."""

    def __init__(self, problem: Problem, tick: Callable[[], None]) -> None:
        written = cache(lambda value: Fraction(repr(value)))
        self.problem, self.tick = problem, tick
        self.cost = tuple(map(written, problem.cost.tolist()))
        self.lower, self.upper = (
            [None if isinf(bound) else written(bound) for bound in side.tolist()]
            for side in all_bounds(problem)
        )
        start, index, value = (part.tolist() for part in problem.matrix)
        distinct = list(set(value))
        numerators, self.denominator = _over_common_denominator(map(written, distinct))
        entries = list(map(dict(zip(distinct, numerators, strict=True)).__getitem__, value))
        self.columns = [(index[p:q], entries[p:q]) for p, q in pairwise(start)]

    def times(self, x: Vector) -> Vector:
        """A x."""
        numerators, denominator = _over_common_denominator(x)
        totals = [0] * self.problem.shape[0]
        for (rows, entries), numerator in zip(self.columns, numerators, strict=True):
            if numerator:
                for i, entry in zip(rows, entries, strict=True):
                    totals[i] += entry * numerator
        return self._reduced(totals, denominator * self.denominator)

    def reduced_costs(self, cost: Vector, y: Vector) -> Vector:
        """cost - y A."""
        numerators, denominator = _over_common_denominator(y)
        costs, unit = _over_common_denominator(cost)
        denominator *= self.denominator
        totals = (
            c * denominator - unit * sum(a * numerators[i] for i, a in zip(*column, strict=True))
            for c, column in zip(costs, self.columns, strict=True)
        )
        return self._reduced(totals, denominator * unit)

    def _reduced(self, numerators: Iterable[int], denominator: int) -> Vector:
        fractions = []
        for numerator in numerators:
            fractions.append(Fraction(numerator, denominator))
            self.tick()
        return tuple(fractions)

    def check_farkas(self, y: Vector) -> Fraction:
        """y r - y A x is zero at any solution, yet within the bounds at least the margin."""
        pairs = list(zip(self.lower, self.upper, strict=True))
        if any(lower is not None and upper is not None and lower > upper for lower, upper in pairs):
            return Fraction(0)
        weights = self.reduced_costs((Fraction(0),) * len(self.cost), y) + y
        bounds = []
        for weight, (lower, upper) in zip(weights, pairs, strict=True):
            bound = lower if weight > 0 else upper if weight < 0 else weight
            if bound is None:
                raise FalseProof("the Farkas vector needs a missing bound")
            bounds.append(bound)
        margin = _dot(bounds, weights)
        _require(margin > 0, "the Farkas vector shows no conflict")
        return margin

    def check_ray(self, ray: Vector) -> Fraction:
        """Returns what the objective gains along it."""
        for j, rate in enumerate(ray + self.times(ray)):
            bound = self.upper[j] if rate > 0 else self.lower[j]
            _require(not rate or bound is None, "the ray meets a bound")
        gain = _dot(self.cost, ray)
        _require(gain > 0 if self.problem.maximize else gain < 0, "the ray gains nothing")
        return abs(gain)


def _over_common_denominator(fractions: Iterable[Fraction]) -> tuple[list[int], int]:
    ratios = [fraction.as_integer_ratio() for fraction in fractions]
    denominators = {below for _, below in ratios}
    common = lcm(*sorted(denominators, reverse=True))
    factor = {below: common // below for below in denominators}
    return [above * factor[below] for above, below in ratios], common


def _dot(first: Sequence[Fraction], second: Sequence[Fraction]) -> Fraction:
    used = [(a, b) for a, b in zip(first, second, strict=True) if a and b]
    left, left_unit = _over_common_denominator(a for a, _ in used)
    right, right_unit = _over_common_denominator(b for _, b in used)
    return Fraction(sum(a * b for a, b in zip(left, right, strict=True)), left_unit * right_unit)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise FalseProof(fault)
