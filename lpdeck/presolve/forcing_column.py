"""A column without cost that can move one way for ever, easing all its rows, takes them with it.

Undoing it moves the column from its other bound just far enough for every row to hold.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import FORCING_COLUMN
from lpdeck.solution import AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def remove(space: Workspace, j: int, direction: float) -> None:
    """Nothing blocks column j in this direction, +1 or -1."""
    rows, columns, trail = space.rows, space.columns, space.trail
    entries = 0
    for p in range(columns.start[j], columns.end[j]):
        entries += rows.length(columns.index[p])
    trail.open(entries)
    trail.put(j)
    trail.put(direction)
    trail.put(columns.lower[j] if direction > 0.0 else columns.upper[j])
    trail.put(columns.length(j))
    while columns.length(j):
        i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
        trail.put(i)
        trail.put(a)
        trail.put(rows.lower[i] if a * direction > 0.0 else rows.upper[i])
        trail.put_line(rows, i, j)
        rows.remove(i, columns)
    trail.close(FORCING_COLUMN)
    columns.remove(j, rows)


def undo(trail: Trail, values: Values) -> None:
    j = trail.integer()
    direction = trail.number()
    x = trail.bound()
    tight, status = -1, BASIC
    for _ in range(trail.integer()):
        i = trail.integer()
        a = trail.number()
        bound = trail.bound()
        needed = (bound - trail.dot(values.x)) / a
        if direction * needed > direction * x:
            x, tight, status = needed, i, values.side(a * direction > 0.0)
    values.x[j] = x if abs(x) < INFINITY else 0.0
    if tight >= 0:
        values.row_status[tight] = status
        values.column_status[j] = BASIC
    else:
        values.column_status[j] = values.side(direction > 0.0) if abs(x) < INFINITY else AT_ZERO
