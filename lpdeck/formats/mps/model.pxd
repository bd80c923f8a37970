cimport cython
from lpdeck.formats.common.column_store cimport ColumnStore
from lpdeck.formats.mps.line cimport MpsLine
from lpdeck.formats.common.name_table cimport NameTable
from lpdeck.memory.native cimport Arena, doubles, ints

cdef double inf, nan, INFINITE, INFINITE_TO_ALL
cdef int ROWS, COLUMNS, RHS, RANGES, BOUNDS, TYPE, OWNER, NAME, VALUE, SECOND_NAME
cdef int FREE_ROW, EQUAL, LESS, GREATER, UP, LO, FX, FR, MI, PL, BV, LI, UI, SC, SI
cdef int OBJECTIVE, DROPPED

@cython.final
cdef class MpsModel:
    cdef Arena arena
    cdef object messages
    cdef readonly MpsLine line
    cdef readonly NameTable rows, columns
    cdef readonly ColumnStore store
    cdef readonly bytearray row_types
    cdef readonly object row_lines, column_lines, cost, sides, bounds
    cdef readonly object marked_columns, semicontinuous_columns
    cdef readonly int line_number, discrete_line
    cdef public int section
    cdef public bint marked, adds_constant
    cdef bint admits_column
    cdef int column, error_field, error_start, error_end
    cdef str cause
    cdef list sets
    cdef ints row_index, current_set, found
    cdef doubles rhs, ranges, lower, upper, value
    cdef bint fits(self) except -1
    cdef bint reject(self, int field, str cause) noexcept
    cdef int find(self, NameTable table, int field) except -2
    cdef int enter(self, NameTable table, int field) except -1
    cdef bint fits_row(self) except -1
    cdef bint fits_entry(self, int k) except -1
    cdef bint needs_value(self) except -1
    cdef bint fits_bound(self) except -1
    cdef void take(self)
    cdef void take_column(self)
    cdef int new_column(self, int field) except -1
    cdef int admit_column(self) except -1
    @cython.locals(cost=double)
    cdef void take_entry(self, int k)
    @cython.locals(sets=NameTable)
    cdef bint in_first_set(self) except -1
    cdef double limit(self, int k) except? -1
    cdef void take_side(self, int k)
    cdef void take_bound(self)
    cdef void set_bound(self, doubles bounds, int column, double value)
