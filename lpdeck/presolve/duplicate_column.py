"""Duplicate columns: if column z is `ratio` times column x, costs included, merge x + ratio z.

If the costs are not in that ratio, trading one for the other lowers the objective. If one of them
is unbounded in the direction of that trade, the other is dominated and is fixed at its bound.
"""

from lpdeck.presolve import dominated_column, rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY, PRESOLVE_HUGE


def reduce(lp: WorkingLP, x: int, z: int, ratio: float) -> None:
    """Column z is `ratio` times column x."""
    columns = lp.columns
    excess = lp.difference(lp.cost[z], ratio * lp.cost[x])
    z_direction = -1.0 if excess > 0.0 else 1.0
    x_direction = -z_direction if ratio > 0.0 else z_direction
    if excess == 0.0:
        merge(lp, x, z, ratio)
    elif abs(columns.upper[x] if x_direction > 0.0 else columns.lower[x]) == INFINITY:
        dominated_column.fix_towards(lp, z, z_direction)
    elif abs(columns.upper[z] if z_direction > 0.0 else columns.lower[z]) == INFINITY:
        dominated_column.fix_towards(lp, x, x_direction)


def nonbasic_value(lower: float, upper: float) -> float:
    """The default value of a nonbasic variable."""
    return lower if lower > -INFINITY else upper if upper < INFINITY else 0.0


def nonbasic_status(lower: float, upper: float) -> int:
    return AT_LOWER if lower > -INFINITY else AT_UPPER if upper < INFINITY else AT_ZERO


def merge(lp: WorkingLP, x: int, z: int, ratio: float) -> None:
    columns, stack = lp.columns, lp.stack
    first, second = ratio * columns.lower[z], ratio * columns.upper[z]
    lower, upper = columns.lower[x] + min(first, second), columns.upper[x] + max(first, second)
    x_nonbasic = nonbasic_value(columns.lower[x], columns.upper[x])
    z_nonbasic = ratio * nonbasic_value(columns.lower[z], columns.upper[z])
    if abs(x_nonbasic) + abs(z_nonbasic) > PRESOLVE_HUGE:
        return
    # A free sum may end nonbasic at zero, so the two nonbasic values must add up to zero.
    if lower == -INFINITY and upper == INFINITY and x_nonbasic + z_nonbasic != 0.0:
        return
    stack.open(0)
    stack.put(x)
    stack.put(z)
    stack.put(ratio)
    stack.put(columns.lower[x])
    stack.put(columns.upper[x])
    stack.put(columns.lower[z])
    stack.put(columns.upper[z])
    stack.close(rules.DUPLICATE_COLUMN)
    columns.lower[x], columns.upper[x] = lower, upper
    columns.mark_changed(x)
    columns.remove(z, lp.rows)


def undo(stack: PostsolveStack, values: Values) -> None:
    x = stack.integer()
    z = stack.integer()
    ratio = stack.number()
    x_lower = stack.bound()
    x_upper = stack.bound()
    z_lower = stack.bound()
    z_upper = stack.bound()
    total, status = values.x[x], values.column_status[x]
    values.reduced_cost[z] = ratio * values.reduced_cost[x]
    if status in (AT_LOWER, AT_UPPER):
        z_at_lower = (status == AT_LOWER) == (ratio > 0.0)
        if abs(z_lower if z_at_lower else z_upper) < INFINITY:  # always, but in a Farkas vector
            values.x[x] = x_lower if status == AT_LOWER else x_upper
            values.x[z] = z_lower if z_at_lower else z_upper
        values.column_status[z] = values.bound_status(z_at_lower)
        return
    values.x[z] = nonbasic_value(z_lower, z_upper)
    values.column_status[z] = nonbasic_status(z_lower, z_upper)
    wanted = total - ratio * values.x[z]
    values.x[x] = min(max(wanted, x_lower), x_upper)
    if status == AT_ZERO:
        values.column_status[x] = nonbasic_status(x_lower, x_upper)
    elif values.x[x] != wanted:
        values.column_status[x] = values.bound_status(wanted < x_lower)
        values.x[z] = (total - values.x[x]) / ratio
        values.column_status[z] = BASIC
