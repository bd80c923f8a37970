cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.inverse.product_form cimport Inverse
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.engine.scaling cimport Scaling
from lpdeck.engine.vector cimport Vector
from lpdeck.proof.original_lp cimport DoubleDouble, OriginalLP

cdef double CANCELLED, INFINITY, LU_THRESHOLD, SETTLED, STRICT, TINY
cdef int AT_LOWER, AT_UPPER, BASIC, QUICK_ROUNDS, ROUNDS

@cython.final
cdef class Refiner:
    cdef readonly OriginalLP written
    cdef readonly Answer answer
    cdef readonly bint factored
    cdef readonly double cancellation
    cdef double resting
    cdef Meter meter
    cdef Arena arena
    cdef DoubleDouble x, y
    cdef int size
    cdef Inverse inverse
    cdef Vector work
    cdef ints codes, row, column
    cdef doubles row_scale, column_scale, residual
    @cython.locals(size=int, end=int)
    cdef bint factorise(self) except -1
    @cython.locals(places=ints, scale=doubles, quick=bint)
    cdef void settle(self, DoubleDouble vector, doubles target, bint dual)
    cdef double find_residual(self, DoubleDouble vector, doubles target, bint dual, double ignored) except -1
    cdef double resting_value(self, int j) noexcept
    cpdef DoubleDouble point(self)
    cpdef DoubleDouble duals(self)
    cpdef DoubleDouble farkas(self)
    cpdef DoubleDouble ray(self)
    cdef void take_direction(self, DoubleDouble vector, doubles given, int first, bint farkas) noexcept
    @cython.locals(rises=bint)
    cdef bint has_bound(self, int j, double direction) noexcept
    cpdef tuple rooms(self, DoubleDouble x, bint ray)
    cpdef prices(self, DoubleDouble y, cost)
    cpdef rates(self)
    cpdef moved_values(self, shifts)
    cpdef moved_prices(self, shifts)
