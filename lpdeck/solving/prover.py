"""The one door from an engine's refined answer to a `Solution`: through the verifier."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.proof.verify import Verifier
from lpdeck.solution import INFEASIBLE, OPTIMAL, UNBOUNDED, Solution

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray
    from lpdeck.proof.original_lp import OriginalLP
    from lpdeck.solving.refinement import Refiner


class Prover:
    """`fault` says why the last answer was turned down."""

    def __init__(self, written: OriginalLP) -> None:
        self.verifier = Verifier(written)
        self.fault: str | None = None

    def prove(self, refiner: Refiner) -> Solution | None:
        verifier, iopt = self.verifier, refiner.answer.iopt
        if iopt == INFEASIBLE:
            self.fault = verifier.check_farkas(refiner.farkas())
        elif iopt == UNBOUNDED:
            self.fault = verifier.check_ray(refiner.point(), refiner.ray())
        else:
            # Also where a method stalled: rounding can keep it moving among optimal bases.
            iopt, self.fault = OPTIMAL, verifier.check_optimum(refiner.point(), refiner.duals())
        if self.fault:
            return None
        written = verifier.written
        solution = Solution(name=written.problem.name, iopt=iopt, method="")
        solution.basis = refiner.answer.basis()
        solution.proof = "rounding" if verifier.strict else "tolerance"
        if iopt == INFEASIBLE:
            solution.farkas = _normalised(verifier.y.rounded(1.0))
            return solution
        solution.x, solution.row_activity = verifier.x.rounded(1.0), verifier.row_activity()
        if iopt == UNBOUNDED:
            solution.ray = _normalised(verifier.ray.rounded(1.0))
            return solution
        solution.objective = verifier.objective
        solution.duals = verifier.y.rounded(written.sense)
        solution.reduced_costs = verifier.reduced_costs()
        return solution

    def shortfall(self) -> str:
        """By how much the last proof fails to be strict."""
        verifier, parts = self.verifier, []
        if verifier.miss > 0.0:
            row = verifier.written.problem.row_name(verifier.missed_row)
            parts.append(f"the largest miss is {verifier.miss:.3g}, at row {row}")
        if verifier.leak > 0.0:
            parts.append(f"a sum of {verifier.leak:.3g} in the proof is taken for zero")
        return "; ".join(parts) or "rounding may have spoilt digits of the answer"


def farkas_margin(written: OriginalLP, farkas: FloatArray, share: float) -> float | None:
    """Of a Farkas vector in doubles, whose sums cancel to `share`. None if it shows nothing."""
    verifier = Verifier(written)
    verifier.tolerate(np.zeros(len(farkas)), 0.0, share)
    return None if verifier.check_farkas(written.extended(farkas)) else verifier.margin


def _normalised(vector: FloatArray) -> FloatArray:
    return vector / (np.abs(vector).max(initial=0.0) or 1.0)
