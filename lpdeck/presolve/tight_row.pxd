from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double PRESOLVE_DUAL_MARGIN
cdef int BASIC, TIGHT_ROW

cdef bint reduce(WorkingLP lp, int i) except -1
cdef void undo(PostsolveStack stack, Values values) noexcept
