"""The table of `--sensitivity`."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from lpdeck.errors import ProblemError
from lpdeck.results.table import figure, origin_heading, table
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC

if TYPE_CHECKING:
    from lpdeck.analysis.ranging import Ranges
    from lpdeck.problem import FloatArray, IntArray, Problem
    from lpdeck.solution import Solution

_VARIABLE_STATUS = {BASIC: "basic", AT_LOWER: "at lower", AT_UPPER: "at upper", AT_ZERO: "free"}
_VARIABLE_HEADINGS = ("STATUS", "VALUE", "REDUCED COST", "COST", "COST FROM", "COST TO")
_ROW_HEADINGS = ("STATUS", "ACTIVITY", "SLACK", "DUAL", "RHS", "RHS FROM", "RHS TO")


def sensitivity_table(problem: Problem, solution: Solution, ranges: Ranges) -> str:
    """A table of the variables, a blank line and a table of the rows, for an IOPT 1 solution."""
    x, reduced, basis = solution.x, solution.reduced_costs, solution.basis
    activity, duals = solution.row_activity, solution.duals
    if x is None or reduced is None or basis is None or activity is None or duals is None:
        raise ProblemError("only an optimal solution has a sensitivity table")
    variables = _variables(problem, basis.columns, x, reduced, ranges.cost)
    rows = _rows(problem, basis.rows, activity, duals, ranges.rhs)
    return f"{variables}\n{rows}"


def _variables(
    problem: Problem, codes: IntArray, x: FloatArray, reduced: FloatArray, ranges: FloatArray
) -> str:
    origin = problem.origin
    lines = [("VARIABLE", origin_heading(problem), *_VARIABLE_HEADINGS)]
    for j, code in enumerate(codes.tolist()):
        fixed = code != BASIC and problem.column_lower[j] == problem.column_upper[j]
        lines.append((
            problem.column_name(j),
            str(origin.columns[j]) if origin else "",
            "fixed" if fixed else _VARIABLE_STATUS[code],
            figure(x[j]),
            figure(0.0 if code == BASIC else reduced[j]),
            figure(problem.cost[j], zero=0.0),
            figure(ranges[j, 0]),
            figure(ranges[j, 1]),
        ))  # fmt: skip
    return table(lines, "<><>>>>>")


def _rows(
    problem: Problem, codes: IntArray, activity: FloatArray, duals: FloatArray, ranges: FloatArray
) -> str:
    origin = problem.origin
    lines = [("ROW", origin_heading(problem), *_ROW_HEADINGS)]
    for i, code in enumerate(codes.tolist()):
        lower, upper = problem.row_lower[i], problem.row_upper[i]
        relation, rhs = _right_hand_side(lower, upper, activity[i], code)
        binding = code in (AT_LOWER, AT_UPPER)
        lines.append((
            problem.row_name(i),
            str(origin.rows[i]) if origin else "",
            "binding" if binding else "basic" if code == BASIC else "free",
            figure(activity[i]),
            figure(0.0 if binding else abs(rhs - activity[i])),
            figure(0.0 if code == BASIC else duals[i]),
            f"{relation} {figure(rhs, zero=0.0)}" if math.isfinite(rhs) else "none",
            figure(ranges[i, 0]),
            figure(ranges[i, 1]),
        ))  # fmt: skip
    return table(lines, "<><>>>>>>")


def _right_hand_side(lower: float, upper: float, activity: float, code: int) -> tuple[str, float]:
    """The bound that the range is about: the active one, or else the nearer."""
    if lower == upper:
        return "=", lower
    if code == AT_LOWER or (code != AT_UPPER and activity - lower < upper - activity):
        return ">=", lower
    return "<=", upper
