"""`--layout csv`: a line for the objective, and one for each variable and each row."""

from __future__ import annotations

import math
import re
from typing import TYPE_CHECKING

from lpdeck.problem import Problem
from lpdeck.solution import OPTIMAL, Solution
from lpdeck.text.algebra import number
from lpdeck.text.cells import csv_line, to_cell
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from lpdeck.analysis.ranging import Ranges

_COLUMNS = ("problem", "status", "kind", "name", "value", "marginal", "lower", "upper")
_RANGE_COLUMNS = ("range_from", "range_to")
# What a terminal would act on, but for tabs and line ends, and what UTF-8 cannot hold.
_UNSAFE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def header(with_ranges: bool) -> str:
    return csv_line(_COLUMNS + _RANGE_COLUMNS * with_ranges)


def objective_line(name: str, status: str, optimum: float | None, with_ranges: bool) -> str:
    """A problem's first line, and its only one unless it has an optimum."""
    cells = [_text(name), status, "objective", "", _number(optimum)]
    return csv_line(cells + [""] * (len(_COLUMNS + _RANGE_COLUMNS * with_ranges) - len(cells)))


def value_lines(
    problem: Problem, solution: Solution, ranges: Ranges | None, with_ranges: bool
) -> str:
    """The variables and then the rows of an optimum. Ranges that are wanted but None stay empty."""
    if solution.iopt != OPTIMAL:
        return ""
    variables = [solution.x, solution.reduced_costs, problem.column_lower, problem.column_upper]
    rows = [solution.row_activity, solution.duals, problem.row_lower, problem.row_upper]
    if ranges is not None:
        variables.extend(ranges.cost.T)
        rows.extend(ranges.rhs.T)
    empty = [""] * len(_RANGE_COLUMNS) if with_ranges and ranges is None else []
    lead = _text(solution.name), solution.status
    return "".join(
        csv_line((*lead, kind, _text(name(k)), *map(_number, values), *empty))
        for kind, name, vectors in (
            ("variable", problem.column_name, variables),
            ("row", problem.row_name, rows),
        )
        for k, values in enumerate(zip(*vectors, strict=True))
    )


def _text(text: str) -> str:
    return to_cell(_UNSAFE.sub(lambda found: printable(found[0]), text))


def _number(value: float | None) -> str:
    """Empty for no bound: a spreadsheet has no infinity, and takes `-inf` for a formula."""
    return "" if value is None or math.isinf(value) else number(value)
