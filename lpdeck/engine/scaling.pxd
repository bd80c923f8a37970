cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model

cdef double INFINITY, NOISE, WELL_SCALED, LARGEST_FACTOR, WIDE_SPREAD
cdef int MORE_PASSES

@cython.final
cdef class Scaling:
    cdef Model model, scaled
    cdef Meter meter
    cdef doubles row, column, unit
    cdef double cost_unit
    cdef bint is_uneven(self) noexcept
    cdef void balance(self)
    cdef double balance_extremes(self, doubles least, doubles most) except -1
    cdef void equilibrate(self)
    @cython.locals(value=doubles)
    cdef void scale_matrix(self)
    @cython.locals(bound_unit=double)
    cdef void scale_vectors(self, bint wanted) noexcept

cdef double balancing(double least, double most) noexcept
cdef double common_unit(doubles first, doubles second, int count, double highest) noexcept
cdef double size_of(double first, double second) noexcept
cdef double geometric_mean(doubles first, doubles second, int count, double low, double high) noexcept
