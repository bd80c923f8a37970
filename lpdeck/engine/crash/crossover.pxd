cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.crash.pdhg cimport PDHG
from lpdeck.engine.selection cimport Heap
from lpdeck.engine.state cimport State

cdef double FIXED_INDICATOR, GOOD_PIVOT, OVERSHOOT, SMALL_PIVOT, TINY
cdef int AT_LOWER, AT_UPPER, BASIC

@cython.final
cdef class Crossover:
    cdef State state
    cdef PDHG pdhg
    cdef Heap queue
    cdef doubles x, indicator
    cdef ints position_of
    cdef void run(self)
    @cython.locals(count=int, inside=bint)
    cdef void start_from_slacks(self)
    @cython.locals(at_upper=bint)
    cdef void primal_push(self, int j)
    cdef int choose_degenerate_pivot(self) noexcept
    cdef int move_to_bound(self, int j) noexcept
    @cython.locals(count=int)
    cdef void queue_basic_variables(self) noexcept
    cdef void find_positions(self) noexcept
    @cython.locals(feasible=bint)
    cdef void dual_push(self, int leaving)
    cdef int dual_ratio_test(self, double excess) noexcept
