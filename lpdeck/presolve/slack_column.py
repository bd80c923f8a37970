"""A column with one entry is a slack of its row: the row's bounds widen by the column's range.

A cost is first moved onto the row's other columns, which only an equation allows.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import SLACK_COLUMN
from lpdeck.solution import AT_LOWER, AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY, PRESOLVE_PIVOT

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, j: int) -> bool:
    """For a column with one entry."""
    rows, columns, trail = space.rows, space.columns, space.trail
    i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
    cost, lower, upper = space.cost[j], columns.lower[j], columns.upper[j]
    if cost != 0.0 and rows.lower[i] != rows.upper[i]:
        return False
    space.work += 3 * rows.length(i)
    if abs(a) < PRESOLVE_PIVOT * PRESOLVE_PIVOT * rows.largest(i):
        return False
    trail.open(rows.length(i))
    trail.put(i)
    trail.put(j)
    trail.put(a)
    trail.put(cost)
    trail.put(lower)
    trail.put(upper)
    trail.put(rows.lower[i])
    trail.put(rows.upper[i])
    trail.put_line(rows, i, j)
    trail.close(SLACK_COLUMN)
    space.subtract_row_from_cost(i, cost / a, rows.lower[i])
    rows.lower[i] -= max(a * lower, a * upper)
    rows.upper[i] -= min(a * lower, a * upper)
    columns.remove(j, rows)
    rows.touch_across(i, columns)
    if rows.lower[i] == -INFINITY and rows.upper[i] == INFINITY:
        rows.remove(i, columns)  # or it might end nonbasic, on no bound
    return True


def undo(trail: Trail, values: Values) -> None:
    i = trail.integer()
    j = trail.integer()
    a = trail.number()
    cost = trail.cost()
    lower = trail.bound()
    upper = trail.bound()
    row_lower = trail.bound()
    row_upper = trail.bound()
    rest = trail.dot(values.x)
    values.reduced_cost[j] = -a * values.y[i]
    values.y[i] += cost / a

    # A tight row needs the column on the bound that helps it; a loose one is tried with either.
    loose = values.row_status[i] == BASIC
    at_lower = lower > -INFINITY if loose else (values.row_status[i] == AT_LOWER) == (a < 0.0)
    x = lower if at_lower else upper
    values.column_status[j] = values.side(at_lower) if abs(x) < INFINITY else AT_ZERO
    values.x[j] = x if abs(x) < INFINITY else 0.0
    activity = rest + a * values.x[j]
    if loose and (row_lower == row_upper or not row_lower <= activity <= row_upper):
        values.x[j] = (min(max(activity, row_lower), row_upper) - rest) / a
        values.column_status[j] = BASIC
        values.row_status[i] = values.side(activity < row_lower)
