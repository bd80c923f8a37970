cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model

cdef double INFINITY, OLD, SHRUNK, STUCK
cdef int ROUND

@cython.final
cdef class PDHG:
    cdef Model model
    cdef Meter meter
    cdef doubles z, point, anchor, pace, activity, resting_activity, reduced_cost, former_cost, value
    cdef ints moving
    cdef long long moving_work
    cdef int moving_count, steps, age
    cdef double weight, first_change, last_change
    cdef readonly double error
    cdef void report(self)
    cdef void choose_paces(self) noexcept
    cdef void choose_start(self) noexcept
    cdef double step_length(self, int j) noexcept
    cpdef improve(self)
    @cython.locals(still=bint)
    cdef void choose_moving(self)
    cdef void step(self)
    @cython.locals(shrunk=bint, stuck=bint)
    cdef void consider_restart(self)
    cdef void measure(self)
