cimport cython
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport rules

cdef int AT_LOWER, BASIC

cdef void reduce(WorkingLP lp, int kept, int i, double ratio)
@cython.locals(at_lower=bint)
cdef void undo(PostsolveStack stack, Values values) noexcept
