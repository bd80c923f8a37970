"""The rows, columns and bounds collected from the statements of an LP file."""

from array import array
from math import nan

from lpdeck.formats.common.conventions import PLACEHOLDER_ROW, UPPER_SIDE
from lpdeck.formats.common.name_table import NameTable
from lpdeck.formats.common.row_store import RowStore
from lpdeck.memory.native import Arena
from lpdeck.memory.scratch import Scratch
from lpdeck.problem import FloatArray


class LpModel:
    """Columns are numbered as they first appear. A bound is NaN until the file gives it.

    The sum that is being read is the store's open row. Column j is in it if `entry[j]` points
    there, at an entry of that column.
    """

    def __init__(self, scratch: Scratch | None) -> None:
        self.arena = Arena()
        self.columns, self.store = NameTable(), RowStore(scratch)
        self.capacity = 64
        self.entry = self.arena.bulk_ints(self.capacity)
        self.cost = self.arena.bulk_floats(self.capacity)
        self.lower = self.arena.bulk_floats(self.capacity)
        self.upper = self.arena.bulk_floats(self.capacity)
        self.column_lines, self.row_lines = array("i"), array("i")
        self.binary: list[int] = []
        self.semicontinuous: list[int] = []
        self.like_bounds: list[tuple[int, int]] = []  # the column and line of each row `x >= -1`
        self.constants: dict[str, int] = {}  # as spelt in sums, each with its first line
        self.labels: list[str] = []
        self.row_lower, self.row_upper = array("d"), array("d")

    def new_column(self, text: bytes, start: int, end: int, line: int) -> int:
        column = self.columns.add(text, start, end)
        if column == self.capacity:
            self.capacity *= 2
            self.entry = self.arena.grown_ints(self.entry, column, self.capacity)
            self.cost = self.arena.grown_floats(self.cost, column, self.capacity)
            self.lower = self.arena.grown_floats(self.lower, column, self.capacity)
            self.upper = self.arena.grown_floats(self.upper, column, self.capacity)
        self.entry[column], self.cost[column] = -1, 0.0
        self.lower[column] = self.upper[column] = nan
        self.column_lines.append(line)
        return column

    def add_term(self, column: int, value: float) -> bool:
        """Add a term to the open row. False if it had the column already, and they were summed."""
        store, p = self.store, self.entry[column]
        if store.start[store.rows] <= p < store.count and store.column[p] == column:
            store.value[p] += value
            return False
        self.entry[column] = store.count
        store.add(column, value)
        return True

    def coefficient(self, column: int) -> float:
        return self.store.value[self.entry[column]]

    def note_if_like_bound(self, line: int) -> None:
        store = self.store
        if store.count == store.start[store.rows] + 1 and store.value[store.count - 1] == 1:
            self.like_bounds.append((store.column[store.count - 1], line))

    def end_objective(self) -> None:
        store = self.store
        for p in range(store.count):
            self.cost[store.column[p]] = store.value[p]
        store.end_row()
        store.drop_row()

    def end_row(self, label: str, lower: float, upper: float, line: int) -> None:
        store = self.store
        store.end_row()
        is_empty = store.start[store.rows - 1] == store.count
        if is_empty and label == PLACEHOLDER_ROW and lower <= 0 <= upper:
            store.drop_row()
        elif label.endswith(UPPER_SIDE) and self.is_upper_side(label):
            store.drop_row()
            self.row_lower[store.rows - 1] = max(self.row_lower[store.rows - 1], lower)
            self.row_upper[store.rows - 1] = min(self.row_upper[store.rows - 1], upper)
        else:
            self.labels.append(label)
            self.row_lines.append(line)
            self.row_lower.append(lower)
            self.row_upper.append(upper)

    def is_upper_side(self, label: str) -> bool:
        follows = self.labels and label == self.labels[self.store.rows - 2] + UPPER_SIDE
        return bool(follows) and self.store.repeats_row()

    def vectors(self) -> tuple[FloatArray, FloatArray, FloatArray]:
        """The columns' costs, lower bounds and upper bounds."""
        return (
            self.arena.export_floats(self.cost, 0, self.columns.count),
            self.arena.export_floats(self.lower, 0, self.columns.count),
            self.arena.export_floats(self.upper, 0, self.columns.count),
        )
