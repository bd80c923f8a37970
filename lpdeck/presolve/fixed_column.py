"""A column whose value is known goes into the row bounds and the constant."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import FIXED_COLUMN
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, j: int) -> bool:
    """Remove a column whose bounds meet."""
    if space.columns.lower[j] != space.columns.upper[j]:
        return False
    fix(space, j, space.columns.lower[j])
    return True


def fix(space: Workspace, j: int, x: float) -> None:
    """Remove a column at one of its bounds, or a free one at zero."""
    columns, trail = space.columns, space.trail
    status = AT_LOWER if x == columns.lower[j] else AT_UPPER if x == columns.upper[j] else AT_ZERO
    trail.open(columns.length(j))
    trail.put(j)
    trail.put(x)
    trail.put(space.cost[j])
    trail.put_line(columns, j, -1)
    # Where both bounds meet, only the reduced cost can tell which of them holds the column.
    trail.put(BASIC if columns.lower[j] == columns.upper[j] else status)
    trail.close(FIXED_COLUMN)
    if x != 0.0:
        space.constant += space.cost[j] * x
        for p in range(columns.start[j], columns.end[j]):
            space.shift_row(columns.index[p], columns.value[p] * x)
    columns.remove(j, space.rows)


def undo(trail: Trail, values: Values) -> None:
    j = trail.integer()
    values.x[j] = trail.bound()
    cost = trail.cost()
    values.reduced_cost[j] = cost - trail.dot(values.y)
    status = trail.integer()
    if status == BASIC:
        status = values.side(values.reduced_cost[j] >= 0.0)
    values.column_status[j] = status
