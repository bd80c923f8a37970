"""Problems that are infeasible, but by less than the feasibility tolerance or a deck's EPS.

The rows of each conflict are widened by their tolerance, until the problem is feasible or has a
conflict among rows that are wide already. So the verdict is the exact one of the problem with all
rows widened, whatever found it. The basis is then put back on the true bounds if it fits them, and
otherwise the rows are narrowed again, so that the objective gains little from their room.
"""

from __future__ import annotations

from itertools import count
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.engine.answer import Answer
from lpdeck.errors import Note
from lpdeck.problem import altered
from lpdeck.proof.verify import Verifier
from lpdeck.solution import OPTIMAL
from lpdeck.solving.prover import Prover, farkas_margin
from lpdeck.solving.refinement import Refiner
from lpdeck.solving.solver import REPORT_ROWS
from lpdeck.tolerances import LEVER, ROUNDING, STRICT

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpdeck.problem import FloatArray, Problem
    from lpdeck.solution import Basis, Solution
    from lpdeck.solving.solver import Search

    Widened = Callable[[FloatArray, Basis | None], Solution]

SEPARATE_CONFLICTS = 4  # after so many, all rows are widened at once
NARROWINGS, JUST_ENOUGH = 8, 1.000001


def eased(
    search: Search, strict: Solution, as_written: Callable[[Search, Basis | None], Solution]
) -> Solution:
    """A solution with a note of its largest miss, or else a proof that easing does not help."""
    problem = search.problem
    room = search.row_tolerances() * np.minimum(search.written.row_shares() / LEVER, 1.0)
    room = np.maximum(room, problem.eps or 0.0)
    base, basis = _uncrossed(search), strict.basis
    if base is None:
        return strict
    assert strict.farkas is not None
    margin = farkas_margin(search.written, strict.farkas, ROUNDING) or 0.0
    old = _old_answer(search, strict.farkas, margin)
    if old is not None:
        base, basis = _admitting(base, old), old.basis()
    if base is problem and margin > np.abs(strict.farkas) @ room:
        return strict
    inner = search.beside(base)

    def widened(width: FloatArray, basis: Basis | None) -> Solution:
        wide = altered(base, row_lower=base.row_lower - width, row_upper=base.row_upper + width)
        return as_written(search.beside(wide), basis)

    # What the engine first stopped at is tried first: for a deck, that is the 1976 point.
    first, solution = old or search.tried[0].answer, None
    if old and (met := _met_by(inner, old, room)):
        near = as_written(search.beside(met), basis)
        solution = near if near.iopt == OPTIMAL else None
    if solution is None and first.iopt == OPTIMAL:
        solution = _fitted(inner, first, room)
    width, farkas = np.zeros(len(room)), strict.farkas
    for conflicts in count(1) if solution is None else ():
        width = np.where((farkas != 0) | (conflicts > SEPARATE_CONFLICTS), room, width)
        solution = widened(width, basis)
        if solution.farkas is None:
            break
        farkas, basis = solution.farkas, solution.basis
        if (width == room)[farkas != 0].all():
            return solution
    assert solution is not None
    if solution.x is None:
        return solution
    if width.any() and solution.iopt == OPTIMAL:
        solution = _narrowed(inner, solution, strict.farkas, width, widened)
    solution.proof, solution.exact = "tolerance", None
    solution.notes = (_note(search, solution),)
    return solution


def _narrowed(
    search: Search, wide: Solution, farkas: FloatArray, width: FloatArray, widened: Widened
) -> Solution:
    """The optimum with the least share of this width. Each conflict tells how much it needs."""
    assert wide.basis is not None
    answer = Answer(search.model)
    answer.start_from(wide.basis)
    if fitted := _fitted(search, answer, width):
        return fitted
    share = 0.0
    for _ in range(NARROWINGS):
        margin = farkas_margin(search.written, farkas, ROUNDING)
        relief = float(np.abs(farkas) @ width)
        share = max(JUST_ENOUGH * margin / relief if margin and relief else 0.0, 2.0 * share)
        if not 0.0 < share < 1.0:
            break
        narrow = widened(share * width, wide.basis)
        if narrow.farkas is None:
            return narrow if narrow.iopt == OPTIMAL else wide
        farkas = narrow.farkas
    return wide


