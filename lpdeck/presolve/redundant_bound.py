"""A column that pays for the use of one other, as y does in  x <= M y,  needs no bound of its own.

If its cost pushes it towards a bound that its one row already keeps, that bound is dropped. Then
the row's dual cannot be zero, so the row is tight, and a doubleton equation. Nothing is recorded:
the column comes back basic or on its other bound.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.working_lp import WorkingLP


def reduce(lp: WorkingLP, j: int) -> bool:
    """For a column with one entry."""
    rows, columns, activities = lp.rows, lp.columns, lp.activities
    i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
    bound = columns.lower[j] if lp.cost[j] > 0.0 else columns.upper[j]
    if lp.cost[j] == 0.0 or rows.length(i) != 2 or abs(bound) == INFINITY:
        return False
    lp.compute_activity(i)
    activities.imply_bounds(i, j, a, rows.lower[i], rows.upper[i])
    if lp.cost[j] > 0.0 and lp.at_most(bound, activities.implied_lower):
        columns.lower[j] = -INFINITY
    elif lp.cost[j] < 0.0 and lp.at_most(activities.implied_upper, bound):
        columns.upper[j] = INFINITY
    else:
        return False
    rows.mark_changed(i)
    return True
