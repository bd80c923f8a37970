from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP

cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC, FIXED_COLUMN

cdef bint reduce(WorkingLP lp, int j) except -1
cdef void fix(WorkingLP lp, int j, double x)
cdef void undo(PostsolveStack stack, Values values) noexcept
