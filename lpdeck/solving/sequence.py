"""The one sequence of steps from a problem to a proved solution. docs/tolerances.md has its terms.

The later steps are rare, and are imported when they are reached.
"""

from __future__ import annotations

from functools import partial
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import Note
from lpdeck.proof.noise import has_tiny_numbers
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, Solution
from lpdeck.solving.prover import Prover
from lpdeck.solving.remarks import remarks
from lpdeck.tolerances import DEEP_CANCELLATION, ROUNDING

if TYPE_CHECKING:
    from lpdeck.solution import Basis
    from lpdeck.solving.solver import Search

# The work that rational arithmetic may take unasked: some seconds, and a multiple of that so far.
RATIONAL_WORK, RATIONAL_MULTIPLE = 1e10, 3.0
CONFIRMING_SHARE = 0.1  # of that, for an answer that has a proof already
RATIONAL_NONZEROS = 2_000_000  # they are held in memory, so with scratch files a tenth of this


def answer(search: Search, basis: Basis | None) -> Solution:
    # 1. Take noise for zero.
    if has_tiny_numbers(search.written):
        from lpdeck.solving.denoising import without_noise

        if clean := without_noise(search, partial(_answer, basis=basis)):
            return clean
    return _answer(search, basis)


def _answer(search: Search, basis: Basis | None) -> Solution:
    # 2. Solve in doubles, refine in extended precision, and verify strictly.
    solution = search.run(basis)
    if solution and solution.iopt == OPTIMAL and search.is_plain():
        return solution
    # 3. Set aside what only the rounding of the data has caused.
    if search.written.digits.seen_long:
        from lpdeck.solving.meant import as_meant

        solution = as_meant(search, solution, partial(_unsettled, search))
    # 4. Go on in fractions; or if that takes too long, say what is in doubt.
    solution = _confirmed(search, solution) if solution else _unsettled(search)
    # 5. Forgive a miss within the tolerance.
    if solution.iopt == INFEASIBLE:
        from lpdeck.solving.easing import eased

        solution = eased(search, solution, _as_written)
    solution.notes += remarks(search, solution)
    return solution


def exact_answer(search: Search, basis: Basis | None) -> Solution:
    search.run(basis)
    solution = _in_fractions(search, inf)
    assert solution is not None
    solution.notes = remarks(search, solution)
    return solution


def _as_written(search: Search, basis: Basis | None) -> Solution:
    return search.run(basis) or _unsettled(search)


def _confirmed(search: Search, solution: Solution) -> Solution:
    """Under such cancellation, a reduced cost that passes for zero may still be worth much."""
    if solution.proof != "rounding" or search.tried[-1].cancellation < DEEP_CANCELLATION:
        return solution
    exact = _within_budget(search, CONFIRMING_SHARE)
    if exact is None or exact.iopt == STOPPED:
        return solution
    exact.notes = solution.notes
    return exact


def _unsettled(search: Search) -> Solution:
    return _within_budget(search, 1.0) or _within_tolerances(search)


def _within_budget(search: Search, share: float) -> Solution | None:
    if search.model.nonzeros() > RATIONAL_NONZEROS / (10 if search.settings.scratch else 1):
        return None
    solution = _in_fractions(
        search, share * (RATIONAL_WORK + RATIONAL_MULTIPLE * search.meter.work)
    )
    if solution is None:
        return None
    solution.exact = None
    if solution.x is None or np.isfinite(np.append(solution.x, solution.objective or 0.0)).all():
        return solution
    return _stopped(search, "the answer is too large for a double; --exact gives it as fractions")


def _in_fractions(search: Search, budget: float) -> Solution | None:
    from lpdeck.solving.rational import Rational

    last, objective = search.tried[-1], search.prover.verifier.objective
    return Rational(search.problem, search.meter, budget).run(last.answer.basis(), objective, last)


def _within_tolerances(search: Search) -> Solution:
    prover = Prover(search.written)
    prover.verifier.tolerate(search.row_tolerances(), search.settings.optimality, ROUNDING)
    for refiner in reversed(search.tried):
        solution = prover.prove(refiner)
        if solution is not None:
            text = "the answer holds only within the tolerances, so it may be wrong (see --exact)"
            solution.notes = (Note("note", f"{text}: {prover.shortfall()}"),)
            return solution
    return _stopped(search, f"no answer could be proved: {prover.fault}")


def _stopped(search: Search, reason: str) -> Solution:
    return Solution(name=search.problem.name, iopt=STOPPED, method="", reason=reason)
