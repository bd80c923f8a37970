"""An inequality whose dual cannot be zero holds with equality, and may then be substituted.

That assumes a dual solution. Without one the model is unbounded or infeasible, and the reduced
model may be infeasible either way; its Farkas vector then fails, and the original decides.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve.rules import TIGHT_ROW
from lpdeck.solution import BASIC
from lpdeck.tolerances import PRESOLVE_CLEAR

if TYPE_CHECKING:
    from lpdeck.presolve.trail import Trail, Values
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, i: int) -> bool:
    """Just after the duals were bounded."""
    rows, trail = space.rows, space.trail
    at_lower = space.dual_lower[i] > PRESOLVE_CLEAR
    if rows.lower[i] == rows.upper[i] or not (at_lower or space.dual_upper[i] < -PRESOLVE_CLEAR):
        return False
    trail.open(0)
    trail.put(i)
    trail.put(at_lower)
    trail.close(TIGHT_ROW)
    rows.lower[i] = rows.upper[i] = rows.lower[i] if at_lower else rows.upper[i]
    rows.touch(i)
    rows.touch_across(i, space.columns)
    return True


def undo(trail: Trail, values: Values) -> None:
    i = trail.integer()
    if values.row_status[i] != BASIC:
        values.row_status[i] = values.side(trail.integer() != 0)
