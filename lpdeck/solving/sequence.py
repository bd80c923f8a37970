"""The steps that follow a first answer, where that is not a plain, proved optimum.

docs/tolerances.md states the rule that they carry out.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.engine.watch import NoVerdict
from lpdeck.proof.verify import Tolerances
from lpdeck.solution import INFEASIBLE, OPTIMAL, Proof
from lpdeck.solving import lenient, remarks
from lpdeck.solving.literal import (
    candidates,
    doubtful_verdict,
    nearest,
    rational_verdict,
    strict_verdict,
)
from lpdeck.solving.near_feasible import with_crossed_bounds, within_tolerance
from lpdeck.solving.posedness import is_ill_posed
from lpdeck.solving.refinement import refined_basis
from lpdeck.solving.rounded_data import radii_decide, within_radii
from lpdeck.tolerances import DEEP_CANCELLATION, NINE_DIGITS, USUAL_EPS

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.engine.answer import Answer
    from lpdeck.solving.refinement import RefinedAnswer
    from lpdeck.solving.solver import Solver
    from lpdeck.solving.verdict import Verdict

# The shares of the budget for fractions that go to an answer which has a proof already, and to one
# whose digits the radii leave in doubt.
CONFIRMING_SHARE, IN_DOUBT_SHARE = 0.1, 0.02


def later_steps(solver: Solver, first: RefinedAnswer, old: Answer | None) -> Verdict:
    """`old` is where the 1976 rule stopped, if it ran."""
    exact, crossed = solver.settings.exact, solver.model.crossed() >= 0
    tried, literal = _in_doubles(solver, first, first.answer is old)
    if exact:
        from lpdeck.solving.rational import exact_verdict

        verdict = exact_verdict(tried[-1] if literal else nearest(tried), solver.meter)
        return (
            remarks.on_crossed_bounds(solver, verdict)
            if crossed
            else remarks.on_1976(solver.problem, old, verdict, False)
        )
    if crossed:
        assert literal is not None
        return with_crossed_bounds(solver, literal)
    verdict = literal
    try:
        for verdict in _verdicts(solver, tried, literal, old):  # noqa: B007
            pass
    except NoVerdict as stop:
        if verdict is None or stop.limit is None:
            raise
        return (
            verdict
            if verdict.certificate.iopt == OPTIMAL and not is_ill_posed(tried[-1], solver.radii)
            else verdict.noted(remarks.cut_short(stop))
        )
    assert verdict is not None
    if first.answer is old:
        return _beside_1976(solver, first, verdict)
    return remarks.on_1976(solver.problem, old, verdict, False)


def _in_doubles(
    solver: Solver, first: RefinedAnswer, from_1976: bool
) -> tuple[list[RefinedAnswer], Verdict | None]:
    """The answers tried, and the last one's verdict if the strict verifier accepts it.

    The search ends early where the radii decide, as its literal answer would not stand.
    """
    tried = []
    if from_1976:
        tried.append(first)
        if verdict := strict_verdict(first):
            return tried, verdict
        first = solver.refined(solver.first_answer(first.answer.basis()))
    for candidate in candidates(solver, first):
        tried.append(candidate)
        verdict = strict_verdict(candidate)
        if verdict or (not solver.settings.exact and radii_decide(solver, candidate, None)):
            break
    return tried, verdict


def _verdicts(
    solver: Solver, tried: list[RefinedAnswer], literal: Verdict | None, old: Answer | None
) -> Iterator[Verdict]:
    """Each proved verdict replaces the one before. A limit may stop this after any of them."""
    decided = radii_decide(solver, tried[-1], literal and literal.certificate)
    last = tried[-1] if literal else nearest(tried)
    if not decided and (literal is None or last.cancellation >= DEEP_CANCELLATION):
        # Under such cancellation, a reduced cost that passes for zero may still be worth much.
        if exact := rational_verdict(solver, last, _share_for_fractions(solver, last, literal)):
            yield (literal := exact)
            last = refined_basis(solver.lp, exact.basis, solver.meter)
            decided = radii_decide(solver, last, exact.certificate)
    if decided and (verdict := within_radii(solver, tried)):
        if verdict.proof is Proof.TOLERANCE:
            verdict = verdict.noted(remarks.taken_as_rounded(solver, verdict, literal))
    elif decided and (verdict := literal or rational_verdict(solver, last, IN_DOUBT_SHARE)):
        verdict = verdict.noted(remarks.ILL_POSED)
    else:
        verdict = literal or doubtful_verdict(solver, tried)
    yield verdict
    if verdict.certificate.iopt == INFEASIBLE:
        yield within_tolerance(solver, verdict, last.point().rounded(), old)


def _share_for_fractions(solver: Solver, last: RefinedAnswer, literal: Verdict | None) -> float:
    x, y = last.point().rounded(), last.duals().rounded()
    radius = np.abs(y) @ solver.radii.of_rows(x, False)
    if radius > NINE_DIGITS * abs(solver.problem.cost @ x):
        return IN_DOUBT_SHARE
    return CONFIRMING_SHARE if literal else 1.0


def _beside_1976(solver: Solver, old: RefinedAnswer, verdict: Verdict) -> Verdict:
    """The 1976 vertex in place of another optimum, where only rounding sets the two apart."""
    problem, proof = solver.problem, verdict.certificate
    claim, basis = old.claim(), old.answer.basis()
    if proof.x is None or proof.objective is None or old.answer.iopt != OPTIMAL:
        return remarks.on_1976(problem, old.answer, verdict, False)
    # What the radii of the coefficients can do to the two optima.
    sizes = np.abs(claim.x.rounded()) + np.abs(proof.x)
    radius = np.abs(claim.direction.rounded()) @ solver.radii.of_rows(sizes, False)
    tolerances = Tolerances(USUAL_EPS, np.full(problem.shape[0], problem.eps or 0.0))
    kept = lenient.within_rounding(solver, claim, basis, 1.0)
    kept = kept or lenient.within(solver, claim, basis, tolerances)
    if kept is None or not radius or is_ill_posed(old, solver.radii):
        return remarks.on_1976(problem, old.answer, verdict, False)
    gap = abs(kept.certificate.objective - proof.objective)
    if kept.proof is Proof.ROUNDING and gap <= NINE_DIGITS * abs(proof.objective):
        return kept
    if gap > radius or kept.proof is Proof.ROUNDING:
        return remarks.on_1976(problem, old.answer, verdict, False)
    if verdict.proof is Proof.TOLERANCE:
        return kept._replace(notes=verdict.notes)
    if kept.certificate.primal_infeasibility or remarks.prints_alike(problem, old.answer, verdict):
        return remarks.on_1976(problem, old.answer, verdict, True)
    return kept.noted(remarks.taken_as_rounded(solver, kept, verdict))