def _uncrossed(search: Search) -> Problem | None:
    """With bounds swapped that cross within the tolerance or their rounding; else None."""
    problem, doubt, sides = search.problem, search.written.digits.uncertainty, {}
    for kind in ("row", "column"):
        lower, upper = getattr(problem, f"{kind}_lower"), getattr(problem, f"{kind}_upper")
        crossed = lower > upper
        for low, high in zip(lower[crossed].tolist(), upper[crossed].tolist(), strict=True):
            if low - high > search.settings.feasibility + doubt(low) + doubt(high):
                return None
        if crossed.any():
            sides[f"{kind}_lower"], sides[f"{kind}_upper"] = np.sort((lower, upper), axis=0)
    return altered(problem, **sides) if sides else problem


def _old_answer(search: Search, farkas: FloatArray, margin: float) -> Answer | None:
    """Where the 1976 rule stops, if it takes the deck for feasible. It lets bounds miss too."""
    problem = search.problem
    if not problem.eps or search.model.crossed() >= 0:
        return None
    if search.old is not None:
        old = search.old
    else:
        reach = np.abs(farkas) @ (1 + len(problem.cost) * search.written.row_sizes())
        if len(farkas) > REPORT_ROWS or margin > problem.eps * reach:
            return None
        old = search.beside(problem).as_in_1976()
    x = old.point()
    misses = np.maximum(problem.column_lower - x, x - problem.column_upper)
    near = ROUNDING * old.reach() < problem.eps and misses.max(initial=0.0) <= problem.eps
    return old if old.iopt == OPTIMAL and near else None


def _admitting(problem: Problem, old: Answer) -> Problem:
    x = old.point()
    beyond = ROUNDING * old.reach()
    lower = np.where(x < problem.column_lower - beyond, x - beyond, problem.column_lower)
    upper = np.where(x > problem.column_upper + beyond, x + beyond, problem.column_upper)
    return altered(problem, column_lower=lower, column_upper=upper)


def _met_by(search: Search, old: Answer, room: FloatArray) -> Problem | None:
    """With rows just wide enough for the 1976 point, which EPS may have moved off its basis."""
    problem, verifier = search.problem, Verifier(search.written)
    verifier.tolerate(room, 0.0, STRICT)
    if verifier.check_point(search.written.extended(old.point())):
        return None
    activity = verifier.row_activity()
    beyond = ROUNDING * np.abs(activity)
    lower = np.where(activity < problem.row_lower, activity - beyond, problem.row_lower)
    upper = np.where(activity > problem.row_upper, activity + beyond, problem.row_upper)
    return altered(problem, row_lower=lower, row_upper=upper)


def _fitted(search: Search, answer: Answer, room: FloatArray) -> Solution | None:
    """This basis's solution, if it is optimal but for rows that miss by no more than `room`."""
    prover = Prover(search.written)
    prover.verifier.tolerate(room, 0.0, STRICT)
    return prover.prove(Refiner(search.written, answer, search.meter))


def _note(search: Search, solution: Solution) -> Note:
    problem, n = search.problem, search.problem.shape[1]
    assert solution.x is not None and solution.row_activity is not None
    values = np.concatenate((solution.x, solution.row_activity))
    lower = np.concatenate((problem.column_lower, problem.row_lower))
    upper = np.concatenate((problem.column_upper, problem.row_upper))
    misses = np.maximum(lower - values, values - upper)
    worst = int(misses.argmax())
    size = f"{misses[worst]:.3g}" if misses[worst] > 0 else "within the rounding of a double"
    if (problem.eps or 0.0) >= search.settings.feasibility:
        kind, limit = "deck", f"its EPS of {problem.eps:g}"
        place = f"row {worst - n + 1}" if worst >= n else f"a bound of variable {worst + 1}"
    else:
        kind, limit = "problem", f"the tolerance of {search.settings.feasibility:g}"
        name = problem.row_name(worst - n) if worst >= n else problem.column_name(worst)
        place = f"row {name}" if worst >= n else f"a bound of {name}"
    return Note(
        "note",
        f"strictly the {kind} is infeasible, but it is feasible within {limit} and was solved so; "
        f"the largest miss is {size}" + f", at {place}" * bool(misses[worst] > 0),
    )
