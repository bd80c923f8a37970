"""Slack columns: remove a singleton without cost, and widen its row's bounds by its range.

One with a cost stays. Moving that cost onto the row's other columns can change their signs, and
start the dual method far from the optimum.
"""

from lpdeck.presolve import rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY, PRESOLVE_PIVOT


def reduce(lp: WorkingLP, j: int) -> None:
    """For a column with one entry."""
    rows, columns, stack = lp.rows, lp.columns, lp.stack
    i, a = columns.index[columns.start[j]], columns.value[columns.start[j]]
    lower, upper = columns.lower[j], columns.upper[j]
    if lp.cost[j] != 0.0:
        return
    lp.work += 3 * rows.length(i)
    if abs(a) < PRESOLVE_PIVOT * PRESOLVE_PIVOT * rows.largest(i):
        return
    stack.open(rows.length(i))
    stack.put(i)
    stack.put(j)
    stack.put(a)
    stack.put(lower)
    stack.put(upper)
    stack.put(rows.lower[i])
    stack.put(rows.upper[i])
    stack.put_entries(rows, i, j)
    stack.close(rules.SLACK_COLUMN)
    rows.lower[i] -= max(a * lower, a * upper)
    rows.upper[i] -= min(a * lower, a * upper)
    columns.remove(j, rows)
    rows.mark_neighbours(i, columns)
    if rows.lower[i] == -INFINITY and rows.upper[i] == INFINITY:
        rows.remove(i, columns)  # or it might end nonbasic, on no bound


def undo(stack: PostsolveStack, values: Values) -> None:
    i = stack.integer()
    j = stack.integer()
    a = stack.number()
    lower = stack.bound()
    upper = stack.bound()
    row_lower = stack.bound()
    row_upper = stack.bound()
    rest = stack.dot(values.x)
    values.reduced_cost[j] = -a * values.y[i]

    # A nonbasic row decides the column's bound. With a basic row, try the lower bound first.
    row_is_basic = values.row_status[i] == BASIC
    at_lower = (
        lower > -INFINITY if row_is_basic else (values.row_status[i] == AT_LOWER) == (a < 0.0)
    )
    x = lower if at_lower else upper
    values.column_status[j] = values.bound_status(at_lower) if abs(x) < INFINITY else AT_ZERO
    values.x[j] = x if abs(x) < INFINITY else 0.0
    activity = rest + a * values.x[j]
    if row_is_basic and (row_lower == row_upper or not row_lower <= activity <= row_upper):
        values.x[j] = (min(max(activity, row_lower), row_upper) - rest) / a
        values.column_status[j] = BASIC
        values.row_status[i] = values.bound_status(activity < row_lower)
