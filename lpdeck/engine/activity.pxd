cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints

cdef double INFINITY, PRESOLVE_HUGE

@cython.final
cdef class Activities:
    cdef Arena arena
    cdef doubles lower, upper, least, most
    cdef ints least_open, most_open
    cdef double floor, ceiling
    @cython.locals(least_open=int, most_open=int)
    cdef void measure(self, int i, ints index, doubles value, int first, int end) noexcept
    cdef void imply(self, int i, int j, double a, double row_lower, double row_upper) noexcept

cdef double without(double total, int open_terms, double term, double endless) noexcept
