cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.state cimport State

cdef double CLEARANCE, INFINITY, MANY_CROSSINGS, PASSES, SLIGHT, WIDE, WIDEST_IMPLIED

@cython.final
cdef class PartialPricing:
    cdef State state
    cdef double interval, clearance
    cdef bint wanted, boxed
    cdef int count
    cdef ints left_out
    cdef doubles reviewed_cost
    cdef bint review_due(self) noexcept
    @cython.locals(crossed=int, slight=bint)
    cdef void wake(self) noexcept
    cdef void choose(self)
    cdef void end(self) noexcept
    cdef int mark_far_columns(self) noexcept
