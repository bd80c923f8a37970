from libc.math cimport fabs as abs
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport rules

cdef double INFINITY, PRESOLVE_PIVOT
cdef int AT_LOWER, AT_ZERO, BASIC

cdef void reduce(WorkingLP lp, int j)
cdef void undo(PostsolveStack stack, Values values) noexcept
