"""A column with one entry and no cost is a slack: its row's bounds widen by the column's range.

One with a cost stays. Moving that cost onto the row's other columns can turn their signs, and
start the dual method far from the optimum.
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
    lower, upper = columns.lower[j], columns.upper[j]
    if space.cost[j] != 0.0:
        return False
    space.work += 3 * rows.length(i)
    if abs(a) < PRESOLVE_PIVOT * PRESOLVE_PIVOT * rows.largest(i):
        return False
    trail.open(rows.length(i))
    trail.put(i)
    trail.put(j)
    trail.put(a)
    trail.put(lower)
    trail.put(upper)
    trail.put(rows.lower[i])
    trail.put(rows.upper[i])
    trail.put_line(rows, i, j)
    trail.close(SLACK_COLUMN)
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
    lower = trail.bound()
    upper = trail.bound()
    row_lower = trail.bound()
    row_upper = trail.bound()
    rest = trail.dot(values.x)
    values.reduced_cost[j] = -a * values.y[i]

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
