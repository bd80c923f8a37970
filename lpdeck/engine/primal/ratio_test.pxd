cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.selection cimport Heap
from lpdeck.engine.state cimport State

cdef double INFINITY

@cython.final
cdef class PrimalRatioTest:
    cdef State state
    cdef Heap heap
    cdef ints blocking
    cdef doubles distance
    cdef int position
    cdef double length
    cdef bint at_upper
    @cython.locals(blocking_count=int, breakpoints=int)
    cdef void choose(self, int entering, int phase) noexcept
    @cython.locals(poor_pivot=bint)
    cdef void take_long_step(self, double slope) noexcept
