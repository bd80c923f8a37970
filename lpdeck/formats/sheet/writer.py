"""A Problem as a sheet, in CSV."""

from collections.abc import Iterator
from math import inf
from typing import TextIO

import numpy as np

from lpdeck.errors import ConversionError, Note
from lpdeck.formats.common.naming import SHEET, Names, names_for, title_of
from lpdeck.formats.sheet.grid import MAX_CELLS, MAX_COLUMNS, MAX_ROWS
from lpdeck.formats.sheet.words import EPS, NO_BOUND, name_cell
from lpdeck.problem import Problem
from lpdeck.text.algebra import number, rows_of
from lpdeck.text.cells import csv_line, to_cell

_KEPT_DIGITS = 15
# The title, names, objective, bounds and constant; the label and two relations with their limits.
_MORE_ROWS, _MORE_COLUMNS = 6, 5


def write_sheet(problem: Problem, out: TextIO) -> list[Note]:
    _require_fit(*problem.shape)
    names = names_for(problem, SHEET)
    rows = list(_rows(problem, names))
    width = max(map(len, rows))
    text = "".join(csv_line(row + [""] * (width - len(row))) for row in rows)
    # Without a byte-order mark, Excel takes the file for one in the local code page.
    out.write(text if text.isascii() else "\ufeff" + text)
    return names.notes + _digit_notes(problem)


def _require_fit(m: int, n: int) -> None:
    if not n:
        raise ConversionError("a sheet needs a variable, and the problem has none")
    height, width = m + _MORE_ROWS, n + _MORE_COLUMNS
    if height > MAX_ROWS or width > MAX_COLUMNS or height * width > MAX_CELLS:
        raise ConversionError(
            f"{m:,} rows by {n:,} variables are too large for a spreadsheet, which holds "
            f"{MAX_ROWS:,} rows, {MAX_COLUMNS:,} columns and {MAX_CELLS:,} cells; "
            "write MPS or LP format"
        )


def _rows(problem: Problem, names: Names) -> Iterator[list[str]]:
    n = len(names.columns)
    title = name_cell(title_of(problem))
    if problem.eps is not None:
        yield [title, EPS, number(problem.eps)]
    elif title:
        yield [title]
    yield ["", *map(name_cell, names.columns)]
    yield ["maximize" if problem.maximize else "minimize", *map(number, problem.cost)]
    sides = zip(names.rows, problem.row_lower.data, problem.row_upper.data, strict=True)
    for (name, lower, upper), (columns, values) in zip(sides, rows_of(problem), strict=True):
        cells = [""] * n
        for column, value in zip(columns, values, strict=True):
            cells[column] = number(value)
        yield [name_cell(name), *cells, *_limits(lower, upper)]
    if problem.column_lower.any():
        yield ["lower", *map(_bound, problem.column_lower)]
    if (problem.column_upper < inf).any():
        yield ["upper", *("" if upper == inf else number(upper) for upper in problem.column_upper)]
    if problem.constant:
        yield ["constant", *[""] * (n + 1), number(problem.constant)]


def _limits(lower: float, upper: float) -> list[str]:
    if lower == upper:
        return [to_cell("="), number(lower)]
    if lower == -inf:
        return ["<=", _bound(upper)]
    return [">=", number(lower), *(["<=", number(upper)] if upper < inf else [])]


def _bound(value: float) -> str:
    """A spreadsheet would take `-inf` for a formula."""
    return NO_BOUND if abs(value) == inf else number(value)


def _digit_notes(problem: Problem) -> list[Note]:
    sides = problem.row_lower, problem.row_upper, problem.column_lower, problem.column_upper
    values = np.unique(np.hstack([problem.cost, problem.matrix.value, problem.constant, *sides]))
    if all(float(f"{value:.{_KEPT_DIGITS}g}") == value for value in values.data):
        return []
    text = f"every digit is written, but a spreadsheet that saves the file keeps {_KEPT_DIGITS}"
    return [Note("note", text)]
