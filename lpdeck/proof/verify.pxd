cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.proof.original_lp cimport DoubleDouble, OriginalLP

cdef double HIDDEN, INFINITY, LEAST_OBJECTIVE, NO_BOUND, OBJECTIVE_ERROR, SETTLED, STRICT

@cython.final
cdef class Verifier:
    cdef readonly OriginalLP written
    cdef readonly bint strict
    cdef double share, optimality, objective_terms
    cdef readonly double objective, margin, miss, leak
    cdef readonly int missed_row
    cdef doubles room, activity, reduced
    cdef readonly DoubleDouble x, y, ray
    cpdef tolerate(self, room, double optimality, double share)
    cpdef row_activity(self)
    cpdef reduced_costs(self)
    cdef bint hides(self, double error, double terms, double goal) noexcept
    @cython.locals(on_bound=bint, miss=double, bound=double)
    cpdef check_point(self, DoubleDouble point)
    cpdef check_optimum(self, DoubleDouble point, DoubleDouble duals)
    cdef bint take_multipliers(self, DoubleDouble multipliers) except -1
    @cython.locals(cancels=bint, shown=bint)
    cpdef check_farkas(self, DoubleDouble multipliers)
    cdef double least_size(self, DoubleDouble vector) noexcept
    cdef void add_least(self, DoubleDouble weight, int first) noexcept
    cpdef check_ray(self, DoubleDouble point, DoubleDouble direction)
