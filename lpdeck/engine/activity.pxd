cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints

cdef double INFINITY, PRESOLVE_HUGE

@cython.final
cdef class Activities:
    cdef Arena arena
    cdef doubles lower, upper, minimum, maximum
    cdef ints min_infinities, max_infinities
    cdef double implied_lower, implied_upper
    @cython.locals(min_infinities=int, max_infinities=int)
    cdef void compute_activity(self, int i, ints index, doubles value, int first, int end) noexcept
    cdef void imply_bounds(self, int i, int j, double a, double lower, double upper) noexcept

cdef double residual(double total, int infinities, double term, double infinity) noexcept
