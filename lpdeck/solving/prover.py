"""The one door from an engine's `Answer` to a `Solution`: through the verifier."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.proof.verify import Verifier
from lpdeck.solution import INFEASIBLE, OPTIMAL, UNBOUNDED, Solution
from lpdeck.tolerances import ROUNDING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.engine.answer import Answer
    from lpdeck.problem import FloatArray, Problem


class Prover:
    """`fault` says why the last answer was turned down."""

    __slots__ = ("fault", "problem", "verifier")

    def __init__(self, problem: Problem, feasibility: float, optimality: float) -> None:
        self.problem = problem
        self.verifier = Verifier(problem, feasibility, optimality)
        self.fault: str | None = None

    def prove(self, answer: Answer) -> Solution | None:
        if answer.iopt == OPTIMAL:
            return self._optimal(answer)
        if answer.iopt == INFEASIBLE:
            return self._infeasible(answer)
        if answer.iopt == UNBOUNDED:
            return self._unbounded(answer)
        # Rounding can keep a method moving among bases that are all optimal.
        solution = self._optimal(answer)
        self.fault = "the simplex method stalled"
        return solution

    def _optimal(self, answer: Answer) -> Solution | None:
        verifier = self.verifier
        x, duals = answer.point(), answer.multipliers(answer.model.sense)
        self.fault = verifier.check_optimum(x, duals)
        if self.fault:
            # Beside large duals, one that should be zero can hold more than the tolerance.
            sizes = np.abs(duals)
            duals = np.where(sizes > ROUNDING * sizes.max(initial=0.0), duals, 0.0)
            if verifier.check_optimum(x, duals):
                return None
        return Solution(
            name=self.problem.name,
            iopt=OPTIMAL,
            method="",
            objective=verifier.objective + 0.0,
            x=x,
            duals=duals,
            reduced_costs=verifier.reduced_costs(),
            row_activity=verifier.row_activity(),
            basis=answer.basis(),
        )

    def _infeasible(self, answer: Answer) -> Solution | None:
        for farkas in _without_noise(answer.multipliers(1.0)):
            self.fault = self.verifier.check_farkas(farkas)
            if not self.fault:
                return Solution(
                    name=self.problem.name,
                    iopt=INFEASIBLE,
                    method="",
                    farkas=farkas,
                    basis=answer.basis(),
                )
        return None

    def _unbounded(self, answer: Answer) -> Solution | None:
        x = answer.point()
        for ray in _without_noise(answer.direction()):
            self.fault = self.verifier.check_ray(x, ray)
            if not self.fault:
                return Solution(
                    name=self.problem.name,
                    iopt=UNBOUNDED,
                    method="",
                    x=x,
                    row_activity=self.verifier.row_activity(),
                    ray=ray,
                    basis=answer.basis(),
                )
        return None


def _without_noise(vector: FloatArray) -> Iterator[FloatArray]:
    """The vector scaled to a largest entry of 1, with its entries below various sizes dropped.

    An entry that should be zero and is not spoils a proof, and nothing tells where noise ends.
    """
    largest = np.abs(vector).max(initial=0.0)
    if 0.0 < largest < np.inf:
        vector = vector / largest
    for noise in (1e-13, 0.0, 1e-16, 1e-11, 1e-9):
        yield np.where(np.abs(vector) > noise, vector, 0.0)
