"""A row bound that the column bounds already keep is dropped, and a row with none left removed.

An empty row is the simplest case. Nothing is recorded: the row comes back basic, with a zero dual.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.working_lp import WorkingLP


def reduce(lp: WorkingLP, i: int) -> bool:
    """For a row that was just measured. Returns whether it is gone."""
    rows, activities = lp.rows, lp.activities
    lower, upper = rows.lower[i], rows.upper[i]
    above = lower == -INFINITY or (
        not activities.min_infinities[i] and lp.at_most(lower, activities.minimum[i])
    )
    below = upper == INFINITY or (
        not activities.max_infinities[i] and lp.at_most(activities.maximum[i], upper)
    )
    if above and below:
        rows.remove(i, lp.columns)
        return True
    if above != below and -INFINITY < lower < upper < INFINITY:
        rows.lower[i] = -INFINITY if above else lower
        rows.upper[i] = INFINITY if below else upper
        rows.mark_neighbours(i, lp.columns)
    return False
