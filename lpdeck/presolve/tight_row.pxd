from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport rules

cdef double PRESOLVE_DUAL_MARGIN
cdef int BASIC

cdef void reduce(WorkingLP lp, int i)
cdef void undo(PostsolveStack stack, Values values) noexcept
