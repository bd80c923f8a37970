cimport cython
from lpdeck.formats.common.name_table cimport NameTable
from lpdeck.formats.common.row_store cimport RowStore
from lpdeck.memory.native cimport Arena, doubles, ints

cdef double nan

@cython.final
cdef class LpModel:
    cdef Arena arena
    cdef readonly NameTable columns
    cdef readonly RowStore store
    cdef Py_ssize_t capacity
    cdef ints entry
    cdef doubles cost, lower, upper
    cdef readonly object column_lines, row_lines, row_lower, row_upper
    cdef readonly list binary, semicontinuous, like_bounds, labels
    cdef readonly dict constants
    cdef int new_column(self, bytes text, int start, int end, int line) except -1
    cdef bint add_term(self, int column, double value) except -1
    cdef double coefficient(self, int column) noexcept
    cdef void note_if_like_bound(self, int line)
    cdef void end_objective(self)
    @cython.locals(is_empty=bint)
    cdef void end_row(self, str label, double lower, double upper, int line)
    cdef bint is_upper_side(self, str label) except -1
