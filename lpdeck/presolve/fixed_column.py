"""Fixed columns: a column whose value is known goes into the row bounds and the constant."""

from lpdeck.presolve import rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC


def reduce(lp: WorkingLP, j: int) -> None:
    """Remove the column if its bounds are equal."""
    if lp.columns.lower[j] == lp.columns.upper[j]:
        fix(lp, j, lp.columns.lower[j])


def fix(lp: WorkingLP, j: int, x: float) -> None:
    """Remove a column at one of its bounds, or a free one at zero."""
    columns, stack = lp.columns, lp.stack
    status = AT_LOWER if x == columns.lower[j] else AT_UPPER if x == columns.upper[j] else AT_ZERO
    stack.open(columns.length(j))
    stack.put(j)
    stack.put(x)
    stack.put(lp.cost[j])
    stack.put_entries(columns, j, -1)
    # BASIC stands for "either bound": postsolve then chooses by the sign of the reduced cost.
    stack.put(BASIC if columns.lower[j] == columns.upper[j] else status)
    stack.close(rules.FIXED_COLUMN)
    if x != 0.0:
        lp.constant += lp.cost[j] * x
        for p in range(columns.start[j], columns.end[j]):
            lp.shift_row(columns.index[p], columns.value[p] * x)
    columns.remove(j, lp.rows)


def undo(stack: PostsolveStack, values: Values) -> None:
    j = stack.integer()
    values.x[j] = stack.bound()
    cost = stack.cost()
    values.reduced_cost[j] = cost - stack.dot(values.y)
    status = stack.integer()
    if status == BASIC:
        status = values.bound_status(values.reduced_cost[j] >= 0.0)
    values.column_status[j] = status
