"""Rows and bounds written as algebra: `3 X1 - X2 <= 4`."""

from collections.abc import Iterable, Iterator, Sequence
from math import inf

import numpy as np

from lpdeck.problem import Problem
from lpdeck.text.diagnostics import printable


def number(value: float) -> str:
    """The shortest text that reads back as this value."""
    return repr(float(value) + 0.0).removesuffix(".0")


def terms(names: Iterable[str], values: Iterable[float]) -> list[str]:
    """The terms of a sum, each with its sign, but for a leading plus."""
    parts = [
        f"{'-' if value < 0 else '+'} {'' if abs(value) == 1 else number(abs(value)) + ' '}{name}"
        for name, value in zip(names, values, strict=True)
    ]
    if parts:
        parts[0] = parts[0][2:] if parts[0][0] == "+" else "-" + parts[0][2:]
    return parts


def bounded(expression: str, lower: float, upper: float) -> str:
    """`expression` between its bounds; an infinite one is left out."""
    if lower == upper:
        return f"{expression} = {number(lower)}"
    if lower == -inf:
        return f"{expression} free" if upper == inf else f"{expression} <= {number(upper)}"
    if upper == inf:
        return f"{expression} >= {number(lower)}"
    return f"{number(lower)} <= {expression} <= {number(upper)}"


def rows_of(problem: Problem) -> Iterator[tuple[Sequence[int], Sequence[float]]]:
    """The columns and the values of each row's entries."""
    (m, n), (start, index, value) = problem.shape, problem.matrix
    order = np.argsort(index, kind="stable")
    columns = np.repeat(np.arange(n, dtype=np.int32), np.diff(start))[order].data
    values = value[order].data
    first = 0
    for end in np.cumsum(np.bincount(index, minlength=m)).tolist():
        yield columns[first:end], values[first:end]
        first = end


def row_expression(problem: Problem, row: int) -> str:
    """The left-hand side of a row, safe to print on a terminal."""
    start, index, value = problem.matrix
    entries = np.flatnonzero(index == row)
    columns = np.searchsorted(start, entries, "right") - 1
    names = [printable(problem.column_name(column)) for column in columns.tolist()]
    return " ".join(terms(names, value[entries].tolist())) or "0"
