"""A row whose extreme activity only just meets its bound fixes every column in it.

Undoing it finds the dual of least size that gives each of those columns a reduced cost of the
right sign. The column that calls for it becomes basic.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import fixed_column
from lpdeck.presolve.rules import FORCING_ROW
from lpdeck.solution import BASIC

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, i: int) -> bool:
    """For a row that was just measured."""
    rows, columns, trail, sums = space.rows, space.columns, space.trail, space.activities
    # The sign of the dual: +1 where the row is held at its lower bound.
    if not sums.most_open[i] and meets(space, sums.most[i], rows.lower[i]):
        sign = 1.0
    elif not sums.least_open[i] and meets(space, sums.least[i], rows.upper[i]):
        sign = -1.0
    else:
        return False
    first, end = rows.start[i], rows.end[i]
    trail.open(end - first)
    trail.put(i)
    trail.put(sign)
    trail.put_line(rows, i, -1)
    trail.close(FORCING_ROW)
    rows.remove(i, columns)  # its entries stay where they were
    for p in range(first, end):
        j = rows.index[p]
        x = columns.upper[j] if sign * rows.value[p] > 0.0 else columns.lower[j]
        fixed_column.fix(space, j, x)
    return True


def meets(space: Workspace, activity: float, bound: float) -> bool:
    return space.at_most(activity, bound) and space.at_most(bound, activity)


def undo(trail: Trail, values: Values) -> None:
    i = trail.integer()
    sign = trail.number()
    line = trail.at
    dual, basic = 0.0, -1
    for _ in range(trail.integer()):
        j = trail.integer()
        needed = values.reduced_cost[j] / trail.number()
        if sign * needed > sign * dual:
            dual, basic = needed, j
    if basic < 0:
        return
    trail.at = line
    for _ in range(trail.integer()):
        j = trail.integer()
        values.reduced_cost[j] -= dual * trail.number()
    values.y[i] = dual
    values.row_status[i] = values.side(sign > 0.0)
    values.reduced_cost[basic] = 0.0
    values.column_status[basic] = BASIC
