"""A Problem in CPLEX LP format, in the part of it that HiGHS and glpsol both read."""

from collections.abc import Iterator
from math import inf
from typing import TextIO

import numpy as np

from lpdeck.errors import Note
from lpdeck.formats.common import conventions
from lpdeck.formats.common.conventions import CONSTANT_COLUMN, SLACK_COLUMN, UPPER_SIDE
from lpdeck.formats.common.naming import LP, Names, names_for, title_of
from lpdeck.problem import Problem
from lpdeck.text.algebra import bounded, number, rows_of, terms

_LINE = 78


def write_lp(problem: Problem, out: TextIO) -> list[Note]:
    names = names_for(problem, LP)
    has_free_row = ((problem.row_lower == -inf) & (problem.row_upper == inf)).any()
    added = {SLACK_COLUMN: 0.0} if has_free_row else {}  # our own columns, with their costs
    # Every sum needs a variable, so a problem without one gets the constant's column.
    if carried := bool(problem.constant) or not names.columns:
        added[CONSTANT_COLUMN] = problem.constant
    nothing = [f"0 {names.columns[0] if names.columns else CONSTANT_COLUMN}"]
    if title := title_of(problem):
        out.write(f"\\ Problem name: {title}\n")
    out.write("Maximize\n" if problem.maximize else "Minimize\n")
    out.write(_statement(names.objective, _objective(problem, names, added) or nothing))
    out.write("Subject To\n")
    out.writelines(_rows(problem, names, nothing))
    if not names.rows:
        out.write(_statement(conventions.PLACEHOLDER_ROW, [*nothing, ">= 0"]))
    bounds = [*_bounds(problem, names), *[f" {CONSTANT_COLUMN} = 1\n"] * carried]
    out.writelines(["Bounds\n", *bounds, "End\n"] if bounds else ["End\n"])
    if has_free_row:
        text = f"a free row is written as >= 0, and an added column {SLACK_COLUMN} lets it hold"
        names.notes.append(Note("note", text))
    return names.notes


def _statement(label: str, parts: list[str]) -> str:
    """Lines break before a sign or a relation, so that no name opens one."""
    lines = [f" {label}: {parts[0]}"]
    for part in parts[1:]:
        if len(lines[-1]) + len(part) < _LINE:
            lines[-1] += f" {part}"
        else:
            lines.append(f"   {part}")
    return "\n".join(lines) + "\n"


def _objective(problem: Problem, names: Names, added: dict[str, float]) -> list[str]:
    """Readers number columns as they appear, so zero costs are written where the order needs it."""
    start, index, _ = problem.matrix
    filled = start[:-1] < start[1:]
    first_row = np.full(len(filled), inf)
    first_row[filled] = np.minimum.reduceat(index, start[:-1][filled])
    first_row[problem.cost != 0] = -1
    in_order = (first_row < inf).all() and (np.diff(first_row) >= 0).all() and not added
    # An objective without terms is written with the first column, which is first in any case.
    shown = np.flatnonzero((problem.cost != 0) | (not in_order)).tolist()
    columns = [names.columns[j] for j in shown]
    return terms([*columns, *added], [*problem.cost[shown].tolist(), *added.values()])


def _rows(problem: Problem, names: Names, nothing: list[str]) -> Iterator[str]:
    sides = zip(names.rows, problem.row_lower.data, problem.row_upper.data, strict=True)
    for (name, lower, upper), (columns, values) in zip(sides, rows_of(problem), strict=True):
        parts = terms([names.columns[j] for j in columns], values) or nothing
        if lower == upper:
            yield _statement(name, [*parts, f"= {number(lower)}"])
            continue
        if lower > -inf:
            yield _statement(name, [*parts, f">= {number(lower)}"])
        elif upper == inf:
            yield _statement(name, [*parts, f"+ {SLACK_COLUMN}", ">= 0"])
        if upper < inf:
            yield _statement(name + UPPER_SIDE * (lower > -inf), [*parts, f"<= {number(upper)}"])


def _bounds(problem: Problem, names: Names) -> Iterator[str]:
    sides = zip(names.columns, problem.column_lower.data, problem.column_upper.data, strict=True)
    for name, lower, upper in sides:
        if lower == -inf and upper < inf:
            yield f" -inf <= {name} <= {number(upper)}\n"
        elif lower != 0 or upper < inf:
            yield f" {bounded(name, lower, upper)}\n"
