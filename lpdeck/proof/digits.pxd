cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles

cdef double COMPUTED_ERROR, JUST_UNDER_ONE, SPLITTER, WHOLE
cdef int REACH
cdef Arena TABLES
cdef doubles TEN, TEN_TAIL

cdef double product_error(double first, double second, double product) noexcept
cdef double nearest_whole(double value) noexcept

@cython.final
cdef class Digits:
    cdef readonly bint seen_long
    cdef public double blur
    cdef int nonzero, repeats
    cdef double leading, unit
    @cython.locals(place=int)
    cpdef double tail(self, double value) noexcept
    @cython.locals(digits=int, run=int)
    cdef int count(self, double value) noexcept
    cpdef double uncertainty(self, double value) noexcept
    cdef bint is_residue(self, double value) noexcept

cdef void tabulate(int step, double factor, double factor_tail) noexcept
