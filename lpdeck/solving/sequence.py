"""The steps that follow a first answer, where that is not a plain, proved optimum.

1. Improve the answer in doubles until the strict verifier accepts it (literal.py).
2. Go on in fractions if doubles cannot settle it (rational.py).
3. Where the radii of the data decide the answer, find one within them (rounded_data.py).
4. Solve an infeasible problem if the tolerance makes it feasible (near_feasible.py).
5. Keep a deck's 1976 vertex if that is as right, and else say how it differs (old_vertex.py).

docs/tolerances.md states the rule that they carry out.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.engine.watch import NoVerdict
from lpdeck.proof.radii import Radii
from lpdeck.solution import INFEASIBLE
from lpdeck.solving import remarks
from lpdeck.solving.literal import (
    candidates,
    doubtful_verdict,
    nearest,
    rational_verdict,
    strict_verdict,
)
from lpdeck.solving.near_feasible import with_crossed_bounds, within_tolerance
from lpdeck.solving.old_vertex import beside_1976
from lpdeck.solving.posedness import has_radii
from lpdeck.solving.refinement import refined_basis
from lpdeck.solving.rounded_data import radii_decide, within_radii
from lpdeck.tolerances import DEEP_CANCELLATION, NINE_DIGITS

if TYPE_CHECKING:
    from lpdeck.engine.answer import Answer
    from lpdeck.solving.refinement import RefinedAnswer
    from lpdeck.solving.solver import Solver
    from lpdeck.solving.verdict import Verdict

# The shares of the budget for fractions that go to an answer which has a proof already, and to one
# whose digits the radii leave in doubt. The second suffices for a few dozen rows.
CONFIRMING_SHARE, IN_DOUBT_SHARE = 0.1, 0.002


def later_steps(solver: Solver, first: RefinedAnswer, old: Answer | None) -> Verdict:
    """`old` is where the 1976 rule stopped, if it ran."""
    tried, literal = _in_doubles(solver, first, first.answer is old)
    last = tried[-1] if literal else nearest(tried)
    if solver.settings.exact:
        from lpdeck.solving.rational import exact_verdict

        verdict = remarks.on_crossed_bounds(solver, exact_verdict(last, solver.meter))
        return remarks.on_1976(solver.problem, old, verdict)
    if literal and solver.model.crossed() >= 0:
        return with_crossed_bounds(solver, literal)
    verdict = _by_the_radii(solver, tried, last, literal)
    if verdict.certificate.iopt == INFEASIBLE:
        try:
            verdict = within_tolerance(solver, verdict, last.point().rounded(), old)
        except NoVerdict as stop:
            return verdict.noted(remarks.cut_short(stop))
    if first.answer is old:
        return beside_1976(solver, first, verdict)
    return remarks.on_1976(solver.problem, old, verdict)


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


def _by_the_radii(
    solver: Solver, tried: list[RefinedAnswer], last: RefinedAnswer, literal: Verdict | None
) -> Verdict:
    """The literal verdict unless the radii decide it. `last` is the best of those `tried`."""
    decided = radii_decide(solver, tried[-1], literal and literal.certificate)
    near = None
    try:
        if not (literal or decided) and has_radii(last, solver.radii):
            # Widening helps only where doubles can resolve the answer's digits.
            resolvable = not _digits_in_doubt(last, Radii(solver.lp, None, True))
            near = within_radii(solver, tried, None, resolvable)
        # Under deep cancellation, a reduced cost that passes for zero may still be worth much.
        if not decided and (literal is None or last.cancellation >= DEEP_CANCELLATION):
            share = CONFIRMING_SHARE if literal else 1.0
            share = IN_DOUBT_SHARE if near or _digits_in_doubt(last, solver.radii) else share
            if exact := rational_verdict(solver, last, share):
                literal, last = exact, refined_basis(solver.lp, exact.basis, solver.meter)
                decided = radii_decide(solver, last, exact.certificate)
        if not decided:
            return literal or near or doubtful_verdict(solver, tried)
        if verdict := within_radii(solver, tried, literal, True):
            return verdict
        literal = literal or rational_verdict(solver, last, IN_DOUBT_SHARE)
        return literal.noted(remarks.ILL_POSED) if literal else doubtful_verdict(solver, tried)
    except NoVerdict as stop:
        proved = literal or near
        if proved is None or stop.limit is None:
            raise
        return proved.noted(remarks.cut_short(stop)) if decided else proved


def _digits_in_doubt(candidate: RefinedAnswer, radii: Radii) -> bool:
    """Can the radii of the coefficients change the ninth digit of its objective?"""
    x, y = candidate.point().rounded(), candidate.duals().rounded()
    radius = np.abs(y) @ radii.of_rows(x, False)
    return bool(radius > NINE_DIGITS * abs(candidate.lp.problem.cost @ x))
