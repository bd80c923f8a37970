"""Bounds such as 1e30 or 99999999, which people write for "no bound".

At a point that rests on one, a row's terms are so large that rounding hides a miss of ordinary
size, and a wrong answer can pass for right. So the problem is solved again without those bounds.
An optimum or a conflict that does not need them is one of the problem as it stands.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.problem import altered
from lpdeck.solution import STOPPED
from lpdeck.tolerances import FAR_BOUNDS

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpdeck.problem import Problem
    from lpdeck.proof.verify import Verifier
    from lpdeck.solution import Solution


def nearer(
    problem: Problem, first: Solution, verifier: Verifier, solve: Callable[[Problem], Solution]
) -> Solution:
    """A solution that does without the far bounds, if `first` is in doubt and there is one."""
    for far in FAR_BOUNDS:
        bounds = {}
        in_doubt = first.iopt == STOPPED
        for kind, values in (("column", first.x), ("row", first.row_activity)):
            for side, sign in ((f"{kind}_lower", -1.0), (f"{kind}_upper", 1.0)):
                bound = getattr(problem, side)
                lifted = (sign * bound >= far) & np.isfinite(bound)
                if lifted.any():
                    bounds[side] = np.where(lifted, sign * np.inf, bound)
                    in_doubt |= values is not None and (sign * values[lifted] >= far).any()
        if not (bounds and in_doubt):
            break
        second = solve(altered(problem, **bounds))
        if second.farkas is not None and not verifier.check_farkas(second.farkas):
            return second
        if (
            second.x is not None
            and second.duals is not None
            and not verifier.check_optimum(second.x, second.duals)
        ):
            return second
    return first
