"""Two columns that are multiples of each other, costs included, act as one variable x + ratio z.

If the costs are not in that ratio, z can be traded for x at a gain, and where nothing ends the
trade for one of them, the other goes to its bound.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import dominated_column
from lpdeck.presolve.rules import DUPLICATE_COLUMN
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC
from lpdeck.tolerances import INFINITY, PRESOLVE_HUGE

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, x: int, z: int, ratio: float) -> bool:
    """Column z is `ratio` times column x. Returns whether either is gone."""
    columns = space.columns
    excess = space.less(space.cost[z], ratio * space.cost[x])
    if excess == 0.0:
        return merge(space, x, z, ratio)
    z_way = -1.0 if excess > 0.0 else 1.0
    x_way = -z_way if ratio > 0.0 else z_way
    if abs(columns.upper[x] if x_way > 0.0 else columns.lower[x]) == INFINITY:
        return dominated_column.fix_towards(space, z, z_way)
    if abs(columns.upper[z] if z_way > 0.0 else columns.lower[z]) == INFINITY:
        return dominated_column.fix_towards(space, x, x_way)
    return False


def resting(lower: float, upper: float) -> float:
    """Where a nonbasic variable stands if nothing else decides it."""
    return lower if lower > -INFINITY else upper if upper < INFINITY else 0.0


def resting_status(lower: float, upper: float) -> int:
    return AT_LOWER if lower > -INFINITY else AT_UPPER if upper < INFINITY else AT_ZERO


def merge(space: Workspace, x: int, z: int, ratio: float) -> bool:
    columns, trail = space.columns, space.trail
    first, second = ratio * columns.lower[z], ratio * columns.upper[z]
    lower, upper = columns.lower[x] + min(first, second), columns.upper[x] + max(first, second)
    x_rest = resting(columns.lower[x], columns.upper[x])
    z_rest = ratio * resting(columns.lower[z], columns.upper[z])
    if abs(x_rest) + abs(z_rest) > PRESOLVE_HUGE:
        return False
    # A free sum may end nonbasic at zero, which must then be a place of rest for both.
    if lower == -INFINITY and upper == INFINITY and x_rest + z_rest != 0.0:
        return False
    trail.open(0)
    trail.put(x)
    trail.put(z)
    trail.put(ratio)
    trail.put(columns.lower[x])
    trail.put(columns.upper[x])
    trail.put(columns.lower[z])
    trail.put(columns.upper[z])
    trail.close(DUPLICATE_COLUMN)
    columns.lower[x], columns.upper[x] = lower, upper
    columns.touch(x)
    columns.remove(z, space.rows)
    return True


def undo(trail: Trail, values: Values) -> None:
    x = trail.integer()
    z = trail.integer()
    ratio = trail.number()
    x_lower = trail.bound()
    x_upper = trail.bound()
    z_lower = trail.bound()
    z_upper = trail.bound()
    total, status = values.x[x], values.column_status[x]
    values.reduced_cost[z] = ratio * values.reduced_cost[x]
    if status in (AT_LOWER, AT_UPPER):
        z_at_lower = (status == AT_LOWER) == (ratio > 0.0)
        if abs(z_lower if z_at_lower else z_upper) < INFINITY:  # always, but in a Farkas vector
            values.x[x] = x_lower if status == AT_LOWER else x_upper
            values.x[z] = z_lower if z_at_lower else z_upper
        values.column_status[z] = values.side(z_at_lower)
        return
    values.x[z] = resting(z_lower, z_upper)
    values.column_status[z] = resting_status(z_lower, z_upper)
    wanted = total - ratio * values.x[z]
    values.x[x] = min(max(wanted, x_lower), x_upper)
    if status == AT_ZERO:
        values.column_status[x] = resting_status(x_lower, x_upper)
    elif values.x[x] != wanted:
        values.column_status[x] = values.side(wanted < x_lower)
        values.x[z] = (total - values.x[x]) / ratio
        values.column_status[z] = BASIC
