"""Compare an old printout with the verified solution.

A printed value stands for an interval: its rounding, plus the error of the arithmetic behind it.
Values other than ours are optimal too if some point within their intervals is feasible and reaches
the optimum. Finding such a point is itself a linear program.
"""

import math
from typing import NamedTuple

import numpy as np

from lpdeck.audit.printout import PrintedNumber, Printout
from lpdeck.problem import FloatArray, Problem, altered
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.proof.radii import Radii
from lpdeck.solution import INFEASIBLE, OPTIMAL, STATUS, STOPPED, Proof, Solution
from lpdeck.solving.solve import solve
from lpdeck.text.diagnostics import printable

AGREES, OTHER_VERTEX, WRONG, UNDECIDED = "agrees", "another optimal vertex", "wrong", "undecided"
OTHER_DUALS = "other duals"
LITERAL_PIVOTS = 1000  # from the basis at hand to the answer of the numbers as written


class Comparison(NamedTuple):
    verdict: str
    detail: str = ""


@np.errstate(over="ignore", invalid="ignore")  # the data may lie near the largest double
def judge(
    problem: Problem, printed: Printout, digits: int | None, strict: bool
) -> tuple[Solution, Comparison]:
    """Solve and compare. A printout is not wrong if only the rounding of the data makes it so."""
    digits = None if printed.exact else digits
    solution = solve(problem, exact=printed.exact, digits=digits)
    verdict, detail = _best_reading(problem, solution, printed, digits)
    if verdict == WRONG and solution.proof == Proof.TOLERANCE.value:
        detail = "; ".join([detail, *(note.text for note in solution.notes)])
        literal = solve(problem, exact=True, basis=solution.basis, max_iterations=LITERAL_PIVOTS)
        if _best_reading(problem, literal, printed, None).verdict == AGREES:
            verdict, detail = UNDECIDED, f"it is right for the numbers as written, yet {detail}"
    if strict and verdict == AGREES and (moved := _moved_marginal(problem, solution, printed)):
        verdict, detail = OTHER_DUALS, moved
    return solution, Comparison(verdict, detail)


def _best_reading(
    problem: Problem, solution: Solution, printed: Printout, digits: int | None
) -> Comparison:
    """A printout is wrong only if every reading of its values is."""
    found = []
    for assumed, values in (printed.readings or {"": printed.x}).items():
        printed.x = values
        verdict, detail = compare(problem, solution, printed, digits)
        proviso = assumed and f"provided that {assumed}"
        found.append(Comparison(verdict, "; ".join(filter(None, (detail, proviso)))))
        if verdict != WRONG:
            return found[-1]
    return found[0]


def _moved_marginal(problem: Problem, solution: Solution, printed: Printout) -> str:
    """How the duals or the reduced costs of a JSON result differ from ours; empty if they agree."""
    of_value, of_terms, style = printed.precision
    for key, name in (("duals", problem.row_name), ("reduced_costs", problem.column_name)):
        if (old := printed.marginals.get(key)) is None:
            continue
        new, noun = getattr(solution, key), key.replace("_", " ")
        numeric = isinstance(old, list) and all(isinstance(value, float | None) for value in old)
        if not numeric or len(old) != len(new):
            return f'"{key}" is not a list of {len(new):,} numbers'
        # JSON has null for what has overflowed.
        old, new = np.array(old, float), np.where(np.isfinite(new), new, np.nan)
        largest = np.nanmax(np.abs([0.0, *new, *problem.cost]))
        same = np.isclose(old, new, of_value, of_terms * largest, equal_nan=True)
        if moved := np.flatnonzero(~same).tolist():
            k = moved[0]
            return (
                f"{len(moved)} of {len(new)} {noun} differ, such as that of {printable(name(k))}: "
                f"{old[k]:{style}} printed, {new[k]:{style}} now"
            )
    return ""


