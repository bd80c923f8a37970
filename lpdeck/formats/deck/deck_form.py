"""Transform any problem into the form that a deck can hold, by section 3 of the report.

A deck maximises, has no constant, has rows that are = or <=, and has variables that are free, at
least 0, or between two bounds. Row i and variable j keep their numbers; additions come last.
"""

from __future__ import annotations

from decimal import Decimal, localcontext
from math import inf, isfinite
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import ConversionError, Note
from lpdeck.problem import SparseColumns, adopt, packed_columns
from lpdeck.text.algebra import number
from lpdeck.text.decimals import EXACT, decimal, difference, fit_to_width
from lpdeck.text.diagnostics import printable
from lpdeck.text.messages import quoted

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lpdeck.problem import FloatArray, Problem

# A cost has ten columns, and one of them may have to take the point.
_CONSTANT_WIDTH = 9
# The characters of a right-hand side's field.
_LONG = 15


def deck_form(problem: Problem) -> tuple[Problem, list[Note]]:
    """The equivalent problem, and notes on how its answer maps back."""
    lower, upper = problem.column_lower, problem.column_upper
    for column in np.flatnonzero(lower > upper).tolist():
        raise ConversionError(
            f"{quoted(problem.column_name(column))} has its lower bound above its upper bound, "
            "which a deck cannot hold: the problem is infeasible as it stands"
        )
    # The problem's x is origin + direction * the deck's.
    one_sided = np.isfinite(lower) != np.isfinite(upper)
    direction = np.where(one_sided & (lower == -inf), -1.0, 1.0)
    origin = np.where(one_sided, np.where(direction > 0, lower, upper), 0.0)
    row_lower, row_upper, constant = _shifted(problem, origin)
    rows = _Rows(row_lower, row_upper)
    sense = 1.0 if problem.maximize else -1.0
    cost = sense * direction * problem.cost + 0.0
    lower, upper = np.where(one_sided, 0.0, lower), np.where(one_sided, inf, upper)
    matrix = rows.matrix(problem.matrix, direction)
    texts = [*_variable_notes(problem, origin, direction), *rows.notes(problem)]
    fits = float(fit_to_width(sense * constant, _CONSTANT_WIDTH)) == sense * constant
    if fits and (constant or not len(cost)):
        cost = np.append(cost, sense * constant + 0.0)
        lower, upper = np.append(lower, 1.0), np.append(upper, 1.0)
        matrix = matrix._replace(start=np.append(matrix.start, matrix.start[-1:]))
        texts.append(f"X{len(cost)} is added and fixed at 1: its cost is the objective's constant")
        constant = 0.0
    if constant or not problem.maximize:
        texts.insert(0, f"the optimum is {_mapped(constant, sense, 'OPTIMAL VAL')}")
    deck = adopt(
        cost,
        matrix,
        *rows.bounds(),
        lower,
        upper,
        maximize=True,
        name=problem.name,
        eps=problem.eps,
    )
    return deck, [Note("note", text) for text in texts]


def _shifted(problem: Problem, origin: FloatArray) -> tuple[FloatArray, FloatArray, float]:
    """The row bounds and the constant with x measured from `origin`.

    The sums are decimal, so that 0.3 less 0.1 is 0.2, which fits a field.
    """
    start, index, value = (part.data for part in problem.matrix)
    lower, upper = _as_stated(problem)
    moved: dict[int, Decimal] = {}
    constant = decimal(problem.constant)
    with localcontext(EXACT):
        for column in np.flatnonzero(origin).tolist():
            shift = decimal(origin[column])
            constant += shift * decimal(problem.cost[column])
            for p in range(start[column], start[column + 1]):
                moved[index[p]] = moved.get(index[p], 0) + shift * decimal(value[p])
        if not all(map(isfinite, (constant, *moved.values()))):
            raise ConversionError("shifting the variables to their bounds overflows")
        for row, activity in moved.items():
            for side in (lower, upper):
                side[row] = float(decimal(side[row]) - activity)
    return lower, upper, float(constant)


