"""Doubleton equations: in  a x + b z = r,  move the bounds of x onto z, then substitute x out.

Postsolve: if z ends on a bound that came from x, then z becomes basic and x nonbasic.
"""

from lpdeck.presolve import fixed_column, free_column, rules, singleton_row
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, BASIC
from lpdeck.tolerances import PRESOLVE_PIVOT


def reduce(lp: WorkingLP, i: int) -> None:
    """For an equation with two entries."""
    rows, columns, stack = lp.rows, lp.columns, lp.stack
    p, q = rows.start[i], rows.start[i] + 1
    if columns.length(rows.index[q]) < columns.length(rows.index[p]):
        p, q = q, p
    if abs(rows.value[p]) < PRESOLVE_PIVOT * abs(rows.value[q]):
        p, q = q, p
    x, a, z, b, r = rows.index[p], rows.value[p], rows.index[q], rows.value[q], rows.lower[i]
    stack.open(0)
    first, second = (r - a * columns.lower[x]) / b, (r - a * columns.upper[x]) / b
    if not singleton_row.tighten(lp, z, first, second):
        return
    stack.put(i)
    stack.put(x)
    stack.put(a)
    stack.put(b)
    stack.close(rules.DOUBLETON)
    free_column.substitute(lp, x, rows.twin[p], True)
    fixed_column.reduce(lp, z)


def undo(stack: PostsolveStack, values: Values) -> None:
    z = singleton_row.at_tightened_bound(stack, values)
    if z >= 0:
        i = stack.integer()
        x = stack.integer()
        a = stack.number()
        b = stack.number()
        change = values.reduced_cost[z] / b
        values.y[i] += change
        values.reduced_cost[x] = -a * change
        at_lower = (values.column_status[z] == AT_LOWER) == (a * b < 0)
        values.column_status[x] = values.bound_status(at_lower)
        values.reduced_cost[z] = 0.0
        values.column_status[z] = BASIC
