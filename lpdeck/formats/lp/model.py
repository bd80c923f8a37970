"""What the statements of an LP file add up to."""

from __future__ import annotations

import re
from array import array
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np

from lpdeck.formats.conventions import PLACEHOLDER_ROW, UPPER_SIDE, with_constant_restored
from lpdeck.memory.scratch import pile
from lpdeck.problem import Origin, SparseColumns, adopt

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lpdeck.memory.scratch import Scratch
    from lpdeck.problem import Problem
    from lpdeck.text.remarks import Remarks

Terms = dict[int, float]

# The format lets a name hold brackets, slashes and punctuation, so typed algebra can pass for one.
_ALGEBRA = re.compile(
    r"""(?mx)^(?: [^(\n]*\) | [^(\n]*\([^)\n]*  # a bracket without its partner
    | .*[;,\u00b2\u00b3] | .*/[0-9.]+ )$"""
)


class LpModel:
    """Columns are numbered as they first appear. The matrix is gathered row by row."""

    def __init__(self, remarks: Remarks) -> None:
        self.remarks = remarks
        self.columns: dict[str, int] = {}
        self.column_lines, self.row_lines = array("i"), array("i")
        self.cost: Terms = {}
        self.lower: Terms = {}
        self.upper: Terms = {}
        self.binary: list[int] = []
        self.semicontinuous: list[int] = []
        self.constants: dict[str, int] = {}  # as spelt in sums, each with its first line
        self.row_names: list[str] = []
        self.row_lower, self.row_upper = array("d"), array("d")
        self.lengths, self.index, self.value = array("i"), array("i"), array("d")
        self.last_terms: Terms | None = None

    def column(self, name: str, line: int) -> int:
        column = self.columns.setdefault(name, len(self.columns))
        if column == len(self.column_lines):
            self.column_lines.append(line)
        return column

    def add_row(self, name: str, terms: Terms, lower: float, upper: float, line: int) -> None:
        terms = {column: value for column, value in terms.items() if value}
        if name == PLACEHOLDER_ROW and not terms and lower <= 0 <= upper:
            return
        if terms == self.last_terms and name == self.row_names[-1] + UPPER_SIDE:
            self.row_lower[-1] = max(self.row_lower[-1], lower)
            self.row_upper[-1] = min(self.row_upper[-1], upper)
            return
        self.last_terms = terms
        self.row_names.append(name)
        self.row_lines.append(line)
        self.row_lower.append(lower)
        self.row_upper.append(upper)
        self.lengths.append(len(terms))
        self.index.extend(terms)
        self.value.extend(terms.values())

    def problem(self, first: int, scratch: Scratch | None, **details: Any) -> Problem:
        self._warn_of_algebra()
        problem = adopt(
            self._vector(self.cost, 0.0),
            self._matrix(scratch),
            np.array(self.row_lower),
            np.array(self.row_upper),
            *self._bounds(),
            row_names=self._row_names(),
            column_names=tuple(self.columns),
            origin=Origin(self.remarks.source, "line", first, self.row_lines, self.column_lines),
            notes=self.remarks.notes(),
            **details,
        )
        return with_constant_restored(problem)

    def _warn_of_algebra(self) -> None:
        for name in _ALGEBRA.findall("\n".join(self.columns)):
            text = "{} is read as the name of one variable; a term is a number and then a name"
            self.remarks.warn(self.column_lines[self.columns[name]], text, name)
        for number, line in self.constants.items():
            name = number.lstrip("0123456789.")
            if name in self.columns:
                text = "{} is read as a number; for a multiple of {}, put a blank before the name"
                self.remarks.warn(line, text, number, name)

    def _vector(self, given: Terms, default: float) -> NDArray[np.float64]:
        vector = np.full(len(self.columns), default)
        vector[list(given)] = list(given.values())
        return vector

    def _bounds(self) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        for name, column in self.columns.items():
            if self.upper.get(column, 0) < 0 and column not in self.lower:
                text = "{} has a negative upper bound, but its lower bound stays 0 unless given"
                self.remarks.warn(self.column_lines[column], text, name)
        lower, upper = self._vector(self.lower, 0.0), self._vector(self.upper, inf)
        binary, semi = self.binary, self.semicontinuous
        names = list(self.columns)
        for column in binary:
            if lower[column] < 0 or self.upper.get(column, 1) > 1:
                text = "binary {} is kept between 0 and 1; some readers keep its wider bounds"
                self.remarks.warn(self.column_lines[column], text, names[column])
        lower[binary], upper[binary] = np.maximum(lower[binary], 0), np.minimum(upper[binary], 1)
        lower[semi], upper[semi] = np.minimum(lower[semi], 0), np.maximum(upper[semi], 0)
        return lower, upper

    def _row_names(self) -> tuple[str, ...]:
        """A row without a name is R and its number, unless another row has taken that."""
        labels = set(self.row_names)
        names: list[str] = []
        seen: set[str] = set()
        for row, name in enumerate(self.row_names):
            if name in seen:
                self.remarks.warn(self.row_lines[row], "a second row is named {}", name)
            if not name:
                name = f"R{row + 1}"
                while name in labels:
                    name += "_"
            names.append(name)
            seen.add(name)
        return tuple(names)

    def _matrix(self, scratch: Scratch | None) -> SparseColumns:
        columns = np.array(self.index, np.int32)
        order = np.argsort(columns, kind="stable")
        start = np.searchsorted(columns[order], np.arange(len(self.columns) + 1))
        rows = np.repeat(np.arange(len(self.lengths), dtype=np.int32), self.lengths)
        index, value = (_stored(part[order], scratch) for part in (rows, np.array(self.value)))
        return SparseColumns(start.astype(np.int32), index, value)


def _stored(items: NDArray[Any], scratch: Scratch | None) -> NDArray[Any]:
    store = pile(scratch, items.dtype)
    try:
        store.append(items)
        return store.finish()
    finally:
        store.close()
