"""Forcing rows: if a row's extreme activity only just meets its bound, fix every column in it.

Postsolve finds the dual of least size that gives each of those columns a reduced cost of the right
sign. The column that determines it becomes basic.
"""

from lpdeck.presolve import fixed_column, rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import BASIC


def reduce(lp: WorkingLP, i: int) -> bool:
    """The row's activity bounds must be current."""
    rows, columns, stack, activities = lp.rows, lp.columns, lp.stack, lp.activities
    # The sign of the dual: +1 where the row is held at its lower bound.
    if not activities.max_infinities[i] and meets(lp, activities.maximum[i], rows.lower[i]):
        sign = 1.0
    elif not activities.min_infinities[i] and meets(lp, activities.minimum[i], rows.upper[i]):
        sign = -1.0
    else:
        return False
    first, end = rows.start[i], rows.end[i]
    stack.open(end - first)
    stack.put(i)
    stack.put(sign)
    stack.put_entries(rows, i, -1)
    stack.close(rules.FORCING_ROW)
    rows.remove(i, columns)  # its entries stay where they were
    for p in range(first, end):
        j = rows.index[p]
        x = columns.upper[j] if sign * rows.value[p] > 0.0 else columns.lower[j]
        fixed_column.fix(lp, j, x)
    return True


def meets(lp: WorkingLP, activity: float, bound: float) -> bool:
    return lp.at_most(activity, bound) and lp.at_most(bound, activity)


def undo(stack: PostsolveStack, values: Values) -> None:
    i = stack.integer()
    sign = stack.number()
    entries = stack.at
    dual, basic = 0.0, -1
    for _ in range(stack.integer()):
        j = stack.integer()
        needed = values.reduced_cost[j] / stack.number()
        if sign * needed > sign * dual:
            dual, basic = needed, j
    if basic < 0:
        return
    stack.at = entries
    for _ in range(stack.integer()):
        j = stack.integer()
        values.reduced_cost[j] -= dual * stack.number()
    values.y[i] = dual
    values.row_status[i] = values.bound_status(sign > 0.0)
    values.reduced_cost[basic] = 0.0
    values.column_status[basic] = BASIC
