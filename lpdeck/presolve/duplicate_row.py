"""Of two rows that are multiples of each other, one takes the tighter bounds of both.

Its dual goes back to the row whose bound it rests on.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import DUPLICATE_ROW
from lpdeck.solution import AT_LOWER, BASIC

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, kept: int, i: int, ratio: float) -> bool:
    """Row i is `ratio` times the row that is kept."""
    rows, trail = space.rows, space.trail
    first, second = rows.lower[i] / ratio, rows.upper[i] / ratio
    raised, lowered = min(first, second) > rows.lower[kept], max(first, second) < rows.upper[kept]
    lower = max(min(first, second), rows.lower[kept])
    upper = min(max(first, second), rows.upper[kept])
    if not space.at_most(lower, upper):
        return False
    equation = space.at_most(upper, lower)
    trail.open(0)
    trail.put(kept)
    trail.put(i)
    trail.put(ratio)
    trail.put(equation)
    trail.put(raised)
    trail.put(lowered)
    trail.close(DUPLICATE_ROW)
    if equation:
        lower = upper = upper if raised else lower
    rows.lower[kept], rows.upper[kept] = lower, upper
    rows.touch(kept)
    rows.remove(i, space.columns)
    return True


def undo(trail: Trail, values: Values) -> None:
    kept = trail.integer()
    i = trail.integer()
    ratio = trail.number()
    equation = trail.integer()
    raised = trail.integer()
    lowered = trail.integer()
    if values.row_status[kept] == BASIC:
        return
    at_lower = values.y[kept] >= 0.0 if equation else values.row_status[kept] == AT_LOWER
    values.row_status[kept] = values.side(at_lower)
    if raised if at_lower else lowered:
        values.y[i] = values.y[kept] / ratio
        values.row_status[i] = values.side(at_lower == (ratio > 0.0))
        values.y[kept] = 0.0
        values.row_status[kept] = BASIC
