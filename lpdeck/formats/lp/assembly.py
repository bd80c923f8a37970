"""From what an LP file states to a Problem: the defaults, and warnings about the whole."""

import re
from math import inf
from typing import Any

import numpy as np

from lpdeck.formats.common import conventions
from lpdeck.formats.common.conventions import with_default
from lpdeck.formats.common.naming import row_names
from lpdeck.formats.common.similar_names import warn_of_similar_names
from lpdeck.formats.lp.model import LpModel
from lpdeck.problem import FloatArray, Origin, Problem, adopt
from lpdeck.text.messages import LineMessages

# The format lets a name hold brackets, slashes and punctuation, so typed algebra can pass for one.
_ALGEBRA = re.compile(
    r"""(?mx)^(?: [^(\n]*+\( [^)\n]*+ | [^(\n]*\)  # a bracket without its partner
    | .*[;,\u00b2\u00b3] | .*/[0-9.]+ )$"""
)


def assemble(model: LpModel, messages: LineMessages, first: int, **details: Any) -> Problem:
    names = model.columns.names()
    cost, lower, upper = model.vectors()
    matrix = model.store.finish(len(names))
    _warn_of_algebra(model, names, messages)
    warn_of_similar_names(names, cost, matrix, 1, model.column_lines, messages)
    problem = adopt(
        cost,
        matrix,
        np.array(model.row_lower),
        np.array(model.row_upper),
        *_bounds(model, lower, upper, messages),
        row_names=row_names(model.labels, model.row_lines, messages),
        column_names=tuple(names),
        origin=Origin(messages.source, "line", first, model.row_lines, model.column_lines),
        notes=messages.notes(),
        **details,
    )
    return conventions.with_free_rows_restored(conventions.with_constant_restored(problem))


def _warn_of_algebra(model: LpModel, names: list[str], messages: LineMessages) -> None:
    joined = "\n".join(names)
    for name in _ALGEBRA.findall(joined) if any(c in joined for c in "();,/\u00b2\u00b3") else ():
        text = "{} is read as the name of one variable; a term is a number and then a name"
        messages.warn(model.column_lines[model.columns.number_of(name)], text, name)
    for number, line in model.constants.items():
        name = number.lstrip("0123456789.")
        if model.columns.number_of(name) >= 0:
            text = "{} is read as a number; for a multiple of {}, put a blank before the name"
            messages.warn(line, text, number, name)


def _bounds(
    model: LpModel, lower: FloatArray, upper: FloatArray, messages: LineMessages
) -> tuple[FloatArray, FloatArray]:
    binary, semi = model.binary, model.semicontinuous
    for column in np.flatnonzero(np.isnan(lower) & (upper < 0)).tolist():
        text = "{} has a negative upper bound, but its lower bound stays 0 unless given"
        messages.warn(model.column_lines[column], text, model.columns.name(column))
    for column, line in model.like_bounds:
        if np.isnan(lower[column]):
            text = "this is a row, so {} is still at least 0; is the line Bounds lost before it?"
            messages.warn(line, text, model.columns.name(column))
    for column in binary:
        if lower[column] < 0 or upper[column] > 1:
            text = "binary {} is kept between 0 and 1; some readers keep its wider bounds"
            messages.warn(model.column_lines[column], text, model.columns.name(column))
    lower, upper = with_default(lower, 0.0), with_default(upper, inf)
    lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
    lower[semi], upper[semi] = np.minimum(lower[semi], 0), np.maximum(upper[semi], 0)
    return lower, upper
