cimport cython

from lpdeck.memory.native cimport Arena, doubles, ints

cdef int BLOCK

@cython.final
cdef class ColumnStore:
    cdef Arena arena
    cdef object scratch, run_column, run_start, indices, values
    cdef readonly list repeats
    cdef int rows, column, used, count
    cdef ints seen, index
    cdef doubles value
    cpdef void begin(self, int column)
    cpdef bint add(self, int row, double value) except -1
    cdef void flush(self)
    @cython.locals(index=ints, value=doubles, store=ColumnStore, p=int)
    cdef joined(self, runs, columns)
