"""A row bound that the column bounds already keep is dropped, and a row with none left removed.

An empty row is the simplest case. Nothing is recorded: the row comes back basic, with a zero dual.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.presolve.workspace import Workspace


def reduce(space: Workspace, i: int) -> bool:
    """For a row that was just measured. Returns whether it is gone."""
    rows, sums = space.rows, space.activities
    lower, upper = rows.lower[i], rows.upper[i]
    above = lower == -INFINITY or (not sums.least_open[i] and space.at_most(lower, sums.least[i]))
    below = upper == INFINITY or (not sums.most_open[i] and space.at_most(sums.most[i], upper))
    if above and below:
        rows.remove(i, space.columns)
        return True
    if above != below and -INFINITY < lower < upper < INFINITY:
        rows.lower[i] = -INFINITY if above else lower
        rows.upper[i] = INFINITY if below else upper
        rows.touch_across(i, space.columns)
    return False
