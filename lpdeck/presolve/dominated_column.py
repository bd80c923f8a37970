"""A column whose reduced cost has one sign in every dual solution rests on a bound.

The signs of the duals often settle that alone, as they do for an empty column. Beyond them, a
column without an upper bound needs y . a <= cost, and one without a lower bound the reverse, which
bounds the duals as rows bound the columns. Bounds found that way only fix a column whose reduced
cost stays clear of zero: its own inequality is then slack, and none of them rests on it.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import fixed_column
from lpdeck.tolerances import INFINITY, PRESOLVE_CLEAR, PRESOLVE_HUGE

if TYPE_CHECKING:
    from lpdeck.presolve.workspace import Workspace


def open_direction(space: Workspace, j: int) -> float:
    """+1 or -1 if no row blocks column j that way and the cost does not rise; else 0."""
    rows, columns = space.rows, space.columns
    up, down = space.cost[j] <= 0.0, space.cost[j] >= 0.0
    for p in range(columns.start[j], columns.end[j]):
        i, rises = columns.index[p], columns.value[p] > 0.0
        ceiling, floor = rows.upper[i] < INFINITY, rows.lower[i] > -INFINITY
        up = up and not (ceiling if rises else floor)
        down = down and not (floor if rises else ceiling)
        if not (up or down):
            return 0.0
    return -1.0 if down and (columns.lower[j] > -INFINITY or not up) else 1.0


def fix_towards(space: Workspace, j: int, direction: float) -> bool:
    """Fix the column at its bound in that direction, if it has one."""
    bound = space.columns.upper[j] if direction > 0.0 else space.columns.lower[j]
    if not abs(bound) < PRESOLVE_HUGE:
        return False
    fixed_column.fix(space, j, bound)
    return True


def bound_duals(space: Workspace) -> None:
    rows, columns = space.rows, space.columns
    for i in range(rows.size):
        space.dual_lower[i] = -INFINITY if rows.upper[i] < INFINITY else 0.0
        space.dual_upper[i] = INFINITY if rows.lower[i] > -INFINITY else 0.0
    # Singletons first: they need no other dual's bounds.
    for turn in range(2):
        for j in range(columns.size):
            if (columns.end[j] - columns.start[j] > 1) == (turn == 1) and not columns.removed[j]:
                if columns.upper[j] == INFINITY:
                    propagate(space, j, 1.0)
                if columns.lower[j] == -INFINITY:
                    propagate(space, j, -1.0)


def least_term(space: Workspace, i: int, a: float) -> float:
    return a * (space.dual_lower[i] if a > 0.0 else space.dual_upper[i])


def propagate(space: Workspace, j: int, sign: float) -> None:
    """Draw bounds on the duals from  sign * y . a <= sign * cost."""
    columns = space.columns
    room, endless = sign * space.cost[j], -1
    for p in range(columns.start[j], columns.end[j]):
        term = least_term(space, columns.index[p], sign * columns.value[p])
        if abs(term) < PRESOLVE_HUGE:
            room -= term
        elif endless >= 0:
            return
        else:
            endless = p
    for p in range(columns.start[j], columns.end[j]):
        if endless < 0 or p == endless:
            i, a = columns.index[p], sign * columns.value[p]
            bound = (room if p == endless else room + least_term(space, i, a)) / a
            if a > 0.0 and bound >= space.dual_lower[i]:
                space.dual_upper[i] = min(space.dual_upper[i], bound)
            elif a < 0.0 and bound <= space.dual_upper[i]:
                space.dual_lower[i] = max(space.dual_lower[i], bound)


def is_clear_of_zero(space: Workspace, j: int, sign: float) -> bool:
    """Is sign * reduced cost positive for all duals within their bounds?"""
    columns = space.columns
    least, size = sign * space.cost[j], abs(space.cost[j])
    for p in range(columns.start[j], columns.end[j]):
        term = least_term(space, columns.index[p], -sign * columns.value[p])
        if term == -INFINITY:
            return False
        least += term
        size += abs(term)
    return least > PRESOLVE_CLEAR * (1.0 + size)


def reduce(space: Workspace, j: int) -> bool:
    """Just after `bound_duals`."""
    if space.columns.lower[j] > -INFINITY and is_clear_of_zero(space, j, 1.0):
        return fix_towards(space, j, -1.0)
    if space.columns.upper[j] < INFINITY and is_clear_of_zero(space, j, -1.0):
        return fix_towards(space, j, 1.0)
    return False
