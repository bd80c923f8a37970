cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model

cdef double ARTIFICIAL_RESTART, INFINITY, NECESSARY_DECAY, SUFFICIENT_DECAY
cdef int STEPS_PER_ROUND

@cython.final
cdef class PDHG:
    cdef Model model
    cdef Meter meter
    cdef doubles z, point, anchor, step_size, activity, frozen_activity, reduced_cost
    cdef doubles last_reduced_cost, value
    cdef ints active
    cdef long long active_work
    cdef int active_count, steps, inner_steps
    cdef double primal_weight, first_residual, last_residual
    cdef readonly double relative_gap
    cdef void report(self)
    cdef void choose_step_sizes(self) noexcept
    cdef void choose_start(self) noexcept
    cdef double primal_step_size(self, int j) noexcept
    cpdef run_round(self)
    @cython.locals(on_bound=bint)
    cdef void choose_active(self)
    cdef void step(self)
    @cython.locals(sufficient=bint, stalled=bint)
    cdef void consider_restart(self)
    cdef void evaluate(self)
