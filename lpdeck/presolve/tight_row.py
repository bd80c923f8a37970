"""Tight rows: an inequality whose dual cannot be zero becomes an equation.

That assumes that the dual is feasible. If it is not, the reduced model may be infeasible though the
original is unbounded. Its Farkas vector then fails verification, and the original is solved.
"""

from lpdeck.presolve import rules
from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import BASIC
from lpdeck.tolerances import PRESOLVE_DUAL_MARGIN


def reduce(lp: WorkingLP, i: int) -> None:
    """`dominated_column.bound_duals` must just have run."""
    rows, stack = lp.rows, lp.stack
    at_lower = lp.dual_lower[i] > PRESOLVE_DUAL_MARGIN
    if rows.lower[i] == rows.upper[i] or not (at_lower or lp.dual_upper[i] < -PRESOLVE_DUAL_MARGIN):
        return
    stack.open(0)
    stack.put(i)
    stack.put(at_lower)
    stack.close(rules.TIGHT_ROW)
    rows.lower[i] = rows.upper[i] = rows.lower[i] if at_lower else rows.upper[i]
    rows.mark_changed(i)
    rows.mark_neighbours(i, lp.columns)


def undo(stack: PostsolveStack, values: Values) -> None:
    i = stack.integer()
    if values.row_status[i] != BASIC:
        values.row_status[i] = values.bound_status(stack.integer() != 0)
