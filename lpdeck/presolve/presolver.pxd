cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.presolve cimport (
    dominated_column, doubleton, duplicate_column, duplicate_row, fixed_column, forcing_column,
    forcing_row, free_column, idle_bound, redundant_row, singleton_row, slack_column, tight_row,
)
from lpdeck.presolve.parallel cimport ParallelLines
from lpdeck.presolve.reduction cimport Reduction
from lpdeck.presolve.trail cimport Trail
from lpdeck.presolve.workspace cimport Workspace

cdef double BUDGET, INFINITY, WORTHWHILE
cdef int DOMINATED_COLUMN, DOUBLETON, DUPLICATE_COLUMN, DUPLICATE_ROW, FIXED_COLUMN, FORCING_COLUMN
cdef int FORCING_ROW, FREE_COLUMN, GROWTH, REDUNDANT_ROW, RULE_COUNT, SINGLETON_ROW, SLACK_COLUMN
cdef int IDLE_BOUND, TIGHT_ROW

@cython.final
cdef class Presolver:
    cdef Model model
    cdef Meter meter
    cdef Workspace space
    cdef ParallelLines parallel_rows, parallel_columns
    cdef ints uses
    cdef int rules
    cdef double budget
    cdef bint taking_slacks
    cpdef int times_used(self, int rule)
    cdef bint may(self, int rule) noexcept
    cdef bint note(self, int rule, bint applied) noexcept
    cpdef Reduction run(self)
    cdef void account(self, double work)
    cdef void follow_changes(self)
    cdef void look_at_row(self, int i)
    cdef void look_at_column(self, int j)
    cdef void substitute_free_columns(self)
    cdef void use_dual_bounds(self)
    cdef void merge_duplicates(self)
