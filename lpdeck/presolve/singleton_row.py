"""Singleton rows: a row with one entry becomes a bound on its column.

Postsolve: if the column ends on a bound that came from the row, its reduced cost becomes the row's
dual, and the column replaces the row in the basis.
"""

from lpdeck.presolve import fixed_column, rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC
from lpdeck.tolerances import INFINITY


def reduce(lp: WorkingLP, i: int) -> None:
    rows, stack = lp.rows, lp.stack
    j, a = rows.index[rows.start[i]], rows.value[rows.start[i]]
    stack.open(0)
    if not tighten(lp, j, rows.lower[i] / a, rows.upper[i] / a):
        return
    stack.put(i)
    stack.put(a)
    stack.close(rules.SINGLETON_ROW)
    rows.remove(i, lp.columns)
    fixed_column.reduce(lp, j)


def tighten(lp: WorkingLP, j: int, first: float, second: float) -> bool:
    """Intersect column j's bounds with the interval between two values, and record which moved.

    False, with nothing done, if the intersection is empty: the simplex method will prove that.
    """
    columns, stack = lp.columns, lp.stack
    lower, upper = columns.lower[j], columns.upper[j]
    low, high = min(first, second), max(first, second)
    if low == INFINITY or high == -INFINITY:
        return False
    if not (lp.at_most(low, upper) and lp.at_most(lower, high)):
        return False
    raised, lowered = low > lower, high < upper
    if raised:
        columns.lower[j] = upper if lp.at_most(upper, low) else low
    if lowered:
        columns.upper[j] = lower if lp.at_most(high, lower) and not raised else high
        columns.lower[j] = min(columns.lower[j], columns.upper[j])
    if raised or lowered:
        columns.mark_neighbours(j, lp.rows)
        columns.mark_changed(j)
    stack.put(j)
    stack.put(raised)
    stack.put(lowered)
    return True


def at_tightened_bound(stack: PostsolveStack, values: Values) -> int:
    """Read what `tighten` recorded: the column if it is on a bound that was moved, else -1."""
    j = stack.integer()
    raised = stack.integer()
    lowered = stack.integer()
    status = values.column_status[j]
    return j if (raised and status == AT_LOWER) or (lowered and status == AT_UPPER) else -1


def undo(stack: PostsolveStack, values: Values) -> None:
    j = at_tightened_bound(stack, values)
    if j >= 0:
        i = stack.integer()
        a = stack.number()
        values.y[i] = values.reduced_cost[j] / a
        at_lower = (values.column_status[j] == AT_LOWER) == (a > 0.0)
        values.row_status[i] = values.bound_status(at_lower)
        values.reduced_cost[j] = 0.0
        values.column_status[j] = BASIC
