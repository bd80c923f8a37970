"""Redundant rows: drop a row bound that the column bounds imply, and a row that has none left.

An empty row is the simplest case. Nothing is recorded: the row comes back basic, with a zero dual.
"""

from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.tolerances import INFINITY


def reduce(lp: WorkingLP, i: int) -> bool:
    """The row's activity bounds must be current. Returns whether it was removed."""
    rows, activities = lp.rows, lp.activities
    lower, upper = rows.lower[i], rows.upper[i]
    above = not activities.min_infinities[i] and lp.at_most(lower, activities.minimum[i])
    below = not activities.max_infinities[i] and lp.at_most(activities.maximum[i], upper)
    above, below = above or lower == -INFINITY, below or upper == INFINITY
    if above and below:
        rows.remove(i, lp.columns)
        return True
    if above != below and -INFINITY < lower < upper < INFINITY:
        rows.lower[i] = -INFINITY if above else lower
        rows.upper[i] = INFINITY if below else upper
        rows.mark_neighbours(i, lp.columns)
    return False
