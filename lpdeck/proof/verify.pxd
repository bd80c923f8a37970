cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints

cdef double CANCELLED, INFINITY, ROUNDING, TERM_SHARE

@cython.final
cdef class Verifier:
    cdef object problem
    cdef Arena arena
    cdef int m, n
    cdef double feasibility, optimality, sense, constant
    cdef readonly double objective, margin, farthest
    cdef ints start, index
    cdef doubles value, cost, row_lower, row_upper, column_lower, column_upper
    cdef doubles activity, terms, largest, reduced
    cpdef row_activity(self)
    cpdef reduced_costs(self)
    cdef doubles entries(self, array, int count) except *
    cdef void multiply(self, doubles x) noexcept
    cpdef check_point(self, point)
    @cython.locals(gap=double, rounding=double, size=double, cost_terms=double,
                   largest_dual=double, largest_cost=double, largest_terms=double)
    @cython.locals(on_bound=bint, slight=bint, swamped=bint)
    cpdef check_optimum(self, point, duals)
    @cython.locals(margin=double, size=double, total=double, terms=double)
    cpdef check_farkas(self, multipliers)
    @cython.locals(gain=double, size=double, cancels=bint)
    cpdef check_ray(self, point, ray)
