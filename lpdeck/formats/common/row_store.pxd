cimport cython

from lpdeck.memory.native cimport Arena, doubles, ints

cdef int MAX_COUNT

@cython.final
cdef class RowStore:
    cdef Arena arena
    cdef int rows, count
    cdef Py_ssize_t capacity, row_capacity
    cdef ints column, start
    cdef doubles value
    cpdef void add(self, int column, double value)
    @cython.locals(kept=int, p=int)
    cpdef void end_row(self)
    cdef void drop_row(self) noexcept
    cdef bint repeats_row(self) except -1
    @cython.locals(p=int)
    cdef dict entries(self, int row)
    cpdef finish(self, int columns)

@cython.locals(arena=Arena, start=ints, column=ints, value=doubles)
cpdef transposed(rows, int columns, scratch)
@cython.locals(start=ints, index=ints, value=doubles, count=int, p=int, j=int, row=int, place=int)
cdef _by_columns(ints row_start, ints column, doubles entry, int rows, int columns, Arena arena)
