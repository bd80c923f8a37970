"""Whether the radii of the data decide an answer, and the answer within them if they do.

Rows that were meant to be dependent are slightly apart once their numbers are rounded. Taken
literally they are one more constraint, and the basis is ill-posed. Widening each row and each cost
by what its radii can do takes that constraint away. The widths depend on the answer, so the two
are found in turn until they agree.
"""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.proof.verify import Claim, verify
from lpdeck.solution import INFEASIBLE, OPTIMAL, Proof
from lpdeck.solving import lenient
from lpdeck.solving.lenient import largest
from lpdeck.solving.literal import candidates, strict_verdict
from lpdeck.solving.posedness import is_ill_posed
from lpdeck.solving.refinement import refined_basis
from lpdeck.solving.verdict import Verdict
from lpdeck.solving.widening import Widened
from lpdeck.tolerances import MAX_STRETCH, NINE_DIGITS, VECTOR_ROUNDING

if TYPE_CHECKING:
    from collections.abc import Sequence

    from lpdeck.problem import FloatArray, Problem
    from lpdeck.proof.certificate import Certificate
    from lpdeck.solving.refinement import RefinedAnswer
    from lpdeck.solving.solver import Solver

MAX_ROUNDS = 8
# While the answer is unknown, every value and every dual is taken to have at least a typical size.
# That floor falls by this factor in each round that ends on a well-posed basis.
FLOOR_FALL = 1e-3


def radii_decide(solver: Solver, candidate: RefinedAnswer, proved: Certificate | None) -> bool:
    """Could they make its basis singular, or cancel the margin of its Farkas vector or ray?

    `proved` is its literal proof. Without one, they decide if they are all that the proof lacks.
    """
    if is_ill_posed(candidate, solver.radii):
        return True
    if proved is not None:
        return proved.iopt != OPTIMAL and proved.margin <= _margin_radius(solver, proved, candidate)
    claim = candidate.claim()
    return claim.iopt != OPTIMAL and _as_it_stands(solver, candidate, claim) is not None


def _margin_radius(solver: Solver, proof: Certificate, basis: RefinedAnswer) -> float:
    """How far data within the radii can move the margin, to first order."""
    if proof.farkas is not None:
        return float(np.abs(proof.farkas) @ solver.radii.of_rows(basis.point().rounded(), True))
    assert proof.ray is not None
    return float(np.abs(proof.ray) @ solver.radii.of_columns(basis.duals().rounded(), True))


def _as_it_stands(solver: Solver, basis: RefinedAnswer, claim: Claim) -> Verdict | None:
    """The claim's verdict, if each of its sums holds within its own radii."""
    codes, direction = basis.answer.basis(), claim.direction.rounded()
    if claim.iopt != OPTIMAL:
        of_sums = solver.radii.of_columns if claim.iopt == INFEASIBLE else solver.radii.of_rows
        if not of_sums(direction, False).any():
            return None  # no rounded coefficient has a part in it, so it has to hold literally
    return lenient.within_rounding(solver, claim, codes, 1.0) or lenient.within(
        solver, claim, codes, lenient.radii_tolerances(solver, solver.radii, claim, 1.0)
    )


def _accepted(solver: Solver, basis: RefinedAnswer, claim: Claim) -> Verdict | None:
    """As `_as_it_stands`, unless the radii can cancel its margin."""
    verdict = _as_it_stands(solver, basis, claim)
    if verdict is None or claim.iopt == OPTIMAL:
        return verdict
    proof = verdict.certificate
    return verdict if proof.margin > _margin_radius(solver, proof, basis) else None


def first_accepted(solver: Solver, tried: Sequence[RefinedAnswer]) -> Verdict | None:
    """One that the rounding of doubles explains goes before one that needs coarser radii."""
    well_posed = (candidate for candidate in tried if not is_ill_posed(candidate, solver.radii))
    verdicts = filter(None, (_accepted(solver, c, c.claim()) for c in well_posed))
    return min(verdicts, key=lambda verdict: verdict.proof is Proof.TOLERANCE, default=None)


