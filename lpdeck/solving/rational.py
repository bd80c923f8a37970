"""From a basis to a `Solution` in rational arithmetic, under the solve's limits."""

from __future__ import annotations

from math import inf
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.engine.watch import OutOfWork
from lpdeck.exact.integer_model import IntegerModel, nearest
from lpdeck.exact.simplex import RationalSimplex
from lpdeck.proof.verify_exactly import verified
from lpdeck.solution import INFEASIBLE, STOPPED, UNBOUNDED, Basis, Solution, Step

if TYPE_CHECKING:
    from fractions import Fraction

    from lpdeck.engine.meter import Meter
    from lpdeck.problem import Problem
    from lpdeck.solution import Exact
    from lpdeck.solving.refinement import Refiner

# One of our units of work, a product of two long numbers, against one of the engine's.
WORK_RATIO = 100.0


class Rational:
    def __init__(self, problem: Problem, meter: Meter, budget: float) -> None:
        self.problem = problem
        self.meter = meter
        self.left = budget
        self.phase = 2
        self.objective = 0.0  # as the last basis had it, for reports

    def run(self, basis: Basis, objective: float, last: Refiner | None = None) -> Solution | None:
        """None if the budget runs out. `last` is the answer in doubles that ended at this basis."""
        problem = self.problem
        self.objective = objective
        try:
            self.simplex = RationalSimplex(
                IntegerModel(problem, self.spend), np.concatenate(basis).tolist()
            )
            self.report()
            iopt, claim = self.shortcut(last) or self.simplex.run(self.pivoting)
        except OutOfWork:
            return None
        self.left = inf
        exact = verified(problem, iopt, claim, lambda: self.spend(100.0))
        codes, n = np.array(self.simplex.status, np.int32), problem.shape[1]
        solution = Solution(name=problem.name, iopt=iopt, method="", proof="exact", exact=exact)
        solution.basis = Basis(codes[:n], codes[n:])
        for name, value in exact._asdict().items():
            if isinstance(value, tuple):
                setattr(solution, name, np.array([rounded(entry) for entry in value], np.float64))
        solution.objective = None if exact.objective is None else rounded(exact.objective)
        return solution

    def shortcut(self, last: Refiner | None) -> tuple[int, Exact] | None:
        iopt = STOPPED if last is None else last.answer.iopt
        if last is None or iopt not in (INFEASIBLE, UNBOUNDED):
            return None
        if iopt == INFEASIBLE:
            guess = last.prices(last.farkas(), np.zeros(len(self.problem.cost)))
        else:
            guess = last.rates()
        if not np.isfinite(guess).all():
            return None
        # The engine's own weights are powers of two, which rounding to 30 bits brings back.
        mantissas, exponents = np.frexp(guess)
        short = np.ldexp(np.round(mantissas * 2.0**30), exponents - 30).tolist()
        claim = (self.simplex.farkas_like if iopt == INFEASIBLE else self.simplex.ray_like)(short)
        return None if claim is None else (iopt, claim)

    def spend(self, work: float) -> None:
        self.left -= WORK_RATIO * work
        if self.left < 0.0:
            raise OutOfWork
        self.meter.spend(WORK_RATIO * work)
        if self.meter.report_due:
            self.report()

    def pivoting(
        self, phase: int, entering: int, leaving: int, length: Fraction, objective: Fraction
    ) -> None:
        meter = self.meter
        meter.begin_iteration()
        self.phase, self.objective = phase, rounded(objective) + self.problem.constant
        if meter.tracing:
            left, flipped = (None, (entering,)) if entering == leaving else (leaving, ())
            move = rounded(length if entering < self.problem.shape[1] else -length)  # as a slack's
            meter.watch.step(
                Step(
                    meter.iterations,
                    "exact",
                    phase,
                    entering,
                    left,
                    flipped,
                    move,
                    self.objective,
                    None,
                    None,
                )
            )

    def report(self) -> None:
        if self.meter.logging:
            self.meter.report("exact", self.phase, self.objective, 0.0)


def rounded(value: Fraction) -> float:
    return nearest(value.numerator, value.denominator)
