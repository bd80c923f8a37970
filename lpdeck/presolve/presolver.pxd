cimport cython
from libc.math cimport fabs as abs
from lpdeck.engine.meter cimport Meter
from lpdeck.presolve cimport (
    dominated_column, doubleton, duplicate_column, duplicate_row, fixed_column, forcing_column,
    forcing_row, free_column, redundant_bound, redundant_row, rules, singleton_row, slack_column,
    tight_row,
)
from lpdeck.presolve.parallel cimport ParallelFinder
from lpdeck.presolve.postsolve cimport PresolvedLP
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double BUDGET, INFINITY, MIN_PROGRESS
cdef int MAX_FILL

@cython.final
cdef class Presolver:
    cdef Meter meter
    cdef WorkingLP lp
    cdef ParallelFinder parallel_rows, parallel_columns
    cdef int allowed
    cdef double budget
    cdef bint removing_slacks
    cdef bint allows(self, int rule) noexcept
    cpdef PresolvedLP run(self)
    cdef void spend(self, double work)
    cdef void process_queues(self)
    cdef void reduce_row(self, int i)
    cdef void reduce_column(self, int j)
    cdef void substitute_free_columns(self)
    cdef void use_dual_bounds(self)
    cdef void merge_duplicates(self)
