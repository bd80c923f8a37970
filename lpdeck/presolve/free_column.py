"""A column whose bounds can never bind is solved for from a tight row, and both are removed.

The row is an equation, or the only one to block the column the way its cost pushes it. The column
comes back basic, with the row's dual chosen to make its reduced cost zero. A free column singleton
is the case that changes no other row.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import FREE_COLUMN
from lpdeck.solution import BASIC
from lpdeck.tolerances import INFINITY, PRESOLVE_PIVOT

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, j: int, growth: int) -> bool:
    """Substitute column j if that adds at most `growth` nonzeros to the matrix."""
    rows, columns = space.rows, space.columns
    if not space.is_implied_free(j):
        return False
    down = only_blocker(space, j, -1.0) if space.cost[j] >= 0.0 else -1
    up = only_blocker(space, j, 1.0) if space.cost[j] <= 0.0 else -1
    least = PRESOLVE_PIVOT * columns.largest(j)
    best, shortest = -1, columns.size + 1
    for p in range(columns.start[j], columns.end[j]):
        i, size = columns.index[p], abs(columns.value[p])
        tight = rows.lower[i] == rows.upper[i] or p in (down, up)
        if tight and rows.length(i) < shortest and size >= least:
            best, shortest = p, rows.length(i)
    if best < 0 or not stays_sparse(space, columns.index[best], j, growth):
        return False
    substitute(space, j, best, (best == down) == (columns.value[best] > 0.0))
    return True


def only_blocker(space: Workspace, j: int, direction: float) -> int:
    """The entry of the one row that blocks column j in this direction, or -1."""
    rows, columns = space.rows, space.columns
    found = -1
    for p in range(columns.start[j], columns.end[j]):
        i = columns.index[p]
        if abs(rows.upper[i] if direction * columns.value[p] > 0.0 else rows.lower[i]) < INFINITY:
            if found >= 0:
                return -1
            found = p
    return found


def stays_sparse(space: Workspace, i: int, j: int, growth: int) -> bool:
    rows, columns = space.rows, space.columns
    allowed = growth + rows.length(i) + columns.length(j) - 1
    if (rows.length(i) - 1.0) * (columns.length(j) - 1.0) <= allowed:
        return True
    for p in range(columns.start[j], columns.end[j]):
        if columns.index[p] != i:
            for q in range(rows.start[i], rows.end[i]):
                allowed -= space.find(columns.index[p], rows.index[q]) < 0
                if allowed < 0:
                    return False
    return True


def substitute(space: Workspace, j: int, place: int, at_lower: bool) -> None:
    """Eliminate column j with the row of its entry `place`, held at the bound named."""
    rows, columns, trail = space.rows, space.columns, space.trail
    i, pivot = columns.index[place], columns.value[place]
    bound = rows.lower[i] if at_lower else rows.upper[i]
    trail.open(rows.length(i) + columns.length(j))
    trail.put(i)
    trail.put(j)
    trail.put(pivot)
    trail.put(at_lower)
    trail.put(bound)
    trail.put_line(rows, i, j)
    trail.put(space.cost[j])
    trail.put_line(columns, j, i)
    trail.close(FREE_COLUMN)

    space.subtract_row_from_cost(i, space.cost[j] / pivot, bound)
    # Removing a line leaves its entries where they were, to be read below.
    row_start, row_end = rows.start[i], rows.end[i]
    rows.remove(i, columns)
    column_start, column_end = columns.start[j], columns.end[j]
    columns.remove(j, rows)
    for p in range(column_start, column_end):
        other, factor = columns.index[p], columns.value[p] / pivot
        space.shift_row(other, factor * bound)
        for q in range(row_start, row_end):
            if rows.index[q] != j:
                space.subtract(other, rows.index[q], factor * rows.value[q])


def undo(trail: Trail, values: Values) -> None:
    i = trail.integer()
    j = trail.integer()
    pivot = trail.number()
    values.row_status[i] = values.side(trail.integer() != 0)
    bound = trail.bound()
    values.x[j] = (bound - trail.dot(values.x)) / pivot
    cost = trail.cost()
    values.y[i] = (cost - trail.dot(values.y)) / pivot
    values.column_status[j] = BASIC
