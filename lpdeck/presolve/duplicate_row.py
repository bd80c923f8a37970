"""Duplicate rows: of two rows that are multiples of each other, keep one, with the tighter bounds.

Postsolve gives the dual to the row that the active bound came from.
"""

from lpdeck.presolve import rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_LOWER, BASIC


def reduce(lp: WorkingLP, kept: int, i: int, ratio: float) -> None:
    """Row i is `ratio` times the row that is kept."""
    rows, stack = lp.rows, lp.stack
    first, second = rows.lower[i] / ratio, rows.upper[i] / ratio
    raised, lowered = min(first, second) > rows.lower[kept], max(first, second) < rows.upper[kept]
    lower = max(min(first, second), rows.lower[kept])
    upper = min(max(first, second), rows.upper[kept])
    if not lp.at_most(lower, upper):
        return
    equation = lp.at_most(upper, lower)
    stack.open(0)
    stack.put(kept)
    stack.put(i)
    stack.put(ratio)
    stack.put(equation)
    stack.put(raised)
    stack.put(lowered)
    stack.close(rules.DUPLICATE_ROW)
    if equation:
        lower = upper = upper if raised else lower
    rows.lower[kept], rows.upper[kept] = lower, upper
    rows.mark_changed(kept)
    rows.remove(i, lp.columns)


def undo(stack: PostsolveStack, values: Values) -> None:
    kept = stack.integer()
    i = stack.integer()
    ratio = stack.number()
    equation = stack.integer()
    raised = stack.integer()
    lowered = stack.integer()
    if values.row_status[kept] == BASIC:
        return
    at_lower = values.y[kept] >= 0.0 if equation else values.row_status[kept] == AT_LOWER
    values.row_status[kept] = values.bound_status(at_lower)
    if raised if at_lower else lowered:
        values.y[i] = values.y[kept] / ratio
        values.row_status[i] = values.bound_status(at_lower == (ratio > 0.0))
        values.y[kept] = 0.0
        values.row_status[kept] = BASIC
