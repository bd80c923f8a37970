"""A sparse matrix that arrives row by row, and is turned into columns at the end."""

import numpy as np

from lpdeck.errors import InputError
from lpdeck.memory.native import Arena, Floats, Ints
from lpdeck.memory.scratch import Scratch
from lpdeck.problem import MAX_COUNT, SparseColumns


class RowStore:
    """Entry p has `value[p]` in `column[p]`; row i has those from `start[i]` to `start[i + 1]`.

    The entries from `start[rows]` on are those of the open row, in which a column comes once.
    """

    def __init__(self, scratch: Scratch | None) -> None:
        self.arena = Arena(scratch)
        self.rows = self.count = 0
        self.capacity = self.row_capacity = 256
        self.column = self.arena.bulk_ints(self.capacity)
        self.value = self.arena.bulk_floats(self.capacity)
        self.start = self.arena.bulk_ints(self.row_capacity)
        self.start[0] = 0

    def add(self, column: int, value: float) -> None:
        if self.count == self.capacity:
            if self.count >= MAX_COUNT:
                raise InputError(f"the matrix has more than {MAX_COUNT:,} nonzeros")
            self.capacity = min(2 * self.capacity, MAX_COUNT)
            self.column = self.arena.grown_ints(self.column, self.count, self.capacity)
            self.value = self.arena.grown_floats(self.value, self.count, self.capacity)
        self.column[self.count] = column
        self.value[self.count] = value
        self.count += 1

    def end_row(self) -> None:
        """Close the open row, without its zeros."""
        kept = self.start[self.rows]
        for p in range(self.start[self.rows], self.count):
            if self.value[p] != 0:
                self.column[kept] = self.column[p]
                self.value[kept] = self.value[p]
                kept += 1
        self.rows += 1
        if self.rows == self.row_capacity:
            self.row_capacity *= 2
            self.start = self.arena.grown_ints(self.start, self.rows, self.row_capacity)
        self.start[self.rows] = self.count = kept

    def drop_row(self) -> None:
        """Forget the last closed row."""
        self.rows -= 1
        self.count = self.start[self.rows]

    def repeats_row(self) -> bool:
        """Whether the last two closed rows have the same entries, in any order."""
        before, last = self.entries(self.rows - 2), self.entries(self.rows - 1)
        return before == last

    def entries(self, row: int) -> dict[int, float]:
        return {self.column[p]: self.value[p] for p in range(self.start[row], self.start[row + 1])}

    def finish(self, columns: int) -> SparseColumns:
        return _by_columns(self.start, self.column, self.value, self.rows, columns, self.arena)


def transposed(rows: SparseColumns, columns: int, scratch: Scratch | None) -> SparseColumns:
    """The columns of a matrix that is packed by rows."""
    arena = Arena(scratch)
    start, column = arena.view_ints(rows.start), arena.view_ints(rows.index)
    value = arena.view_floats(rows.value)
    return _by_columns(start, column, value, len(rows.start) - 1, columns, arena)


def _by_columns(
    row_start: Ints, column: Ints, entry: Floats, rows: int, columns: int, arena: Arena
) -> SparseColumns:
    """A counting sort, which leaves each column in the order of its rows."""
    zeros = np.zeros if arena.scratch is None else arena.scratch.zeros
    count = row_start[rows]
    starts = np.zeros(columns + 2, np.int32)
    indices, values = zeros(count, np.int32), zeros(count, np.float64)
    start, index = arena.view_ints(starts), arena.view_ints(indices)
    value = arena.view_floats(values)
    for p in range(count):
        start[column[p] + 2] += 1
    for j in range(columns):
        start[j + 2] += start[j + 1]
    # start[j + 1] runs through column j, and so ends as the start of the next.
    for row in range(rows):
        for p in range(row_start[row], row_start[row + 1]):
            place = start[column[p] + 1]
            start[column[p] + 1] = place + 1
            index[place] = row
            value[place] = entry[p]
    return SparseColumns(starts[: columns + 1], indices, values)
