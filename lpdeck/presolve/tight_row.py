"""An inequality whose dual cannot be zero holds with equality, and may then be substituted.

That assumes a dual solution. Without one the model is unbounded or infeasible, and the reduced
model may be infeasible either way; its Farkas vector then fails, and the original decides.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import TIGHT_ROW
from lpdeck.solution import BASIC
from lpdeck.tolerances import PRESOLVE_DUAL_MARGIN

if TYPE_CHECKING:
    from lpdeck.presolve.postsolve_stack import PostsolveStack, Values
    from lpdeck.presolve.working_lp import WorkingLP


def reduce(lp: WorkingLP, i: int) -> bool:
    """Just after the duals were bounded."""
    rows, stack = lp.rows, lp.stack
    at_lower = lp.dual_lower[i] > PRESOLVE_DUAL_MARGIN
    if rows.lower[i] == rows.upper[i] or not (at_lower or lp.dual_upper[i] < -PRESOLVE_DUAL_MARGIN):
        return False
    stack.open(0)
    stack.put(i)
    stack.put(at_lower)
    stack.close(TIGHT_ROW)
    rows.lower[i] = rows.upper[i] = rows.lower[i] if at_lower else rows.upper[i]
    rows.mark_changed(i)
    rows.mark_neighbours(i, lp.columns)
    return True


def undo(stack: PostsolveStack, values: Values) -> None:
    i = stack.integer()
    if values.row_status[i] != BASIC:
        values.row_status[i] = values.bound_status(stack.integer() != 0)