def by_widening(solver: Solver, tried: Sequence[RefinedAnswer]) -> Verdict | None:
    well_posed = [candidate for candidate in tried if not is_ill_posed(candidate, solver.radii)]
    start = next((c for c in well_posed if c.answer.iopt == OPTIMAL), tried[-1])
    (m, n), radii, typical = solver.problem.shape, solver.radii, _typical_sizes(solver.problem)
    x, y, floors, stretch = np.zeros(n), np.zeros(m), typical, 1.0
    if start in well_posed:
        x, y, floors = start.point().rounded(), start.duals().rounded(), np.zeros(2)
    for _ in range(MAX_ROUNDS):
        rows = stretch * (radii.of_rows(x, True) + radii.of_rows(np.full(n, floors[0]), False))
        charges = stretch * radii.of_columns(np.abs(y) + floors[1], True)
        widened = Widened(solver.problem, rows, charges)
        basis = widened.widened_basis(start.answer.basis(), start.point().rounded())
        for candidate in candidates(solver.related(widened.problem, basis)):
            basis = widened.original_basis(candidate.answer.basis())
            start = refined_basis(solver.lp, basis, solver.meter)
            ill_posed = is_ill_posed(start, radii)
            claims = [] if ill_posed else _claims(widened, candidate.claim(), start)
            if claims and (verdict := _accepted(solver, start, claims[0])):
                return verdict
            if strict_verdict(candidate):
                break
        else:
            return None
        x, y = start.point().rounded(), start.duals().rounded()
        sizes = np.array([largest(x), largest(y)])
        if ill_posed:
            floors, stretch = np.maximum(typical, sizes), 2.0 * stretch
            if stretch > MAX_STRETCH:
                return None
            continue
        if verdict := _converged(solver, start, claims, rows / stretch, charges / stretch, stretch):
            return verdict
        floors = FLOOR_FALL * np.minimum(floors, np.where(sizes > 0, sizes, floors))
    return None


def _typical_sizes(problem: Problem) -> FloatArray:
    """Of a value and of a dual, to judge by the bounds and the costs."""
    return np.array([lenient.largest_bound(problem), largest(problem.cost) or 1.0])


def _claims(widened: Widened, wide: Claim, basis: RefinedAnswer) -> list[Claim]:
    """What a claim on the widened problem suggests for the original. The basis's own vectors come
    first, as the widths have not moved those towards a better objective.
    """
    lp = basis.lp
    points = basis.point(), lp.as_written(widened.original_values(wide.x.rounded()))
    if wide.iopt == OPTIMAL:
        return [Claim(OPTIMAL, *pair) for pair in product(points, (basis.duals(), wide.direction))]
    if wide.iopt == INFEASIBLE:
        return [Claim(INFEASIBLE, points[0], wide.direction)]
    ray = lp.as_written(widened.original_values(wide.direction.rounded()))
    return [Claim(wide.iopt, x, ray) for x in points]


def _converged(
    solver: Solver,
    basis: RefinedAnswer,
    claims: list[Claim],
    rows: FloatArray,
    charges: FloatArray,
    stretch: float,
) -> Verdict | None:
    """The verdict of a widened problem, if its widths were about those that its answer calls for."""
    radii, codes, wide = solver.radii, basis.answer.basis(), claims[-1]
    x, direction = wide.x.rounded(), np.abs(wide.direction.rounded())
    if wide.iopt == INFEASIBLE:
        proof = verify(solver.lp, wide)
        safe = not proof.fault and proof.margin > _margin_radius(solver, proof, basis)
        return Verdict(proof, codes, Proof.ROUNDING) if safe else None
    if wide.iopt == OPTIMAL:
        # To first order, widths are worth this much to the objective.
        used = direction @ rows + charges @ np.abs(x)
        due = direction @ radii.of_rows(x, True) + radii.of_columns(direction, True) @ np.abs(x)
        noise = VECTOR_ROUNDING * _typical_sizes(solver.problem).prod()
        if used > 2.0 * due + NINE_DIGITS * abs(solver.problem.cost @ x) + noise:
            return None
    for claim in claims:
        if verdict := lenient.within_rounding(solver, claim, codes, 2.0 * stretch):
            return verdict
    # The basis is right. Its own point leaves the errors of all dependent rows to one of them.
    eps = solver.problem.eps or 0.0
    for claim in claims:
        due = lenient.radii_tolerances(solver, radii, claim, 2.0 * stretch)
        tolerances = due._replace(
            rows=np.maximum(due.rows, np.maximum(lenient.row_tolerances(solver), eps)),
            columns=due.columns
            if due.columns is None
            else np.maximum(due.columns, max(lenient.cost_tolerance(solver), eps)),
        )
        if verdict := lenient.within(solver, claim, codes, tolerances):
            return verdict
    return None
