"""From a basis in doubles to a verdict in rational arithmetic, under the solve's limits."""

from fractions import Fraction

import numpy as np

from lpdeck.engine.meter import Meter
from lpdeck.engine.watch import NoVerdict
from lpdeck.exact.integer_model import IntegerModel
from lpdeck.exact.simplex import RationalSimplex
from lpdeck.problem import Problem
from lpdeck.proof.verify_exactly import FalseProof, rounded, verified
from lpdeck.solution import INFEASIBLE, UNBOUNDED, Basis, Exact, Proof, Step
from lpdeck.solving.refinement import RefinedAnswer
from lpdeck.solving.verdict import Verdict

# A product of two long numbers, in the engine's units of work.
WORK_RATIO = 100.0


def exact_verdict(start: RefinedAnswer, meter: Meter) -> Verdict:
    problem = start.lp.problem
    monitor = _Monitor(problem, meter, float(problem.cost @ start.answer.point()))
    codes = np.concatenate(start.answer.basis()).tolist()
    simplex = RationalSimplex(IntegerModel(problem, monitor.spend), codes)
    monitor.report()
    iopt, claim = _made_exact(simplex, start) or simplex.run(monitor.pivoting)
    try:
        certificate = verified(problem, iopt, claim, lambda: monitor.spend(100.0))
    except FalseProof as fault:
        raise NoVerdict(f"no answer could be proved: {fault}") from None
    columns, rows = np.split(np.array(simplex.status, np.int32), [problem.shape[1]])
    return Verdict(certificate, Basis(columns, rows), Proof.EXACT)


def _made_exact(simplex: RationalSimplex, start: RefinedAnswer) -> tuple[int, Exact] | None:
    """The engine's Farkas vector or ray in fractions, if it holds there: that saves all pivots."""
    iopt = start.answer.iopt
    if iopt not in (INFEASIBLE, UNBOUNDED):
        return None
    direction = start.direction
    guess = start.reduced_costs(direction, True) if iopt == INFEASIBLE else start.rates(direction)
    if not np.isfinite(guess).all():
        return None
    # The entries that the engine chose are powers of two. Rounding to 30 bits restores them.
    mantissas, exponents = np.frexp(guess)
    short = np.ldexp(np.round(mantissas * 2.0**30), exponents - 30).tolist()
    claim = (simplex.farkas_like if iopt == INFEASIBLE else simplex.ray_like)(short)
    return None if claim is None else (iopt, claim)


class _Monitor:
    """Passes the rational simplex's work, iterations and progress on to the meter."""

    def __init__(self, problem: Problem, meter: Meter, cost: float) -> None:
        self.problem, self.meter = problem, meter
        self.phase, self.objective = 2, cost + problem.constant

    def spend(self, work: float) -> None:
        self.meter.spend(WORK_RATIO * work)
        if self.meter.report_due:
            self.report()

    def pivoting(
        self, phase: int, entering: int, leaving: int, length: Fraction, cost: Fraction
    ) -> None:
        meter = self.meter
        meter.begin_iteration()
        self.phase, self.objective = phase, rounded(cost) + self.problem.constant
        if meter.tracing:
            left, flipped = (None, (entering,)) if entering == leaving else (leaving, ())
            move = rounded(length if entering < self.problem.shape[1] else -length)  # as a slack's
            facts = phase, entering, left, flipped, move, self.objective
            meter.watch.step(Step(meter.iterations, "exact", *facts, None, None))

    def report(self) -> None:
        if self.meter.logging:
            self.meter.report("exact", self.phase, self.objective, 0.0)
