cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport ints
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.presolve cimport (
    dominated_column, doubleton, duplicate_column, duplicate_row, fixed_column, forcing_column,
    forcing_row, free_column, redundant_bound, redundant_row, singleton_row, slack_column,
    tight_row,
)
from lpdeck.presolve.parallel cimport ParallelFinder
from lpdeck.presolve.postsolve cimport PresolvedLP
from lpdeck.presolve.postsolve_stack cimport PostsolveStack
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double BUDGET, INFINITY, MIN_PROGRESS
cdef int DOMINATED_COLUMN, DOUBLETON, DUPLICATE_COLUMN, DUPLICATE_ROW, FIXED_COLUMN, FORCING_COLUMN
cdef int FORCING_ROW, FREE_COLUMN, MAX_FILL, REDUNDANT_ROW, RULE_COUNT, SINGLETON_ROW, SLACK_COLUMN
cdef int REDUNDANT_BOUND, TIGHT_ROW

@cython.final
cdef class Presolver:
    cdef Model model
    cdef Meter meter
    cdef WorkingLP lp
    cdef ParallelFinder parallel_rows, parallel_columns
    cdef ints uses
    cdef int rules
    cdef double budget
    cdef bint removing_slacks
    cpdef int times_used(self, int rule)
    cdef bint allows(self, int rule) noexcept
    cdef bint record(self, int rule, bint applied) noexcept
    cpdef PresolvedLP run(self)
    cdef void spend(self, double work)
    cdef void process_queues(self)
    cdef void reduce_row(self, int i)
    cdef void reduce_column(self, int j)
    cdef void substitute_free_columns(self)
    cdef void use_dual_bounds(self)
    cdef void merge_duplicates(self)
