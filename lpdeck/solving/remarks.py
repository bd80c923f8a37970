"""What a solve has to say beside its answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.errors import Note
from lpdeck.solution import OPTIMAL, STATUS, STOPPED
from lpdeck.tolerances import PRINTED

if TYPE_CHECKING:
    from lpdeck.solution import Solution
    from lpdeck.solving.solver import Search


def remarks(search: Search, solution: Solution) -> tuple[Note, ...]:
    problem, crossed, text = search.problem, search.model.crossed(), None
    if crossed >= 0 and solution.farkas is not None:
        n = problem.shape[1]
        name = problem.column_name(crossed) if crossed < n else problem.row_name(crossed - n)
        text = f"the lower bound of {name!r} is above its upper bound"
    elif search.old is not None:
        text = _what_1976_said(search, solution)
    return (Note("note", text),) if text else ()


def _what_1976_said(search: Search, solution: Solution) -> str | None:
    """How the 1976 program's printout would differ from this solution's, if at all."""
    assert search.old is not None
    problem, iopt = search.problem, search.old.iopt
    carried = "the simplex method carried on from its basis"
    if iopt == STOPPED:
        fate = "cycles" if search.cycled else "does not come to an end"
        return f"the 1976 rule {fate}; {carried}"
    if iopt != OPTIMAL:
        said = f"the 1976 rule would have reported IOPT={iopt} ({STATUS[iopt]}); {carried}"
        return None if iopt == solution.iopt else said
    x = search.old.point()
    value = float(problem.cost @ x) + problem.constant
    said = f"the 1976 rule would have reported IOPT=1 with OPTIMAL VAL={value:.4f}"
    if (
        solution.objective is None
        or solution.x is None
        or abs(value - solution.objective) >= PRINTED
    ):
        return f"{said}; {carried}"
    if abs(x - solution.x).max(initial=0.0) >= PRINTED:
        return f"{said} at a point that is not quite optimal or feasible; {carried}"
    return None
