cimport cython
from lpdeck.memory cimport native
from lpdeck.engine.crash.crossover cimport Crossover
from lpdeck.engine.crash.pdhg cimport PDHG
from lpdeck.engine.state cimport State

cdef double DEAR_PIVOT, FEW_PIVOTS, FIRST_REVIEW, FULL_SHARE, FULL_STEPS, INFINITY, LEFT_OVER
cdef double LONG_WAY, NEAR, PROMISING, TRIAL_SHARE, TRIAL_STEPS

@cython.final
cdef class CrashTrigger:
    cdef State state
    cdef PDHG estimate
    cdef Crossover crossover
    cdef double pass_work, due, near, most_share, many_steps, pivot_work, estimate_work, last_work
    cdef long long last_iterations
    cdef public bint overtaken
    cdef void begin(self) noexcept
    cdef void end(self) noexcept
    cdef void wait(self, double work) noexcept
    @cython.locals(dear=bint)
    cdef void review(self, double pivots_ahead)
    cpdef advance(self, double expected)
    cdef double share(self, PDHG estimate) noexcept
    cdef void cross_over(self)
