cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.state cimport State

cdef double INFINITY, MANY_SIGN_CHANGES, MAX_IMPLIED_BOUND, MIN_MARGIN, PASSES, SMALL_SHIFT, WIDE

@cython.final
cdef class PartialPricing:
    cdef State state
    cdef double interval, margin
    cdef bint enabled, added_bounds
    cdef int excluded_count
    cdef ints excluded
    cdef doubles last_reduced_cost
    cdef bint review_due(self) noexcept
    @cython.locals(sign_changes=int, small=bint)
    cdef void price_all(self) noexcept
    cdef void exclude_columns(self)
    cdef void include_all(self) noexcept
    cdef int mark_unattractive(self) noexcept
