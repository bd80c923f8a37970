from libc.math cimport fabs as abs
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double INFINITY, PRESOLVE_PIVOT
cdef int AT_LOWER, AT_ZERO, BASIC, SLACK_COLUMN

cdef bint reduce(WorkingLP lp, int j) except -1
cdef void undo(PostsolveStack stack, Values values) noexcept
