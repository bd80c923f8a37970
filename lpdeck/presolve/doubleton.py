"""In an equation  a x + b z = r,  the bounds of x are bounds on z. Then x is free to substitute.

If z ends on a bound that came from x, then z becomes basic, and x rests on its own bound.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import fixed_column, free_column, singleton_row
from lpdeck.presolve.rules import DOUBLETON
from lpdeck.solution import AT_LOWER, BASIC
from lpdeck.tolerances import PRESOLVE_PIVOT

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, i: int) -> bool:
    """For an equation with two entries."""
    rows, columns, trail = space.rows, space.columns, space.trail
    p, q = rows.start[i], rows.start[i] + 1
    if columns.length(rows.index[q]) < columns.length(rows.index[p]):
        p, q = q, p
    if abs(rows.value[p]) < PRESOLVE_PIVOT * abs(rows.value[q]):
        p, q = q, p
    x, a, z, b, r = rows.index[p], rows.value[p], rows.index[q], rows.value[q], rows.lower[i]
    trail.open(0)
    first, second = (r - a * columns.lower[x]) / b, (r - a * columns.upper[x]) / b
    if not singleton_row.tighten(space, z, first, second):
        return False
    trail.put(i)
    trail.put(x)
    trail.put(a)
    trail.put(b)
    trail.close(DOUBLETON)
    free_column.substitute(space, x, rows.twin[p], True)
    fixed_column.reduce(space, z)
    return True


def undo(trail: Trail, values: Values) -> None:
    z = singleton_row.held_by_new_bound(trail, values)
    if z >= 0:
        i = trail.integer()
        x = trail.integer()
        a = trail.number()
        b = trail.number()
        change = values.reduced_cost[z] / b
        values.y[i] += change
        values.reduced_cost[x] = -a * change
        values.column_status[x] = values.side((values.column_status[z] == AT_LOWER) == (a * b < 0))
        values.reduced_cost[z] = 0.0
        values.column_status[z] = BASIC
