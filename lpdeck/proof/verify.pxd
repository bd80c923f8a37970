cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.proof.written cimport Extended, Written

cdef double HIDDEN, INFINITY, LEAST_OBJECTIVE, NO_BOUND, OBJECTIVE_ERROR, SETTLED, STRICT

@cython.final
cdef class Verifier:
    cdef readonly Written written
    cdef readonly bint strict
    cdef double share, optimality, objective_terms
    cdef readonly double objective, margin, miss, leak
    cdef readonly int missed_row
    cdef doubles room, activity, reduced
    cdef readonly Extended x, y, ray
    cpdef tolerate(self, room, double optimality, double share)
    cpdef row_activity(self)
    cpdef reduced_costs(self)
    cdef bint hides(self, double error, double terms, double goal) noexcept
    @cython.locals(on_bound=bint, miss=double, bound=double)
    cpdef check_point(self, Extended point)
    cpdef check_optimum(self, Extended point, Extended duals)
    cdef bint take_multipliers(self, Extended multipliers) except -1
    @cython.locals(cancels=bint, shown=bint)
    cpdef check_farkas(self, Extended multipliers)
    cdef double least_size(self, Extended vector) noexcept
    cdef void add_least(self, Extended weight, int first) noexcept
    cpdef check_ray(self, Extended point, Extended direction)
