"""The rows, columns and bounds collected from the data lines of an MPS file."""

from array import array
from math import copysign, inf, nan

import numpy as np

from lpdeck.formats.common.column_store import ColumnStore
from lpdeck.formats.common.conventions import INFINITE, INFINITE_TO_ALL, TAKEN_AS_INFINITE
from lpdeck.formats.common.name_table import NameTable
from lpdeck.formats.mps.fields import NAME, OWNER, SECOND_NAME, TYPE, VALUE
from lpdeck.formats.mps.layout import BOUNDS, COLUMNS, RANGES, RHS, ROWS
from lpdeck.formats.mps.line import MpsLine
from lpdeck.memory.native import Arena, Floats
from lpdeck.memory.scratch import Scratch
from lpdeck.problem import FloatArray
from lpdeck.text.messages import LineMessages

# The types of rows and bounds, as `MpsLine.code` gives them.
FREE_ROW, EQUAL, LESS, GREATER = b"nelg"
UP, LO, FX, FR, MI, PL = map(int.from_bytes, (b"up", b"lo", b"fx", b"fr", b"mi", b"pl"))
BV, LI, UI, SC, SI = map(int.from_bytes, (b"bv", b"li", b"ui", b"sc", b"si"))

OBJECTIVE, DROPPED = -1, -2
REPEATED_ENTRY = (
    "column {} has a second entry in row {}; the first counts, but some readers add them up"
)
CONSTANT_SUBTRACTED = (
    "the right-hand side of {} is subtracted from the objective; "
    "some readers add it or leave it out"
)
CONSTANT_ADDED = (
    "the right-hand side of {} is added to the objective, as lp_solve wrote this file; "
    "most readers subtract it"
)


