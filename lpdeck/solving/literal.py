"""The search for the literal answer: that of the numbers just as they are written.

The engine's answers are improved in doubles until the strict verifier accepts one. What doubles
cannot settle goes to rational arithmetic, within a budget. Failing that, an answer that holds
within the tolerances is given with a note.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.engine.tidy import restore_bounds, restore_matrix
from lpdeck.engine.watch import NoVerdict
from lpdeck.proof.verify import verify
from lpdeck.solution import OPTIMAL, STOPPED, UNBOUNDED, Proof
from lpdeck.solving.budget import MULTIPLE, budget, step_work
from lpdeck.solving.lenient import verify_within_tolerances
from lpdeck.solving.lp_refinement import LPRefinement
from lpdeck.solving.presolve_and_solve import TIGHTENINGS, warm_solve
from lpdeck.solving.remarks import shortfall
from lpdeck.solving.verdict import Verdict

if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from lpdeck.engine.answer import Answer
    from lpdeck.solving.refinement import RefinedAnswer
    from lpdeck.solving.solver import Solver

MAX_ROUNDS = 10
# Unasked, rational arithmetic gets this work, about ten seconds' worth, beside a multiple of the
# work so far. It holds the matrix in memory, so with scratch files it takes a tenth of the nonzeros.
RATIONAL_WORK = 1e10
RATIONAL_NONZEROS = 2_000_000


def candidates(solver: Solver, first: RefinedAnswer | None = None) -> Iterator[RefinedAnswer]:
    """The simplex method's answer, and then better ones for as long as the caller asks."""
    meter = solver.meter
    last = first or solver.refined(solver.first_answer())
    yield last
    ceiling = meter.work + step_work(meter, solver.model)
    improver = _Improver(solver)
    for _ in range(MAX_ROUNDS):
        answer = None
        with budget(meter, ceiling - meter.work):
            answer = improver.improved(last)
        if answer is None:
            return
        last = solver.refined(answer)
        yield last


class _Improver:
    """Puts back what tidying left out, if it matters; else magnifies; else tries more strictly."""

    def __init__(self, solver: Solver) -> None:
        self.solver = solver
        self.refinement: LPRefinement | None = None
        self.turn = 0

    def improved(self, last: RefinedAnswer) -> Answer | None:
        solver, answer, model = self.solver, last.answer, last.answer.model
        if model is not solver.model and answer.iopt in (OPTIMAL, UNBOUNDED):
            ray = answer.iopt == UNBOUNDED
            slacks = last.slacks(last.direction if ray else last.point(), ray)
            if restore_bounds(model, solver.model, *slacks):
                return self.restarted(answer)
        if answer.iopt == OPTIMAL and last.factors is not None:
            self.refinement = self.refinement or LPRefinement(model, solver.meter)
            return self.refinement.improved(last)
        if answer.iopt != STOPPED and restore_matrix(model, solver.model):
            return self.restarted(answer)
        if self.turn == len(TIGHTENINGS):
            return None
        self.turn += 1
        return warm_solve(answer, solver.settings, solver.meter, self.turn - 1)

    def restarted(self, answer: Answer) -> Answer:
        """From the same basis, on a model that has changed."""
        self.refinement = None
        return warm_solve(answer, self.solver.settings, self.solver.meter, 0)


def strict_verdict(candidate: RefinedAnswer) -> Verdict | None:
    certificate = verify(candidate.lp, candidate.claim())
    if certificate.fault:
        return None
    return Verdict(certificate, candidate.answer.basis(), Proof.ROUNDING)


def rational_verdict(solver: Solver, start: RefinedAnswer, share: float) -> Verdict | None:
    """In fractions, if this share of their budget suffices."""
    from lpdeck.solving.rational import exact_verdict

    meter, verdict = solver.meter, None
    if solver.model.nonzeros() <= RATIONAL_NONZEROS / (10 if solver.settings.scratch else 1):
        with budget(meter, share * (RATIONAL_WORK + MULTIPLE * (meter.work - meter.began))):
            verdict = exact_verdict(start, meter)
    if verdict is not None and verdict.certificate.x is not None:
        values = np.append(verdict.certificate.x, verdict.certificate.objective or 0.0)
        if not np.isfinite(values).all():
            raise NoVerdict("the answer is too large for a double; --exact gives it as fractions")
    return verdict


def doubtful_verdict(solver: Solver, tried: Sequence[RefinedAnswer]) -> Verdict:
    """The latest answer that holds within the tolerances."""
    for candidate in reversed(tried):
        certificate = verify_within_tolerances(solver, candidate.claim())
        if not certificate.fault:
            text = "the answer holds only within the tolerances, so it may be wrong (see --exact)"
            verdict = Verdict(certificate, candidate.answer.basis(), Proof.TOLERANCE)
            return verdict.noted(f"{text}: {shortfall(solver.problem, certificate)}")
    raise NoVerdict(f"no answer could be proved: {certificate.fault}")


def literal_verdict(solver: Solver) -> Verdict:
    tried = []
    for candidate in candidates(solver):
        tried.append(candidate)
        if verdict := strict_verdict(candidate):
            return verdict
    return rational_verdict(solver, tried[-1], 1.0) or doubtful_verdict(solver, tried)
