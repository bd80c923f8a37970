"""A column that pays for the use of one other, as y does in  x <= M y,  needs no bound of its own.

If its cost pushes it towards a bound that its one row already keeps, that bound is dropped. Then
the row's dual cannot be zero, so the row is tight, and a doubleton equation. Nothing is recorded:
the column comes back basic or on its other bound.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, j: int) -> bool:
    """For a column with one entry."""
    rows, columns, activities = space.rows, space.columns, space.activities
    i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
    bound = columns.lower[j] if space.cost[j] > 0.0 else columns.upper[j]
    if space.cost[j] == 0.0 or rows.length(i) != 2 or abs(bound) == INFINITY:
        return False
    space.measure(i)
    activities.imply(i, j, a, rows.lower[i], rows.upper[i])
    if space.cost[j] > 0.0 and space.at_most(bound, activities.floor):
        columns.lower[j] = -INFINITY
    elif space.cost[j] < 0.0 and space.at_most(activities.ceiling, bound):
        columns.upper[j] = INFINITY
    else:
        return False
    rows.touch(i)
    return True