def _as_stated(problem: Problem) -> tuple[FloatArray, FloatArray]:
    """The row bounds, without the rounding error of having added an MPS range in binary."""
    lower, upper = problem.row_lower.copy(), problem.row_upper.copy()
    for row in np.flatnonzero(np.isfinite(lower) & np.isfinite(upper) & (lower < upper)).tolist():
        low, high = float(lower[row]), float(upper[row])
        for digits in range(1, 16):
            width = float(f"{high - low:.{digits}g}")
            if low + width == high and len(number(high)) > _LONG:
                upper[row] = difference(low, -width)
                break
            if high - width == low and len(number(low)) > _LONG:
                lower[row] = difference(high, width)
                break
    return lower, upper


def _mapped(origin: float, direction: float, printed: str) -> str:
    if not origin:
        return printed if direction > 0 else f"-({printed})" if " " in printed else f"-{printed}"
    return f"{number(origin)} {'+' if direction > 0 else '-'} {printed}"


def _variable_notes(problem: Problem, origin: FloatArray, direction: FloatArray) -> list[str]:
    texts = []
    if problem.column_names is not None:
        texts.append("a deck has no names: OPTIMAL SOL lists X1, X2, ... in the columns' order")
    if moved := np.flatnonzero((origin != 0) | (direction < 0)).tolist():
        maps = (
            f"{printable(problem.column_name(j))} = {_mapped(origin[j], direction[j], f'X{j + 1}')}"
            for j in moved
        )
        texts.append(f"from the printed values: {', '.join(maps)}")
    return texts


class _Rows:
    """A >= row is negated, a ranged row's lower side is added, and a free row is emptied."""

    def __init__(self, lower: FloatArray, upper: FloatArray) -> None:
        self.lower, self.upper = lower, upper
        self.free = (lower == -inf) & (upper == inf)
        self.negated = (lower > -inf) & (upper == inf)
        self.ranged = (lower > -inf) & (upper < inf) & (lower != upper)

    def bounds(self) -> tuple[FloatArray, FloatArray]:
        if not len(self.lower):  # the report's program cannot read a deck without rows
            return np.array([-inf]), np.array([0.0])
        upper = np.where(self.free, 0.0, np.where(self.negated, -self.lower, self.upper))
        upper = np.append(upper, -self.lower[self.ranged]) + 0.0
        equal = np.append(self.lower == self.upper, np.zeros(self.ranged.sum(), bool))
        return np.where(equal, upper, -inf), upper

    def matrix(self, matrix: SparseColumns, direction: FloatArray) -> SparseColumns:
        if not ((self.free | self.negated | self.ranged).any() or (direction < 0).any()):
            return matrix
        start, index, value = matrix
        column = np.repeat(np.arange(len(direction)), np.diff(start))
        value = value * direction[column]
        kept, twice = ~self.free[index], self.ranged[index]
        added = len(self.lower) + np.cumsum(self.ranged) - 1
        column = np.append(column[kept], column[twice])
        order = np.argsort(column, kind="stable")
        return packed_columns(
            column[order],
            np.append(index[kept], added[index[twice]])[order],
            np.append(np.where(self.negated[index], -value, value)[kept], -value[twice])[order],
            len(direction),
        )

    def notes(self, problem: Problem) -> list[str]:
        def listed(rows: NDArray[np.bool_]) -> str:
            return ", ".join(printable(problem.row_name(i)) for i in np.flatnonzero(rows).tolist())

        m = len(self.lower)
        texts = [] if m else ["the row 0 <= 0 is added, as a deck needs a row"]
        if self.negated.any():
            texts.append(f"these >= rows are negated, and their duals too: {listed(self.negated)}")
        if self.ranged.any():
            added = f"the lower sides of these ranged rows follow, negated, from row {m + 1} on"
            texts.append(f"{added}: {listed(self.ranged)}")
        if self.free.any():
            texts.append(f"these free rows become 0 <= 0: {listed(self.free)}")
        return texts
