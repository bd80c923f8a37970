"""From what an MPS file states to a Problem: the defaults, ranges and conventions."""

from array import array
from itertools import compress
from typing import Any

import numpy as np

from lpdeck.formats.common.conventions import with_constant_restored, with_default
from lpdeck.formats.common.similar_names import warn_of_similar_names
from lpdeck.formats.mps.model import REPEATED_ENTRY, MpsModel
from lpdeck.problem import FloatArray, IntArray, Origin, Problem, adopt
from lpdeck.text.decimals import difference
from lpdeck.text.messages import LineMessages

_BINARY = "integer column {} has no bounds and is taken as binary; some readers set no upper bound"
_NEGATIVE = (
    "column {} has a negative upper bound and no lower bound, which is taken as minus "
    "infinity; some readers keep 0"
)


def assemble(
    model: MpsModel, messages: LineMessages, objective: int, first: int, details: dict[str, Any]
) -> Problem:
    """`objective` is its place in ROWS, or -1; `first` is the file's first header line."""
    types = np.array(model.row_types, np.int32)
    kept = types != ord("n")
    if objective < 0:
        messages.warn(first, "ROWS has no row of type N, so the objective is zero")
    for row in np.flatnonzero(~kept).tolist():
        if row != objective:
            text = "row {} of type N is left out; the objective is {}"
            messages.note(model.row_lines[row], text, *map(model.rows.name, (row, objective)))
    row_names = tuple(compress(model.rows.names(), kept.tolist()))
    column_names = tuple(model.columns.names())
    matrix = model.store.finish(len(column_names))
    for row, column in model.store.repeats:
        line = model.column_lines[column]
        messages.warn(line, REPEATED_ENTRY, column_names[column], row_names[row])
    rhs, ranges = with_default(model.sides[0], 0.0), model.sides[1]
    row_lines = array("i", np.array(model.row_lines)[kept].tobytes())
    cost = with_default(np.array(model.cost), 0.0)
    # One line holds two entries.
    warn_of_similar_names(column_names, cost, matrix, 2, model.column_lines, messages)
    problem = adopt(
        cost,
        matrix,
        *_row_bounds(types[kept], rhs[kept], ranges[kept]),
        *_column_bounds(model, messages),
        constant=0.0 - float(rhs[objective]) if objective >= 0 else 0.0,
        row_names=row_names,
        column_names=column_names,
        origin=Origin(messages.source, "line", first, row_lines, model.column_lines),
        notes=messages.notes(),
        **details,
    )
    return with_constant_restored(problem)


def _row_bounds(
    types: IntArray, rhs: FloatArray, ranges: FloatArray
) -> tuple[FloatArray, FloatArray]:
    """An L row reaches down by its range and a G row up; an E row follows the range's sign."""
    equal = types == ord("e")
    width = np.where(equal, with_default(abs(ranges), 0.0), with_default(abs(ranges), np.inf))
    down = (types == ord("l")) | (equal & (ranges < 0))
    # An infinite right-hand side leaves the row free, whatever its range.
    base = np.where(np.isinf(rhs), 0.0, rhs)
    width[np.isinf(rhs)] = np.inf
    step = np.where(down, -width, width)
    other = base + step
    # The other bound is the sum of two decimals, which that of their doubles may miss.
    whole = (base == base.round()) & (step == step.round())
    for i in np.flatnonzero(np.isfinite(step) & (step != 0) & ~whole):
        other[i] = difference(base[i], -step[i])
    return np.where(down, other, rhs), np.where(down, rhs, other)


def _column_bounds(model: MpsModel, messages: LineMessages) -> tuple[FloatArray, FloatArray]:
    lower, upper = model.bounds[:, : model.columns.count]
    marked = np.array(model.marked_columns)
    for column in marked[np.isnan(lower[marked]) & np.isnan(upper[marked])].tolist():
        upper[column] = 1.0
        messages.warn(model.column_lines[column], _BINARY, model.columns.name(column))
    for column in np.flatnonzero(np.isnan(lower) & (upper < 0)).tolist():
        lower[column] = -np.inf
        messages.warn(model.column_lines[column], _NEGATIVE, model.columns.name(column))
    lower, upper = with_default(lower, 0.0), with_default(upper, np.inf)
    # A semi-continuous variable may also be 0.
    columns = np.array(model.semicontinuous_columns)
    lower[columns], upper[columns] = np.minimum(lower[columns], 0), np.maximum(upper[columns], 0)
    return lower, upper
