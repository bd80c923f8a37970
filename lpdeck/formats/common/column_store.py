"""A sparse matrix that arrives column by column, gathered in memory or in scratch files."""

from array import array

import numpy as np

from lpdeck.errors import InputError
from lpdeck.memory.native import Arena
from lpdeck.memory.scratch import Scratch, array_builder
from lpdeck.problem import MAX_COUNT, SparseColumns

BLOCK = 16384


class ColumnStore:
    """Takes runs of entries, each for one column. Columns are numbered as they first appear.

    A column may have several runs. Zeros are dropped. Of the entries for one row and column the
    first counts: `add` declines the others, or else `finish` lists them in `repeats`.
    """

    def __init__(self, rows: int, scratch: Scratch | None) -> None:
        self.rows, self.scratch = rows, scratch
        self.arena = Arena()
        self.column = -1
        self.used = 0
        self.count = 0
        self.seen = self.arena.integers(self.rows)  # 1 + the last column with an entry in the row
        self.index = self.arena.bulk_ints(BLOCK)
        self.value = self.arena.bulk_floats(BLOCK)
        self.run_column, self.run_start = array("i"), array("i")
        self.repeats: list[tuple[int, int]] = []
        self.indices = array_builder(scratch, np.int32)
        self.values = array_builder(scratch, np.float64)

    def begin(self, column: int) -> None:
        self.column = column
        self.run_column.append(column)
        self.run_start.append(self.count)

    def add(self, row: int, value: float) -> bool:
        if self.seen[row] == self.column + 1:
            return False
        self.seen[row] = self.column + 1
        if value != 0:
            self.index[self.used] = row
            self.value[self.used] = value
            self.used += 1
            self.count += 1
            if self.used == BLOCK:
                self.flush()
        return True

    def flush(self) -> None:
        if self.count > MAX_COUNT:
            raise InputError(f"the matrix has more than {MAX_COUNT:,} nonzeros")
        self.indices.append(self.arena.export_ints(self.index, 0, self.used))
        self.values.append(self.arena.export_floats(self.value, 0, self.used))
        self.used = 0

    def finish(self, columns: int) -> SparseColumns:
        self.flush()
        self.run_start.append(self.count)
        start = np.array(self.run_start, np.int32)
        runs = SparseColumns(start, self.indices.finish(), self.values.finish())
        return runs if len(self.run_column) == columns else self.joined(runs, columns)

    def joined(self, runs: SparseColumns, columns: int) -> SparseColumns:
        """The matrix with the runs of each column brought together."""
        index, value = self.arena.view_ints(runs.index), self.arena.view_floats(runs.value)
        store = ColumnStore(self.rows, self.scratch)
        try:
            for run in np.argsort(self.run_column, kind="stable").data:
                if self.run_column[run] != store.column:
                    store.begin(self.run_column[run])
                for p in range(self.run_start[run], self.run_start[run + 1]):
                    if not store.add(index[p], value[p]):
                        self.repeats.append((index[p], store.column))
            return store.finish(columns)
        finally:
            store.close()

    def close(self) -> None:
        self.indices.close()
        self.values.close()
