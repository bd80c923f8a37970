from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport rules

cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC

cdef void reduce(WorkingLP lp, int j)
cdef void fix(WorkingLP lp, int j, double x)
cdef void undo(PostsolveStack stack, Values values) noexcept
