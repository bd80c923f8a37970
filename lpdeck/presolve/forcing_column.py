"""Forcing columns: remove a column with all its rows, if it can satisfy them at no cost.

It must be unbounded in a direction that no row blocks. Postsolve moves it from its other bound just
far enough for every row to hold.
"""

from lpdeck.presolve import rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY


def remove(lp: WorkingLP, j: int, direction: float) -> None:
    """Nothing blocks column j in this direction, +1 or -1."""
    rows, columns, stack = lp.rows, lp.columns, lp.stack
    entries = 0
    for p in range(columns.start[j], columns.end[j]):
        entries += rows.length(columns.index[p])
    stack.open(entries)
    stack.put(j)
    stack.put(direction)
    stack.put(columns.lower[j] if direction > 0.0 else columns.upper[j])
    stack.put(columns.length(j))
    while columns.length(j):
        i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
        stack.put(i)
        stack.put(a)
        stack.put(rows.lower[i] if a * direction > 0.0 else rows.upper[i])
        stack.put_entries(rows, i, j)
        rows.remove(i, columns)
    stack.close(rules.FORCING_COLUMN)
    columns.remove(j, rows)


def undo(stack: PostsolveStack, values: Values) -> None:
    j = stack.integer()
    direction = stack.number()
    x = stack.bound()
    tight, status = -1, BASIC
    for _ in range(stack.integer()):
        i = stack.integer()
        a = stack.number()
        bound = stack.bound()
        needed = (bound - stack.dot(values.x)) / a
        if direction * needed > direction * x:
            x, tight, status = needed, i, values.bound_status(a * direction > 0.0)
    values.x[j] = x if abs(x) < INFINITY else 0.0
    if tight >= 0:
        values.row_status[tight] = status
        values.column_status[j] = BASIC
    else:
        status = values.bound_status(direction > 0.0)
        values.column_status[j] = status if abs(x) < INFINITY else AT_ZERO
