cimport cython
from lpdeck.memory cimport native
from lpdeck.engine.crash.crossover cimport Crossover
from lpdeck.engine.crash.pdhg cimport PDHG
from lpdeck.engine.state cimport State

cdef double CLEANUP_FACTOR, FIRST_REVIEW, FULL_SHARE, FULL_STEPS, INFINITY, MIN_PIVOTS_AHEAD
cdef double MIN_PIVOT_WORK
cdef double CROSSOVER_GAP, MIN_WORK_AHEAD, PROMISING_GAP, TRIAL_SHARE, TRIAL_STEPS

@cython.final
cdef class CrashTrigger:
    cdef State state
    cdef PDHG pdhg
    cdef Crossover crossover
    cdef double pass_work, next_review, crossover_gap, max_share, usual_steps, pivot_work
    cdef double pdhg_work, last_work
    cdef long long last_iterations
    cdef public bint triggered
    cdef void begin(self) noexcept
    cdef void end(self) noexcept
    cdef void schedule_review(self, double work) noexcept
    @cython.locals(costly=bint)
    cdef void review(self, double pivots_ahead)
    cpdef run_pdhg(self, double expected)
    cdef double share(self, PDHG pdhg) noexcept
    cdef void cross_over(self)
