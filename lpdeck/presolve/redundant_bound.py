"""Redundant bounds of a column singleton in a row of two entries, such as y in  x <= M y.

If its cost favours a bound that the row already implies, that bound is dropped. The row's dual then
cannot be zero, so other rules make it an equation and substitute the column out. Postsolve has
nothing to do: the column comes back basic, or on its other bound.
"""

from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.tolerances import INFINITY


def reduce(lp: WorkingLP, j: int) -> None:
    """For a column with one entry."""
    rows, columns, activities = lp.rows, lp.columns, lp.activities
    i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
    bound = columns.lower[j] if lp.cost[j] > 0.0 else columns.upper[j]
    if lp.cost[j] == 0.0 or rows.length(i) != 2 or abs(bound) == INFINITY:
        return
    lp.compute_activity(i)
    activities.imply_bounds(i, j, a, rows.lower[i], rows.upper[i])
    if lp.cost[j] > 0.0 and lp.at_most(bound, activities.implied_lower):
        columns.lower[j] = -INFINITY
        rows.mark_changed(i)
    elif lp.cost[j] < 0.0 and lp.at_most(activities.implied_upper, bound):
        columns.upper[j] = INFINITY
        rows.mark_changed(i)
