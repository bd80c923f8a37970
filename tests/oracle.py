"""The exact answer of a small problem: a tableau of Fractions under Bland's rule."""

from fractions import Fraction
from math import isfinite

from tests.formats.models import dense


def exact_answer(problem):
    """IOPT, and the optimum as a Fraction, of the numbers as they were written."""
    written = lambda value: Fraction(repr(float(value)))  # noqa: E731
    n, sense = problem.shape[1], -1 if problem.maximize else 1
    # Each variable is its lower bound plus a part from zero, less another if it has no such bound.
    shift = [written(b) if isfinite(b) else 0 for b in problem.column_lower]
    parts = [(j, 1) for j in range(n)]
    parts += [(j, -1) for j in range(n) if not isfinite(problem.column_lower[j])]
    lines = [[written(a) for a in row] for row in dense(problem)]
    sides = list(zip(lines, problem.row_lower, problem.row_upper, strict=True))
    for j, upper in enumerate(problem.column_upper):
        sides.append(([int(k == j) for k in range(n)], -float("inf"), upper))
    at_most = [
        (
            [sign * line[j] * way for j, way in parts],
            sign * (written(bound) - sum(a * s for a, s in zip(line, shift, strict=True))),
        )
        for line, lower, upper in sides
        for sign, bound in ((-1, lower), (1, upper))
        if isfinite(bound)
    ]
    cost = [written(c) for c in problem.cost]
    iopt, least = _minimum([sense * cost[j] * way for j, way in parts], at_most)
    at_shift = sum(c * s for c, s in zip(cost, shift, strict=True)) + written(problem.constant)
    return iopt, sense * least + at_shift if iopt == 1 else None


def _minimum(cost, at_most):
    """Of cost . x with x >= 0, by dictionaries: each row gives a basic variable, constant last."""
    n = len(cost)
    nonbasic, basic = (
        [*range(n), -1],
        list(range(n, n + len(at_most))),
    )  # -1 makes any start feasible
    rows = [[*(-Fraction(a) for a in line), Fraction(1), bound] for line, bound in at_most]
    goals = [[*cost, 0, 0], [0] * n + [1, 0]]

    def pivot(r, k):
        old = rows[r]
        new = [(1 if c == k else -a) / old[k] for c, a in enumerate(old)]
        for row in rows + goals:
            if row is not old and (factor := row[k]):
                row[k] = 0
                row[:] = [a + factor * b for a, b in zip(row, new, strict=True)]
        rows[r], basic[r], nonbasic[k] = new, nonbasic[k], basic[r]

    def bounded(goal, lowest):
        while gaining := [k for k, v in enumerate(nonbasic) if goal[k] < 0 and v >= lowest]:
            k = min(gaining, key=nonbasic.__getitem__)
            blocks = [(row[-1] / -row[k], basic[r], r) for r, row in enumerate(rows) if row[k] < 0]
            if not blocks:
                return False
            pivot(min(blocks)[2], k)
        return True

    if any(row[-1] < 0 for row in rows):
        pivot(min(range(len(rows)), key=lambda r: rows[r][-1]), n)
        bounded(goals[1], -1)  # the lowest index, -1, leaves as soon as it reaches zero
        if goals[1][-1] > 0:
            return 2, None
    return (1, goals[0][-1]) if bounded(goals[0], 0) else (3, None)