class MpsModel:
    """`fits` validates one split of `line` into fields, and `take` stores the last valid one.

    Rows are numbered as ROWS lists them; `row_index` gives each its number in the problem, or
    OBJECTIVE or DROPPED. A cost, right-hand side, range or bound is NaN until the file gives it.
    """

    def __init__(self, messages: LineMessages) -> None:
        self.messages = messages
        self.arena = Arena()
        self.line = MpsLine()
        self.line_number = 0
        self.section = 0
        self.rows, self.columns = NameTable(), NameTable()
        self.row_types, self.row_lines = bytearray(), array("i")
        self.cost, self.column_lines = array("d"), array("i")
        self.store = ColumnStore(0, None)
        self.column = -1
        self.marked = False  # between the markers INTORG and INTEND
        self.marked_columns, self.semicontinuous_columns = array("i"), array("i")
        self.discrete_line = 0  # the last line that had an integer or semi-continuous bound
        self.admits_column = False  # this line of BOUNDS may name a new column
        self.adds_constant = False  # the objective's right-hand side, as lp_solve means it
        self.sets = [NameTable() for _ in range(BOUNDS + 1)]
        self.current_set = self.arena.integers(BOUNDS + 1)
        # Of the split that fit: its rows or its column, and their values.
        self.found = self.arena.integers(2)
        self.value = self.arena.floats(2)
        # Of the splits that did not, the one that got furthest.
        self.error_field = -1
        self.error_start = self.error_end = 0
        self.cause = ""

    def close_rows(self, objective: int, keep_free: bool, scratch: Scratch | None) -> None:
        types = np.frombuffer(self.row_types, np.uint8)
        freed = (types == FREE_ROW) & (np.arange(len(types)) != objective) & keep_free
        types[freed] = LESS  # than infinity
        kept = types != FREE_ROW
        row_index = np.where(kept, np.cumsum(kept) - 1, DROPPED).astype(np.int32)
        if objective >= 0:
            row_index[objective] = OBJECTIVE
        self.row_index = self.arena.view_ints(row_index)
        self.sides = np.full((2, len(kept)), nan)
        self.sides[0, freed] = inf
        self.rhs = self.arena.view_floats(self.sides[0])
        self.ranges = self.arena.view_floats(self.sides[1])
        self.store = ColumnStore(int(kept.sum()), scratch)

    def close_columns(self) -> None:
        self.hold_bounds(np.full((2, self.columns.count), nan))

    def hold_bounds(self, bounds: FloatArray) -> None:
        self.bounds = bounds
        self.lower = self.arena.view_floats(self.bounds[0])
        self.upper = self.arena.view_floats(self.bounds[1])

    def fits(self) -> bool:
        if self.section == ROWS:
            return self.fits_row()
        if self.section == BOUNDS:
            return self.fits_bound()
        if self.section == COLUMNS and self.column < 0 and not self.line.has(OWNER):
            return self.reject(OWNER, "the first column has no name")
        return self.fits_entry(0) and (not self.line.has(SECOND_NAME) or self.fits_entry(1))

    def reject(self, field: int, cause: str) -> bool:
        """Record why the line does not fit, and return False. `{}` stands for the field's text."""
        if field > self.error_field:
            self.error_field, self.cause = field, cause
            self.error_start, self.error_end = self.line.start[field], self.line.end[field]
        return False

    def error(self) -> tuple[str, str, tuple[int, int] | None]:
        """The cause, and the text and columns of the field at fault."""
        if self.error_field < 0 or self.error_start == self.error_end:
            return self.cause if self.error_field >= 0 else "", "", None
        text = self.line.between(self.error_start, self.error_end)
        before = len(self.line.between(self.line.first, self.error_start))
        return self.cause, text, (before + 1, before + len(text))

    def find(self, table: NameTable, field: int) -> int:
        return table.find(self.line.text, self.line.start[field], self.line.end[field])

    def enter(self, table: NameTable, field: int) -> int:
        return table.add(self.line.text, self.line.start[field], self.line.end[field])

    def fits_row(self) -> bool:
        code = self.line.code()
        if code not in (FREE_ROW, EQUAL, LESS, GREATER):
            return self.reject(TYPE, "{} is no type of row; the types are N, E, L and G")
        return self.find(self.rows, OWNER) < 0 or self.reject(OWNER, "row {} is declared twice")

    def fits_entry(self, k: int) -> bool:
        field = NAME + 2 * k
        row = self.found[k] = self.find(self.rows, field)
        if row < 0:
            return self.reject(field, "row {} is not declared in ROWS")
        value = self.value[k] = self.line.number(field + 1)
        if value != value:
            return self.reject(field + 1, "{} is not a number")
        if abs(value) < INFINITE:
            return True
        if self.section == COLUMNS or self.row_index[row] < 0:
            return abs(value) < inf or self.reject(field + 1, "the coefficient {} is infinite")
        if self.section == RHS and self.row_types[row] != (LESS if value > 0 else GREATER):
            return self.reject(field + 1, "no row can reach the infinite right-hand side {}")
        return True

    def needs_value(self) -> bool:
        return self.line.code() not in (FR, MI, PL, BV)

    def fits_bound(self) -> bool:
        code = self.line.code()
        if code not in (UP, LO, FX, FR, MI, PL, BV, LI, UI, SC, SI):
            types = "UP, LO, FX, FR, MI, PL, BV, LI, UI, SC and SI"
            return self.reject(TYPE, "{} is no type of bound; the types are " + types)
        self.found[0] = self.find(self.columns, NAME)
        if self.found[0] < 0 and not self.admits_column:
            return self.reject(NAME, "column {} is not in COLUMNS")
        if not self.line.has(VALUE):
            return not self.needs_value() or self.reject(VALUE, "this type of bound needs a value")
        value = self.value[0] = self.line.number(VALUE)
        if value != value:
            return self.reject(VALUE, "{} is not a number")
        if (value >= INFINITE and code in (LO, LI, FX)) or (
            value <= -INFINITE and code in (UP, UI, FX, SC, SI)
        ):
            return self.reject(VALUE, "no variable can reach the infinite bound {}")
        return True

    def take(self) -> None:
        if self.section == COLUMNS:
            self.take_column()
            for k in range(1 + self.line.has(SECOND_NAME)):
                self.take_entry(k)
        elif self.section == ROWS:
            self.enter(self.rows, OWNER)
            self.row_types.append(self.line.code())
            self.row_lines.append(self.line_number)
        elif not self.in_first_set():
            return
        elif self.section == BOUNDS:
            self.take_bound()
        else:
            for k in range(1 + self.line.has(SECOND_NAME)):
                self.take_side(k)

    def take_column(self) -> None:
        line = self.line
        if not line.has(OWNER) or (
            self.column >= 0
            and self.columns.matches(self.column, line.text, line.start[OWNER], line.end[OWNER])
        ):
            return
        self.column = self.find(self.columns, OWNER)
        if self.column >= 0:
            text = "column {} resumes after another; it is one column, but some readers make it two"
            self.messages.warn(self.line_number, text, line.word(OWNER))
        else:
            self.column = self.new_column(OWNER)
            if self.marked:
                self.marked_columns.append(self.column)
        self.store.begin(self.column)

    def new_column(self, field: int) -> int:
        self.cost.append(nan)
        self.column_lines.append(self.line_number)
        return self.enter(self.columns, field)

    def admit_column(self) -> int:
        """A column that only BOUNDS names. It has no cost and no entries."""
        text = "column {} is only in BOUNDS, so it is in no row; is it misspelt?"
        self.messages.warn(self.line_number, text, self.line.word(NAME))
        column = self.new_column(NAME)
        self.store.begin(column)
        if column == self.bounds.shape[1]:
            self.hold_bounds(np.hstack([self.bounds, np.full((2, column + 1), nan)]))
        return column

    def take_entry(self, k: int) -> None:
        row_index = self.row_index[self.found[k]]
        if row_index == DROPPED or (row_index >= 0 and self.store.add(row_index, self.value[k])):
            return
        if row_index == OBJECTIVE:
            cost = self.cost[self.column]
            if cost != cost:
                self.cost[self.column] = self.value[k]
                return
        row = self.line.word(NAME + 2 * k)
        self.messages.warn(self.line_number, REPEATED_ENTRY, self.columns.name(self.column), row)

    def in_first_set(self) -> bool:
        """A line without the name of a set belongs to the set of the line before."""
        if self.line.has(OWNER):
            sets = self.sets[self.section]
            number = self.find(sets, OWNER)
            if number < 0:
                number = self.enter(sets, OWNER)
                if number:
                    text = "set {} is left out: only the section's first set, {}, counts"
                    self.messages.warn(self.line_number, text, sets.name(number), sets.name(0))
            self.current_set[self.section] = number
        return self.current_set[self.section] == 0

    def limit(self, k: int) -> float:
        """Value k as a bound: infinite from INFINITE up."""
        if abs(self.value[k]) < INFINITE:
            return self.value[k]
        if abs(self.value[k]) < INFINITE_TO_ALL:
            self.messages.warn(self.line_number, TAKEN_AS_INFINITE, self.line.word(VALUE + 2 * k))
        return copysign(inf, self.value[k])

    def take_side(self, k: int) -> None:
        row = self.found[k]
        values = self.rhs if self.section == RHS else self.ranges
        if values[row] == values[row]:
            text = "row {} has a second value in this section; the first counts"
        elif self.row_index[row] >= 0:
            values[row] = self.limit(k)
            return
        elif self.section == RANGES:
            text = "the range of row {} is left out, as the row is of type N"
        elif self.row_index[row] == OBJECTIVE and self.value[k] != 0:
            values[row] = -self.value[k] if self.adds_constant else self.value[k]
            text = CONSTANT_ADDED if self.adds_constant else CONSTANT_SUBTRACTED
        else:
            return
        self.messages.warn(self.line_number, text, self.line.word(NAME + 2 * k))

    def take_bound(self) -> None:
        code = self.line.code()
        column = self.found[0] if self.found[0] >= 0 else self.admit_column()
        value = self.limit(0) if self.needs_value() else 0.0
        if code in (BV, LI, UI, SC, SI):
            self.discrete_line = self.line_number
        if code in (SC, SI):
            self.semicontinuous_columns.append(column)
        if code in (LO, LI, FX, BV):
            self.set_bound(self.lower, column, value)
        if code in (UP, UI, FX):
            self.set_bound(self.upper, column, value)
        if code in (FR, MI):
            self.set_bound(self.lower, column, -inf)
        if code in (FR, PL):
            self.set_bound(self.upper, column, inf)
        if code == BV:
            self.set_bound(self.upper, column, 1.0)
        if code in (SC, SI):  # 0 stands for no limit
            self.set_bound(self.upper, column, value if value != 0 else inf)

    def set_bound(self, bounds: Floats, column: int, value: float) -> None:
        if bounds[column] == bounds[column] != value:
            text = "this bound of {} replaces an earlier one; some readers keep the first"
            self.messages.warn(self.line_number, text, self.line.word(NAME))
        bounds[column] = value