def compare(
    problem: Problem, solution: Solution, printed: Printout, digits: int | None
) -> Comparison:
    """For IOPT=1, `printed` must have an objective and a value for each variable."""
    style = printed.precision.style
    if solution.iopt == STOPPED:
        return Comparison(UNDECIDED, f"lpdeck reached no verdict: {solution.reason}")
    if printed.iopt == STOPPED:
        return Comparison(UNDECIDED, f"the printout has no verdict; {_actual(solution, style)}")
    if printed.iopt != solution.iopt:
        claim = f"IOPT={printed.iopt} ({STATUS[printed.iopt]})"
        return Comparison(WRONG, f"the printout says {claim}, but {_actual(solution, style)}")
    if solution.iopt != OPTIMAL:
        return Comparison(AGREES, solution.status)
    assert solution.x is not None and solution.objective is not None
    assert printed.objective is not None and solution.duals is not None
    optimum, (of_value, of_terms, _) = solution.objective, printed.precision
    tolerance = printed.objective.rounding + of_value * abs(optimum)
    tolerance += of_terms * float(np.abs(problem.cost) @ np.abs(solution.x))
    if solution.exact is None:
        # What the radii can do to the optimum. Those of costs and bounds count only where they may
        # have had a part in our own answer.
        radii, all_count = Radii(OriginalLP(problem), digits, False), solution.proof == "tolerance"
        of_rows = solution.duals * radii.of_rows(solution.x, all_count)
        of_costs = solution.x * radii.of_columns(0 * solution.duals, all_count)
        tolerance += 2.0 * float(np.nansum(abs(of_rows)) + np.nansum(abs(of_costs)))  # 0 * inf is 0
    if not _matches(printed.objective, optimum, tolerance):
        detail = _mismatch("the printed optimum is", printed.objective.value, optimum, style)
        return Comparison(WRONG, detail)
    old, rounding, _, _ = _columns(printed)
    size = np.abs(np.where(np.isnan(old), solution.x, old))
    margin = rounding + of_value * size + of_terms * size.max(initial=0)
    new = solution.x.tolist()
    moved = [j for j, number in enumerate(printed.x) if not _matches(number, new[j], margin[j])]
    if not moved:
        stars = int(np.isnan(old).sum()) + math.isnan(printed.objective.value)
        return Comparison(AGREES, f"stars hide {stars} of the values" if stars else "")
    failure = _why_not_optimal(problem, printed, margin, optimum, tolerance, digits)
    if failure is not None:
        return failure
    j = max(moved, key=lambda j: abs(np.nan_to_num(old[j] - new[j])))
    return Comparison(
        OTHER_VERTEX,
        f"{len(moved)} of {len(old)} values differ, such as {printable(problem.column_name(j))}: "
        f"{_shown(old[j], style)} printed, {_shown(new[j], style)} now",
    )


def _columns(printed: Printout) -> FloatArray:
    """The printed x as four arrays, one for each field of `PrintedNumber`."""
    return np.array(printed.x, float).reshape(-1, 4).T


def _matches(printed: PrintedNumber, value: float, margin: float) -> bool:
    if math.isnan(printed.value):
        return not printed.least + margin < value < printed.most - margin
    return abs(printed.value - value) <= margin


def _why_not_optimal(
    problem: Problem,
    printed: Printout,
    margin: FloatArray,
    optimum: float,
    tolerance: float,
    digits: int | None,
) -> Comparison | None:
    """Why no optimal point lies within `margin` of the printed values; None if one does."""
    lower, upper, style = problem.column_lower, problem.column_upper, printed.precision.style
    old, _, least, most = _columns(printed)
    stars = np.isnan(old)
    low = np.where(stars, np.where(lower > least, most, -np.inf), old - margin)
    high = np.where(stars, np.where(upper < most, least, np.inf), old + margin)
    low, high = np.maximum(low, lower), np.minimum(high, upper)
    eps = problem.eps or 0.0
    if (low > high + eps).any():
        j = int(np.argmax(low - high))
        beyond = "" if stars[j] else f" by {max(lower[j] - old[j], old[j] - upper[j]):.4g}"
        name = printable(problem.column_name(j))
        value = _shown(old[j], style)
        return Comparison(WRONG, f"the printed {name}, {value}, breaks its bounds{beyond}")
    nearby = solve(
        altered(problem, column_lower=np.minimum(low, high), column_upper=high), digits=digits
    )
    if nearby.iopt == INFEASIBLE:
        return Comparison(WRONG, f"the printed values {_broken_row(problem, old, margin)}")
    if nearby.objective is None:
        detail = "the values differ, and whether they are optimal was not settled"
        return Comparison(UNDECIDED, detail)
    if abs(nearby.objective - optimum) > tolerance:
        reached = nearby.objective if stars.any() else float(problem.cost @ old) + problem.constant
        return Comparison(WRONG, _mismatch("the printed values are worth", reached, optimum, style))
    return None


def _broken_row(problem: Problem, x: FloatArray, margin: FloatArray) -> str:
    start, index, value = problem.matrix
    m = problem.shape[0]
    activity = np.bincount(index, value * np.repeat(x, np.diff(start)), m)
    noise = np.bincount(index, np.abs(value) * np.repeat(margin, np.diff(start)), m)
    below, above = problem.row_lower - activity, activity - problem.row_upper
    violation = np.nan_to_num(np.maximum(below, above))
    if not (violation > 0).any():
        return "cannot satisfy the rows"
    i = int(np.argmax(np.where(violation > 0, violation - noise, -np.inf)))
    return f"break row {printable(problem.row_name(i))} by {violation[i]:.4g}"


def _actual(solution: Solution, style: str) -> str:
    if solution.objective is None:
        return f"the problem is {solution.status}"
    return f"the optimum is {_shown(solution.objective, style)}"


def _mismatch(what: str, value: float, optimum: float, style: str) -> str:
    text = f"{what} {_shown(value, style)}, but the optimum is {_shown(optimum, style)}"
    if math.isnan(value):
        return text
    gap = abs(value - optimum)
    share = f" ({100 * gap / abs(optimum):.3g}%)" if abs(optimum) > 5e-5 else ""
    return f"{text}: off by {gap:.6g}{share}"


def _shown(value: float, style: str) -> str:
    return "stars" if math.isnan(value) else format(value, style)
