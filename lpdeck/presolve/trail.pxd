cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.presolve.lines cimport Lines

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER

@cython.final
cdef class Trail:
    cdef Arena arena
    cdef doubles data
    cdef Py_ssize_t room, count, first, at
    cdef bint homogeneous
    cdef void open(self, Py_ssize_t entries)
    cdef void put(self, double number) noexcept
    cdef void put_line(self, Lines lines, int k, int without) noexcept
    cdef void close(self, int rule) noexcept
    cdef int reopen(self, Py_ssize_t end) noexcept
    cdef double number(self) noexcept
    cdef int integer(self) noexcept
    cdef double cost(self) noexcept
    cdef double bound(self) noexcept
    cdef double dot(self, doubles vector) noexcept

@cython.final
cdef class Values:
    cdef Arena arena
    cdef doubles x, reduced_cost, y
    cdef ints column_status, row_status
    cdef int side(self, bint at_lower) noexcept
