"""A row with one entry is a bound on its column.

If the column ends on a bound that came from the row, the row takes over its reduced cost as a
dual, and they swap places in the basis.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import fixed_column
from lpdeck.presolve.rules import SINGLETON_ROW
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, i: int) -> bool:
    rows, trail = space.rows, space.trail
    j, a = rows.index[rows.start[i]], rows.value[rows.start[i]]
    trail.open(0)
    if not tighten(space, j, rows.lower[i] / a, rows.upper[i] / a):
        return False
    trail.put(i)
    trail.put(a)
    trail.close(SINGLETON_ROW)
    rows.remove(i, space.columns)
    fixed_column.reduce(space, j)
    return True


def tighten(space: Workspace, j: int, first: float, second: float) -> bool:
    """Keep column j between two values too, and put on the trail which bounds that moves.

    False, with nothing done, if no value is left: the simplex method will prove that.
    """
    columns, trail = space.columns, space.trail
    lower, upper = columns.lower[j], columns.upper[j]
    low, high = min(first, second), max(first, second)
    if low == INFINITY or high == -INFINITY:
        return False
    if not (space.at_most(low, upper) and space.at_most(lower, high)):
        return False
    raised, lowered = low > lower, high < upper
    if raised:
        columns.lower[j] = upper if space.at_most(upper, low) else low
    if lowered:
        columns.upper[j] = lower if space.at_most(high, lower) and not raised else high
        columns.lower[j] = min(columns.lower[j], columns.upper[j])
    if raised or lowered:
        columns.touch_across(j, space.rows)
        columns.touch(j)
    trail.put(j)
    trail.put(raised)
    trail.put(lowered)
    return True


def held_by_new_bound(trail: Trail, values: Values) -> int:
    """Read what `tighten` put: the column if it rests on a bound that was moved, else -1."""
    j = trail.integer()
    raised = trail.integer()
    lowered = trail.integer()
    status = values.column_status[j]
    return j if (raised and status == AT_LOWER) or (lowered and status == AT_UPPER) else -1


def undo(trail: Trail, values: Values) -> None:
    j = held_by_new_bound(trail, values)
    if j >= 0:
        i = trail.integer()
        a = trail.number()
        values.y[i] = values.reduced_cost[j] / a
        values.row_status[i] = values.side((values.column_status[j] == AT_LOWER) == (a > 0.0))
        values.reduced_cost[j] = 0.0
        values.column_status[j] = BASIC
